//! Shows a place in a program: its line, with carets under the part that is meant.

use c0core::{Source, Span};

/// Of a long line, so many characters are shown before the place, and so many from there on.
const BEFORE: usize = 60;
const AFTER: usize = 80;

/// Characters from here up take two columns, near enough.
const FIRST_WIDE: char = '\u{2e80}';

/// Nothing, if the place is not known.
pub(super) fn excerpt(file: &str, source: &Source, span: Span) -> String {
    let Some(line) = source.line(span.line) else { return String::new() };
    let characters: Vec<char> = line.replace('\t', " ").chars().collect();
    let (start, length) = match source.slice(span).filter(|_| source.holds(span)) {
        Some(text) => (source.column(span) as usize - 1, text.chars().count()),
        None => {
            (characters.iter().take_while(|&&character| character == ' ').count(), characters.len())
        }
    };
    let (first, end) = (start.saturating_sub(BEFORE), characters.len().min(start + AFTER));
    let width = |range: std::ops::Range<usize>| {
        characters[range]
            .iter()
            .map(|&character| 1 + usize::from(character >= FIRST_WIDE))
            .sum::<usize>()
    };
    let (shown, indent, carets) = (
        String::from_iter(&characters[first..end]),
        " ".repeat(width(first..start)),
        "^".repeat(width(start..end.min(start + length)).max(1)),
    );
    let (number, gutter) = (span.line, " ".repeat(span.line.to_string().len()));
    format!(
        "{gutter}--> {file}:{number}:{}\n{number} | {shown}\n{gutter} | {indent}{carets}\n",
        start + 1
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn carets_stand_under_the_place() {
        let source = Source::new("", "int a;\n\t/*和*/ a = b\n- c;\n");
        let start = source.text().find('b').unwrap();
        assert_eq!(
            excerpt("a.c0", &source, source.span(start..start + 5)),
            " --> a.c0:2:12\n2 |  /*和*/ a = b\n  |             ^\n"
        );
        assert_eq!(
            excerpt("a.c0", &source, Span::on_line(3)),
            " --> a.c0:3:1\n3 | - c;\n  | ^^^^\n"
        );
        assert_eq!(excerpt("a.c0", &source, Span::on_line(90)), "");
    }
}
