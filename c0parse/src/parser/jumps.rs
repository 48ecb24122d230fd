//! `return`, `break` and `continue`.

use c0artifacts::ast::{Expr, StatementKind};
use c0artifacts::tokens::TokenKind::*;
use c0core::Feature;

use super::Parser;

impl Parser<'_> {
    /// return = "return" [expression]
    /// return = «parenthesized-return: "return" ["(" expression ")"]»
    pub(super) fn return_statement(&mut self) -> StatementKind {
        self.bump();
        // Unless an assignment can be the value, it is the next statement.
        let is_assignment = self.ahead(1) == Assign && !self.has(Feature::AssignmentValues);
        let has_value = self.starts_expression(self.position) && !is_assignment;
        let value = match has_value || self.has(Feature::RequiredResult) {
            true if has_value && self.has(Feature::ParenthesizedReturn) => {
                self.parenthesized_result()
            }
            is_there => is_there.then(|| self.expression()),
        };
        StatementKind::Return { value }
    }

    /// In `return (a) + b` the parentheses are the sum's.
    fn parenthesized_result(&mut self) -> Option<Expr> {
        if self.at(LeftParen) && self.ahead(1) == RightParen {
            return Some(self.empty_result());
        }
        let goes_on = || {
            self.past_group(self.position, usize::MAX)
                .is_some_and(|end| self.is_operator(self.kind_at(end)))
        };
        if self.at(LeftParen) && !self.ahead(1).is_type() && !goes_on() {
            return Some(self.enclosed(LeftParen, Self::expression));
        }
        self.bare_result()
    }

    /// jump = «break: "break" | "continue"» «fall-through: | "break"»
    pub(super) fn jump(&mut self) -> StatementKind {
        let is_break = self.at(Break);
        let span = self.bump();
        match self.has(Feature::Break) || is_break && self.has(Feature::FallThrough) {
            true if is_break => StatementKind::Break,
            true => StatementKind::Continue,
            false => self.foreign_jump(is_break, span),
        }
    }
}
