//! What the parser does when the tokens do not fit: one error for each mistake, and no more.
//!
//! The unit of recovery is a *clause*: a simple statement, a definition, or the header of a function
//! or of a compound statement. An error is of one of three grades.
//!
//! - [`object`](Parser::object): the construct was understood, but is not allowed.
//! - [`patch`](Parser::patch): a token is missing, and parsing goes on as if it were there.
//! - [`derail`](Parser::derail): the parser is lost, and says no more until the next clause.
//!
//! A clause with a lexical error in it is lost from the start. What is lost becomes an `Error` node,
//! about which `c0sema` is silent in turn.

mod braces;
mod declarations;
mod delimiters;
mod functions;
pub mod indentation;
mod messages;
mod skipping;
mod spelling;
mod stand_ins;
mod statements;

use std::cell::OnceCell;

use c0artifacts::ast::{Expr, ExprKind};
use c0artifacts::tokens::TokenKind;
use c0core::limits::MAX_DIAGNOSTICS;
use c0core::{Diagnostic, Family, Name};
use rustc_hash::FxHashSet;

use crate::parser::Parser;

/// After a guess, this many tokens must fit before an error is believed again.
const TOKENS_TO_TRUST: usize = 2;
/// The value of `quiet_until` while the parser is lost.
const LOST: usize = usize::MAX;

#[derive(Default)]
pub struct Recovery {
    diagnostics: Vec<Diagnostic>,
    /// The positions of the tokens before which the lexer found an error, in order.
    gaps: Vec<usize>,
    clause_start: usize,
    /// Errors before this position follow from an earlier one.
    quiet_until: usize,
    /// How many errors, shown or not, have left part of the tree in doubt.
    faults: usize,
    gave_up: bool,
    /// How many functions' bodies are open.
    pub functions: usize,
    /// How many `(`, `[` and initialisers' `{` are open.
    open: [usize; 3],
    /// How many more `{` than `}` there are, not counting those that have been made up for.
    brace_surplus: OnceCell<isize>,
    /// Whether an error has been reported that a missing or surplus brace would explain.
    doubts_braces: bool,
    /// Whether an `if` may have been lost, so that its `else` will seem to have none.
    pub lost_if: bool,
    /// Whether the name of a function could not be read.
    pub lost_name: bool,
    has_stand_ins: bool,
    /// Every name that seems to be declared somewhere, and so is no misspelt keyword.
    declared: OnceCell<FxHashSet<Name>>,
}

impl Recovery {
    pub fn new(kinds: &[TokenKind]) -> Self {
        let invalid = kinds.iter().enumerate().filter(|&(_, &kind)| kind == TokenKind::Invalid);
        let gaps = invalid.enumerate().map(|(earlier, (index, _))| index - earlier).collect();
        Recovery { gaps, ..Recovery::default() }
    }

    pub fn has_gaps(&self) -> bool {
        !self.gaps.is_empty()
    }

    /// How many gaps there are before the token at `position`, or earlier.
    fn gaps_up_to(&self, position: usize) -> usize {
        self.gaps.partition_point(|&gap| gap <= position)
    }
}

impl Parser<'_> {
    /// The diagnostics, in the order of the source.
    pub fn finish(self) -> Vec<Diagnostic> {
        let mut diagnostics = self.recovery.diagnostics;
        if self.dialect.is_respelt() && !diagnostics.is_empty() {
            let names = self.tokens.iter().filter(|token| token.kind == TokenKind::Ident);
            let names: FxHashSet<_> = names.map(|token| token.text.as_str()).collect();
            self.dialect.respell_all(&mut diagnostics, &|word| names.contains(word));
        }
        diagnostics.sort_by_key(|diagnostic| (diagnostic.span().line, diagnostic.span().start));
        diagnostics
    }

    pub fn begin_clause(&mut self) {
        if self.recovery.quiet_until > self.position {
            self.find_footing();
        }
        self.recovery.clause_start = self.position;
    }

    /// Ends a clause that had an error. Unless the next starts plainly, its first tokens may be wreckage.
    #[cold]
    fn find_footing(&mut self) {
        use TokenKind::{If, LeftBrace, LeftParen, RightBrace, RightParen, Semicolon};
        if self.recovery.quiet_until != LOST {
            // SysY's judges want a missing `;` found on each of several lines in a row.
            if (self.behind() == Semicolon || self.dialect.family() == Family::SysY)
                && self.starts_line(self.position)
                && self.position > self.recovery.clause_start
            {
                self.recovery.quiet_until = self.position;
            }
            return;
        }
        let start = self.recovery.clause_start;
        let is_sure = matches!(self.behind(), Semicolon | LeftBrace | RightBrace)
            && self.position > start
            && (self.starts_line(self.position) || self.starts_statement(self.position));
        self.recovery.quiet_until = self.position + if is_sure { 0 } else { TOKENS_TO_TRUST };
        self.recovery.lost_if |= self.kinds[start..self.position].contains(&If)
            || self.kind_at(start) == LeftParen
            || self.kind_at(start.wrapping_sub(1)) == RightParen;
    }

    /// A count that grows whenever part of the tree falls into doubt.
    pub fn faults(&self) -> usize {
        self.recovery.faults + self.recovery.gaps_up_to(self.position.saturating_sub(1))
    }

    /// Parses an expression, and puts an `Error` in its place if there was a fault in it.
    pub fn sound(&mut self, parse: impl FnOnce(&mut Self) -> Expr) -> Expr {
        let faults = self.faults();
        let value = parse(self);
        if self.faults() == faults { value } else { Expr { kind: ExprKind::Error, ..value } }
    }

    /// Whether the clause, as far as it has been read, cannot be trusted.
    pub fn is_lost(&self) -> bool {
        self.recovery.quiet_until == LOST || self.has_gap_up_to(self.position.saturating_sub(1))
    }

    fn has_gap_up_to(&self, position: usize) -> bool {
        let Recovery { gaps, clause_start, .. } = &self.recovery;
        let next = gaps.get(gaps.partition_point(|gap| gap < clause_start));
        next.is_some_and(|&gap| gap <= position)
    }

    /// Reports what cannot be the result of an earlier error.
    #[cold]
    pub fn record(&mut self, diagnostic: Diagnostic) {
        // Warnings get half the room, so that they never hide an error.
        let room = if diagnostic.is_error() { MAX_DIAGNOSTICS } else { MAX_DIAGNOSTICS / 2 };
        if !self.recovery.gave_up && self.recovery.diagnostics.len() < room {
            self.recovery.diagnostics.push(diagnostic);
        }
    }

    /// Reports a construct that was understood.
    #[cold]
    pub fn object(&mut self, diagnostic: Diagnostic) {
        if !self.is_lost() {
            self.record(diagnostic);
        }
    }

    /// Reports a token as missing, and goes on as if it were there.
    #[cold]
    pub fn patch(&mut self, error: Diagnostic) {
        if self.position >= self.recovery.quiet_until && !self.has_gap_up_to(self.position) {
            self.record(error);
        }
        self.hush();
    }

    /// Reports an error after which the rest of the clause means nothing.
    #[cold]
    pub fn derail(&mut self, error: Diagnostic) {
        self.patch(error);
        self.recovery.faults += 1;
        self.recovery.quiet_until = LOST;
    }

    /// Distrusts the next few tokens.
    pub fn hush(&mut self) {
        self.recovery.quiet_until = self.recovery.quiet_until.max(self.position + TOKENS_TO_TRUST);
    }

    /// Reports a last error, and skips to the end.
    pub fn give_up(&mut self, error: Diagnostic) {
        if !self.recovery.gave_up {
            self.recovery.diagnostics.push(error);
        }
        self.recovery.gave_up = true;
        self.position = self.kinds.len();
    }

    /// Whether a `main` that is not in the tree may be in text that could not be read.
    pub fn may_have_skipped_main(&self) -> bool {
        let is_cut_short = self.recovery.gaps.last() == Some(&self.kinds.len());
        let is_named =
            || self.tokens.iter().any(|token| token.text.eq_ignore_ascii_case(&self.main_name()));
        is_cut_short || self.recovery.lost_name || self.faults() > 0 && is_named()
    }
}
