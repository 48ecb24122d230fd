use c0artifacts::quads::Program;
use c0core::artifact::Form;
use c0core::{Artifact, Source};

use crate::{parse, run};

const EVERYTHING: &str = r#"level 1
global int t1 = 3
global char letters[4] = 97, 98
global double half = 0.5

function float scale(float x, int _.1[], void g())
    var int t1.1
    temp float t2
    (*, x, 0.1f, t2)
    (=, t1, _, t1.1)
    (return, t2, _, _)

function void inner() in scale
    (write, "a, \"b\" # \\ \n\xff", _, _)
L1:
    (j<, t1.1, 0, L1)

function void main()
    (+, t1, 1, t2)
    (write, t2, _, _)
"#;

#[test]
fn text_prints_as_it_was_read() {
    assert_eq!(c0artifacts::quads::to_text(&parse(EVERYTHING)), EVERYTHING);
}

#[test]
fn bin_and_json_keep_everything() {
    let artifact =
        Artifact { dialect: None, source: Source::default(), payload: parse(EVERYTHING) };
    for form in [Form::Bin, Form::Json] {
        assert_eq!(Artifact::<Program>::read(&artifact.to_bytes(form)).unwrap(), artifact);
    }
}

#[test]
fn text_keeps_the_lines_of_the_source() {
    let text = "#c0 quads 1 c1 \"a.c1\"\n\n#1| void main(void) {\nfunction void main()\n#3|   output(1);\n    (write, 1, _, _)\n";
    let artifact = Artifact::<Program>::read(text.as_bytes()).unwrap();
    assert_eq!(
        artifact.source.line(artifact.payload.functions[0].quads[0].span.line),
        Some("  output(1);")
    );
    assert_eq!(artifact.to_bytes(Form::Text), text.as_bytes());
}

#[test]
fn a_students_json_needs_no_declarations_of_temporaries() {
    let json = r#"{"functions": [{"name": "main", "type": "void", "quads": [
        {"op": "+", "a": 40, "b": "2", "result": "%sum"},
        {"op": "j", "a": null, "b": "_", "result": "done"},
        {"op": "label", "result": "done"},
        {"op": "write", "a": "%sum"}, {"op": "write", "a": {"text": " "}}, {"op": "write", "a": 1.5}]}]}"#;
    assert_eq!(run(&parse(json), ""), "42 1.500000");
}

#[test]
fn the_flow_graph_has_its_edges_and_escapes_text() {
    let dot = c0artifacts::quads::to_dot(&parse(
        "function void main()\n top:\n (write, \"\\\"&\", _, _)\n (j<, 1, 2, top)\n (return, _, _, _)",
    ));
    assert!(
        dot.contains(r#"f0_b0 [label="L1:\l(write, \"\\\"&amp;\", _, _)\l(j<, 1, 2, L1)\l"];"#),
        "{dot}"
    );
    assert!(
        dot.contains("f0_b0 -> f0_b0;") && dot.contains("f0_b0 -> f0_b1 [style=dashed];"),
        "{dot}"
    );
}
