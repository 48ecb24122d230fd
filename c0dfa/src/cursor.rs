//! A place in a specification's text, for the readers of its layout and of its patterns.

use std::ops::Range;

#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    pub text: &'a str,
    pub position: usize,
    /// Where reading stops.
    pub end: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, range: Range<usize>) -> Self {
        Cursor { text, position: range.start, end: range.end }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.position..self.end]
    }

    /// Moves past `expected` if it comes next.
    pub fn eat(&mut self, expected: &str) -> bool {
        let found = self.rest().starts_with(expected);
        self.position += if found { expected.len() } else { 0 };
        found
    }

    /// Moves past the ASCII bytes for which `take` holds.
    pub fn take_while(&mut self, take: impl Fn(u8) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.bytes().take_while(|&byte| take(byte)).count();
        self.position += length;
        &rest[..length]
    }

    /// Moves past the next `closer`, or to the end if there is none.
    pub fn skip_past(&mut self, closer: &str) -> bool {
        let length = self.rest().find(closer);
        self.position = length.map_or(self.end, |length| self.position + length + closer.len());
        length.is_some()
    }

    /// Says whether there were any.
    pub fn skip_blanks(&mut self) -> bool {
        !self.take_while(|byte| byte == b' ' || byte == b'\t').is_empty()
    }

    /// The name of a definition or of a start condition. It is empty if none comes next.
    pub fn name(&mut self) -> &'a str {
        self.take_while(|byte| byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'-')
    }

    pub fn at_line_end(&self) -> bool {
        matches!(self.rest().bytes().next(), None | Some(b'\n' | b'\r'))
    }

    pub fn line_end(&self) -> usize {
        self.rest().find('\n').map_or(self.end, |length| self.position + length)
    }

    /// The rest of the line, without blanks at its end.
    pub fn line(&self) -> &'a str {
        self.text[self.position..self.line_end()].trim_ascii_end()
    }
}
