//! The AST as an artifact.

use c0artifacts::ast::{Program, to_dot};
use c0core::artifact::Form;
use c0core::{Artifact, Source};

use crate::{dialect, tree};

#[test]
fn a_tree_survives_json_and_bin() {
    let programs = [
        (
            "c0-2020",
            "const char c = 'c'; int a[1][1] = {{1}}; void main() { switch (c) { case 1: scanf(x); default: ; } }",
        ),
        (
            "c0-base+char+double+do+for",
            r#"const int k; void f(const int a) { for (;;) do break; while ((char)1e999); print("\xff\""); }"#,
        ),
        (
            "ql",
            "int f(int g(); float a[];) { return 0.1 }; if (!a) print f(f(), a[],) else { input a[1] }",
        ),
    ];
    for (name, text) in programs {
        let artifact = Artifact {
            dialect: Some(dialect(name)),
            source: Source::new("t", text),
            payload: tree(name, text),
        };
        for form in [Form::Json, Form::Bin] {
            assert_eq!(Artifact::read(&artifact.to_bytes(form)).as_ref(), Ok(&artifact));
        }
    }
}

#[test]
fn the_example_in_the_manual_reads() {
    let page = include_str!("../../../docs/artifacts/ast.md");
    let json = page.split("```json\n").nth(1).unwrap().split("```").next().unwrap();
    let read = Artifact::<Program>::read(json.as_bytes()).unwrap().payload;
    assert_eq!(
        to_dot(&read),
        to_dot(&tree("c0-ext", r#"int n; void main() { printf("n=", n + 1); }"#))
    );
}

#[test]
fn a_shape_that_no_parser_makes_is_refused_with_its_path() {
    let one = r#"{"kind": "int", "value": 1}"#;
    let cases = [
        (r#"{"kind": "error"}"#.to_owned(), "value: an `error` node"),
        (r#"{"kind": "string", "value": "s"}"#.to_owned(), "value: a `string` can only be"),
        (r#"{"kind": "list", "items": []}"#.to_owned(), "value: a `list` can only be"),
        (
            r#"{"kind": "index", "name": "a", "indices": []}"#.to_owned(),
            "value: an `index` without",
        ),
        (r#"{"kind": "char", "value": "中"}"#.to_owned(), "value: a character is one byte"),
        (
            r#"{"kind": "name", "name": "a b", "span": {"line": 7}}"#.to_owned(),
            "value, from line 7: \"a b\" is not a name",
        ),
        (
            format!(r#"{{"kind": "assign", "target": {one}, "value": {one}}}"#),
            "value.target: a target is",
        ),
    ];
    for (value, wanted) in cases {
        let json = format!(
            r#"{{"declarations": [], "statements": [{{"kind": "return", "value": {value}}}]}}"#
        );
        let error = Artifact::<Program>::read(json.as_bytes()).unwrap_err().to_string();
        assert!(error.contains(&format!("at statements[0].{wanted}")), "{error}");
    }
}

#[test]
fn text_stays_text_in_dot() {
    let dot = to_dot(&tree("c0-ext", r#"void main() { if (1) printf("&lt;\"); }"#));
    let lines: Vec<_> = dot.lines().skip(3).map(str::trim).collect();
    let wanted = [
        r#"n0 [label="program"];"#,
        r#"n1 [label="function void main()"]; n0 -> n1;"#,
        r#"n2 [label="if"]; n1 -> n2;"#,
        r#"n3 [label="int 1"]; n2 -> n3 [label="condition"];"#,
        r#"n4 [label="print"]; n2 -> n4 [label="then"];"#,
        r#"n5 [label="string \"&amp;lt;\\\\\""]; n4 -> n5;"#,
        "}",
    ];
    assert_eq!(lines, wanted);
}
