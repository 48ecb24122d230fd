//! Names, types and conversions: from the AST to the annotated AST.
//!
//! [`analyze`] is the last pass that knows about dialects. It checks their semantic rules, and
//! writes what they mean into the [`tree`].

mod analyze;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
pub mod codes;
mod rules;

pub use analyze::{analyze, analyze_owned};
#[doc(hidden)]
pub use c0artifacts::tree;
