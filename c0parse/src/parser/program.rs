//! A whole program.

use c0artifacts::ast::{Block, Declaration, Program};
use c0artifacts::tokens::TokenKind::*;
use c0core::Feature;

use super::Parser;
use super::blocks::Scope;

impl Parser<'_> {
    /// program = {definition} {function} «top-level-statements: statements»
    pub fn program(&mut self) -> Program {
        let mut top = Block::default();
        match self.has(Feature::TopLevelStatements) {
            true => self.items(&mut top, Scope::Program),
            false => self.top_level(&mut top.declarations),
        }
        self.whole_program(top)
    }

    fn top_level(&mut self, declarations: &mut Vec<Declaration>) {
        let mut first_function = None;
        while !self.at(End) {
            self.begin_clause();
            if self.starts_function() || self.starts_declaration() {
                self.check_function_order(&mut first_function);
                self.declarations(declarations);
            } else {
                self.skip_to_declaration(declarations);
            }
        }
    }
}
