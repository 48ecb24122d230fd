//! Finds the `}` that is missing by the indentation, which the parser does not see.
//!
//! Each `}` after the gap closes an inner block, so the parser misses one only at the function's end.

use c0artifacts::tokens::{Token, TokenKind};
use c0core::{Diagnostic, Source, Span};

use crate::codes::UNBALANCED;

pub const STILL_OPEN: &str = "this is still open";

/// Makes each error about a missing `}` point at the block that the indentation shows to lack it.
pub fn point_at_open_blocks(errors: &mut [Diagnostic], tokens: &[Token], source: &Source) {
    const MAX_ERRORS: usize = 20;
    for error in errors.iter_mut().filter(|error| error.code == UNBALANCED).take(MAX_ERRORS) {
        let end = error.span().end;
        let Some(open) = error.related.iter_mut().find(|label| label.text == STILL_OPEN) else {
            continue;
        };
        let inside = tokens.partition_point(|it| it.span.start < open.span.start)
            ..tokens.partition_point(|it| it.span.start < end);
        if let Some((brace, last)) =
            tokens.get(inside).and_then(|it| unclosed(it, source)).filter(|it| it.0 != open.span)
        {
            (open.span, open.text) =
                (brace, "by the indentation, this is the one that is not closed".to_owned());
            error.primary.text = "the parser misses it only here".to_owned();
            error.help.push(format!("add `}}` after line {}", last.line));
        }
    }
}

/// The first `{` whose indented lines end without a `}`, and the last token of those.
fn unclosed(tokens: &[Token], source: &Source) -> Option<(Span, Span)> {
    let indent = |span: Span| {
        let blanks =
            source.line(span.line).unwrap_or_default().chars().take_while(|it| it.is_whitespace());
        blanks.map(|it| if it == '\t' { 4 } else { 1 }).sum::<usize>()
    };
    // Each open brace, and whether a line inside it has been indented further.
    let mut open: Vec<(Span, bool)> = Vec::new();
    for (position, token) in tokens.iter().enumerate() {
        let before = tokens[position.saturating_sub(1)].span;
        if let Some((brace, is_indented)) =
            open.last_mut().filter(|_| before.line < token.span.line)
        {
            let is_at_the_edge =
                matches!(token.kind, TokenKind::RightBrace | TokenKind::Case | TokenKind::Default);
            match indent(token.span).cmp(&indent(*brace)) {
                std::cmp::Ordering::Greater => *is_indented = true,
                std::cmp::Ordering::Equal if is_at_the_edge => {}
                _ if *is_indented => return Some((*brace, before)),
                _ => {}
            }
        }
        match token.kind {
            TokenKind::LeftBrace => open.push((token.span, false)),
            TokenKind::RightBrace => _ = open.pop(),
            _ => {}
        }
    }
    None
}
