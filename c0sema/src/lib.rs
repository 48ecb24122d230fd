//! Names, types and conversions: the annotated syntax tree.

pub mod tree;
