//! A dialect's rules: the patterns of its lexicon, with what each means in that dialect.

use c0artifacts::tokens::{TokenKind, has_token};
use c0core::{Dialect, Family, Feature, Lang};

use crate::rules::{Lexicon, Meaning, Mistake};

pub fn lexicon_of(dialect: Dialect) -> Lexicon {
    match dialect.family() {
        Family::Extended if dialect.lang() == Lang::C02020 => Lexicon::Year2020,
        Family::Extended if dialect.has(Feature::Caseless) => Lexicon::Caseless,
        Family::Extended => Lexicon::Extended,
        Family::Basic => Lexicon::Basic,
        Family::C1 => Lexicon::C1,
        Family::Ql => Lexicon::Ql,
    }
}

/// What a rule of the dialect's lexicon means in the dialect itself.
pub fn meaning_in(dialect: Dialect, meaning: Meaning) -> Meaning {
    let refuse = |kind| Meaning::Mistake(Mistake::Foreign(kind));
    match meaning {
        Meaning::Token(kind) if has_token(dialect, kind) => meaning,
        Meaning::Token(kind) if kind.is_keyword() => Meaning::Token(TokenKind::Ident),
        Meaning::Token(kind) => refuse(kind),
        Meaning::Comment | Meaning::Mistake(Mistake::OpenComment)
            if !dialect.has(Feature::Comments) =>
        {
            Meaning::Mistake(Mistake::ForeignComment)
        }
        Meaning::Mistake(Mistake::BadString) if !has_token(dialect, TokenKind::String) => {
            refuse(TokenKind::String)
        }
        Meaning::Mistake(Mistake::BadCharacter) if !has_token(dialect, TokenKind::Character) => {
            refuse(TokenKind::Character)
        }
        _ => meaning,
    }
}

/// The dialect's rules as a specification that `c0dfa` and `c0lex --spec` read.
pub fn specification(dialect: Dialect) -> String {
    /// Longer patterns push their meaning out of the column.
    const PATTERN_WIDTH: usize = 30;
    let mut text = format!(
        "// The tokens of {dialect}. The longest match wins, and among those the first rule.\n\
         // `-` skips a match, and `!` makes it an error.\n%%\n"
    );
    for rule in lexicon_of(dialect).rules() {
        let outcome = match meaning_in(dialect, rule.meaning) {
            Meaning::Blank | Meaning::Comment => "-".to_owned(),
            // The rule for names covers a word that this dialect does not reserve.
            meaning @ Meaning::Token(_) if meaning != rule.meaning => continue,
            Meaning::Token(kind) => kind.lecture_name().to_owned(),
            Meaning::Mistake(mistake) => format!("!{} {}", mistake.code(), mistake.title(dialect)),
        };
        text += &format!("{:PATTERN_WIDTH$} {outcome}\n", rule.pattern);
    }
    text
}
