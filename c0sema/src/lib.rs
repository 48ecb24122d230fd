//! Names, types and conversions: the annotated syntax tree.
