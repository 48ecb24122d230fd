//! Words and literals, some of which can be spelt in several ways.

use c0core::{Family, Feature};

use super::Printer;
use crate::Rigor;

impl Printer<'_> {
    /// Whether to take an unusual spelling this time.
    pub(super) fn one_in(&mut self, times: u32) -> bool {
        self.variety.as_mut().is_some_and(|random| random.u32(..times) == 0)
    }

    /// A name or a keyword.
    pub(super) fn word(&mut self, word: &str) {
        match self.dialect.has(Feature::Caseless) && self.one_in(25) {
            true => self.put(&word.to_uppercase()),
            false => self.put(word),
        }
    }

    pub(super) fn word_then(&mut self, word: &str, punctuation: &str) {
        self.word(word);
        self.put(punctuation);
    }

    pub(super) fn integer(&mut self, value: i32) {
        let is_fair = self.rigor == Rigor::Fair;
        let text = match value {
            0.. if self.is(Family::Basic) && self.one_in(12) => format!("{value:#x}"),
            _ if self.is(Family::Basic) && self.one_in(25) && (value >= 0 || !is_fair) => {
                format!("0X{value:X}")
            }
            // Only these mean the same in C, where a leading zero makes a literal octal.
            0..8 if self.dialect.has(Feature::LeadingZeros) && self.one_in(60) => {
                format!("0{value}")
            }
            i32::MIN if is_fair || self.is(Family::C1) => format!("(0 - {} - 1)", i32::MAX),
            ..0 if self.is(Family::C1) => format!("(0 - {})", -value),
            _ => value.to_string(),
        };
        self.put(&text);
    }

    /// A floating literal, which has no sign.
    pub(super) fn real(&mut self, value: impl std::fmt::Display + std::fmt::LowerExp) {
        let digits = value.to_string();
        let text = match digits.split_once('.') {
            _ if self.is(Family::Basic) && self.one_in(6) => format!("{value:e}"),
            None if self.one_in(4) => format!("{digits}."),
            None => format!("{digits}.0"),
            Some(("0", fraction)) if self.one_in(4) => format!(".{fraction}"),
            Some(_) => digits,
        };
        self.put(&text);
    }

    /// A string or a character, between two of `quote`.
    pub(super) fn quoted(&mut self, quote: char, text: impl Iterator<Item = char>) {
        self.out.push(quote);
        for character in text {
            match character {
                _ if !self.is(Family::Basic) => self.out.push(character),
                '\n' => self.put("\\n"),
                '\r' => self.put("\\r"),
                '\t' => self.put("\\t"),
                '\\' | '\'' | '"' => self.out.extend(['\\', character]),
                ' '..='~' if !self.one_in(15) => self.out.push(character),
                _ => self.put(&format!("\\x{:02x}", u32::from(character))),
            }
        }
        self.out.push(quote);
    }
}
