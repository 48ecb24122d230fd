//! Quadruples: their generator, reader, checker and interpreter.

mod blocks;
pub mod cli;
pub mod evaluate;
mod flatten;
pub mod graph;
pub mod interpret;
pub mod listing;
mod lower;
pub mod quads;

pub use blocks::{BasicBlock, basic_blocks, to_dot};
pub use flatten::{flatten, needs_flattening};
pub use listing::{from_text, to_text};
pub use lower::{lower, lower_owned};
