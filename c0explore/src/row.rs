//! A line of a pane, and its place in the source.

use c0core::{Source, Span};
use serde::Serialize;

/// A stretch of the source, from one offset to another, in the UTF-16 units that scripts count in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize)]
pub struct Place(pub u32, pub u32);

/// How a row is coloured.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Style {
    #[default]
    Plain,
    Keyword,
    Literal,
    Label,
    Heading,
    Comment,
    Fault,
}

/// Fields that say nothing are left out of the page, which may have many thousands of rows.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize)]
pub struct Row {
    pub text: String,
    /// Fainter words after the text: a token's kind, a type, or a node's role.
    #[serde(skip_serializing_if = "is_default")]
    pub note: String,
    #[serde(skip_serializing_if = "is_default")]
    pub style: Style,
    #[serde(skip_serializing_if = "is_default")]
    pub depth: u32,
    #[serde(skip_serializing_if = "is_default")]
    pub at: Option<Place>,
    /// The symbol that it declares or names.
    #[serde(skip_serializing_if = "is_default")]
    pub symbol: Option<u32>,
    /// For assembly, the function and the quadruple that it came from.
    #[serde(skip_serializing_if = "is_default")]
    pub quad: Option<(u32, u32)>,
    /// Ten times the cycles that it cost, which makes them whole.
    #[serde(skip_serializing_if = "is_default")]
    pub tenths: u64,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

impl Row {
    pub fn new(text: impl Into<String>, style: Style, at: Option<Place>) -> Self {
        Row { text: text.into(), style, at, ..Row::default() }
    }
}

/// Turns spans into places.
pub struct Places<'a> {
    source: &'a Source,
    /// For each byte offset, the UTF-16 units before it.
    units: Vec<u32>,
}

impl<'a> Places<'a> {
    pub fn new(source: &'a Source) -> Self {
        let (mut units, mut count) = (Vec::with_capacity(source.text().len() + 1), 0);
        for character in source.text().chars() {
            units.extend(std::iter::repeat_n(count, character.len_utf8()));
            count += character.len_utf16() as u32;
        }
        units.push(count);
        Places { source, units }
    }

    /// A span of which only the line is known stands for the whole line.
    pub fn of(&self, span: Span) -> Option<Place> {
        let exact = self.source.holds(span) && span.end > 0;
        let bytes = if exact { span.range() } else { self.source.line_range(span.line)? };
        Some(Place(self.units[bytes.start], self.units[bytes.end]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn places_count_utf16_units() {
        let source = Source::new("a.c1", "/*中𝒳*/\nx = 1;");
        let (places, at) = (Places::new(&source), source.text().find('x').unwrap());
        assert_eq!(places.of(source.span(at..at + 1)), Some(Place(8, 9)));
        assert_eq!(places.of(Span::on_line(2)), Some(Place(8, 14)));
        assert_eq!(places.of(Span::UNKNOWN), None);
    }
}
