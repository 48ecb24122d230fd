//! Tests of the analysis, written as source text wherever a parser can make the tree.

mod annotation;
mod any_tree;
mod diagnostics;
mod validation;

use c0artifacts::tree::Program;
use c0core::artifact::Payload;
use c0core::diagnostic::has_errors;
use c0core::{Diagnostic, Source};

/// The tree and the semantic diagnostics of a program, which may have syntax errors too.
fn analyze(dialect: &str, text: &str) -> (Program, Vec<Diagnostic>) {
    let dialect = dialect.parse().unwrap();
    let (tokens, _) = c0lex::lex(&Source::new("test", text), dialect);
    let (program, diagnostics) = c0sema::analyze_owned(c0parse::parse(&tokens, dialect).0, dialect);
    assert_eq!(program.validate(), Ok(()));
    (program, diagnostics)
}

/// The tree of a program that has no errors.
fn annotate(dialect: &str, text: &str) -> Program {
    let (program, diagnostics) = analyze(dialect, text);
    assert!(!has_errors(&diagnostics), "{diagnostics:#?}");
    program
}
