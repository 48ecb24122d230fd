//! Mistakes in constants and variables, and declarations in the wrong place.

use c0artifacts::ast::{Declaration, DeclarationKind, Expr, ExprKind, Statement, Type};
use c0artifacts::tokens::TokenKind::*;
use c0core::{Diagnostic, Family, Feature, Span};

use crate::codes::{BAD_INITIALIZER, MISPLACED, MISSPELT, NOT_A_LITERAL, UNEXPECTED, letter};
use crate::parser::{Parser, Scope};

impl Parser<'_> {
    pub fn check_global_place(&mut self, first_function: Option<Span>) {
        if let Some(function) =
            first_function.filter(|_| self.family != Family::C1 && self.plainly_declares())
        {
            let message = "a global variable or constant cannot follow a function";
            let error = Diagnostic::error(MISPLACED, self.span(), message);
            self.object(error.related(function, "move it above this first function"));
        }
    }

    /// Reports a declaration that may not stand here.
    pub fn check_place(&mut self, scope: Scope, before: &[Statement]) {
        // What could not be read may have been meant as a declaration.
        let statement = before.iter().find(|statement| !statement.kind.is_unreadable());
        let span = self.span();
        if !self.plainly_declares() {
            // It has an error of its own, and may be no declaration at all.
        } else if self.family != Family::Ql && self.starts_function() {
            self.lacks(span, "nested functions", Some("--lang ql"));
        } else if scope == Scope::Inner && !self.dialect.has(Feature::BlockScopes) {
            self.require(Feature::BlockScopes, span, "declarations in inner blocks");
        } else if let Some(statement) = statement {
            let error =
                Diagnostic::error(MISPLACED, span, "a declaration cannot follow a statement");
            self.doubt_braces(error.related(statement.span, "move it above this first statement"));
        }
    }

    /// Whether the declaration that starts here has at least a type and a name.
    pub fn plainly_declares(&self) -> bool {
        !self.at(Ident) && self.starts_statement(self.position)
    }

    /// Reports a constant of extended C0 that follows a variable, and notes the first variable.
    pub fn check_order(&mut self, first_variable: &mut Option<Span>) {
        if first_variable.is_none() && self.kind().is_type() && self.plainly_declares() {
            // With a value that it may not have, it is more likely a constant that lacks `const`.
            let is_variable = self.ahead(2) != Assign || self.dialect.has(Feature::Initializers);
            *first_variable = is_variable.then(|| self.span());
        } else if self.at(Const)
            && self.family == Family::Extended
            && let Some(variable) = first_variable.take()
        {
            let message = "a constant cannot follow a variable";
            let error = Diagnostic::error(MISPLACED, self.span(), message);
            self.object(error.related(variable, "move it above this first variable"));
        }
    }

    /// Whether the definition goes on, though without a comma: a new name follows on the same line.
    pub fn supply_comma(&mut self) -> bool {
        let goes_on = self.at(Ident)
            && matches!(self.ahead(1), Comma | Semicolon | Assign | LeftBracket)
            && !self.starts_line(self.position)
            && !self.is_declared(self.text());
        if goes_on {
            self.derail(self.surplus("`,` or `;`").course(letter::SEMICOLON));
        }
        goes_on
    }

    /// Reports several names in a definition that may have only one.
    pub fn check_list(&mut self, names: &[Declaration]) {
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

    /// The type of a variable or a parameter. Only extended C0's grammar rules `void` out.
    pub fn value_type(&mut self) -> Type {
        if self.at(Void) && self.family == Family::Extended {
            let error = Diagnostic::error(UNEXPECTED, self.span(), "only a function can be `void`");
            self.derail(error.label("expected `int` or `char`"));
        }
        self.type_name()
    }

    #[cold]
    pub fn unknown_type(&mut self) -> Type {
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

    pub fn missing_value(&mut self) -> Expr {
        let error = Diagnostic::error(NOT_A_LITERAL, self.last_span(), "a constant needs a value");
        self.derail(error.label("expected `=` after this").course(letter::CONSTANT));
        self.leaf(ExprKind::Error, self.span())
    }

    pub fn wrong_value(&mut self, ty: Type) -> Expr {
        let start = self.span();
        let wanted = if ty == Type::Char { "a character" } else { "an integer" };
        let message = format!("the value of a `const {}` must be {wanted} literal", ty.keyword());
        let error = Diagnostic::error(NOT_A_LITERAL, start, message);
        self.patch(error.course_on_line(letter::CONSTANT, self.last_span().line));
        if self.starts_expression(self.position) {
            self.expression();
        }
        self.leaf(ExprKind::Error, start)
    }

    /// A `nest`, or an `Error` if it is not as deep as the variable has dimensions.
    pub fn nest_of(&mut self, dimensions: usize) -> Expr {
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
