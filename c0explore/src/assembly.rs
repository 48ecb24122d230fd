//! The rows of assembly.

use c0mips::Listing;

use crate::row::{Places, Row, Style};

/// `cycles_by_line` is indexed from line 1 at 0, and may be short.
pub fn rows(listing: &Listing, cycles_by_line: &[f64], places: &Places) -> Vec<Row> {
    let lines = listing.text.lines().zip(&listing.origins).enumerate();
    let row = |(index, (line, origin)): (usize, (&str, &Option<c0mips::Origin>))| Row {
        at: origin.and_then(|origin| places.of(origin.span)),
        quad: origin.map(|origin| (origin.function.0, origin.quad as u32)),
        tenths: cycles_by_line.get(index).map_or(0, |cycles| (10.0 * cycles).round() as u64),
        ..plain_row(line)
    };
    lines.map(row).collect()
}

/// A line about which no more is known than its text.
pub fn plain_row(line: &str) -> Row {
    let text = line.trim().replace('\t', " ");
    let style = match &*text {
        _ if text.starts_with("# function") => Style::Heading,
        _ if text.starts_with('#') => Style::Comment,
        _ if text.ends_with(':') => Style::Label,
        _ if text.starts_with('.') => Style::Keyword,
        _ => Style::Plain,
    };
    Row { depth: line.starts_with([' ', '\t']).into(), ..Row::new(text, style, None) }
}
