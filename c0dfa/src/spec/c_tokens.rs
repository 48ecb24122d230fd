//! Just enough of C's lexical rules to find the words and brackets in an action.

use std::ops::Range;

#[derive(Clone, Copy, Debug)]
pub(super) struct CToken<'a> {
    /// A word, a literal, a line end, or any other single character.
    pub text: &'a str,
    pub start: usize,
}

impl CToken<'_> {
    pub fn range(self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    pub fn is_word(self) -> bool {
        self.text.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
    }
}

/// The tokens in a range of `text`, without blanks, comments and escaped line ends.
pub(super) fn c_tokens(text: &str, range: Range<usize>) -> impl Iterator<Item = CToken<'_>> {
    let mut position = range.start;
    std::iter::from_fn(move || {
        loop {
            let (start, rest) = (position, &text[position..range.end]);
            let first = rest.chars().next()?;
            if let Some(length) = ignored_length(rest) {
                position += length;
                continue;
            }
            position += match first {
                '"' | '\'' => literal_length(rest),
                _ => word_length(rest).max(first.len_utf8()),
            };
            return Some(CToken { text: &text[start..position], start });
        }
    })
}

fn word_length(text: &str) -> usize {
    text.bytes().take_while(|&byte| byte.is_ascii_alphanumeric() || byte == b'_').count()
}

fn ignored_length(text: &str) -> Option<usize> {
    match text.as_bytes() {
        [b' ' | b'\t' | b'\r', ..] => Some(1),
        [b'\\', b'\n', ..] => Some(2),
        [b'/', b'/', ..] => Some(text.find('\n').unwrap_or(text.len())),
        [b'/', b'*', ..] => {
            Some(text[2..].find("*/").map_or(text.len(), |inside| inside + "/**/".len()))
        }
        _ => None,
    }
}

/// A literal that is not closed ends with its line.
fn literal_length(text: &str) -> usize {
    let quote = text.as_bytes()[0];
    let mut bytes = text.bytes().enumerate().skip(1);
    while let Some((index, byte)) = bytes.next() {
        match byte {
            b'\\' => drop(bytes.next()),
            b'\n' => return index,
            _ if byte == quote => return index + 1,
            _ => {}
        }
    }
    text.len()
}

/// How many tokens there are from the bracket that begins `tokens` to its partner, both included.
pub(super) fn bracketed_length(tokens: &[CToken]) -> usize {
    let mut depth = 0;
    let closes = |token: &CToken| {
        depth += depth_change(*token);
        depth <= 0
    };
    tokens.iter().position(closes).map_or(tokens.len(), |index| index + 1)
}

/// The tokens between the bracket that begins `tokens` and its partner.
pub(super) fn inside_brackets<'t, 'a>(tokens: &'t [CToken<'a>]) -> &'t [CToken<'a>] {
    tokens.get(1..bracketed_length(tokens).saturating_sub(1)).unwrap_or_default()
}

/// The arguments in the parentheses that begin `tokens`.
pub(super) fn arguments<'t, 'a>(tokens: &'t [CToken<'a>]) -> Vec<&'t [CToken<'a>]> {
    let mut depth = 0;
    let separates = |token: &CToken| {
        depth += depth_change(*token);
        depth == 0 && token.text == ","
    };
    inside_brackets(tokens).split(separates).collect()
}

pub(super) fn depth_change(token: CToken) -> isize {
    match token.text {
        "(" | "{" | "[" => 1,
        ")" | "}" | "]" => -1,
        _ => 0,
    }
}
