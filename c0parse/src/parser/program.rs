//! A whole program.

use c0artifacts::ast::{Block, Declaration, Program};
use c0artifacts::tokens::TokenKind::*;
use c0core::Family;

use super::Parser;
use super::blocks::Scope;

impl Parser<'_> {
    /// program = {constants} {variables} {function} main       in extended C0
    /// program = {variables} {function}                        in basic C0
    /// program = declaration {declaration}                     in C1
    /// program = items                                         in QL
    pub fn program(&mut self) -> Program {
        let mut top = Block::default();
        match self.family {
            Family::Ql => self.items(&mut top, Scope::Program),
            _ => self.top_level(&mut top.declarations),
        }
        self.whole_program(top)
    }

    fn top_level(&mut self, declarations: &mut Vec<Declaration>) {
        let mut first_function = None;
        while !self.at(End) {
            self.begin_clause();
            if self.starts_function() {
                first_function.get_or_insert(self.span());
                self.function(declarations);
            } else if self.starts_declaration() {
                self.check_global_place(first_function);
                self.declarations(declarations);
            } else {
                self.skip_to_declaration(declarations);
            }
        }
    }
}
