//! `if` and the loops.

use c0artifacts::ast::{Expr, ExprKind, StatementKind};
use c0artifacts::tokens::TokenKind::*;
use c0core::{Diagnostic, Family, Feature};

use super::Parser;
use crate::codes::{UNEXPECTED, letter};
use crate::components::Component;

/// What stands between the parentheses of a `for`.
#[derive(Default)]
struct ForHeader {
    init: Box<[Expr]>,
    condition: Option<Box<Expr>>,
    step: Box<[Expr]>,
}

impl Parser<'_> {
    /// if = "if" "(" condition ")" statement ["else" statement]
    pub(super) fn if_statement(&mut self) -> StatementKind {
        self.bump();
        let condition = self.header(Self::condition);
        let then = Box::new(self.statement());
        if self.family == Family::Ql && self.at(Semicolon) && self.ahead(1) == Else {
            let span = self.bump();
            let error = Diagnostic::error(UNEXPECTED, span, "`;` ends the `if` before its `else`");
            self.object(error.label("remove this"));
        }
        // Where `else` is a name, a statement that starts with it goes on with one of these.
        if !self.dialect.has(Feature::Else)
            && !matches!(self.ahead(1), Assign | LeftBracket | LeftParen)
        {
            self.adopt(Else);
        }
        let otherwise = self.at(Else).then(|| {
            self.keyword_of(Feature::Else);
            Box::new(self.statement())
        });
        self.mark(Component::If);
        StatementKind::If { condition, then, otherwise }
    }

    /// while = "while" "(" condition ")" statement
    pub(super) fn while_statement(&mut self) -> StatementKind {
        self.bump();
        let condition = self.header(Self::condition);
        let body = Box::new(self.statement());
        self.mark(Component::Loop);
        StatementKind::While { condition, body }
    }

    /// do = "do" statement "while" "(" condition ")"           in extended C0
    /// do = "do" statement "while" "(" condition ")" ";"       in basic C0
    pub(super) fn do_statement(&mut self) -> StatementKind {
        self.keyword_of(Feature::Do);
        let body = Box::new(self.statement());
        self.begin_clause();
        if !self.eat(While) {
            let error = self.unexpected("`while`");
            self.doubt_braces(error.course_on_line(letter::MISSING_WHILE, self.last_span().line));
            self.position += usize::from(self.intended_keyword(self.position) == Some(While));
            if !self.at(LeftParen) {
                return body.kind;
            }
        }
        let condition = self.header(Self::condition);
        if matches!(self.family, Family::Basic | Family::C1) {
            self.semicolon();
        }
        self.mark(Component::Loop);
        StatementKind::Do { body, condition }
    }

    /// for = "for" "(" for-header ")" statement
    pub(super) fn for_statement(&mut self) -> StatementKind {
        self.keyword_of(Feature::For);
        let faults = self.faults();
        let header = self.enclosed(LeftParen, |parser| match parser.family {
            Family::Extended => parser.extended_for_header(),
            _ => parser.basic_for_header(),
        });
        let is_sound = self.faults() == faults;
        let ForHeader { init, condition, step } =
            if is_sound { header } else { ForHeader::default() };
        let body = Box::new(self.statement());
        self.mark(Component::Loop);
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
        self.mark(Component::Step);
        self.node(ExprKind::Assign { target, value }, start)
    }

    /// The parenthesized part of `if`, `while` or `switch`.
    pub(super) fn header(&mut self, inner: fn(&mut Self) -> Expr) -> Box<Expr> {
        Box::new(self.sound(|parser| parser.enclosed(LeftParen, inner)))
    }

    /// Steps over a keyword that only some dialects have.
    pub(super) fn keyword_of(&mut self, feature: Feature) {
        let keyword = self.kind();
        let span = self.bump();
        if !self.dialect.has(feature) {
            self.require(feature, span, &format!("`{}`", keyword.name()));
        }
    }
}
