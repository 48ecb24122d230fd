//! The operands of an expression: names, elements, and what stands before or after one.

use c0artifacts::ast::{BinaryOp, Expr, ExprKind, UnaryOp};
use c0artifacts::tokens::TokenKind::*;
use c0core::{Feature, Span};

use super::Parser;

impl Parser<'_> {
    /// factor = primary «leading-sign: | integer» «signs: | ("+" | "-") primary»
    ///        «casts: | "(" type ")" factor» «logic: | "!" factor» «bitwise: | "~" factor»
    pub fn factor(&mut self) -> Expr {
        match self.kind() {
            Plus | Minus if self.has(Feature::LeadingSign) && self.at_integer() => self.integer(),
            Plus | Minus if self.has(Feature::RepeatedSigns) => self.unary(Self::factor),
            Plus | Minus if self.has(Feature::Signs) => self.unary(Self::primary),
            LeftParen if self.ahead(1).is_type() && self.is_cast() => self.cast(),
            Not if self.has(Feature::Logic) && !self.has(Feature::LooseNot) => {
                self.unary(Self::negated)
            }
            Tilde if self.has(Feature::Bitwise) => self.unary(Self::factor),
            _ => self.primary(),
        }
    }

    /// After `!`, parentheses may hold a condition.
    fn negated(&mut self) -> Expr {
        match self.at(LeftParen) && self.opens_condition() {
            true => self.parenthesized(Self::condition),
            false => self.factor(),
        }
    }

    fn cast(&mut self) -> Expr {
        let start = self.span();
        self.check_cast();
        let ty = self.enclosed(LeftParen, Self::value_type);
        let value = Box::new(self.inside(Self::factor));
        self.node(ExprKind::Cast { ty, value }, start)
    }

    /// The current token as an operator, and its operand.
    pub fn unary(&mut self, operand: fn(&mut Self) -> Expr) -> Expr {
        let op = match self.kind() {
            Plus => UnaryOp::Plus,
            Minus => UnaryOp::Minus,
            Tilde => UnaryOp::Complement,
            _ => UnaryOp::Not,
        };
        let start = self.bump();
        let operand = Box::new(self.inside(operand));
        self.node(ExprKind::Unary { op, operand }, start)
    }

    /// primary = call | place | literal | "(" expression ")" «increment: | increment»
    fn primary(&mut self) -> Expr {
        match self.kind() {
            Ident if self.ahead(1) == LeftParen => self.call(),
            Ident => self.place_or_increment(),
            Integer | Floating | Character | True | False => self.literal(),
            LeftParen => self.parenthesized(Self::expression),
            _ if self.at_increment() => self.place_or_increment(),
            _ => self.wrong_primary(),
        }
    }

    pub fn parenthesized(&mut self, inner: fn(&mut Self) -> Expr) -> Expr {
        let start = self.span();
        let value = Box::new(self.inside(|parser| parser.enclosed(LeftParen, inner)));
        self.node(ExprKind::Paren { value }, start)
    }

    pub fn at_increment(&self) -> bool {
        matches!(self.kind(), PlusPlus | MinusMinus) && self.has(Feature::Increment)
    }

    /// increment = ("++" | "--") place | place ("++" | "--")
    pub fn place_or_increment(&mut self) -> Expr {
        let start = self.span();
        if self.at_increment() {
            let op = self.step_operator();
            let target = self.inside(Self::place).into();
            return self.node(ExprKind::Increment { op, target, postfix: false }, start);
        }
        let place = self.place();
        if self.at_increment() { self.postfix(place, start) } else { place }
    }

    fn postfix(&mut self, target: Expr, start: Span) -> Expr {
        let op = self.step_operator();
        self.node(ExprKind::Increment { op, target: target.into(), postfix: true }, start)
    }

    fn step_operator(&mut self) -> BinaryOp {
        let op = if self.at(PlusPlus) { BinaryOp::Add } else { BinaryOp::Subtract };
        self.bump();
        op
    }

    /// variable = NAME
    pub fn variable(&mut self) -> Expr {
        let (name, span) = self.name();
        self.leaf(ExprKind::Name { name }, span)
    }

    /// place = NAME «arrays: {"[" expression «comma-subscripts: {"," expression}» "]"}»
    pub fn place(&mut self) -> Expr {
        if self.ahead(1) != LeftBracket {
            return self.variable();
        }
        let (name, start) = self.name();
        let first = self.begin_list();
        self.inside(|parser| parser.brackets(0, |parser| parser.member(Self::expression)));
        let indices = self.end_list(first).into();
        self.node(ExprKind::Index { name, indices }, start)
    }

    /// The subscripts of an element, or the sizes of an array: `item` is called for each. `count`
    /// of them have gone before.
    pub fn brackets(&mut self, mut count: usize, mut item: impl FnMut(&mut Self)) {
        while self.at(LeftBracket) {
            self.check_dimension(count, false);
            self.enclosed(LeftBracket, |parser| {
                item(parser);
                count += 1;
                while parser.at(Comma) && parser.has(Feature::CommaSubscripts) {
                    parser.check_dimension(count, true);
                    parser.bump();
                    item(parser);
                    count += 1;
                }
            });
        }
    }
}
