//! The words of each lexical error.

use c0artifacts::tokens::{TokenKind, escape, flag_for_token};
use c0core::{Diagnostic, Dialect, Family, Feature, Span};

use super::{STRAY, lookalike};
use crate::rules::Mistake;

const ESCAPES: &str = r#"the escapes are \\ \' \" \n \r \t, and \x with two hexadecimal digits"#;

/// The text that an error rule has matched.
pub struct Match<'a> {
    pub text: &'a str,
    pub span: Span,
    pub dialect: Dialect,
}

impl Match<'_> {
    pub fn explain(&self, mistake: Mistake) -> Diagnostic {
        let dialect = self.dialect;
        let error = Diagnostic::error(mistake.code(), self.span, mistake.title(dialect));
        match mistake {
            Mistake::Stray => self.stray(),
            Mistake::Lookalike | Mistake::CurlyQuotes(_) => {
                self.lookalike(|character| !character.is_ascii()).unwrap_or(error)
            }
            Mistake::LeadingZero => {
                let digits = self.text.trim_start_matches('0');
                let error = error.label(format!("write `{digits:0>1}`"));
                allowed_by(error, dialect.flag_for(Feature::LeadingZeros))
            }
            Mistake::TooLarge if self.text.contains(['x', 'X']) => {
                error.label("the largest is 0xFFFFFFFF")
            }
            Mistake::TooLarge => error.label("the largest is 2147483648"),
            Mistake::OpenComment => error.label("no `*/` follows"),
            Mistake::OpenString => self
                .lookalike(|character| lookalike::twin(character) == Some('"'))
                .unwrap_or(error.label("no `\"` follows")),
            Mistake::BadString => self.bad_string(error),
            Mistake::OpenCharacter => error.label("expected one character, then `'`"),
            Mistake::BadCharacter => self.bad_character(error),
            Mistake::ForeignComment => allowed_by(error, dialect.flag_for(Feature::Comments)),
            Mistake::Foreign(kind) if kind.spelling().is_some() && !self.text.is_ascii() => {
                allowed_by(error, Some("--lang ql"))
            }
            Mistake::Foreign(kind) => allowed_by(error, Some(flag_for_token(dialect, kind))),
        }
    }

    fn stray(&self) -> Diagnostic {
        let first = self.text.chars().next().unwrap_or_default();
        let error =
            Diagnostic::error(STRAY, self.span, format!("unexpected character {}", shown(first)))
                .label(format!("not part of {}", self.dialect.lang()));
        let is_logical = c0artifacts::tokens::has_token(self.dialect, TokenKind::And);
        match first {
            '%' => error.help("there is no remainder operator: write `a - a / b * b`"),
            '&' | '|' if is_logical => error.help(format!("did you mean `{first}{first}`?")),
            '#' => error.help("there is no preprocessor"),
            '≤' => error.help("write `<=`"),
            '≥' => error.help("write `>=`"),
            '≠' => error.help("write `!=`"),
            char::REPLACEMENT_CHARACTER => error.help("save the file as UTF-8, GBK or UTF-16"),
            _ => error,
        }
    }

    /// The error for the first character that `is_wanted`, if there is one.
    fn lookalike(&self, is_wanted: impl Fn(char) -> bool) -> Option<Diagnostic> {
        let (offset, character) = self.text.char_indices().find(|&(_, found)| is_wanted(found))?;
        let error = lookalike::explain(character, self.part(offset, character.len_utf8()));
        let later = self.text.char_indices().next_back().filter(|&(last, _)| last > offset);
        Some(match later.and_then(|(last, found)| Some((last, found, lookalike::twin(found)?))) {
            Some((last, found, '"' | '\'')) => {
                error.related(self.part(last, found.len_utf8()), "and here")
            }
            _ => error,
        })
    }

    fn bad_string(&self, mut error: Diagnostic) -> Diagnostic {
        let has_escapes = self.dialect.family() == Family::Basic;
        let is_allowed =
            |character| matches!(character, ' '..='~') || has_escapes && character == '\t';
        if let Some((offset, wrong)) =
            self.text.char_indices().find(|&(_, found)| !is_allowed(found))
        {
            error.message = format!("a string cannot hold {}", shown(wrong));
            error.primary.span = self.part(offset, wrong.len_utf8());
            return error.label("only printable ASCII is allowed");
        }
        if !has_escapes {
            error.message = format!("{} has no empty string", self.dialect.lang());
            return allowed_by(error, self.dialect.flag_for(Feature::EmptyString));
        }
        error.message = "unknown escape in a string".to_owned();
        if let Some(offset) = self.unknown_escape() {
            error.primary.span = self.part(offset, r"\q".len());
        }
        error.help(ESCAPES)
    }

    /// The offset of the first backslash that starts no escape.
    fn unknown_escape(&self) -> Option<usize> {
        let mut rest = self.text.as_bytes();
        loop {
            rest = &rest[rest.iter().position(|&byte| byte == b'\\')?..];
            match escape(rest) {
                Some((_, after)) => rest = after,
                None => return Some(self.text.len() - rest.len()),
            }
        }
    }

    fn bad_character(&self, error: Diagnostic) -> Diagnostic {
        let inside = &self.text[1..self.text.len() - 1];
        let family = self.dialect.family();
        match (inside.chars().count(), inside.starts_with('\\')) {
            (0, _) => error.label("it is empty"),
            (_, true) if family == Family::Basic => error.label("unknown escape").help(ESCAPES),
            (2.., true) => error.label(format!("{} has no escapes", self.dialect.lang())),
            (2.., false) => error.label("it holds more than one character"),
            _ if family == Family::Extended => {
                error.label("only a letter, a digit or one of `_ + - * /` is allowed")
            }
            _ => error.label(r"only printable ASCII other than `'` and `\` is allowed"),
        }
    }

    fn part(&self, offset: usize, length: usize) -> Span {
        let start = self.span.start + offset as u32;
        Span { start, end: start + length as u32, ..self.span }
    }
}

fn allowed_by(error: Diagnostic, flag: Option<impl std::fmt::Display>) -> Diagnostic {
    match flag {
        Some(flag) => error.help(format!("`{flag}` allows this")),
        None => error,
    }
}

/// A character in a message: by number, unless it is sure to be visible and harmless.
pub fn shown(character: char) -> String {
    let number = format!("U+{:04X}", character as u32);
    match character {
        '!'..='~' => format!("`{character}`"),
        _ if character.escape_debug().len() == 1 => format!("`{character}` ({number})"),
        _ => number,
    }
}
