//! Lists of declarations and statements: a function's body, an inner block, or the top level.

use c0artifacts::ast::{Block, Statement, StatementKind};
use c0core::{Feature, Span};

use super::Parser;

/// Where a list stands, which decides what it may hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    Program,
    Function,
    Inner,
}

impl Parser<'_> {
    /// block = "{" «block-scopes: {definition}» statements "}"
    pub fn block(&mut self) -> Block {
        let opening = self.bump();
        let mut block = Block::default();
        self.items(&mut block, Scope::Inner);
        block.end_span = self.close_brace(opening);
        self.settle_stand_ins(&[], &mut block.declarations);
        block
    }

    /// body = "{" {definition} «nested-functions: {function}» statements "}"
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

    /// The declarations of a scope, and then its statements.
    ///
    /// statements = {statement «late-declarations: | definition»}
    /// statements = «separators: statement {";" statement}»
    pub fn items(&mut self, block: &mut Block, scope: Scope) {
        let (start, faults) = (self.position, self.faults());
        let (mut since_declaration, mut first_function) = (block.statements.len(), None);
        while !self.ends_items(scope) {
            self.begin_clause();
            if !self.starts_declaration() {
                let before = self.position;
                block.statements.push(self.statement());
                self.separator();
                self.move_on_from(before);
            } else if self.has(Feature::LateDeclarations)
                && !block.statements.is_empty()
                && !self.starts_function()
            {
                self.check_place(scope, &[], &mut None);
                self.late_declarations(&mut block.statements);
            } else {
                self.check_place(
                    scope,
                    &block.statements[since_declaration..],
                    &mut first_function,
                );
                since_declaration = block.statements.len();
                self.declarations(&mut block.declarations);
            }
        }
        if self.has(Feature::Separators) && block.statements.is_empty() {
            block.statements.push(self.missing_statement(start, faults));
        }
    }

    fn late_declarations(&mut self, statements: &mut Vec<Statement>) {
        let mut declarations = Vec::new();
        self.inside(|parser| parser.declarations(&mut declarations));
        self.settle_stand_ins(&[], &mut declarations);
        statements.extend(declarations.into_iter().map(|declaration| Statement {
            span: declaration.span,
            kind: StatementKind::Declare { declaration: declaration.into() },
        }));
    }
}
