//! The comparisons of artifacts, with the reference's analyser to judge parentheses.

use c0artifacts::ast::Program;
pub use c0artifacts::compare::{Difference, LineDifference, annotated, lines, shorten, tokens};
use c0core::{Dialect, Source};

pub fn ast(
    source: &Source,
    dialect: Dialect,
    expected: &Program,
    found: &Program,
) -> Option<Difference> {
    c0artifacts::compare::ast(source, dialect, expected, found, c0sema::analyze)
}
