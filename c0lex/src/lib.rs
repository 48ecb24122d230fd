//! Source text to tokens.
//!
//! Each language's tokens are a list of regular definitions (`rules`), which the build script
//! turns into a σ-DFA. [`lex`] runs that automaton, and [`choose_dialect`] says which one to run.

mod choice;
pub mod cli;
mod custom;
mod lexicon;
pub mod listing;
mod mistake;
mod rules;
mod scanner;
mod token;

pub use choice::{Audience, C1_FUNCTIONS, choose_dialect, choose_dialect_for, guess_dialect};
pub use lexicon::{has_token, specification};
pub use mistake::flag_for_token;
pub use scanner::lex;
use token::LOGIC_SYMBOLS;
pub use token::{Token, TokenKind, Tokens, character_value, integer_value, is_name, string_value};
