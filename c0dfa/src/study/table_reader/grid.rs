//! Splits a table's text into cells, whether it is Markdown, CSV, tab-separated or lined up by eye.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

#[derive(Clone, Copy, Debug)]
pub(super) struct Cell<'a> {
    pub text: &'a str,
    /// Its offset in the whole text.
    pub start: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Separator {
    Bar,
    Comma,
    Tab,
    Blanks,
}

impl<'a> Cell<'a> {
    pub fn range(self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    fn slice(self, range: Range<usize>) -> Cell<'a> {
        Cell { text: &self.text[range.clone()], start: self.start + range.start }
    }

    fn trimmed(self) -> Cell<'a> {
        Cell { text: self.text.trim(), start: self.range().end - self.text.trim_start().len() }
    }

    /// The parts between the ASCII bytes at which `is_separator` holds. It is given the text from there on.
    fn split(self, mut is_separator: impl FnMut(&[u8]) -> bool) -> Vec<Cell<'a>> {
        let (mut parts, mut start) = (Vec::new(), 0);
        for index in
            (0..self.text.len()).filter(|&index| is_separator(&self.text.as_bytes()[index..]))
        {
            parts.push(self.slice(start..index));
            start = index + 1;
        }
        parts.push(self.slice(start..self.text.len()));
        parts
    }

    pub fn words(self) -> Vec<Cell<'a>> {
        let mut words = self.split(|rest| rest[0].is_ascii_whitespace());
        words.retain(|word| !word.text.is_empty());
        words
    }

    /// The cells of a line.
    pub fn cells(self, separator: Separator) -> Vec<Cell<'a>> {
        let mut is_literal = false;
        let cells = match separator {
            Separator::Blanks => return self.words(),
            Separator::Tab => self.split(|rest| rest[0] == b'\t'),
            Separator::Comma => self.split(|rest| {
                is_literal ^= rest[0] == b'"';
                rest[0] == b',' && !is_literal
            }),
            Separator::Bar => self.without_ends('|').split(|rest| {
                !std::mem::replace(&mut is_literal, rest.starts_with(b"\\|")) && rest[0] == b'|'
            }),
        };
        let quote = if separator == Separator::Comma { '"' } else { '`' };
        let unquoted = |cell: Cell<'a>| match cell.text.len() > 1 && cell.text.starts_with(quote) {
            true => cell.without_ends(quote),
            false => cell,
        };
        cells.into_iter().map(Cell::trimmed).map(unquoted).collect()
    }

    fn without_ends(self, end: char) -> Cell<'a> {
        let cell = self.trimmed();
        let inner = cell.text.strip_prefix(end).unwrap_or(cell.text);
        Cell {
            text: inner.strip_suffix(end).unwrap_or(inner),
            start: cell.range().end - inner.len(),
        }
    }
}

/// The lines that are not blank, comments or rules such as `|---|---|`.
pub(super) fn lines(text: &str) -> impl Iterator<Item = Cell<'_>> {
    let mut next_start = 0;
    let lines = text.split_inclusive('\n').map(move |line| {
        let start = next_start;
        next_start += line.len();
        Cell { text: line.trim_end_matches(['\n', '\r']), start }
    });
    lines.filter(|line| {
        !line.text.starts_with('#')
            && !line.text.starts_with("//")
            && !line.text.bytes().all(|byte| b" \t|-:+=,".contains(&byte))
    })
}

/// The screen columns that each word of a line covers.
pub(super) fn extents(line: Cell) -> Vec<Range<usize>> {
    let (mut column, mut offset) = (0, 0);
    let extent = |word: Cell| {
        let start = column + line.text[offset..word.start - line.start].width();
        (column, offset) = (start + word.text.width(), word.range().end - line.start);
        start..column
    };
    line.words().into_iter().map(extent).collect()
}

/// Puts each word of a line under the heading that it lines up with, if each has one of its own.
pub(super) fn line_up<'a>(line: Cell<'a>, headings: &[Range<usize>]) -> Option<Vec<Cell<'a>>> {
    let mut cells = vec![line.slice(0..0); headings.len()];
    for (word, extent) in line.words().into_iter().zip(extents(line)) {
        let column = headings.partition_point(|heading| heading.end <= extent.start);
        headings
            .get(column)
            .filter(|heading| heading.start < extent.end && cells[column].text.is_empty())?;
        cells[column] = word;
    }
    Some(cells)
}
