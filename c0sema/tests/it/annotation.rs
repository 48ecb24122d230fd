//! What the tree says of right programs.

use c0artifacts::tree::Program;
use c0core::Source;
use c0core::artifact::text::Writer;
use c0core::artifact::{Artifact, Form, Payload};
use c0core::limits::{MAX_NESTING, with_deep_stack};

use crate::annotate;

fn text_form(program: &Program) -> String {
    let source = Source::default();
    let mut out = Writer::new(&source, None);
    program.write_text(&mut out);
    out.finish()
}

/// The last statement of a program on one line, with each node's children in brackets.
fn last_statement(dialect: &str, text: &str) -> String {
    let text = text_form(&annotate(dialect, text));
    let depth_of = |line: &str| (line.len() - line.trim_start().len()) / 2;
    let top = usize::from(dialect != "ql");
    let lines: Vec<_> = text.lines().filter(|line| !line.starts_with("start at")).collect();
    let first = lines.iter().rposition(|line| depth_of(line) == top).unwrap();
    let (mut outline, mut depth) = (lines[first].trim().to_owned(), top);
    for line in &lines[first + 1..] {
        match depth.checked_sub(depth_of(line)) {
            Some(closed) => outline += &format!("{}, ", "]".repeat(closed)),
            None => outline += " [",
        }
        outline += line.trim();
        depth = depth_of(line);
    }
    outline + &"]".repeat(depth - top)
}

#[test]
fn each_scope_shows_its_symbols() {
    let source = "int v[2]; char f(char c, int w[]) { { double c; c = 1; } return c; }
                  void main(void) { f('a', v); }";
    let expected = "\
symbols
  v#0: int[2]
  f#1: char(char, int[])
  main#5: void()
function f#1
  symbols
    c#2: parameter char
    w#3: parameter int[]
  block
    symbols
      c#4: double
    assign: double
      c#4: double
      convert: double
        1: int
  return
    c#2: char
function main#5
  call f#1: char
    'a': char
    v#0: int[]
start at main#5
";
    assert_eq!(text_form(&annotate("c1", source)), expected);
}

#[test]
fn only_extended_c0_promotes_in_parentheses() {
    assert_eq!(
        last_statement("c0-ext", "void main() { printf(('a')); }"),
        r#"print [convert: int ['a': char], "\n"]"#
    );
    assert_eq!(
        last_statement("c0-base+char", "void main() { print(('a'), +'a'); }"),
        r#"print ['a': char, " ", convert: int ['a': char], "\n"]"#
    );
}

#[test]
fn printing_spells_out_its_newline() {
    let source = r#"void main() { printf("a\n", 1); }"#;
    assert_eq!(last_statement("c0-ext", source), r#"print ["a\\n", 1: int, "\n"]"#);
    assert_eq!(last_statement("c0-ext+no-newline", source), r#"print ["a\\n", 1: int]"#);
    assert_eq!(last_statement("c0-base", "void main() { print(); }"), r#"print ["\n"]"#);
}

#[test]
fn operands_meet_in_the_wider_type() {
    let in_main = |expr: &str| last_statement("c1", &format!("float f; void main() {{ {expr}; }}"));
    assert_eq!(in_main("'a' * f"), "*: float [convert: float ['a': char], f#0: float]");
    assert_eq!(in_main("f < 0.5"), "<: int [convert: double [f#0: float], 0.5: double]");
    assert_eq!(in_main("'a' - 'b'"), "-: int [convert: int ['a': char], convert: int ['b': char]]");
    assert_eq!(in_main("f && 'a'"), "&&: int [f#0: float, 'a': char]");
}

#[test]
fn builtins_become_input_and_print_unless_hidden() {
    assert_eq!(
        last_statement("c1", "void main() { (outputChar(inputDouble())); }"),
        r#"print [convert: char [input: double], "\n"]"#
    );
    assert_eq!(last_statement("c1", "void main() { int output; output; }"), "output#1: int");
}

#[test]
fn only_c1_checks_subscripts() {
    assert_eq!(
        last_statement("c1", "int v[2]; void main() { v[0.5]; }"),
        "checked index v#0: int [convert: int [0.5: double]]"
    );
    assert_eq!(last_statement("ql", "int v[2]; input v[1]"), "read [index v#0: int [1: int]]");
}

#[test]
fn only_basic_c0_falls_through() {
    let source = "void main() { switch (1) { case 2: ; default: ; } }";
    let cases = "[1: int, case 2 [empty], default [empty]]";
    assert_eq!(last_statement("c0-ext", source), format!("switch {cases}"));
    assert_eq!(
        last_statement("c0-base+switch", source),
        format!("switch, falling through {cases}")
    );
}

#[test]
fn the_formal_decides_whether_a_function_is_called_or_passed() {
    let head = "int v[2]; int g() { return 1 }; void f(int h(); int n;) { h(g(), v[], 0.5,) };";
    let source = format!("{head} f(g(), g(),)");
    assert_eq!(last_statement("ql", &source), "call f#2: void [g#1: int(...), call g#1: int]");
    let through_formal = "call h#3: int\n    call g#1: int\n    v#0: int[]\n    0.5: float\n";
    assert!(text_form(&annotate("ql", &source)).contains(through_formal));
}

#[test]
fn only_local_arrays_of_ql_are_cleared() {
    let text = text_form(&annotate("ql", "int a[2]; void f() { int b[2]; print 1 }; f()"));
    assert!(text.contains("clear b#2") && !text.contains("clear a"), "{text}");
    assert!(!text_form(&annotate("c1", "void main() { int b[2]; }")).contains("clear"));
}

#[test]
fn initialisers_are_flat_and_see_their_own_name() {
    assert_eq!(
        last_statement("c0-2020", "void main() { int m[2][2] = {{1, -2}, {3, 4}}; }"),
        "initialise m#1 [1: int, -2: int, 3: int, 4: int]"
    );
    assert_eq!(
        last_statement("c0-base", "int a; void main() { int a = a; }"),
        "initialise a#2 [a#2: int]"
    );
}

#[test]
fn caseless_names_keep_their_declared_spelling() {
    assert_eq!(last_statement("c0-2020", "int Ab; void main() { scanf(aB); }"), "read [Ab#0: int]");
}

#[test]
fn the_deepest_tree_survives_every_form() {
    with_deep_stack(|| {
        // Each assignment needs a conversion, which doubles the height.
        let chain = "c = n = ".repeat(MAX_NESTING / 2 - 10);
        let payload = annotate("c1", &format!("char c; int n; void main() {{ {chain} 1; }}"));
        assert!(text_form(&payload).lines().count() > 2 * MAX_NESTING);
        let artifact = Artifact { dialect: None, source: Source::default(), payload };
        for form in [Form::Bin, Form::Json] {
            let copy = Artifact::<Program>::read(&artifact.to_bytes(form)).unwrap();
            assert!(copy.payload == artifact.payload);
        }
    });
}
