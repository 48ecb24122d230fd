//! The tokens artifact.

mod dialects;
mod forms;
mod kind;
pub mod listing;
mod literal;
mod packed;

use c0core::{Dialect, Name, Span};
pub use dialects::has_token;
#[doc(hidden)]
pub use dialects::{C1_FUNCTIONS, flag_for_token};
#[doc(hidden)]
pub use kind::LOGIC_SYMBOLS;
pub use kind::TokenKind;
pub use literal::{character_value, integer_value, is_name, string_value};
#[doc(hidden)]
pub use literal::{escape, floating_value, integer_in};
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

/// The text of each kind, indexed by kind, so that it is interned only once.
#[doc(hidden)]
pub fn spellings(dialect: Option<Dialect>) -> Vec<Name> {
    let mut texts = vec![Name::default(); TokenKind::COUNT];
    for &kind in TokenKind::ALL {
        let text = dialect.map_or(kind.spelling(), |dialect| kind.spelling_in(dialect));
        texts[kind as usize] = text.unwrap_or_default().into();
    }
    texts
}
