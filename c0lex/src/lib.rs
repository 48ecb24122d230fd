//! Source text to tokens.
//!
//! Each language's tokens are a list of regular definitions (`rules`), which `c0dfa`
//! turns into a σ-DFA. [`lex`] runs that automaton.

#![cfg_attr(not(feature = "cli"), allow(unused, reason = "some parts serve only the command line"))]

#[cfg(feature = "cli")]
mod choice;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "cli")]
mod custom;
mod lexicon;
mod lookalikes;
mod mistake;
mod rules;
mod scanner;
mod texts;
mod transcribe;

use c0artifacts::tokens::LOGIC_SYMBOLS;
#[doc(hidden)]
pub use c0artifacts::tokens::{
    C1_FUNCTIONS, Token, TokenKind, Tokens, character_value, flag_for_token, has_token,
    integer_value, is_name, listing, string_value,
};
use c0core::Feature;
use c0core::dialect::Features;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use choice::choose_dialect_by;
#[cfg(feature = "cli")]
pub use choice::{Audience, choose_dialect, choose_dialect_for, guess_dialect};
pub use lexicon::specification;
#[doc(hidden)]
pub use mistake::{BAD_STRING, is_half_an_operator};
pub use scanner::lex;
#[doc(hidden)]
pub use transcribe::transcribe;
