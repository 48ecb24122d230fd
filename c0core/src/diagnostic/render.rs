//! Shows diagnostics to people and to programs.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use serde_json::json;

use super::{Diagnostic, Label, Severity};
use crate::{Source, Span};

/// After this many, more errors would only bury the first.
const MAX_SHOWN: usize = 100;

/// A longer line is machine-made, and drawing it would take longer than compiling it.
const MAX_LINE_BYTES: usize = 4000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Color {
    Plain,
    Ansi,
}

/// Renders diagnostics with their source lines, each followed by an empty line.
pub fn render(diagnostics: &[Diagnostic], source: &Source, color: Color) -> String {
    let renderer = if color == Color::Ansi { Renderer::styled() } else { Renderer::plain() };
    // When there are too many to show, warnings must not crowd out the errors.
    let errors = diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count();
    let mut room_for_warnings = 0..MAX_SHOWN.saturating_sub(errors);
    let shown = diagnostics
        .iter()
        .filter(|diagnostic| diagnostic.is_error() || room_for_warnings.next().is_some());
    let mut text = String::new();
    for diagnostic in shown.take(MAX_SHOWN) {
        text += &renderer.render(&[group(diagnostic, source)]);
        text += "\n\n";
    }
    if diagnostics.len() > MAX_SHOWN {
        text += &format!("... and {} more\n", diagnostics.len() - MAX_SHOWN);
    }
    text
}

fn group<'a>(diagnostic: &'a Diagnostic, source: &'a Source) -> Group<'a> {
    let level = if diagnostic.is_error() { Level::ERROR } else { Level::WARNING };
    let mut group =
        Group::with_title(level.primary_title(&diagnostic.message).id(diagnostic.code.0));
    let drawable = |label: &'a Label| Some((label, visible_range(label.span, source)?));
    if let Some(primary) = drawable(&diagnostic.primary) {
        let labels: Vec<_> = std::iter::once(primary)
            .chain(diagnostic.related.iter().filter_map(drawable))
            .collect();
        group = group.element(snippet(&labels, source));
    } else {
        group = group.element(origin(diagnostic.span(), source));
        let beside_caret = Some(&diagnostic.primary.text).filter(|text| !text.is_empty());
        group = group.elements(beside_caret.map(|text| Level::NOTE.message(text)));
        let placed = diagnostic.related.iter().filter(|label| label.span.line != 0);
        group =
            group.elements(placed.map(|label| {
                Level::NOTE.message(format!("line {}: {}", label.span.line, label.text))
            }));
    }
    group.elements(diagnostic.help.iter().map(|help| Level::HELP.message(help)))
}

/// The lines from the first label to the last, with the first of `labels` as the primary one.
fn snippet<'a>(
    labels: &[(&'a Label, Range<usize>)],
    source: &'a Source,
) -> Snippet<'a, annotate_snippets::Annotation<'a>> {
    let lines = labels.iter().map(|(label, _)| label.span.line);
    let (first_line, last_line) = (lines.clone().min().unwrap_or(1), lines.max().unwrap_or(1));
    let start = source.line_range(first_line).map_or(0, |line| line.start);
    let end = source.line_range(last_line).map_or(start, |line| line.end);
    let annotations = labels.iter().enumerate().map(|(index, (label, range))| {
        let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
        kind.span(range.start - start..range.end - start)
            .label(Some(&*label.text).filter(|text| !text.is_empty()))
    });
    Snippet::source(&source.text()[start..end])
        .path(source.name())
        .line_start(first_line as usize)
        .annotations(annotations)
}

fn origin(span: Span, source: &Source) -> Origin<'_> {
    match span.line {
        0 => Origin::path(source.name()),
        line => Origin::path(source.name())
            .line(line as usize)
            .char_column(source.column(span) as usize),
    }
}

/// The bytes to underline: the span's part of its first line, or the whole line if no more is known.
fn visible_range(span: Span, source: &Source) -> Option<Range<usize>> {
    let line = source
        .line_range(span.line)
        .filter(|line| line.len() <= MAX_LINE_BYTES && !source.text().is_empty())?;
    if source.holds(span) && span.end > 0 {
        return Some(span.start as usize..line.end.min(span.end as usize));
    }
    let text = &source.text()[line.clone()];
    let start = line.end - text.trim_start().len();
    Some(start..start + text.trim().len())
}

/// Renders diagnostics as a JSON array, one to a line.
pub fn render_json(diagnostics: &[Diagnostic], source: &Source) -> String {
    let place = |label: &Label| json!({ "line": label.span.line, "column": source.column(label.span), "label": label.text });
    let rows: Vec<_> = (diagnostics.iter())
        .map(|diagnostic| {
            let mut row = place(&diagnostic.primary);
            row["severity"] =
                json!(if diagnostic.severity == Severity::Error { "error" } else { "warning" });
            row["code"] = json!(diagnostic.code.0);
            row["message"] = json!(diagnostic.message);
            row["file"] = json!(source.name());
            row["related"] = diagnostic.related.iter().map(place).collect();
            row["help"] = json!(diagnostic.help);
            format!("\n  {row}")
        })
        .collect();
    format!("[{}{}]\n", rows.join(","), if rows.is_empty() { "" } else { "\n" })
}

/// Renders the errors that Beihang's judge has a letter for, as its `error.txt` lists them.
pub fn render_buaa(diagnostics: &[Diagnostic]) -> String {
    let mut errors: Vec<_> =
        diagnostics.iter().filter(|each| each.is_error()).filter_map(|each| each.course).collect();
    errors.sort_by_key(|error| error.line);
    errors.dedup();
    errors.iter().map(|error| format!("{} {}\n", error.line, error.letter)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Code;

    fn twice_declared(first: Span, second: Span) -> Diagnostic {
        Diagnostic::error(Code("E0301"), second, "`a` is declared twice")
            .related(first, "first declared here")
            .help("rename one")
    }

    #[test]
    fn shows_both_labels_and_the_help() {
        let source = Source::new("x.c0", "\nint a;\nchar a;\n");
        let text = render(
            &[twice_declared(source.span(5..6), source.span(13..14))],
            &source,
            Color::Plain,
        );
        let expected = "error[E0301]: `a` is declared twice\n --> x.c0:3:6\n  |\n2 | int a;\n  |     - first declared here\n\
                        3 | char a;\n  |      ^\n  |\n  = help: rename one\n\n";
        assert_eq!(text, expected);
    }

    #[test]
    fn names_the_line_when_the_source_is_missing() {
        let text = render(
            &[twice_declared(Span::on_line(2), Span::on_line(3))],
            &Source::default(),
            Color::Plain,
        );
        assert!(
            text.contains("<input>:3:1") && text.contains("line 2: first declared here"),
            "{text}"
        );
    }

    #[test]
    fn an_error_after_many_warnings_is_shown() {
        let mut diagnostics =
            vec![Diagnostic::warning(Code("E0300"), Span::UNKNOWN, "sloppy"); 150];
        diagnostics.push(twice_declared(Span::UNKNOWN, Span::UNKNOWN));
        let text = render(&diagnostics, &Source::default(), Color::Plain);
        assert!(text.contains("declared twice") && text.ends_with("... and 51 more\n"), "{text}");
    }

    #[test]
    fn json_has_the_place_and_the_code() {
        let source = Source::new("x.c0", "int a, a;");
        let text = render_json(&[twice_declared(source.span(4..5), source.span(7..8))], &source);
        let rows: serde_json::Value = serde_json::from_str(&text).unwrap();
        assert_eq!(
            (&rows[0]["code"], &rows[0]["column"], &rows[0]["related"][0]["column"]),
            (&json!("E0301"), &json!(8), &json!(5))
        );
    }
}
