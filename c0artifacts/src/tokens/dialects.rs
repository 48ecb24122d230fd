//! Which dialects have which tokens.

use c0core::{Dialect, Family, Feature};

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

/// Whether the dialect has a kind of token, unless that is a keyword of another family.
pub fn has_token(dialect: Dialect, kind: TokenKind) -> bool {
    use TokenKind::*;
    let family = dialect.family();
    // Basic C0 reserves the words of its extensions, whether they are on or not.
    let reserves = |feature| family == Family::Basic || dialect.has(feature);
    match kind {
        Else => reserves(Feature::Else),
        Do => reserves(Feature::Do),
        For => reserves(Feature::For),
        Switch | Case | Default | Colon => reserves(Feature::Switch),
        Character => dialect.has(Feature::Char),
        String => dialect.has(Feature::Char) && family != Family::C1,
        Floating => dialect.has(Feature::Double) || family == Family::Ql,
        LeftBracket | RightBracket => family != Family::Basic,
        And | Or => matches!(family, Family::C1 | Family::Ql),
        Not => family == Family::Ql,
        _ => true,
    }
}

/// The flag that gives a dialect the tokens of this kind.
pub fn flag_for_token(dialect: Dialect, kind: TokenKind) -> &'static str {
    match (kind, dialect.family()) {
        (TokenKind::Character | TokenKind::String, Family::Basic) => "--with char",
        (TokenKind::Floating, Family::Basic) => "--with double",
        (TokenKind::Not, _) | (TokenKind::And | TokenKind::Or, Family::C1) => "--lang ql",
        (TokenKind::Floating | TokenKind::And | TokenKind::Or, _) => "--lang c1",
        (TokenKind::Colon, _) => "--lang c0-2020",
        _ => "--lang c0-ext",
    }
}
