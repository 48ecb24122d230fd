//! The words of each lexical error.

use c0artifacts::tokens::{TokenKind, escape};
use c0core::{Diagnostic, Dialect, Extension, Feature, Span};

use super::{STRAY, doubled, lookalike};
use crate::rules::Mistake;
use crate::rules::quoted::ESCAPES;

/// The text that an error rule has matched.
pub struct Match<'a> {
    pub text: &'a str,
    /// The source from there on.
    pub rest: &'a str,
    pub span: Span,
    pub dialect: Dialect,
}

impl Match<'_> {
    pub fn explain(&self, mistake: Mistake) -> Diagnostic {
        let dialect = self.dialect;
        let error = Diagnostic::error(mistake.code(), self.span, mistake.title(dialect));
        match mistake {
            Mistake::Stray | Mistake::Foreign(_) if let Some(usual) = self.respelt_sign() => {
                let error = if mistake == Mistake::Stray { self.unexpected() } else { error };
                error.help(format!(
                    "this language writes `{}` for `{usual}`",
                    dialect.spelling(usual)
                ))
            }
            Mistake::Stray => self.stray(),
            Mistake::Lookalike | Mistake::CurlyQuotes(_) => {
                self.lookalike(|character| !character.is_ascii()).unwrap_or(error)
            }
            Mistake::LeadingZero if dialect.has(Feature::Octal) => {
                error.label("a leading 0 makes it octal")
            }
            Mistake::LeadingZero => {
                let digits = self.text.trim_start_matches('0');
                let error = error.label(format!("write `{digits:0>1}`"));
                error.allowed_with(dialect, &[Feature::LeadingZeros])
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
            Mistake::ForeignComment => error.allowed_with(dialect, &[Feature::Comments]),
            Mistake::Foreign(kind) if kind.spelling().is_some() && !self.text.is_ascii() => {
                error.allowed_with(dialect, &[Feature::LogicSymbols])
            }
            Mistake::Foreign(TokenKind::Ident) => {
                error.allowed_with(dialect, &[Feature::Underscores])
            }
            // Where `char` brings strings with it, that is the flag that students know.
            Mistake::Foreign(TokenKind::String)
                if dialect.with(&[Extension::Char]).is_ok_and(|it| it.has(Feature::Strings)) =>
            {
                error.allowed_with(dialect, &[Feature::Char])
            }
            Mistake::Foreign(kind) => error.allowed_with_word(dialect, kind.name()),
        }
    }

    /// The usual sign that stands here, if the language has another for it.
    fn respelt_sign(&self) -> Option<&'static str> {
        let is_here =
            |usual: &&str| self.rest.starts_with(usual) && self.dialect.spelling(usual) != *usual;
        self.dialect.tokens().filter(is_here).max_by_key(|usual| usual.len())
    }

    fn unexpected(&self) -> Diagnostic {
        let first = self.text.chars().next().unwrap_or_default();
        Diagnostic::error(STRAY, self.span, format!("unexpected character {}", shown(first)))
            .label(format!("not part of {}", self.dialect.title()))
    }

    fn stray(&self) -> Diagnostic {
        let (first, error) = (self.text.chars().next().unwrap_or_default(), self.unexpected());
        match first {
            '%' => error
                .help("there is no remainder operator: write `a - a / b * b`")
                .allowed_with(self.dialect, &[Feature::Remainder]),
            '&' | '|' if doubled(self.dialect, self.text).is_some() => {
                error.help(format!("did you mean `{first}{first}`?"))
            }
            '&' | '|' | '^' | '~' => error.allowed_with(self.dialect, &[Feature::Bitwise]),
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

    /// The feature that says which escapes there are.
    fn escapes(&self) -> Option<Feature> {
        ESCAPES.iter().map(|entry| entry.0).find(|&feature| self.dialect.has(feature))
    }

    fn bad_string(&self, mut error: Diagnostic) -> Diagnostic {
        let dialect = self.dialect;
        let is_allowed =
            |it| matches!(it, ' '..='~') || it == '\t' && dialect.has(Feature::Escapes);
        let is_wide = |at: usize, it| {
            matches!(it, '#'..='\'')
                && dialect.has(Feature::NarrowStrings)
                && !(it == '%'
                    && self.text[at + 1..]
                        .starts_with(|next| dialect.features().format_letters().contains(next)))
        };
        let wrong = self.text.char_indices().find(|&(at, it)| !is_allowed(it) || is_wide(at, it));
        if let Some((offset, wrong)) = wrong {
            error.message = format!("a string cannot hold {}", shown(wrong));
            error.primary.span = self.part(offset, wrong.len_utf8());
            return match is_allowed(wrong) {
                true => error
                    .label(Feature::NarrowStrings.summary())
                    .allowed_without(dialect, Feature::NarrowStrings),
                false => error.label("only printable ASCII is allowed"),
            };
        }
        let Some(escapes) = self.escapes().filter(|_| self.text != "\"\"") else {
            error.message = format!("{} has no empty string", dialect.title());
            return error.allowed_with(dialect, &[Feature::EmptyString]);
        };
        error.message = "unknown escape in a string".to_owned();
        if let Some(offset) = self.unknown_escape(escapes) {
            error.primary.span = self.part(offset, r"\q".len());
        }
        error.help(format!("there are only {}", escapes.summary()))
    }

    /// The offset of the first backslash that starts none of the `escapes`.
    fn unknown_escape(&self, escapes: Feature) -> Option<usize> {
        let mut rest = self.text;
        loop {
            rest = &rest[rest.find('\\')?..];
            match escape(rest.as_bytes()) {
                Some((_, after)) if escapes.summary().contains(&rest[..2]) => {
                    rest = &rest[rest.len() - after.len()..];
                }
                _ => return Some(self.text.len() - rest.len()),
            }
        }
    }

    fn bad_character(&self, error: Diagnostic) -> Diagnostic {
        let (inside, dialect) = (&self.text[1..self.text.len() - 1], self.dialect);
        match (inside.chars().count(), inside.starts_with('\\')) {
            (0, _) => error.label("it is empty"),
            (_, true) if let Some(escapes) = self.escapes() => {
                error.label("unknown escape").help(format!("there are only {}", escapes.summary()))
            }
            (2.., true) => error
                .label(format!("{} has no escapes", dialect.title()))
                .allowed_with(dialect, &[Feature::Escapes]),
            (2.., false) => error.label("it holds more than one character"),
            _ if !dialect.has(Feature::AnyCharacter) => error
                .label("only a letter, a digit or one of `_ + - * /` is allowed")
                .allowed_with(dialect, &[Feature::AnyCharacter]),
            _ => error.label(r"only printable ASCII other than `'` and `\` is allowed"),
        }
    }

    fn part(&self, offset: usize, length: usize) -> Span {
        let start = self.span.start + offset as u32;
        Span { start, end: start + length as u32, ..self.span }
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
