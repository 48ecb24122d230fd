//! `if`, and the loops that have only a condition.

use c0artifacts::ast::{Expr, StatementKind};
use c0artifacts::tokens::TokenKind::*;
use c0core::Feature;

use super::Parser;

impl Parser<'_> {
    /// if = "if" "(" condition ")" statement «else: ["else" statement]»
    pub fn if_statement(&mut self) -> StatementKind {
        self.bump();
        let condition = self.header(Self::condition);
        let then = Box::new(self.statement());
        let otherwise = self.at_else().then(|| {
            self.keyword_of(Feature::Else);
            Box::new(self.statement())
        });
        StatementKind::If { condition, then, otherwise }
    }

    /// while = "while" "(" condition ")" statement
    pub fn while_statement(&mut self) -> StatementKind {
        self.keyword_of(Feature::While);
        let condition = self.header(Self::condition);
        let body = Box::new(self.statement());
        StatementKind::While { condition, body }
    }

    /// do = "do" statement "while" "(" condition ")" «!bare-do: ";"»
    pub fn do_statement(&mut self) -> StatementKind {
        self.keyword_of(Feature::Do);
        let body = Box::new(self.statement());
        if !self.closing_keyword(While) {
            return body.kind;
        }
        let condition = self.header(Self::condition);
        // Without `do`, the definition's `bare-do` is not in effect, so either way is let pass.
        if self.has(Feature::Do) && !self.has(Feature::BareDo) && !self.has(Feature::Separators) {
            self.semicolon();
        }
        StatementKind::Do { body, condition }
    }

    /// repeat = "repeat" statement "until" "(" condition ")" ";"
    pub fn repeat_statement(&mut self) -> StatementKind {
        self.keyword_of(Feature::Repeat);
        let body = Box::new(self.statement());
        if !self.closing_keyword(Until) {
            return body.kind;
        }
        let condition = self.header(Self::condition);
        if !self.has(Feature::Separators) {
            self.semicolon();
        }
        StatementKind::Repeat { body, condition }
    }

    /// The parenthesized part of `if`, `while` or `switch`.
    pub fn header(&mut self, inner: fn(&mut Self) -> Expr) -> Box<Expr> {
        Box::new(self.sound(|parser| parser.enclosed(LeftParen, inner)))
    }
}
