//! What every stage shares: source text, diagnostics, dialects, artifacts and the command line.
//!
//! This crate knows no grammar and no artifact's content. Each stage defines its own
//! [`artifact::Payload`], and gets the three forms and the common flags from here.

pub mod artifact;
#[doc(hidden)]
pub mod census;
pub mod cli;
pub mod diagnostic;
pub mod dialect;
pub mod encoding;
pub mod escape;
mod heap;
pub mod input;
pub mod limits;
mod name;
pub mod real;
mod source;

pub use artifact::Artifact;
pub use diagnostic::{Code, Diagnostic};
pub use dialect::{Dialect, Extension, Family, Feature, Lang};
pub use heap::Heap;
pub use name::Name;
pub use source::{Source, Span};
