//! Lists of declarations and statements: a function's body, an inner block, or a QL program.

use c0artifacts::ast::Block;
use c0core::{Family, Span};

use super::Parser;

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
    pub fn block(&mut self) -> Block {
        let opening = self.bump();
        let mut block = Block::default();
        self.items(&mut block, Scope::Inner);
        block.end_span = self.close_brace(opening);
        self.settle_stand_ins(&[], &mut block.declarations);
        block
    }

    /// body = "{" items "}"
    pub fn body(&mut self, opening: Span) -> Block {
        let mut body = Block::default();
        loop {
            self.items(&mut body, Scope::Function);
            body.end_span = self.close_brace(opening);
            if !self.was_closed_early() {
                return body;
            }
        }
    }

    /// items = {declaration} {statement}
    /// items = {declaration ";"} statement {";" statement}         in QL
    pub fn items(&mut self, block: &mut Block, scope: Scope) {
        let (start, faults) = (self.position, self.faults());
        let mut since_declaration = block.statements.len();
        while !self.ends_items(scope) {
            self.begin_clause();
            if self.starts_declaration() {
                self.check_place(scope, &block.statements[since_declaration..]);
                since_declaration = block.statements.len();
                self.declarations(&mut block.declarations);
            } else {
                let before = self.position;
                block.statements.push(self.statement());
                if self.family == Family::Ql {
                    self.separator();
                }
                self.move_on_from(before);
            }
        }
        if self.family == Family::Ql && block.statements.is_empty() {
            block.statements.push(self.missing_statement(start, faults));
        }
    }
}
