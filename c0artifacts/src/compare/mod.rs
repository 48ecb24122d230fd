//! Finds the first difference in meaning between a student's artifact and the reference's, and says
//! it in a student's words. Deep trees need [`c0core::limits::with_deep_stack`].

mod annotated;
mod lines;
mod outline;
mod syntax;
mod tokens;
mod wording;

pub use annotated::annotated;
use c0core::{Source, Span};
pub use lines::{LineDifference, lines};
pub use syntax::ast;
pub use tokens::tokens;

/// No piece of a program or of its output is quoted at greater length than this.
const QUOTED_CHARACTERS: usize = 60;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Difference {
    /// Where it is in the source, by the reference's spans.
    pub span: Span,
    pub message: String,
}

/// The start of a text, short enough for a message.
pub fn shorten(text: &str) -> String {
    match text.char_indices().nth(QUOTED_CHARACTERS) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}

/// The source under a span, on one line.
fn source_text(source: &Source, span: Span) -> Option<String> {
    let words: Vec<_> = source.slice(span)?.split_whitespace().take(QUOTED_CHARACTERS).collect();
    (!words.is_empty()).then(|| shorten(&words.join(" ")))
}
