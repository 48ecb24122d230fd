//! Constants and variables.

use c0artifacts::ast::{Declaration, DeclarationKind, Expr, ExprKind, Type};
use c0artifacts::tokens::TokenKind::*;
use c0core::{Family, Feature, Span};

use super::Parser;

impl Parser<'_> {
    pub fn starts_declaration(&self) -> bool {
        match self.kind() {
            Ident => self.starts_typeless_declaration(),
            kind => kind == Const || kind.is_type(),
        }
    }

    /// A run of declarations, or one function. In extended C0 the constants come first.
    pub fn declarations(&mut self, out: &mut Vec<Declaration>) {
        if self.starts_function() {
            return self.function(out);
        }
        let mut first_variable = None;
        loop {
            self.check_order(&mut first_variable);
            self.definition(out);
            self.begin_clause();
            if !self.starts_declaration() || self.starts_function() {
                return;
            }
        }
    }

    /// definition = ["const"] type declarator {"," declarator} ";"     in C0
    /// definition = type declarator ";"                                in C1 and QL
    fn definition(&mut self, out: &mut Vec<Declaration>) {
        let (first_token, first) = (self.position, out.len());
        let (start, is_const) = (self.span(), self.eat(Const));
        if is_const && !self.has_keyword(Const) {
            self.lacks(start, "`const`", Some("--lang c0-base"));
        }
        let ty = self.value_type();
        loop {
            out.push(self.inside(|parser| parser.declarator(start, is_const, ty)));
            if !self.eat(Comma) && !self.supply_comma() {
                break;
            }
        }
        self.check_list(&out[first..]);
        self.semicolon();
        if self.is_lost() {
            out.truncate(first);
            self.add_stand_ins(first_token, self.position, out);
        }
    }

    /// declarator = NAME "=" constant                  after extended C0's "const"
    /// declarator = NAME [sizes] ["=" initializer]
    fn declarator(&mut self, start: Span, is_const: bool, ty: Type) -> Declaration {
        let (name, name_span) = self.name();
        let kind = if is_const && self.family == Family::Extended {
            DeclarationKind::Const { value: Some(self.constant_value(ty)) }
        } else if is_const {
            DeclarationKind::Const { value: self.eat(Assign).then(|| self.expression()) }
        } else {
            let mut dimensions = Vec::new();
            self.brackets(|parser| dimensions.push(parser.size()));
            let value = self.at(Assign).then(|| self.initializer(dimensions.len()));
            DeclarationKind::Variable { dimensions, value }
        };
        Declaration { kind, name, ty, name_span, span: self.span_from(start) }
    }

    /// size = unsigned
    fn size(&mut self) -> i32 {
        match self.unsigned_integer().kind {
            ExprKind::Int { value } => value,
            _ => 1,
        }
    }

    /// `"=" integer` for an `int`, and `"=" CHARACTER` for a `char`.
    fn constant_value(&mut self, ty: Type) -> Expr {
        if !self.eat(Assign) {
            return self.missing_value();
        }
        let length = if matches!(self.kind(), Plus | Minus) { 2 } else { 1 };
        let is_alone = !self.ahead(length).is_arithmetic();
        match ty {
            Type::Char if is_alone && self.at(Character) => self.literal(),
            _ if ty != Type::Char && is_alone && self.at_integer() => self.integer(),
            _ => self.wrong_value(ty),
        }
    }

    /// initializer = expression        in basic C0
    /// initializer = nest              in c0-2020, as deep as the array has dimensions
    fn initializer(&mut self, dimensions: usize) -> Expr {
        let span = self.bump();
        self.require(Feature::Initializers, span, "initialisers for variables");
        let is_allowed = self.dialect.has(Feature::Initializers);
        let value = match self.family {
            Family::Extended if is_allowed => self.nest_of(dimensions),
            _ if self.at(LeftBrace) && !is_allowed => self.nest(),
            _ => self.expression(),
        };
        if is_allowed { value } else { Expr { kind: ExprKind::Error, ..value } }
    }

    /// nest = constant | "{" nest {"," nest} "}"
    pub fn nest(&mut self) -> Expr {
        if !self.at(LeftBrace) {
            return self.constant();
        }
        let start = self.span();
        let items = self.inside(|parser| {
            parser.enclosed(LeftBrace, |parser| match parser.kind() {
                RightBrace => Vec::new(),
                _ => parser.list(Self::nest),
            })
        });
        self.node(ExprKind::List { items }, start)
    }
}
