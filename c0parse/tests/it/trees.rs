//! The shape of the tree: precedence, grouping, signs and literals.

use c0core::Source;
use c0core::artifact::Payload;
use c0core::artifact::text::Writer;

use crate::tree;

/// The program's outline on one line, with each node's children in parentheses.
fn shape(dialect: &str, text: &str) -> String {
    let source = Source::default();
    let mut out = Writer::new(&source, None);
    tree(dialect, text).write_text(&mut out);
    let (mut shape, mut depth) = (String::new(), 0);
    for line in out.finish().lines().filter(|line| !line.starts_with('#')).skip(1) {
        let label = line.trim_start();
        let next = (line.len() - label.len()) / 2;
        shape += &if next > depth { "(".to_owned() } else { ")".repeat(depth - next) + ", " };
        shape += &["binary ", "unary ", "name "]
            .iter()
            .fold(label.to_owned(), |label, word| label.replace(word, ""));
        depth = next;
    }
    shape[1..].to_owned() + &")".repeat(depth - 1)
}

/// The shape of `value`, as the right side of an assignment.
#[track_caller]
fn check_value(dialect: &str, value: &str, wanted: &str) {
    let (text, wanted) = match dialect {
        "ql" => (format!("x = {value}"), format!("expression(assign(x, {wanted}))")),
        _ => (
            format!("void main() {{ x = {value}; }}"),
            format!("function void main()(expression(assign(x, {wanted})))"),
        ),
    };
    assert_eq!(shape(dialect, &text), wanted);
}

#[test]
fn operators_group_to_the_left_and_products_bind_first() {
    for dialect in ["c0-ext", "c0-base", "c1", "ql"] {
        check_value(dialect, "a - b - c / d * e", "-(-(a, b), *(/(c, d), e))");
        check_value(dialect, "a * (b + c)", "*(a, paren(+(b, c)))");
    }
}

#[test]
fn each_family_has_its_own_signs() {
    check_value("c0-ext", "-a * b + c", "+(-(*(a, b)), c)");
    check_value("c0-ext", "--1 - -2 * +3", "-(-(int -1), *(int -2, int 3))");
    check_value("c0-base", "-a * b - -1", "-(*(-(a), b), -(int 1))");
    check_value("ql", "-a * +b", "*(-(a), +(b))");
    check_value("c0-base+char", "(char)(int)-a * b", "*(cast char(cast int(-(a))), b)");
}

#[test]
fn assignments_group_to_the_right_in_c1() {
    check_value("c1", "a[i] = b + 1 && c", "assign(index a(i), &&(+(b, int 1), c))");
}

#[test]
fn literals_have_their_values() {
    check_value("c0-base", "0xFFFFFFFF + 2147483648", "+(int -1, int -2147483648)");
    check_value("c0-base+char+double", r"'\x41' * 25e-1", "*(char 'A', double 2.5)");
    check_value("c1", "010 + .5", "+(int 10, double 0.5)");
    // Through a double this would round to a tie, and then down to 1.
    check_value("ql", "1.00000005960464477539062501", "float 1.0000001");
    let printed = |string| format!("function void main()(print(string {string}))");
    assert_eq!(shape("c0-ext", r#"void main() { printf("a\n"); }"#), printed(r#""a\\n""#));
    assert_eq!(shape("c0-base+char", r#"void main() { print("a\n"); }"#), printed(r#""a\n""#));
}

#[test]
fn ql_tells_a_grouped_condition_from_a_grouped_sum() {
    assert_eq!(
        shape("ql", "while ((a) * 2 < b ∨ ¬ c == d ∧ (e || f)) g(h[], k(), m[1, 2],)"),
        "while(condition: ||(<(*(paren(a), int 2), b), &&(!(==(c, d)), paren(||(e, f)))), \
         body: expression(call g(index h, call k, index m(int 1, int 2))))"
    );
}

#[test]
fn else_takes_the_nearest_if() {
    assert_eq!(
        shape("c1", "int f(int a[], char c) { if (a) if (c) ; else return; }"),
        "function int f(int a[], char c)(if(condition: a, then: if(condition: c, then: empty, else: return)))"
    );
}

#[test]
fn the_parentheses_of_return_are_no_node() {
    assert_eq!(
        shape("c0-ext", "char f() { return (c); return ((c)); } void main() {}"),
        "function char f()(return(c), return(paren(c))), function void main()"
    );
    let (_, warnings) = crate::parse("c0-ext", "int f() { return (a) + 1; } void main() {}");
    assert!(matches!(&warnings[..], [warning] if !warning.is_error() && warning.code.0 == "E0212"));
}

#[test]
fn c0_2020_has_initialisers_loops_and_switches() {
    assert_eq!(
        shape(
            "c0-2020",
            "const int k = -1, m = 2; int a[1][2] = {{+1, -2}};
             VOID MAIN() { for (i = 0; i < 1; j = k - 2) switch (i) { case -1: ; default: scanf(I); } }"
        ),
        "const int k(int -1), const int m(int 2), variable int a[1][2](list(list(int 1, int -2))), \
         function void main()(for(init: assign(i, int 0), condition: <(i, int 1), \
         step: assign(j, -(k, int 2)), \
         body: switch(i, case(label: int -1, body: empty), default(body: read(I)))))"
    );
}

#[test]
fn words_of_other_dialects_are_names() {
    tree(
        "c0-ext",
        "int else, do; void for() {} void main() { if (do) for(); else = 1; do = else; }",
    );
    tree("c1", "int print; int const; void main(void) { print; const = 1; }");
}

#[test]
fn spans_cover_their_nodes() {
    let text = "int g;\nvoid main() {\n  g = (1 + g) * 2;\n}";
    let program = tree("c0-ext", text);
    let c0artifacts::ast::DeclarationKind::Function { body, .. } = &program.declarations[1].kind
    else {
        panic!("main is a function")
    };
    let shown = |span: c0core::Span| (span.line, &text[span.range()]);
    assert_eq!(shown(program.declarations[0].span), (1, "int g"));
    assert_eq!(shown(program.declarations[1].name_span), (2, "main"));
    assert_eq!(shown(body.statements[0].span), (3, "g = (1 + g) * 2;"));
    assert_eq!(shown(body.end_span), (4, "}"));
}
