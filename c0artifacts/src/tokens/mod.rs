//! The tokens artifact.

mod dialects;
mod forms;
mod kind;
pub mod listing;
mod literal;
mod packed;

use c0core::{Name, Span};
pub use dialects::has_token;
#[doc(hidden)]
pub use dialects::{C1_FUNCTIONS, flag_for_token};
#[doc(hidden)]
pub use kind::LOGIC_SYMBOLS;
pub use kind::TokenKind;
#[doc(hidden)]
pub use literal::escape;
pub use literal::{character_value, integer_value, is_name, string_value};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct Token {
    pub kind: TokenKind,
    /// Its text as in the source, quotes included. A keyword or a punctuator may leave it out.
    #[serde(default)]
    pub text: Name,
    #[serde(default)]
    pub span: Span,
}

/// A program's tokens, without white space, comments or an end marker.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tokens {
    pub tokens: Vec<Token>,
}

/// The usual text of each kind, indexed by kind, so that it is interned only once.
#[doc(hidden)]
pub fn spellings() -> Vec<Name> {
    TokenKind::ALL.iter().map(|kind| kind.spelling().unwrap_or_default().into()).collect()
}
