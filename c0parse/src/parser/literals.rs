//! Names, types and literals.

use c0artifacts::ast::{Expr, ExprKind, Type};
use c0artifacts::tokens::TokenKind::{self, *};
use c0artifacts::tokens::{
    character_value, flag_for_token, has_token, integer_value, string_value,
};
use c0core::{Family, Feature, Name, Span};

use super::Parser;

impl Parser<'_> {
    /// The name that must stand here; an empty one if it does not.
    pub fn name(&mut self) -> (Name, Span) {
        if !self.at(Ident) {
            self.expected("a name");
            return (Name::default(), self.span());
        }
        (self.text(), self.bump())
    }

    /// type = "int" | "char" | "float" | "double" | "void"
    pub fn type_name(&mut self) -> Type {
        let ty = match self.kind() {
            Void => Type::Void,
            Char => Type::Char,
            Int => Type::Int,
            Float => Type::Float,
            Double => Type::Double,
            _ => return self.unknown_type(),
        };
        let span = self.bump();
        match ty {
            Type::Char => self.require(Feature::Char, span, "type `char`"),
            Type::Double => self.require(Feature::Double, span, "type `double`"),
            Type::Float if !matches!(self.family, Family::C1 | Family::Ql) => {
                self.lacks(span, "type `float`", Some("--lang c1"));
            }
            _ => {}
        }
        ty
    }

    /// An integer, floating or character literal, which must be the current token.
    pub fn literal(&mut self) -> Expr {
        let (kind, text) = (self.kind(), self.text());
        let span = self.bump();
        let value = match kind {
            Integer => integer_value(&text).map(|value| ExprKind::Int { value }),
            _ => self.other_literal(kind, &text, span),
        };
        // The lexer has reported a literal that has no value.
        self.leaf(value.unwrap_or(ExprKind::Error), span)
    }

    fn other_literal(&mut self, kind: TokenKind, text: &str, span: Span) -> Option<ExprKind> {
        if !has_token(self.dialect, kind) {
            let what = format!("{} literals", kind.name());
            self.lacks(span, &what, Some(flag_for_token(self.dialect, kind)));
            return None;
        }
        Some(match kind {
            Character => ExprKind::Char { value: character_value(text)? },
            String => ExprKind::String { value: string_value(text, self.family == Family::Basic)? },
            // Going through a double would round twice.
            _ if self.family == Family::Ql => {
                ExprKind::Float { value: text.parse::<f32>().ok()?.into() }
            }
            _ => ExprKind::Double { value: text.parse::<f64>().ok()?.into() },
        })
    }

    /// unsigned = INTEGER
    pub fn unsigned_integer(&mut self) -> Expr {
        if !self.at(Integer) {
            return self.missing_expression("an unsigned integer");
        }
        self.literal()
    }

    /// integer = ["+" | "-"] unsigned
    pub fn integer(&mut self) -> Expr {
        let start = self.span();
        let is_negative = !self.eat(Plus) && self.eat(Minus);
        let mut literal = self.unsigned_integer();
        if is_negative && let ExprKind::Int { value } = &mut literal.kind {
            *value = value.wrapping_neg();
        }
        Expr { span: self.span_from(start), ..literal }
    }

    pub fn at_integer(&self) -> bool {
        self.at(Integer) || matches!(self.kind(), Plus | Minus) && self.ahead(1) == Integer
    }

    /// constant = integer | CHARACTER
    pub fn constant(&mut self) -> Expr {
        match self.kind() {
            Character => self.literal(),
            _ if self.at_integer() => self.integer(),
            _ => self.missing_expression("an integer or a character literal"),
        }
    }
}
