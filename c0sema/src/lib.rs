//! Names, types and conversions: from the AST to the annotated AST.
//!
//! [`analyze`] is the last pass that knows about dialects. It checks their semantic rules, and
//! writes what they mean into the [`tree`].

mod analyze;
pub mod cli;
pub mod codes;
mod rules;
pub mod tree;

pub use analyze::{analyze, analyze_owned};
