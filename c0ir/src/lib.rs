//! The annotated AST to quadruples.

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod lower;

#[doc(hidden)]
pub use c0artifacts::{
    graph, quads,
    quads::{
        BasicBlock, basic_blocks, evaluate, flatten, from_text, interpret, listing,
        needs_flattening, to_dot, to_text,
    },
};
pub use lower::{lower, lower_owned};
