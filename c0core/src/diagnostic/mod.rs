//! Errors and warnings about a program.

mod render;

use std::fmt;

pub use render::{Color, render, render_buaa, render_json};

use crate::Span;

/// A stable code such as `E0301`, which `c0 explain` describes. `E01` is lexical, `E02` syntactic,
/// `E03` semantic, `E04` a fault while running, `E05` assembly and `E06` a lexer specification.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Code(pub &'static str);

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

/// A remark on a stretch of the source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    pub span: Span,
    pub text: String,
}

/// How Beihang's judge names an error: a line and a letter from `a` to `p`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct CourseError {
    pub line: u32,
    pub letter: char,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub code: Code,
    pub message: String,
    /// Where the caret goes.
    pub primary: Label,
    /// Other places that explain it, such as an earlier declaration.
    pub related: Vec<Label>,
    pub help: Vec<String>,
    pub course: Option<CourseError>,
}

impl Diagnostic {
    pub fn new(severity: Severity, code: Code, span: Span, message: impl Into<String>) -> Self {
        let primary = Label { span, text: String::new() };
        Diagnostic {
            severity,
            code,
            message: message.into(),
            primary,
            related: Vec::new(),
            help: Vec::new(),
            course: None,
        }
    }

    pub fn error(code: Code, span: Span, message: impl Into<String>) -> Self {
        Diagnostic::new(Severity::Error, code, span, message)
    }

    pub fn warning(code: Code, span: Span, message: impl Into<String>) -> Self {
        Diagnostic::new(Severity::Warning, code, span, message)
    }

    /// Sets the words beside the caret.
    pub fn label(mut self, text: impl Into<String>) -> Self {
        self.primary.text = text.into();
        self
    }

    pub fn related(mut self, span: Span, text: impl Into<String>) -> Self {
        self.related.push(Label { span, text: text.into() });
        self
    }

    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.help.push(text.into());
        self
    }

    /// Gives it the judge's letter, on the line of the caret.
    pub fn course(self, letter: char) -> Self {
        let line = self.span().line;
        self.course_on_line(letter, line)
    }

    pub fn course_on_line(mut self, letter: char, line: u32) -> Self {
        self.course = Some(CourseError { line, letter });
        self
    }

    pub fn span(&self) -> Span {
        self.primary.span
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

pub fn has_errors(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(Diagnostic::is_error)
}

/// The candidate that `word` is most likely a misspelling of, for "did you mean".
pub fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // Edit distance is quadratic, and nobody misspells a name this long by hand.
    const MAX_WORD_BYTES: usize = 64;
    if word.len() > MAX_WORD_BYTES {
        return None;
    }
    let (lower, allowed) = (word.to_lowercase(), (word.len() / 3).max(usize::from(word.len() > 1)));
    candidates
        .into_iter()
        .filter(|candidate| *candidate != word && candidate.len().abs_diff(word.len()) <= allowed)
        .map(|candidate| (strsim::osa_distance(&lower, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate)
}

/// A line of help for each call, innermost first. A run of equal calls is one, and of many only the ends are shown.
#[doc(hidden)]
pub fn call_stack<T: PartialEq>(calls: &[T], describe: impl Fn(&T) -> String) -> Vec<String> {
    const EACH_END: usize = 4;
    let mut runs: Vec<Option<&[T]>> =
        calls.chunk_by(|left, right| left == right).map(Some).collect();
    if runs.len() > 2 * EACH_END + 1 {
        runs.splice(EACH_END..runs.len() - EACH_END, [None]);
    }
    let line = |run: Option<&[T]>| match run {
        Some([only]) => describe(only),
        Some(run) => format!("{}, {} times", describe(&run[0]), run.len()),
        None => format!("... of {} calls in all", calls.len()),
    };
    runs.into_iter().map(line).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn suggests_only_near_misses() {
        assert_eq!(closest("whlie", ["if", "while"]), Some("while"));
        assert_eq!(closest("N", ["m", "n"]), Some("n"));
        assert_eq!(closest("x", ["y"]), None);
        assert_eq!(closest("total", ["count"]), None);
    }
}
