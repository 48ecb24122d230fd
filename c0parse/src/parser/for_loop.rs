//! `for`, in its two forms.

use c0artifacts::ast::{BinaryOp, Expr, ExprKind, StatementKind};
use c0artifacts::tokens::TokenKind::*;
use c0core::Feature;

use super::Parser;

/// What stands between the parentheses of a `for`.
#[derive(Default)]
struct ForHeader {
    init: Box<[Expr]>,
    condition: Option<Box<Expr>>,
    step: Box<[Expr]>,
}

impl Parser<'_> {
    /// for = "for" "(" for-header ")" statement
    pub fn for_statement(&mut self) -> StatementKind {
        self.keyword_of(Feature::For);
        let faults = self.faults();
        let is_counted = self.has(Feature::CountedFor);
        let header = self
            .enclosed(LeftParen, if is_counted { Self::counted_header } else { Self::for_header });
        let ForHeader { init, condition, step } =
            if self.faults() == faults { header } else { ForHeader::default() };
        let body = Box::new(self.statement());
        StatementKind::For { init, condition, step, body }
    }

    /// for-header = [updates] ";" [condition] ";" [updates]
    fn for_header(&mut self) -> ForHeader {
        let init = self.updates(false);
        self.header_semicolon();
        let condition = (!self.at(Semicolon)).then(|| Box::new(self.condition()));
        self.header_semicolon();
        ForHeader { init, condition, step: self.updates(self.has(Feature::ForCalls)) }
    }

    /// updates = update «for-lists: {"," update}»
    ///
    /// With `assignment-values`, any expression will do.
    fn updates(&mut self, may_call: bool) -> Box<[Expr]> {
        let updates = self.optional_list(|parser| match parser.has(Feature::AssignmentValues) {
            true => parser.expression(),
            false => parser.update(may_call, Self::expression),
        });
        if let Some(second) = updates.get(1).filter(|_| self.has(Feature::For)) {
            self.require(Feature::ForLists, second.span, "lists in a `for`");
        }
        updates.into()
    }

    /// for-header = «counted-for: variable "=" expression ";" condition ";" step»
    fn counted_header(&mut self) -> ForHeader {
        let counter = self.variable();
        if !self.at(Assign) {
            self.missing_assignment();
        }
        let init = Box::new([self.assignment_to(counter, Self::expression)]);
        self.header_semicolon();
        let condition = Some(Box::new(self.condition()));
        self.header_semicolon();
        ForHeader { init, condition, step: Box::new([self.step()]) }
    }

    /// step = variable "=" variable ("+" | "-") unsigned «increment: | increment | variable "+=" expression»
    fn step(&mut self) -> Expr {
        if self.has(Feature::Increment)
            && (self.at_increment() || !matches!(self.ahead(1), Assign | LeftBracket))
        {
            return self.update(false, Self::expression);
        }
        let target = Box::new(self.variable());
        let start = target.span;
        if !self.eat(Assign) {
            self.missing_assignment();
        }
        let counter = self.variable();
        let op = match self.kind() {
            Plus => BinaryOp::Add,
            Minus => BinaryOp::Subtract,
            _ => return self.missing_step(),
        };
        let value = Box::new(self.binary(op, counter, Self::unsigned_integer));
        self.node(ExprKind::Assign { target, value }, start)
    }
}
