//! Tokens to an abstract syntax tree.
