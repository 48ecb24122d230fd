//! Which dialects have which tokens.

use c0core::{Dialect, Extension, Name};

use super::TokenKind;

/// C1's predeclared functions.
pub const C1_FUNCTIONS: [&str; 8] = [
    "input",
    "inputFloat",
    "inputDouble",
    "inputChar",
    "output",
    "outputFloat",
    "outputDouble",
    "outputChar",
];

/// Whether the dialect has a kind of token.
pub fn has_token(dialect: Dialect, kind: TokenKind) -> bool {
    dialect.tokens().chain(dialect.features().token_classes()).any(|name| name == kind.name())
}

/// The flag that gives a dialect the tokens of this kind.
pub fn flag_for_token(dialect: Dialect, kind: TokenKind) -> &'static str {
    let features = dialect.features().lacking_for(kind.name()).unwrap_or_default();
    let names: Vec<_> = features.iter().map(|&it| Extension::switching(it, true).name()).collect();
    Name::new(&format!("--with {}", names.join(","))).as_str()
}

impl TokenKind {
    /// The text of a keyword or a punctuator in a dialect.
    pub fn spelling_in(self, dialect: Dialect) -> Option<&'static str> {
        self.spelling().map(|usual| dialect.spelling(usual))
    }

    /// The keyword or punctuator that a dialect has, and writes as `text`.
    pub fn spelt_in(dialect: Dialect, text: &str) -> Option<TokenKind> {
        let usual = dialect.word_spelt(text).filter(|&word| dialect.tokens().any(|it| it == word));
        TokenKind::spelt(usual?)
    }
}
