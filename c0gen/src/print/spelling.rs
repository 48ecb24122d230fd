//! Words and literals, some of which can be spelt in several ways.

use c0core::{Dialect, Feature, Name};

use super::{Printer, Style};
use crate::Rigor;

/// The characters that an escape can stand for, other than by its code.
fn escapable(dialect: Dialect) -> &'static str {
    let all = [
        (Feature::Escapes, "\n\r\t\\'\""),
        (Feature::CEscapes, "\n\t\\'\""),
        (Feature::ShortEscapes, "\n\r\t\\'"),
        (Feature::NewlineEscape, "\n"),
    ];
    all.into_iter().find(|&(feature, _)| dialect.has(feature)).map_or("", |entry| entry.1)
}

/// Whether a character can stand between two of `quote`.
pub fn can_quote(dialect: Dialect, quote: char, character: char) -> bool {
    match (quote, character) {
        _ if escapable(dialect).contains(character) => true,
        ('"', '\\') => escapable(dialect).is_empty(),
        ('"', '#'..='\'') => !dialect.has(Feature::NarrowStrings),
        ('"', ' '..='~') => character != quote,
        (_, '\\' | '\'') => false,
        (_, ' '..='~') if dialect.has(Feature::AnyCharacter) => true,
        _ => character.is_ascii_alphanumeric() || "+-*/_".contains(character),
    }
}

impl Printer<'_> {
    /// Whether to take an unusual spelling this time.
    pub(super) fn one_in(&mut self, times: u32) -> bool {
        let Style::Varied(random) = &mut self.style else { return false };
        random.u32(..times) == 0
    }

    /// The same for a spelling that needs a feature.
    pub(super) fn fancies(&mut self, feature: Feature, times: u32) -> bool {
        self.has(feature) && (self.style == Style::Showing(feature) || self.one_in(times))
    }

    /// Whether to leave out the empty parentheses after a function's name.
    pub(super) fn may_be_bare(&mut self, name: Name) -> bool {
        self.fancies(Feature::BareFunctions, 2) && self.dialect.word_spelt(&name).is_none()
    }

    /// Keywords and punctuators in their usual spelling. Only the blanks at either end are written.
    pub(super) fn put(&mut self, text: &'static str) {
        if text.starts_with(' ') {
            self.out.push(' ');
        }
        for usual in text.split_whitespace() {
            match self.dialect.spelling(usual) {
                word if word.starts_with(|first: char| first.is_ascii_alphabetic()) => {
                    self.word(word)
                }
                sign => self.token(sign),
            }
        }
        if text.len() > 1 && text.ends_with(' ') {
            self.out.push(' ');
        }
    }

    pub(super) fn put_if(&mut self, is_wanted: bool, text: &'static str) {
        self.put(if is_wanted { text } else { "" });
    }

    /// A name or a keyword.
    pub(super) fn word(&mut self, word: &str) {
        // Not all of them, or a name would still have one spelling.
        match self.fancies(Feature::Caseless, 12)
            && !self.out.len().is_multiple_of(3)
            && word.is_ascii()
        {
            true => self.token(&word.to_uppercase()),
            false => self.token(word),
        }
    }

    /// Writes a token, after a blank if it would run together with the last one.
    pub(super) fn token(&mut self, text: &str) {
        let is_word_part = |it: char| it.is_alphanumeric() || matches!(it, '_' | '.');
        let (last, first) = (&self.out[self.last..], text.chars().next().unwrap_or(' '));
        let goes_on =
            |sign: &&str| sign.strip_prefix(last).is_some_and(|rest| rest.starts_with(first));
        if last.ends_with(is_word_part) && is_word_part(first)
            || last.ends_with('/') && matches!(first, '/' | '*')
            || !last.is_empty() && self.long_signs.iter().any(goes_on)
        {
            self.out.push(' ');
        }
        self.last = self.out.len();
        self.out.push_str(text);
    }

    /// An integer as an operand.
    pub(super) fn integer(&mut self, value: i32) {
        let has_signs = self.has(Feature::Signs) || self.has(Feature::LeadingSign);
        let is_lowest = value == i32::MIN && (self.rigor == Rigor::Fair || !has_signs);
        if value >= 0 || has_signs && !is_lowest {
            return self.signed_integer(value);
        }
        self.put("(");
        self.token("0");
        for part in if is_lowest { vec![i32::MAX, 1] } else { vec![-value] } {
            self.put(" - ");
            self.token(&part.to_string());
        }
        self.put(")");
    }

    pub(super) fn signed_integer(&mut self, value: i32) {
        let text = match value {
            0.. if self.has(Feature::Hex) && self.one_in(12) => format!("{value:#x}"),
            _ if self.has(Feature::Hex)
                && self.one_in(25)
                && (value >= 0 || self.rigor != Rigor::Fair) =>
            {
                format!("0X{value:X}")
            }
            0.. if self.has(Feature::Octal) && self.one_in(25) => format!("0{value:o}"),
            // Only these mean the same in C, where a leading zero makes a literal octal.
            0..8 if self.has(Feature::LeadingZeros) && self.one_in(60) => format!("0{value}"),
            _ => {
                self.put_if(value < 0, "-");
                value.unsigned_abs().to_string()
            }
        };
        self.token(&text);
    }

    pub(super) fn real(&mut self, value: impl std::fmt::Display + std::fmt::LowerExp) {
        let digits = value.to_string();
        self.put_if(digits.starts_with('-'), "-");
        let text = match digits.split_once('.') {
            _ if self.has(Feature::Exponents) && self.one_in(6) => format!("{value:e}"),
            None if self.one_in(4) => format!("{digits}."),
            None => format!("{digits}.0"),
            Some(("0", fraction)) if self.one_in(4) => format!(".{fraction}"),
            Some(_) => digits,
        };
        self.token(text.trim_start_matches('-'));
    }

    /// A string or a character, between two of `quote`.
    pub(super) fn quoted(&mut self, quote: char, characters: impl Iterator<Item = char>) {
        let mut text = String::from(quote);
        for character in characters {
            match character {
                _ if escapable(self.dialect).contains(character) => {
                    text.extend(character.escape_default())
                }
                _ if !self.has(Feature::Escapes) => text.push(character),
                ' '..='~' if !self.one_in(15) => text.push(character),
                _ => text += &format!("\\x{:02x}", u32::from(character)),
            }
        }
        text.push(quote);
        self.token(&text);
    }
}
