//! The views of each step of the construction.

use c0dfa::study::views::{Diagram, Stage};

use crate::lexer;

const SPEC: &str = "a A\n[ab]+ ID";

fn diagram(spec: &str, stage: Stage) -> Diagram {
    Diagram::new(&lexer(spec), stage).unwrap()
}

#[test]
fn tables_show_where_each_state_comes_from() {
    let nfa = "\
# joint NFA: 7 states
mark  state  a  b  ε
      ->0    .  .  1,3
      1      2  .  .
A     *2     .  .  .
      3      .  .  5
ID    *4     .  .  .
      5      6  6  .
      6      .  .  5,4
";
    let dfa = "\
# σ-DFA: 3 states
mark  state  a  b  subset
      ->0    1  2  {0,1,3,5}
A     *1     2  2  {2,4,5,6}
ID    *2     2  2  {4,5,6}
";
    assert_eq!(diagram(SPEC, Stage::Nfa).to_table(), nfa);
    assert_eq!(diagram(SPEC, Stage::Dfa).to_table(), dfa);
    let minimal = "\
# minimal σ-DFA: 2 states
mark  state  [ab]  merges
      ->0    1     {0}
T     *1     .     {1,2}
";
    assert_eq!(diagram("a T\nb T", Stage::Minimal).to_table(), minimal);
}

#[test]
fn starts_are_named_when_there_are_several() {
    let table = diagram("%x S\n%%\n^a A BEGIN(S)\n<S>b$ B", Stage::Minimal).to_table();
    assert!(table.contains("# 0 starts INITIAL\n# 1 starts ^INITIAL\n# 2 starts S\n"), "{table}");
    assert!(table.contains("\nA<S> ") && table.contains("\nB/ "), "{table}");
}

#[test]
fn json_has_subsets_marks_and_bytes() {
    let json: serde_json::Value =
        serde_json::from_str(&diagram(SPEC, Stage::Dfa).to_json()).unwrap();
    let moves = [serde_json::json!({"on": "[ab]", "bytes": [[97, 98]], "to": 2})];
    assert_eq!(
        json["states"][1],
        serde_json::json!({"name": "1", "mark": "A", "starts": [], "subset": [2, 4, 5, 6], "moves": moves})
    );
    assert_eq!(json["stage"], "dfa");
}

#[test]
fn labels_stay_text_in_pictures() {
    let diagram = diagram("[\"&<\\\\] </svg>", Stage::Minimal);
    let dot = diagram.to_dot();
    assert!(dot.contains(r#"0 -> 1 [label="[\"&amp;<\\\\]"];"#), "{dot}");
    assert!(dot.contains(r#"1 [label="1\n</svg>", shape=doublecircle];"#), "{dot}");
    let svg = diagram.to_svg();
    assert!(
        svg.contains(r#">[&quot;&amp;&lt;\\]</text>"#) && svg.contains(">&lt;/svg&gt;</text>"),
        "{svg}"
    );
    assert_eq!(svg.matches("</svg>").count(), 1);
}

#[test]
fn drawings_have_every_state() {
    for stage in [Stage::Nfa, Stage::Dfa, Stage::Minimal] {
        let diagram = diagram(crate::NUMBERS, stage);
        let svg = diagram.to_svg();
        assert_eq!(svg.matches("<g class=\"state").count(), diagram.state_count());
        assert!(!svg.contains("NaN") && !svg.contains("inf"), "{svg}");
    }
}
