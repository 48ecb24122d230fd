//! The values of constants and variables.

use c0artifacts::ast::{Expr, ExprKind, Type};
use c0artifacts::tokens::TokenKind::*;
use c0core::Feature;

use super::Parser;

impl Parser<'_> {
    /// With `literal-values`, an `int` takes an integer and a `char` a character.
    pub(super) fn constant_value(&mut self, ty: Type) -> Option<Expr> {
        let is_literal = self.has(Feature::LiteralValues);
        if !self.eat(Assign) {
            return (is_literal || self.has(Feature::ConstantExpressions))
                .then(|| self.missing_value());
        }
        let length = if matches!(self.kind(), Plus | Minus) { 2 } else { 1 };
        let is_alone = !self.is_operator(self.ahead(length));
        Some(match ty {
            _ if !is_literal => self.value(),
            Type::Char if is_alone && self.at(Character) => self.literal(),
            Type::Int if is_alone && self.at_integer() => self.integer(),
            Type::Char | Type::Int => self.wrong_value(ty),
            _ => self.constant(),
        })
    }

    pub(super) fn initializer(&mut self, dimensions: usize) -> Expr {
        let span = self.bump();
        self.require(Feature::Initializers, span, "initialisers for variables");
        match self.has(Feature::Initializers) {
            true if self.has(Feature::LiteralValues) => self.nest_of(dimensions),
            true => self.value(),
            false => Expr { kind: ExprKind::Error, ..self.value() },
        }
    }

    /// value = expression «arrays: | "{" [value {"," value}] "}"» «string-initializers: | STRING»
    fn value(&mut self) -> Expr {
        match self.kind() {
            LeftBrace if self.has(Feature::Arrays) || !self.has(Feature::Initializers) => {
                self.braced(Self::value)
            }
            String if self.has(Feature::StringInitializers) => self.literal(),
            _ => self.expression(),
        }
    }

    /// nest = constant | "{" nest {"," nest} "}"
    ///
    /// With `literal-values` it stands for `value`, and is as deep as the array has dimensions.
    pub fn nest(&mut self) -> Expr {
        if self.at(LeftBrace) { self.braced(Self::nest) } else { self.constant() }
    }

    fn braced(&mut self, item: fn(&mut Self) -> Expr) -> Expr {
        let start = self.span();
        self.height = 0;
        let items = self.inside(|parser| {
            parser.enclosed(LeftBrace, |parser| match parser.kind() {
                RightBrace => Vec::new(),
                _ => parser.list(item),
            })
        });
        self.node(ExprKind::List { items }, start)
    }
}
