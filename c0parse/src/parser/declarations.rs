//! Constants and variables.

use c0artifacts::ast::{Declaration, DeclarationKind, Expr, ExprKind, Type};
use c0artifacts::tokens::TokenKind::*;
use c0core::{Diagnostic, Family, Feature, Span};

use super::Parser;
use crate::codes::{BAD_INITIALIZER, MISPLACED, NOT_A_LITERAL, UNEXPECTED, letter};
use crate::components::Component;

/// What the names of one definition share.
#[derive(Clone, Copy)]
struct Head {
    start: Span,
    is_const: bool,
    ty: Type,
}

impl Parser<'_> {
    pub fn starts_declaration(&self) -> bool {
        match self.kind() {
            Ident => self.starts_typeless_declaration(),
            kind => kind == Const || kind.is_type(),
        }
    }

    /// Whether the declaration that starts here has at least a type and a name.
    pub(super) fn plainly_declares(&self) -> bool {
        !self.at(Ident) && self.starts_statement(self.position)
    }

    /// A run of declarations, or one function. In extended C0 the constants come first.
    pub(super) fn declarations(&mut self, out: &mut Vec<Declaration>) {
        if self.starts_function() {
            return self.function(out);
        }
        let mut first_variable = None;
        loop {
            let (start, is_const) = (self.span(), self.at(Const));
            match first_variable {
                Some(variable) if is_const && self.family == Family::Extended => {
                    let error =
                        Diagnostic::error(MISPLACED, start, "a constant cannot follow a variable");
                    self.object(error.related(variable, "move it above this first variable"));
                    first_variable = None;
                }
                // With a value that it may not have, it is more likely a constant that lacks `const`.
                None if self.kind().is_type()
                    && self.plainly_declares()
                    && (self.ahead(2) != Assign || self.dialect.has(Feature::Initializers)) =>
                {
                    first_variable = Some(start)
                }
                _ => {}
            }
            self.definition(out);
            self.begin_clause();
            let goes_on = self.starts_declaration() && !self.starts_function();
            if !goes_on || is_const != self.at(Const) {
                self.mark(if is_const { Component::Constants } else { Component::Variables });
            }
            if !goes_on {
                return;
            }
        }
    }

    /// definition = ["const"] type declarator {"," declarator} ";"     in C0
    /// definition = type declarator ";"                                in C1 and QL
    fn definition(&mut self, out: &mut Vec<Declaration>) {
        let (first_token, first) = (self.position, out.len());
        let head = self.head();
        loop {
            out.push(self.inside(|parser| parser.declarator(head)));
            if !self.eat(Comma) && !self.supply_comma() {
                break;
            }
        }
        self.check_list(&out[first..]);
        if head.is_const {
            self.mark(Component::ConstantDefinition);
        } else {
            if self.dialect.has(Feature::Initializers) {
                let is_plain = out[first].value().is_none();
                self.mark(if is_plain {
                    Component::PlainVariables
                } else {
                    Component::InitializedVariable
                });
            }
            self.mark(Component::VariableDefinition);
        }
        self.semicolon();
        if self.is_lost() {
            out.truncate(first);
            self.add_stand_ins(first_token, self.position, out);
        }
    }

    /// Whether the definition goes on, though without a comma: a new name follows on the same line.
    fn supply_comma(&mut self) -> bool {
        let goes_on = self.at(Ident)
            && matches!(self.ahead(1), Comma | Semicolon | Assign | LeftBracket)
            && !self.starts_line(self.position)
            && !self.is_declared(self.text());
        if goes_on {
            self.derail(self.surplus("`,` or `;`").course(letter::SEMICOLON));
        }
        goes_on
    }

    fn head(&mut self) -> Head {
        let start = self.span();
        let is_const = self.eat(Const);
        if is_const && !self.has_keyword(Const) {
            self.lacks(start, "`const`", Some("--lang c0-base"));
        }
        Head { start, is_const, ty: self.value_type() }
    }

    /// The type of a variable or a parameter. Only extended C0's grammar rules `void` out.
    pub(super) fn value_type(&mut self) -> Type {
        if self.at(Void) && self.family == Family::Extended {
            let error = Diagnostic::error(UNEXPECTED, self.span(), "only a function can be `void`");
            self.derail(error.label("expected `int` or `char`"));
        }
        self.type_name()
    }

    /// declarator = NAME "=" constant                  after extended C0's "const"
    /// declarator = NAME [sizes] ["=" initializer]
    fn declarator(&mut self, Head { start, is_const, ty }: Head) -> Declaration {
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
            let error =
                Diagnostic::error(NOT_A_LITERAL, self.last_span(), "a constant needs a value");
            self.derail(error.label("expected `=` after this").course(letter::CONSTANT));
            return self.leaf(ExprKind::Error, self.span());
        }
        let (start, length) =
            (self.span(), if matches!(self.kind(), Plus | Minus) { 2 } else { 1 });
        let is_alone = !self.ahead(length).is_arithmetic();
        let wanted = match ty {
            Type::Char if is_alone && self.at(Character) => return self.literal(),
            Type::Char => "a character literal",
            _ if is_alone && self.at_integer() => return self.integer(),
            _ => "an integer literal",
        };
        let message = format!("the value of a `const {}` must be {wanted}", ty.keyword());
        let error = Diagnostic::error(NOT_A_LITERAL, start, message);
        self.patch(error.course_on_line(letter::CONSTANT, self.last_span().line));
        if self.starts_expression(self.position) {
            self.expression();
        }
        self.leaf(ExprKind::Error, start)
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

    fn nest_of(&mut self, dimensions: usize) -> Expr {
        let start = self.position;
        let mut value = self.sound(Self::nest);
        if let Some(wrong) = misfit(&value, dimensions) {
            let message = "the initialiser's braces do not match the variable's dimensions";
            let wanted = ["a constant", "a list of constants", "a list of lists of constants"];
            let error = Diagnostic::error(BAD_INITIALIZER, wrong, message)
                .help(format!("this variable takes {}", wanted[dimensions.min(2)]));
            self.object(error.course(letter::INITIALIZER_SHAPE));
            value.kind = ExprKind::Error;
        }
        if value.kind == ExprKind::Error && dimensions > 0 {
            // With a brace too many or too few, the list has seemed to end early.
            while self.kind().is_literal()
                || matches!(self.kind(), Plus | Minus | Comma | LeftBrace | RightBrace)
            {
                self.bump();
            }
            self.discount_braces(start);
        }
        value
    }

    /// nest = constant | "{" nest {"," nest} "}"
    fn nest(&mut self) -> Expr {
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

    /// Reports several names in a definition that may have only one.
    fn check_list(&mut self, names: &[Declaration]) {
        let [_, second, ..] = names else { return };
        let is_initialized = |name: &Declaration| {
            matches!(name.kind, DeclarationKind::Variable { value: Some(_), .. })
        };
        let message = match self.family {
            Family::C1 | Family::Ql => "a declaration has only one name",
            Family::Extended
                if self.dialect.has(Feature::Initializers) && names.iter().any(is_initialized) =>
            {
                "a definition with an initialiser has only one name"
            }
            _ => return,
        };
        let error = Diagnostic::error(UNEXPECTED, second.name_span, message);
        self.object(error.label("declare this on its own"));
    }
}

/// The part of an initialiser that is a list where a constant belongs, or the reverse.
fn misfit(value: &Expr, dimensions: usize) -> Option<Span> {
    match (&value.kind, dimensions) {
        (ExprKind::Error, _) => None,
        (ExprKind::List { items }, 1..) if !items.is_empty() => {
            items.iter().find_map(|item| misfit(item, dimensions - 1))
        }
        (ExprKind::List { .. }, _) | (_, 1..) => Some(value.span),
        _ => None,
    }
}
