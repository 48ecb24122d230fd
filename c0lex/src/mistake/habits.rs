//! Habits from C that would draw several errors on one line. Each gets one that names it.

use c0artifacts::tokens::{Token, TokenKind};
use c0core::{Diagnostic, Source};

use super::STRAY;

/// Also takes out the tokens that would trouble the parser.
pub fn explain(source: &Source, tokens: &mut Vec<Token>, errors: &mut Vec<Diagnostic>) {
    const MAX_LINES: usize = 100;
    let mut lines: Vec<u32> =
        errors.iter().filter(|error| error.code == STRAY).map(|error| error.span().line).collect();
    lines.dedup();
    for line in lines.into_iter().take(MAX_LINES) {
        let on_line = tokens.partition_point(|it| it.span.line < line)
            ..tokens.partition_point(|it| it.span.line <= line);
        let text = source.line(line).unwrap_or_default().trim();
        let directive = text.strip_prefix('#').and_then(|rest| {
            ["include", "define"].into_iter().find(|it| rest.trim_start().starts_with(it))
        });
        let format = tokens[on_line.clone()].windows(4).position(|it| {
            matches!(
                [it[0].kind, it[1].kind, it[2].kind, it[3].kind],
                [TokenKind::Scanf, TokenKind::LeftParen, TokenKind::String, TokenKind::Comma]
            )
        });
        let Some(first) = errors.iter().position(|error| error.span().line == line) else {
            continue;
        };
        let error = match (directive, format) {
            (Some(directive), _) => {
                let help = if directive == "include" {
                    "leave this line out: input and output are built in"
                } else {
                    "use a constant"
                };
                let span = errors[first].span();
                tokens.drain(on_line);
                Diagnostic::error(
                    STRAY,
                    span,
                    format!("there is no preprocessor, and so no `#{directive}`"),
                )
                .help(help)
            }
            (None, Some(at)) if text.contains('&') => {
                let (start, span) = (on_line.start + at + 2, tokens[on_line.start + at + 2].span);
                let names = tokens[start + 2..on_line.end]
                    .iter()
                    .filter(|it| it.kind != TokenKind::Invalid)
                    .copied()
                    .collect::<Vec<_>>();
                tokens.splice(start..on_line.end, names);
                Diagnostic::error(STRAY, span, "`scanf` takes no format and no `&`")
                    .help("name only the variables, as in `scanf(n)`")
            }
            _ => continue,
        };
        errors[first] = Diagnostic { course: errors[first].course, ..error };
        let mut is_first = true;
        errors.retain(|error| error.span().line != line || std::mem::take(&mut is_first));
    }
}
