//! Missing and surplus braces.
//!
//! A wrong brace shows only much later, as a function inside a function or a statement outside one.
//! Counting the braces of the whole file tells such a symptom from a real misplacement.

use c0core::{Diagnostic, Family, Span};
use c0lex::TokenKind::*;

use crate::codes::UNBALANCED;
use crate::parser::Parser;

impl Parser<'_> {
    fn brace_surplus(&self) -> isize {
        let balance = |kind: &_| isize::from(*kind == LeftBrace) - isize::from(*kind == RightBrace);
        *self.recovery.brace_surplus.get_or_init(|| self.kinds.iter().map(balance).sum())
    }

    /// Counts a brace that is made up, or one that is skipped: `{` is 1, and `}` is -1.
    pub(super) fn add_to_brace_surplus(&mut self, change: isize) {
        self.recovery.brace_surplus = (self.brace_surplus() + change).into();
    }

    pub fn lacks_closing_brace(&self) -> bool {
        self.brace_surplus() > 0
    }

    pub fn lacks_opening_brace(&self) -> bool {
        self.brace_surplus() < 0
    }

    /// Whether the brace at `position` has slipped into the middle of an expression.
    #[inline]
    pub fn is_stray_brace(&self, position: usize) -> bool {
        let next = self.kind_at(position + 1);
        next.is_comparison()
            || matches!(
                next,
                Star | Slash | Assign | Comma | LeftBracket | RightBracket | RightParen
            )
    }

    /// The `{` that must stand here. `None` if there is no sign of what it should open.
    pub fn open_brace(&mut self) -> Option<Span> {
        /// More surplus tokens than this are more likely the contents, after a missing brace.
        const MAX_SURPLUS_TOKENS: usize = 3;
        if self.at(LeftBrace) {
            return Some(self.bump());
        }
        let nearby = (1..=MAX_SURPLUS_TOKENS).find(|&distance| self.ahead(distance) == LeftBrace);
        if self.lacks_opening_brace() {
            self.patch(self.missing(UNBALANCED, "`{`"));
            self.add_to_brace_surplus(1);
            return Some(self.after_last());
        }
        self.expected("`{`");
        self.position += nearby?;
        Some(self.bump())
    }

    /// The `}` that closes `opening`.
    #[inline]
    pub fn close_brace(&mut self, opening: Span) -> Span {
        if self.at(RightBrace) {
            return self.bump();
        }
        let error = self.missing(UNBALANCED, "`}`").related(opening, "this is still open");
        self.report_imbalance(error);
        self.add_to_brace_surplus(-1);
        self.after_last()
    }

    /// After a function's `}`: whether more of the function follows, as it has a `}` too many.
    pub fn was_closed_early(&mut self) -> bool {
        let is_followed_well = match self.family {
            Family::Ql => self.at(Semicolon) && !self.closes_again(),
            _ => self.starts_declaration() || self.starts_function(),
        };
        if is_followed_well || self.at(End) || !self.lacks_opening_brace() {
            return false;
        }
        let error = match self.kind() {
            RightBrace => Diagnostic::error(UNBALANCED, self.span(), "this `}` closes nothing"),
            _ => Diagnostic::error(UNBALANCED, self.span(), "this stands outside every function"),
        };
        let error = error.related(self.last_span(), "the function ends here");
        self.report_imbalance(error.help("a `{` is missing above, or there is a `}` too many"));
        self.add_to_brace_surplus(1);
        self.position += usize::from(self.at(Semicolon));
        true
    }

    /// Whether, in QL, a `}` that closes nothing comes before the next declaration.
    fn closes_again(&self) -> bool {
        if !self.lacks_opening_brace() || self.recovery.functions > 1 {
            return false;
        }
        let mut depth = 0;
        self.kinds[self.position..].iter().take_while(|kind| !kind.is_type()).any(|&kind| {
            depth += isize::from(kind == LeftBrace) - isize::from(kind == RightBrace);
            depth < 0
        })
    }

    /// Reports a symptom of wrong braces, unless an earlier one has shown the same fault.
    fn report_imbalance(&mut self, error: Diagnostic) {
        if !std::mem::take(&mut self.recovery.doubts_braces) {
            self.patch(error);
        }
        self.recovery.faults += 1;
        self.hush();
    }

    /// Reports an error that wrong braces would explain.
    pub fn doubt_braces(&mut self, error: Diagnostic) {
        if !self.recovery.doubts_braces {
            self.patch(error);
        }
        self.recovery.faults += 1;
        self.recovery.doubts_braces = self.brace_surplus() != 0;
    }

    pub fn doubts_braces(&self) -> bool {
        self.recovery.doubts_braces
    }
}
