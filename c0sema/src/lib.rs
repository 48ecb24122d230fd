//! Names, types and conversions: from the AST to the annotated AST.
//!
//! [`analyze()`] is the last pass that knows about dialects. It checks their semantic rules, and
//! writes what they mean into the [`tree`].

mod analyze;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
pub mod codes;
mod listing;
mod rules;

use c0artifacts::ast;
#[doc(hidden)]
pub use c0artifacts::tree;
use c0core::{Diagnostic, Dialect};
pub use listing::buaa_listing;

/// Annotates a program, and gives its errors and warnings in the order of the source. The tree
/// always validates; after an error, or a statement that the parser could not read, it is empty.
pub fn analyze(program: &ast::Program, dialect: Dialect) -> (tree::Program, Vec<Diagnostic>) {
    analyze::program(program.declarations.iter(), &program.statements, dialect)
}

/// Like [`analyze()`], but it frees each global declaration as soon as it is done with it. The tree
/// then grows into the AST's memory, which is faster than touching new pages.
pub fn analyze_owned(program: ast::Program, dialect: Dialect) -> (tree::Program, Vec<Diagnostic>) {
    analyze::program(program.declarations.into_iter(), &program.statements, dialect)
}
