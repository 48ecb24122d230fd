//! What every stage shares: source text, diagnostics, dialects, artifacts and the command line.
//!
//! This crate knows no grammar and no artifact's content. Each artifact is an
//! [`artifact::Payload`], and gets its three forms from here.

pub mod artifact;
#[doc(hidden)]
pub mod census;
#[cfg(feature = "cli")]
pub mod cli;
pub mod diagnostic;
pub mod dialect;
pub mod encoding;
#[doc(hidden)]
pub mod escape;
#[cfg(feature = "cli")]
mod heap;
#[doc(hidden)]
pub mod history;
pub mod input;
#[doc(hidden)]
pub mod layout;
pub mod limits;
mod name;
pub mod real;
mod source;
#[doc(hidden)]
pub mod threads;
mod weights;

pub use artifact::Artifact;
pub use diagnostic::{Code, Diagnostic};
pub use dialect::{Dialect, Extension, Family, Feature, Lang};
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use heap::Heap;
pub use name::Name;
pub use source::{Source, Span};
pub use weights::Weights;
