//! Tokens to an abstract syntax tree.
//!
//! [`parse`] always gives a tree, along with any errors. The grammar is in `parser`, one function
//! to a rule; what happens when the tokens do not fit is in `recovery`.

pub mod ast;
pub mod cli;
mod codes;
mod components;
mod parser;
mod recovery;

pub use components::buaa_listing;
pub use parser::parse;
