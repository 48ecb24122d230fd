//! Lists of declarations and statements: a function's body, an inner block, or a QL program.

use c0artifacts::ast::{Block, Statement, StatementKind};
use c0artifacts::tokens::TokenKind::*;
use c0core::{Diagnostic, Family, Feature, Span};

use super::Parser;
use crate::codes::MISPLACED;
use crate::components::Component;

/// Where a list stands, which decides what it may hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    Program,
    Function,
    Inner,
}

impl Parser<'_> {
    /// block = "{" {statement} "}"
    /// block = body                            in C1, and with block scopes
    pub(super) fn block(&mut self) -> Block {
        let opening = self.bump();
        let mut block = Block::default();
        self.items(&mut block, Scope::Inner);
        block.end_span = self.close_brace(opening);
        self.settle_stand_ins(&[], &mut block.declarations);
        block
    }

    /// body = "{" items "}"
    pub(super) fn body(&mut self, opening: Span) -> Block {
        let mut body = Block::default();
        loop {
            self.items(&mut body, Scope::Function);
            self.mark(Component::Body);
            body.end_span = self.close_brace(opening);
            if !self.was_closed_early() {
                return body;
            }
        }
    }

    /// items = {declaration} {statement}
    /// items = {declaration ";"} statement {";" statement}         in QL
    pub(super) fn items(&mut self, block: &mut Block, scope: Scope) {
        let (start, faults) = (self.position, self.faults());
        let mut first_statement = None;
        while !self.ends_items(scope) {
            self.begin_clause();
            if self.starts_declaration() {
                self.check_place(scope, first_statement.take());
                self.declarations(&mut block.declarations);
                continue;
            }
            let before = self.position;
            let statement = self.statement();
            // What could not be read may have been meant as a declaration.
            if first_statement.is_none() && !statement.kind.is_unreadable() {
                first_statement = Some(statement.span);
            }
            block.statements.push(statement);
            if self.family == Family::Ql {
                self.separator();
            }
            if self.position == before {
                self.bump();
            }
        }
        if self.family == Family::Ql && block.statements.is_empty() {
            if self.faults() == faults || self.position == start {
                self.expected("a statement");
            }
            let span = self.span();
            block.statements.push(Statement { kind: StatementKind::unreadable(span), span });
        }
        self.mark(Component::Statements);
    }

    fn ends_items(&mut self, scope: Scope) -> bool {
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
    pub(super) fn ends_braces(&mut self) -> bool {
        match self.kind() {
            RightBrace => !self.is_stray_brace(self.position),
            End => true,
            kind if kind.is_type() && self.family != Family::Ql => {
                self.starts_function() && self.lacks_closing_brace()
            }
            _ => false,
        }
    }

    /// Reports a declaration that may not stand here.
    fn check_place(&mut self, scope: Scope, statement: Option<Span>) {
        let span = self.span();
        if !self.plainly_declares() {
            // It has an error of its own, and may be no declaration at all.
        } else if self.family != Family::Ql && self.starts_function() {
            self.lacks(span, "nested functions", Some("--lang ql"));
        } else if scope == Scope::Inner && !self.dialect.has(Feature::BlockScopes) {
            self.require(Feature::BlockScopes, span, "declarations in inner blocks");
        } else if let Some(statement) = statement {
            let error =
                Diagnostic::error(MISPLACED, span, "a declaration cannot follow a statement");
            self.doubt_braces(error.related(statement, "move it above this first statement"));
        }
    }

    /// QL's `;` stands between statements.
    fn separator(&mut self) {
        if matches!(self.kind(), RightBrace | Else | End) {
            return;
        }
        let is_there = self.at(Semicolon);
        self.semicolon();
        if is_there && matches!(self.kind(), RightBrace | End) {
            self.sloppy(self.last_span(), "a `;` follows the last statement", "remove this");
        }
    }
}
