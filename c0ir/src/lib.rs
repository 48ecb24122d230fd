//! The annotated AST to quadruples.

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod lower;

use c0artifacts::tree;
#[doc(hidden)]
pub use c0artifacts::{
    graph, quads,
    quads::{
        BasicBlock, basic_blocks, evaluate, flatten, from_text, interpret, listing,
        needs_flattening, to_dot, to_text,
    },
};

/// Translates a tree that passes validation.
pub fn lower(tree: &tree::Program) -> quads::Program {
    lower::program(tree, tree.declarations.iter())
}

/// Like [`lower()`], but it frees each global declaration as soon as it is done with it. The
/// quadruples then grow into the tree's memory, which is faster than touching new pages.
pub fn lower_owned(mut tree: tree::Program) -> quads::Program {
    let globals = std::mem::take(&mut tree.declarations);
    lower::program(&tree, globals.into_iter())
}
