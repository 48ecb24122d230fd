//! Names, types and literals.

use c0artifacts::ast::{Expr, ExprKind, Type};
use c0artifacts::tokens::TokenKind::{self, *};
use c0artifacts::tokens::{character_value, floating_value, integer_in, string_value};
use c0core::{Feature, Name, Span};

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

    /// type = "int" | "char" | "float" | "double" | "bool" | "void"
    pub fn type_name(&mut self) -> Type {
        let (ty, feature) = match self.kind() {
            Void => (Type::Void, None),
            Int => (Type::Int, None),
            Char => (Type::Char, Some(Feature::Char)),
            Float => (Type::Float, Some(Feature::Float)),
            Double => (Type::Double, Some(Feature::Double)),
            Bool => (Type::Bool, Some(Feature::Bool)),
            _ => return self.unknown_type(),
        };
        let span = self.bump();
        if let Some(feature) = feature.filter(|&feature| !self.has(feature)) {
            self.require(feature, span, &format!("type `{}`", ty.keyword()));
        }
        ty
    }

    /// A literal of any kind, which must be the current token.
    pub fn literal(&mut self) -> Expr {
        let (kind, text) = (self.kind(), self.text());
        let span = self.bump();
        let value = match kind {
            Integer => integer_in(self.has(Feature::Octal).then_some(self.dialect), &text)
                .map(|value| ExprKind::Int { value }),
            _ => self.other_literal(kind, &text, span),
        };
        // The lexer has reported a literal that has no value.
        self.leaf(value.unwrap_or(ExprKind::Error), span)
    }

    fn other_literal(&mut self, kind: TokenKind, text: &str, span: Span) -> Option<ExprKind> {
        use Feature::{CEscapes, Escapes, NewlineEscape, ShortEscapes};
        Some(match kind {
            Character if self.has(Feature::Char) => {
                ExprKind::Char { value: character_value(text)? }
            }
            String if self.has(Feature::Strings) => {
                let has_escapes =
                    self.features.has_any(&[Escapes, CEscapes, ShortEscapes, NewlineEscape]);
                ExprKind::String { value: string_value(text, has_escapes)? }
            }
            Floating if self.has(Feature::Double) => {
                ExprKind::Double { value: floating_value(text)?.into() }
            }
            // Going through a double would round a decimal literal twice.
            Floating if self.has(Feature::Float) => {
                let value = text.parse().ok().or_else(|| Some(floating_value(text)? as f32));
                ExprKind::Float { value: value?.into() }
            }
            True | False if self.has(Feature::Bool) => ExprKind::Bool { value: kind == True },
            _ => return self.foreign_literal(kind, span),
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
        self.signed(Self::unsigned_integer)
    }

    /// A number whose sign is a part of the literal.
    fn signed(&mut self, number: fn(&mut Self) -> Expr) -> Expr {
        let start = self.span();
        let is_negative = !self.eat(Plus) && self.eat(Minus);
        let mut literal = number(self);
        match &mut literal.kind {
            ExprKind::Int { value } if is_negative => *value = value.wrapping_neg(),
            ExprKind::Float { value } | ExprKind::Double { value } if is_negative => {
                *value = (-value.get()).into();
            }
            _ => {}
        }
        Expr { span: self.span_from(start), ..literal }
    }

    pub fn at_integer(&self) -> bool {
        self.at(Integer) || matches!(self.kind(), Plus | Minus) && self.ahead(1) == Integer
    }

    /// constant = integer | CHARACTER | ["+" | "-"] FLOATING | "true" | "false"
    pub fn constant(&mut self) -> Expr {
        match [self.kind(), self.ahead(1)] {
            [Character | True | False, _] => self.literal(),
            [Floating, _] | [Plus | Minus, Floating] => self.signed(Self::literal),
            _ if self.at_integer() => self.integer(),
            _ => self.missing_expression("an integer or a character literal"),
        }
    }
}
