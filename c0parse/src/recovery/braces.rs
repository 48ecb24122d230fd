//! Missing and surplus braces.
//!
//! A wrong brace shows only much later, as a function inside a function or a statement outside one.
//! Counting the braces of the whole file tells such a symptom from a real misplacement.

use c0artifacts::tokens::TokenKind::{self, *};
use c0core::{Diagnostic, Feature, Span};

use crate::codes::UNBALANCED;
use crate::parser::{Parser, Scope};

/// How many more `{` than `}` there are.
fn balance(kinds: &[TokenKind]) -> isize {
    kinds.iter().map(|&kind| isize::from(kind == LeftBrace) - isize::from(kind == RightBrace)).sum()
}

impl Parser<'_> {
    fn brace_surplus(&self) -> isize {
        *self.recovery.brace_surplus.get_or_init(|| balance(&self.kinds))
    }

    /// Leaves the braces from `start` to here out of the count, as they belong to no block.
    pub fn discount_braces(&mut self, start: usize) {
        self.add_to_brace_surplus(-balance(&self.kinds[start..self.position]));
    }

    /// Counts a brace that is made up, or one that is skipped: `{` is 1, and `}` is -1.
    fn add_to_brace_surplus(&mut self, change: isize) {
        self.recovery.brace_surplus = (self.brace_surplus() + change).into();
    }

    pub fn lacks_closing_brace(&self) -> bool {
        self.brace_surplus() > 0
    }

    pub fn lacks_opening_brace(&self) -> bool {
        self.brace_surplus() < 0
    }

    /// Whether the brace at `position` is one too many, and has slipped into the middle of a clause.
    pub fn is_stray_brace(&self, position: usize) -> bool {
        let is_opening = self.kind_at(position) == LeftBrace;
        let is_surplus =
            if is_opening { self.lacks_closing_brace() } else { self.lacks_opening_brace() };
        if !is_surplus {
            return false;
        }
        let (before, after) = (self.kind_at(position.wrapping_sub(1)), self.kind_at(position + 1));
        let may_end_statement =
            matches!(before, Ident | RightBracket | Return) || before.is_literal();
        let fits_before = matches!(
            before,
            Semicolon | LeftBrace | RightBrace | RightParen | Else | Do | Repeat | Colon
        ) || may_end_statement && (!is_opening || after.is_keyword());
        let is_infix = after.is_comparison() || after.is_arithmetic();
        let fits_after = self.starts_line(position + 1)
            || !is_infix
                && !matches!(after, Assign | Comma | LeftBracket | RightBracket | RightParen);
        !fits_before || !fits_after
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
    pub fn close_brace(&mut self, opening: Span) -> Span {
        if self.at(RightBrace) {
            return self.bump();
        }
        let error =
            self.missing(UNBALANCED, "`}`").related(opening, super::indentation::STILL_OPEN);
        self.report_imbalance(error);
        self.add_to_brace_surplus(-1);
        self.after_last()
    }

    /// After a function's `}`: whether more of the function follows, as it has a `}` too many.
    pub fn was_closed_early(&mut self) -> bool {
        let is_followed_well = match self.has(Feature::Separators) {
            true => self.at(Semicolon) && !self.closes_again(),
            false => self.starts_declaration() || self.starts_function(),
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

    /// Whether, with `separators`, a `}` that closes nothing comes before the next declaration.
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

    pub fn ends_items(&mut self, scope: Scope) -> bool {
        match self.kind() {
            _ if scope == Scope::Program => self.at(End),
            // These go on with the statement that an unclosed block belongs to.
            Else if scope == Scope::Inner => self.lacks_closing_brace(),
            Case | Default if scope == Scope::Inner && self.switches > 0 => {
                self.lacks_closing_brace()
            }
            _ => self.ends_braces(),
        }
    }

    /// Whether a `}` stands here, or should.
    pub fn ends_braces(&mut self) -> bool {
        match self.kind() {
            RightBrace => !self.is_stray_brace(self.position),
            End => true,
            kind if kind.is_type() && !self.has(Feature::NestedFunctions) => {
                self.starts_function() && self.lacks_closing_brace()
            }
            _ => false,
        }
    }
}
