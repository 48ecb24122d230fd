//! The parser and the validator agree on the height of a tree, to the level.

use c0core::artifact::Payload;
use c0core::limits::{MAX_NESTING, with_deep_stack};

use crate::parse;

/// `program(n)` must be `n + above` levels high.
#[track_caller]
fn check_limit(dialect: &str, above: usize, program: impl Fn(usize) -> String + Sync) {
    with_deep_stack(|| {
        let (highest, diagnostics) = parse(dialect, &program(MAX_NESTING - above));
        assert_eq!((highest.validate(), diagnostics), (Ok(()), vec![]), "{}", program(2));
        let codes: Vec<_> = parse(dialect, &program(MAX_NESTING - above + 1))
            .1
            .iter()
            .map(|error| error.code.0)
            .collect();
        assert_eq!(codes, ["E0214"], "{}", program(2));
    });
}

fn nest(open: &str, middle: &str, close: &str, count: usize) -> String {
    open.repeat(count) + middle + &close.repeat(count)
}

#[test]
fn every_kind_of_nesting_counts() {
    let main = |body: String| format!("void main() {{ {body} }}");
    check_limit("ql", 2, |count| format!("print 1{}", "+1".repeat(count)));
    check_limit("ql", 2, |count| format!("print {}", nest("(", "1", ")", count)));
    check_limit("ql", 2, |count| format!("print {}", nest("f(", "1", ",2,)", count)));
    check_limit("ql", 2, |count| format!("if ({}a) print 1", "!".repeat(count)));
    check_limit("ql", 2, |count| nest("int f() {", "print 1", "}; print 1", count));
    check_limit("c1", 3, |count| main(format!("{}1;", "a=".repeat(count))));
    check_limit("c1", 3, |count| main(nest("a[", "1", "]", count) + ";"));
    check_limit("c1", 1, |count| main(nest("{", "", "}", count)));
    check_limit("c0-base", 2, |count| main("if (1) ; else ".repeat(count) + ";"));
}

#[test]
fn a_chain_counts_on_top_of_its_first_operand() {
    let half = MAX_NESTING / 2;
    check_limit("ql", 3 + half, |count| {
        format!("print (1{}){}", "*1".repeat(half), "+1".repeat(count))
    });
}

#[test]
fn a_million_open_parentheses_are_one_error() {
    let diagnostics = with_deep_stack(|| {
        parse("c0-ext", &format!("void main() {{ a = {}", "(".repeat(1_000_000))).1
    });
    assert!(matches!(&diagnostics[..], [error] if error.code.0 == "E0214"));
}

#[test]
fn the_validator_refuses_a_tree_that_is_too_high() {
    use c0artifacts::ast::{Block, Statement, StatementKind};
    with_deep_stack(|| {
        let mut program = crate::tree("ql", &format!("print 1{}", "+1".repeat(MAX_NESTING - 2)));
        let kind =
            StatementKind::Block(Block { statements: program.statements, ..Block::default() });
        program.statements = vec![Statement { kind, span: c0core::Span::UNKNOWN }];
        assert!(program.validate().unwrap_err().ends_with("nested more than 20000 deep"));
    });
}
