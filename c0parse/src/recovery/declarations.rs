//! Mistakes in constants and variables, and declarations in the wrong place.

use c0artifacts::ast::{Declaration, Expr, ExprKind, Statement, Storage, Type};
use c0artifacts::tokens::TokenKind::*;
use c0core::{Diagnostic, Feature, Span};

use crate::codes::{BAD_INITIALIZER, MISPLACED, MISSPELT, NOT_A_LITERAL, UNEXPECTED, letter};
use crate::parser::{Parser, Scope};

impl Parser<'_> {
    /// Reports a variable that follows a function and may not, and notes the first function.
    pub fn check_function_order(&mut self, first_function: &mut Option<Span>) {
        if self.starts_function() {
            first_function.get_or_insert(self.span());
        } else if let Some(function) = *first_function
            && !self.has(Feature::LateGlobals)
            && self.plainly_declares()
        {
            let whose = if self.recovery.functions == 0 { "a global" } else { "a" };
            let message = format!("{whose} variable or constant cannot follow a function");
            let error = Diagnostic::error(MISPLACED, self.span(), message)
                .related(function, "move it above this first function");
            self.object(error.allowed_with(self.dialect, &[Feature::LateGlobals]));
        }
    }

    /// Reports a declaration that may not stand here, after the statements `before`.
    pub fn check_place(
        &mut self,
        scope: Scope,
        before: &[Statement],
        first_function: &mut Option<Span>,
    ) {
        // What could not be read may have been meant as a declaration.
        let statement = before.iter().find(|statement| !statement.kind.is_unreadable());
        let (span, is_function) = (self.span(), self.starts_function());
        if !self.plainly_declares() {
            // It has an error of its own, and may be no declaration at all.
        } else if is_function && scope != Scope::Program && !self.has(Feature::NestedFunctions) {
            self.require(Feature::NestedFunctions, span, "nested functions");
        } else if scope == Scope::Inner && !self.has(Feature::BlockScopes) {
            self.require(Feature::BlockScopes, span, "declarations in inner blocks");
        } else if scope == Scope::Inner && is_function {
            self.object(self.lack(span, "functions in inner blocks", &[]));
        } else if let Some(statement) = statement {
            let error =
                Diagnostic::error(MISPLACED, span, "a declaration cannot follow a statement")
                    .related(statement.span, "move it above this first statement");
            self.doubt_braces(error.allowed_with(self.dialect, &[Feature::LateDeclarations]));
        } else if scope == Scope::Program || !self.has(Feature::LateDeclarations) {
            self.check_function_order(first_function);
        }
    }

    pub fn check_constant_array(&mut self) {
        if self.at(LeftBracket) && !self.has(Feature::ConstArrays) {
            let error = self.lack(self.span(), "constant arrays", &[Feature::ConstArrays]);
            self.derail(error);
        }
    }

    /// Whether the declaration that starts here has at least a type and a name.
    pub fn plainly_declares(&self) -> bool {
        !self.at(Ident) && self.starts_statement(self.position)
    }

    /// Reports a constant that follows a variable and may not, and notes the first variable.
    pub fn check_order(&mut self, first_variable: &mut Option<Span>) {
        if first_variable.is_none() && !self.at(Const) && self.plainly_declares() {
            // With a value that it may not have, it is more likely a constant that lacks `const`.
            let is_variable = self.ahead(2) != Assign || self.dialect.has(Feature::Initializers);
            *first_variable = is_variable.then(|| self.span());
        } else if self.at(Const)
            && self.has(Feature::ConstantsFirst)
            && let Some(variable) = first_variable.take()
        {
            let message = "a constant cannot follow a variable";
            let error = Diagnostic::error(MISPLACED, self.span(), message);
            let error = error.related(variable, "move it above this first variable");
            self.object(error.allowed_without(self.dialect, Feature::ConstantsFirst));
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
        let is_initialized =
            |it: &Declaration| it.storage() != Storage::Const && it.value().is_some();
        let error = |message| {
            Diagnostic::error(UNEXPECTED, second.name_span, message)
                .label("declare this on its own")
        };
        if !self.has(Feature::NameLists) {
            self.object(
                error("a declaration has only one name")
                    .allowed_with(self.dialect, &[Feature::NameLists]),
            );
        } else if self.has(Feature::LiteralValues)
            && self.has(Feature::Initializers)
            && names.iter().any(is_initialized)
        {
            let error = error("a definition with an initialiser has only one name");
            self.object(error.allowed_without(self.dialect, Feature::LiteralValues));
        }
    }

    /// The type of a variable or a parameter.
    pub fn value_type(&mut self) -> Type {
        if self.at(Void) && !self.has(Feature::VoidVariables) {
            let error = Diagnostic::error(UNEXPECTED, self.span(), "only a function can be `void`");
            self.derail(error.label("expected the type of a value, such as `int`"));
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
                let error = self.lack(self.span(), &format!("`{}`", kind.name()), &[]);
                error.allowed_with_word(self.dialect, kind.name())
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
        let error = Diagnostic::error(NOT_A_LITERAL, start, message)
            .allowed_without(self.dialect, Feature::LiteralValues);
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
        // With any number of dimensions, no grammar could say this. `c0sema` does.
        if let Some(wrong) =
            misfit(&value, dimensions).filter(|_| !self.has(Feature::ManyDimensions))
        {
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
