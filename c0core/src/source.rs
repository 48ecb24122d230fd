//! Source text, and places in it.

use std::ops::Range;
use std::sync::OnceLock;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// A stretch of the source. Spans may come from a student's stage, so none is trusted to lie
/// inside the text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct Span {
    /// The line on which it starts, from 1. It is 0 when the place is unknown.
    pub line: u32,
    /// The offset of its first byte in the source's UTF-8 text.
    pub start: u32,
    /// The offset just past its last byte.
    pub end: u32,
}

impl Span {
    pub const UNKNOWN: Span = Span { line: 0, start: 0, end: 0 };

    /// A place of which only the line is known.
    pub fn on_line(line: u32) -> Span {
        Span { line, ..Span::UNKNOWN }
    }

    /// From the start of this span to the end of `last`.
    #[inline]
    pub fn to(self, last: Span) -> Span {
        Span { end: last.end.max(self.end), ..self }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A program's text, as UTF-8 with LF line ends. It is empty when an artifact came without it.
#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
pub struct Source {
    /// The file's name, for messages.
    #[serde(default)]
    name: String,
    #[serde(default)]
    text: String,
    #[serde(skip)]
    line_starts: OnceLock<Vec<u32>>,
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Source { name: name.into(), text: text.into(), line_starts: OnceLock::new() }
    }

    /// The source in a file's bytes, however an editor saved them.
    pub fn decode(name: impl Into<String>, bytes: &[u8]) -> Self {
        Source::new(name, crate::encoding::decode(bytes))
    }

    pub fn name(&self) -> &str {
        if self.name.is_empty() { "<input>" } else { &self.name }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The text under `span`, if the span lies in this source.
    pub fn slice(&self, span: Span) -> Option<&str> {
        self.text.get(span.range())
    }

    pub fn line_count(&self) -> u32 {
        self.line_starts().len() as u32
            - u32::from(self.text.is_empty() || self.text.ends_with('\n'))
    }

    /// The text of a line, counted from 1, without its line end.
    pub fn line(&self, line: u32) -> Option<&str> {
        self.line_range(line).map(|range| &self.text[range])
    }

    /// The bytes of a line, counted from 1, without its line end.
    pub fn line_range(&self, line: u32) -> Option<Range<usize>> {
        let starts = self.line_starts();
        let start = *starts.get((line as usize).checked_sub(1)?)? as usize;
        Some(start..starts.get(line as usize).map_or(self.text.len(), |&next| next as usize - 1))
    }

    /// The line, counted from 1, that holds the byte at `offset`.
    pub fn line_of(&self, offset: usize) -> u32 {
        self.line_starts().partition_point(|&start| start as usize <= offset) as u32
    }

    /// The span of a range of bytes.
    pub fn span(&self, range: Range<usize>) -> Span {
        Span { line: self.line_of(range.start), start: range.start as u32, end: range.end as u32 }
    }

    /// The line on which `span` ends, as far as can be told.
    pub fn last_line(&self, span: Span) -> u32 {
        if self.holds(span) && span.end > span.start {
            self.line_of(span.end as usize - 1)
        } else {
            span.line
        }
    }

    /// Whether the offsets of `span` are usable: inside the text, and on the line that it claims.
    pub fn holds(&self, span: Span) -> bool {
        let on_its_line =
            |line: Range<usize>| (line.start..=line.end).contains(&(span.start as usize));
        self.slice(span).is_some() && self.line_range(span.line).is_some_and(on_its_line)
    }

    /// The column, in characters from 1, at which `span` starts. It is 1 if only the line is known.
    pub fn column(&self, span: Span) -> u32 {
        match self.line_range(span.line) {
            Some(line) if self.holds(span) => {
                self.text[line.start..span.start as usize].chars().count() as u32 + 1
            }
            _ => 1,
        }
    }

    /// `FILE:LINE:COLUMN`, or the file alone if the place is unknown.
    pub fn locate(&self, span: Span) -> String {
        match span.line {
            0 => self.name().to_owned(),
            line => format!("{}:{line}:{}", self.name(), self.column(span)),
        }
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let after_newlines =
                memchr::memchr_iter(b'\n', self.text.as_bytes()).map(|at| at as u32 + 1);
            std::iter::once(0).chain(after_newlines).collect()
        })
    }
}

impl PartialEq for Source {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name() && self.text == other.text
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters() {
        let source = Source::new("a.c0", "int a;\n/*中文*/ b\n");
        let at = source.text().find('b').unwrap();
        assert_eq!(source.locate(source.span(at..at + 1)), "a.c0:2:8");
        assert_eq!(source.line(2), Some("/*中文*/ b"));
        assert_eq!(source.line_count(), 2);
    }

    #[test]
    fn foreign_spans_fall_back_to_their_line() {
        let source = Source::new("a.c0", "中\nb");
        for span in [
            Span::on_line(2),
            Span { line: 2, start: 1, end: 2 },
            Span { line: 2, start: 90, end: 3 },
        ] {
            assert!(!source.holds(span));
            assert_eq!(source.locate(span), "a.c0:2:1");
            assert_eq!(source.last_line(span), 2);
        }
        assert_eq!(source.locate(Span::UNKNOWN), "a.c0");
        assert_eq!(source.line(0), None);
        assert_eq!(source.line(3), None);
    }
}
