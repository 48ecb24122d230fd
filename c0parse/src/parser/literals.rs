//! Names, types and literals.

use c0artifacts::ast::{Expr, ExprKind, Type};
use c0artifacts::tokens::TokenKind::{self, *};
use c0artifacts::tokens::{
    character_value, flag_for_token, has_token, integer_value, string_value,
};
use c0core::{Diagnostic, Family, Feature, Name, Span};

use super::Parser;
use crate::codes::MISSPELT;
use crate::components::Component;

impl Parser<'_> {
    /// The name that must stand here; an empty one if it does not.
    pub(super) fn name(&mut self) -> (Name, Span) {
        if !self.at(Ident) {
            self.expected("a name");
            return (Name::default(), self.span());
        }
        (self.text(), self.bump())
    }

    /// type = "int" | "char" | "float" | "double" | "void"
    pub(super) fn type_name(&mut self) -> Type {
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

    #[cold]
    fn unknown_type(&mut self) -> Type {
        let is_meant_as_type =
            self.at(Ident) && (matches!(self.ahead(1), Ident | Main) || self.ahead(1).is_type());
        if !is_meant_as_type {
            self.expected("a type");
            return Type::Int;
        }
        let error = match self.intended_keyword(self.position) {
            Some(kind) if kind.is_spelt(&self.text()) && !self.has_keyword(kind) => {
                let flag = if kind == Const { "--lang c0-base" } else { "--lang c1" };
                self.lack(self.span(), &format!("`{}`", kind.name()), Some(flag))
            }
            Some(kind) => self.misspelling(kind),
            None => {
                Diagnostic::error(MISSPELT, self.span(), format!("{} is not a type", self.found()))
            }
        };
        self.derail(error);
        self.bump();
        self.position += usize::from(self.kind().is_type());
        Type::Int
    }

    /// An integer, floating or character literal, which must be the current token.
    pub(super) fn literal(&mut self) -> Expr {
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
    pub(super) fn unsigned_integer(&mut self) -> Expr {
        if !self.at(Integer) {
            return self.missing_expression("an unsigned integer");
        }
        let literal = self.literal();
        self.mark(Component::UnsignedInteger);
        literal
    }

    /// integer = ["+" | "-"] unsigned
    pub(super) fn integer(&mut self) -> Expr {
        let start = self.span();
        let is_negative = !self.eat(Plus) && self.eat(Minus);
        let mut literal = self.unsigned_integer();
        if is_negative && let ExprKind::Int { value } = &mut literal.kind {
            *value = value.wrapping_neg();
        }
        self.mark(Component::Integer);
        Expr { span: self.span_from(start), ..literal }
    }

    pub(super) fn at_integer(&self) -> bool {
        self.at(Integer) || matches!(self.kind(), Plus | Minus) && self.ahead(1) == Integer
    }

    /// constant = integer | CHARACTER
    pub(super) fn constant(&mut self) -> Expr {
        let constant = match self.kind() {
            Character => self.literal(),
            _ if self.at_integer() => self.integer(),
            _ => self.missing_expression("an integer or a character literal"),
        };
        self.mark(Component::Constant);
        constant
    }
}
