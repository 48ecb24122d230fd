//! Calls.

use c0artifacts::ast::{Expr, ExprKind};
use c0artifacts::tokens::TokenKind::*;
use c0core::Feature;

use super::Parser;

impl Parser<'_> {
    /// call = NAME "(" [argument {"," argument}] ")"
    /// call = «terminated-lists: NAME "(" {argument ","} ")"»
    pub fn call(&mut self) -> Expr {
        let (name, start) = self.name();
        let arguments = self.inside(|parser| {
            parser.enclosed(LeftParen, |parser| match parser.has(Feature::TerminatedLists) {
                true => parser.terminated_arguments(),
                false => parser.optional_list(Self::argument),
            })
        });
        self.node(ExprKind::Call { name, arguments: arguments.into() }, start)
    }

    fn terminated_arguments(&mut self) -> Vec<Expr> {
        let first = self.begin_list();
        while self.starts_expression(self.position) {
            self.member(Self::argument);
            if !self.eat(Comma) {
                if self.at(RightParen) {
                    self.sloppy(self.after_last(), "the last argument lacks its `,`", "add `,`");
                }
                break;
            }
        }
        self.end_list(first)
    }

    /// argument = expression «bracket-arguments: | NAME "[" "]"» «putf: | STRING»
    fn argument(&mut self) -> Expr {
        match [self.kind(), self.ahead(1), self.ahead(2)] {
            [Ident, LeftBracket, RightBracket] if self.has(Feature::BracketArguments) => {
                let (name, start) = self.name();
                self.enclosed(LeftBracket, |_| ());
                self.leaf(ExprKind::Index { name, indices: Box::default() }, start)
            }
            [String, ..] if self.has(Feature::Putf) => self.literal(),
            _ => self.expression(),
        }
    }
}
