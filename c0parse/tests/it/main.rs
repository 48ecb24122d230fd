//! Tests of the parser, from source text.

mod artifact;
mod ebnf;
mod grammar;
mod judge;
mod limits;
mod recovery;
mod trees;

use c0artifacts::ast::Program;
use c0core::{Diagnostic, Dialect, Source};

fn dialect(name: &str) -> Dialect {
    name.parse().unwrap()
}

/// The tree, with the diagnostics of the lexer and then the parser.
fn parse(dialect_name: &str, text: &str) -> (Program, Vec<Diagnostic>) {
    let (tokens, mut diagnostics) = c0lex::lex(&Source::new("test", text), dialect(dialect_name));
    let (program, more) = c0parse::parse(&tokens, dialect(dialect_name));
    diagnostics.extend(more);
    (program, diagnostics)
}

/// The tree of a program that must have no diagnostics.
#[track_caller]
fn tree(dialect_name: &str, text: &str) -> Program {
    let (program, diagnostics) = parse(dialect_name, text);
    assert_eq!(diagnostics, [], "{text}");
    program
}
