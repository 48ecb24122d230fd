//! Tokens to an abstract syntax tree.
//!
//! [`parse`] always gives a tree, along with any errors. The grammar is in `parser`, one function
//! to a rule; what happens when the tokens do not fit is in `recovery`. The listing for Beihang's
//! judge is made afterwards, in `components`.

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod codes;
mod components;
mod grammar;
mod parser;
mod recovery;

#[doc(hidden)]
pub use c0artifacts::ast;
pub use components::buaa_listing;
#[doc(hidden)]
pub use components::check_listable;
pub use grammar::grammar;
pub use parser::parse;
#[doc(hidden)]
pub use recovery::indentation::point_at_open_blocks;
