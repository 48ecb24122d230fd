//! Reads all three listings. Each line shows by itself which form it has.

use std::sync::LazyLock;

use c0core::artifact::ReadError;
use c0core::artifact::text::Reader;
use c0core::diagnostic::closest;
use c0core::limits::MAX_TOKENS;
use c0core::{Dialect, Family, Source, Span};
use rustc_hash::FxHashMap;

use super::{ARITHMETIC_CLASS, CHARACTER_CODE_2024, COMPARISON_CLASS, NO_VALUE};
use crate::tokens::{Token, TokenKind, Tokens};

/// Names under which several keywords or punctuators go, told apart by their text.
const CLASSES: [&str; 5] = [ARITHMETIC_CLASS, COMPARISON_CLASS, "RELOP", "KEY", "BRACE"];

/// The kind that has this name in any of the listings.
pub fn kind_named(name: &str) -> Option<TokenKind> {
    static KINDS: LazyLock<FxHashMap<&str, TokenKind>> = LazyLock::new(|| {
        let names = |kind: TokenKind| [kind.name(), kind.lecture_name(), kind.buaa_code()];
        let all = TokenKind::ALL.iter().flat_map(|&kind| names(kind).map(|name| (name, kind)));
        all.chain([(CHARACTER_CODE_2024, TokenKind::Character)]).collect()
    });
    KINDS.get(name).copied()
}

/// The token, without a place, that a kind's name and a text describe.
pub fn token_named(dialect: Option<Dialect>, name: &str, text: &str) -> Result<Token, String> {
    let respelt = dialect.filter(|dialect| dialect.is_respelt());
    let spelt = |text| respelt.and_then(|it| TokenKind::spelt_in(it, text));
    let (kind, text) = match kind_named(name) {
        // A word that stands alone is written as in the source.
        _ if text.is_empty()
            && let Some(kind) = spelt(name) =>
        {
            (kind, name)
        }
        Some(kind) if text.is_empty() || text == NO_VALUE => {
            (kind, kind.spelling().unwrap_or(text))
        }
        Some(kind) => (kind, text),
        None if CLASSES.contains(&name) => {
            let named = || kind_named(text).and_then(|kind| Some((kind, kind.spelling()?)));
            let member = spelt(text)
                .or_else(|| TokenKind::spelt(text))
                .map(|kind| (kind, text))
                .or_else(named);
            member.ok_or_else(|| format!("`{text}` is no keyword or punctuator"))?
        }
        None => return Err(unknown_kind(name)),
    };
    let token = Token { kind, text: text.into(), span: Span::UNKNOWN };
    token.check_in(dialect).map(|()| token)
}

fn unknown_kind(name: &str) -> String {
    let names = TokenKind::ALL.iter().flat_map(|kind| [kind.name(), kind.buaa_code()]);
    let shown: String = name.chars().take(40).collect();
    match closest(name, names) {
        Some(near) => format!("`{shown}` is no kind of token; did you mean `{near}`?"),
        None => format!("`{shown}` is no kind of token; debug prints belong on stderr"),
    }
}

pub(crate) fn read(reader: &Reader) -> Result<Tokens, ReadError> {
    let mut tokens = Vec::new();
    let mut places = Places { source: &reader.source, line: 0, column: 0, offset: 0 };
    for line in reader.lines() {
        // Validation will refuse them, and the rest would only fill memory.
        if tokens.len() > MAX_TOKENS {
            break;
        }
        let (source_line, column, mut rest) = split_position(line.text);
        let source_line = source_line.unwrap_or(line.source_line);
        if !starts_pair(rest) {
            let token = read_line(reader.dialect, rest).map_err(|why| line.error(why))?;
            tokens.push(Token { span: places.span(source_line, column, &token.text), ..token });
            continue;
        }
        while !rest.is_empty() && tokens.len() <= MAX_TOKENS {
            let token = take_pair(reader.dialect, &mut rest).map_err(|why| line.error(why))?;
            tokens.push(Token { span: Span::on_line(source_line), ..token });
        }
    }
    Ok(Tokens { tokens })
}

/// Takes a leading `LINE` or `LINE:COLUMN` off a line.
fn split_position(text: &str) -> (Option<u32>, Option<u32>, &str) {
    let position = text.split_once([' ', '\t']).and_then(|(position, rest)| {
        let (line, column) = match position.split_once(':') {
            Some((line, column)) => (line, Some(column.parse().ok()?)),
            None => (position, None),
        };
        Some((Some(line.parse().ok()?), column, rest.trim_start()))
    });
    position.unwrap_or((None, None, text))
}

/// `KIND TEXT`, in our form or the judge's.
fn read_line(dialect: Option<Dialect>, line: &str) -> Result<Token, String> {
    let token_named = |name, text: &str| token_named(dialect, name, text);
    let keeps_quotes = dialect.is_some_and(|dialect| dialect.family() == Family::SysY);
    // Between the judge's code and the line's end, every blank belongs to the literal.
    match line.split_once([' ', '\t']).unwrap_or((line, "")) {
        (name, text) if keeps_quotes => token_named(name, text.trim()),
        (name @ "STRCON", text) => token_named(name, &format!("\"{text}\"")),
        (name @ "CHARCON", " ") => token_named(name, "' '"),
        (name @ "CHARCON", text) => token_named(name, &format!("'{}'", text.trim())),
        (name, text) => token_named(name, text.trim()),
    }
}

fn starts_pair(text: &str) -> bool {
    text.starts_with('(') && text.contains(',')
}

/// Takes `(KIND,value)` off the front of `text`. The value may hold commas and parentheses.
fn take_pair(dialect: Option<Dialect>, text: &mut &str) -> Result<Token, String> {
    let token_named = |name, text: &str| token_named(dialect, name, text);
    const EXPECTED: &str = "expected a pair like (ID,x)";
    let (name, rest) =
        text.strip_prefix('(').and_then(|pair| pair.split_once(',')).ok_or(EXPECTED)?;
    let rest = rest.trim_start();
    let ends_pair = |&at: &usize| {
        let (value, after) = (rest[..at].trim_end(), rest[at + 1..].trim_start());
        let closed = |quote| !value.starts_with(quote) || value[1..].ends_with(quote);
        let starts_next = after
            .strip_prefix('(')
            .is_some_and(|next| next.trim_start().starts_with(char::is_alphabetic));
        (after.is_empty() || starts_next) && closed('"') && closed('\'')
    };
    let end = rest.match_indices(')').map(|(at, _)| at).find(ends_pair).ok_or(EXPECTED)?;
    *text = rest[end + 1..].trim_start();
    match (name.trim(), rest[..end].trim_end()) {
        (name @ "CHR", value) if !value.starts_with('\'') => {
            token_named(name, &format!("'{value}'"))
        }
        (name @ "STR", value) if !value.starts_with('"') => {
            token_named(name, &format!("\"{value}\""))
        }
        (name, value) => token_named(name, value),
    }
}

/// Turns lines and columns into offsets, going on from the last place so as to stay linear.
struct Places<'a> {
    source: &'a Source,
    line: u32,
    column: u32,
    offset: usize,
}

impl Places<'_> {
    fn span(&mut self, line: u32, column: Option<u32>, text: &str) -> Span {
        match column.and_then(|column| self.seek(line, column)) {
            Some(start) if self.source.text()[start..].starts_with(text) => {
                Span { line, start: start as u32, end: (start + text.len()) as u32 }
            }
            _ => Span::on_line(line),
        }
    }

    fn seek(&mut self, line: u32, column: u32) -> Option<usize> {
        let range = self.source.line_range(line)?;
        if line != self.line {
            (self.line, self.column, self.offset) = (line, 1, range.start);
        }
        let ahead = self.source.text()[self.offset..range.end].char_indices();
        let (skipped, _) = { ahead }.nth(column.checked_sub(self.column)? as usize)?;
        (self.column, self.offset) = (column, self.offset + skipped);
        Some(self.offset)
    }
}
