//! The artifacts: what one stage writes and the next reads. A stage knows these, and no other stage.
//!
//! Each comes with its checker and its printers. Quadruples also have an interpreter, which defines
//! what they mean.

pub mod ast;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod choice;
pub mod compare;
pub mod graph;
pub mod quads;
pub mod tokens;
pub mod tree;
