//! `if` and the loops.

use c0artifacts::ast::{Expr, ExprKind, StatementKind};
use c0artifacts::tokens::TokenKind::*;
use c0core::{Family, Feature};

use super::Parser;

/// What stands between the parentheses of a `for`.
#[derive(Default)]
struct ForHeader {
    init: Box<[Expr]>,
    condition: Option<Box<Expr>>,
    step: Box<[Expr]>,
}

impl Parser<'_> {
    /// if = "if" "(" condition ")" statement ["else" statement]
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
        self.bump();
        let condition = self.header(Self::condition);
        let body = Box::new(self.statement());
        StatementKind::While { condition, body }
    }

    /// do = "do" statement "while" "(" condition ")"           in extended C0
    /// do = "do" statement "while" "(" condition ")" ";"       in basic C0
    pub fn do_statement(&mut self) -> StatementKind {
        self.keyword_of(Feature::Do);
        let body = Box::new(self.statement());
        self.begin_clause();
        if !self.eat(While) && !self.supply_while() {
            return body.kind;
        }
        let condition = self.header(Self::condition);
        if matches!(self.family, Family::Basic | Family::C1) {
            self.semicolon();
        }
        StatementKind::Do { body, condition }
    }

    /// for = "for" "(" for-header ")" statement
    pub fn for_statement(&mut self) -> StatementKind {
        self.keyword_of(Feature::For);
        let faults = self.faults();
        let header = self.enclosed(LeftParen, |parser| match parser.family {
            Family::Extended => parser.extended_for_header(),
            _ => parser.basic_for_header(),
        });
        let ForHeader { init, condition, step } =
            if self.faults() == faults { header } else { ForHeader::default() };
        let body = Box::new(self.statement());
        StatementKind::For { init, condition, step, body }
    }

    /// for-header = assignment ";" condition ";" step
    fn extended_for_header(&mut self) -> ForHeader {
        let init = Box::new([self.variable_assignment()]);
        self.header_semicolon();
        let condition = Some(Box::new(self.condition()));
        self.header_semicolon();
        ForHeader { init, condition, step: Box::new([self.step()]) }
    }

    /// for-header = [assignment {"," assignment}] ";" [condition] ";" [action {"," action}]
    fn basic_for_header(&mut self) -> ForHeader {
        let init = match self.kind() {
            Semicolon => Box::default(),
            _ => self.list(Self::variable_assignment).into(),
        };
        self.header_semicolon();
        let condition = (!self.at(Semicolon)).then(|| Box::new(self.condition()));
        self.header_semicolon();
        ForHeader { init, condition, step: self.optional_list(Self::action).into() }
    }

    /// assignment = variable "=" expression
    fn variable_assignment(&mut self) -> Expr {
        let target = self.variable();
        self.assignment_to(target)
    }

    /// step = variable "=" variable ("+" | "-") unsigned
    fn step(&mut self) -> Expr {
        let target = Box::new(self.variable());
        let start = target.span;
        if !self.eat(Assign) {
            self.missing_assignment();
        }
        let counter = self.variable();
        if !matches!(self.kind(), Plus | Minus) {
            return self.missing_expression("`+` or `-`");
        }
        let value = Box::new(self.binary(counter, Self::unsigned_integer));
        self.node(ExprKind::Assign { target, value }, start)
    }

    /// The parenthesized part of `if`, `while` or `switch`.
    pub fn header(&mut self, inner: fn(&mut Self) -> Expr) -> Box<Expr> {
        Box::new(self.sound(|parser| parser.enclosed(LeftParen, inner)))
    }
}
