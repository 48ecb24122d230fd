//! Function definitions.

use c0core::{Diagnostic, Family, Name, Span};
use c0lex::TokenKind::*;

use super::Parser;
use crate::ast::{Block, Declaration, DeclarationKind, Parameter, ParameterKind, Type};
use crate::codes::{BAD_MAIN, UNEXPECTED};
use crate::components::Component;

impl Parser<'_> {
    /// Whether a function starts here, even one whose header lacks a token.
    pub fn starts_function(&self) -> bool {
        let has_body = |opening| {
            self.past_nearby_group(opening).is_some_and(|end| self.kind_at(end) == LeftBrace)
        };
        match [self.kind(), self.ahead(1), self.ahead(2)] {
            [first, ..] if !first.is_type() && !matches!(first, Ident | Main) => false,
            [_, LeftParen, _] => has_body(self.position + 1),
            [Ident | Main, _, LeftParen] => has_body(self.position + 2),
            [Ident | Main, ..] => false,
            [_, _, LeftParen] => self.ahead(3) != Integer,
            [_, Ident | Main, RightParen | LeftBrace] => {
                !self.starts_expression(self.position + 3) || self.at(Void)
            }
            [_, Ident | Main, Void] => self.ahead(3) == RightParen,
            _ => false,
        }
    }

    /// function = type NAME "(" parameters ")" body
    /// main     = "void" "main" "(" ")" body               in extended C0
    ///
    /// In QL a `;` follows, as after every declaration.
    pub(super) fn function(&mut self, out: &mut Vec<Declaration>) {
        let function = self.inside(Self::function_proper);
        out.extend(Some(function).filter(|function| !function.name.is_empty()));
        if self.family == Family::Ql {
            self.begin_clause();
            self.semicolon();
        }
    }

    fn function_proper(&mut self) -> Declaration {
        let start = self.span();
        let ty = self.type_name();
        let is_main = self.at(Main);
        let (name, name_span) = self.function_name();
        if ty != Type::Void {
            self.mark(Component::FunctionHead);
        }
        let parameters = self.enclosed(LeftParen, |parser| {
            let parameters = parser.parameters();
            if !is_main {
                parser.mark(Component::Parameters);
            }
            parameters
        });
        if is_main && (ty != Type::Void || !parameters.is_empty()) {
            let message =
                format!("`main` of {} has no result and no parameters", self.dialect.lang());
            let error = Diagnostic::error(BAD_MAIN, self.span_from(start), message);
            self.derail(error.label("write `void main()`"));
        }
        let is_sound = !self.is_lost();
        // With a doubtful header, every call and every use of a parameter might look wrong.
        let Some(body) = self.function_body(ty).filter(|_| is_sound) else {
            return Declaration::unreadable(name, name_span);
        };
        self.mark(match ty {
            _ if is_main => Component::Main,
            Type::Void => Component::VoidFunction,
            _ => Component::ValuedFunction,
        });
        let kind = DeclarationKind::Function { parameters, body };
        Declaration { kind, name, ty, name_span, span: self.span_from(start) }
    }

    fn function_name(&mut self) -> (Name, Span) {
        if self.at(Main) {
            return (Main.name().into(), self.bump());
        }
        let name = self.name();
        self.position += usize::from(name.0.is_empty() && self.ahead(1) == LeftParen);
        name
    }

    /// `None` after a prototype.
    fn function_body(&mut self, result: Type) -> Option<Block> {
        if self.at(Semicolon) && self.ahead(1) != LeftBrace && !self.lacks_opening_brace() {
            let message = format!("{} has no prototypes", self.dialect.lang());
            let error = Diagnostic::error(UNEXPECTED, self.span(), message)
                .label("expected the function's body")
                .help("define each function before its first use");
            self.derail(error);
            self.position += usize::from(self.family != Family::Ql);
            return None;
        }
        let opening = self.open_brace()?;
        let outer = std::mem::replace(&mut self.result, result);
        self.recovery.functions += 1;
        let body = self.body(opening);
        self.recovery.functions -= 1;
        self.result = outer;
        Some(body)
    }

    /// parameters = [parameter {"," parameter}]
    /// parameters = [parameter {"," parameter} | "void"]       in C1
    /// parameters = {parameter ";"}                            in QL
    fn parameters(&mut self) -> Vec<Parameter> {
        let mut parameters = Vec::new();
        if self.at(Void) && matches!(self.ahead(1), RightParen | LeftBrace) {
            let span = self.bump();
            if self.family != Family::C1 {
                self.lacks(span, "`(void)`; write `()`", Some("--lang c1"));
            }
        } else if self.family == Family::Ql {
            while self.starts_parameter() {
                parameters.push(self.parameter());
                self.end_formal();
            }
        } else if self.starts_parameter() {
            parameters.push(self.parameter());
            while self.eat(Comma) {
                parameters.push(self.parameter());
            }
        }
        parameters
    }

    fn starts_parameter(&self) -> bool {
        self.kind().is_type() || matches!(self.kind(), Const | Ident)
    }

    /// The `;` after one of QL's formals.
    fn end_formal(&mut self) {
        match self.kind() {
            Semicolon => {}
            RightParen => {
                return self.sloppy(self.after_last(), "the last formal lacks its `;`", "add `;`");
            }
            Comma => self.object(self.unexpected("`;`").help("each formal ends with `;`")),
            _ => return self.expected("`;`"),
        }
        self.bump();
    }

    /// parameter = type NAME                       in extended C0
    /// parameter = ["const"] type NAME             in basic C0
    /// parameter = type NAME ["[" "]"]             in C1
    /// parameter = type NAME ["[" "]" | "(" ")"]   in QL
    fn parameter(&mut self) -> Parameter {
        let start = self.span();
        let is_const = self.eat(Const);
        if is_const && self.family != Family::Basic {
            self.lacks(start, "`const` parameters", Some("--lang c0-base"));
        }
        let ty = self.value_type();
        let (name, span) = self.name();
        let kind = match self.kind() {
            LeftBracket => ParameterKind::Array,
            LeftParen => ParameterKind::Function,
            _ if is_const => ParameterKind::Const,
            _ => ParameterKind::Variable,
        };
        match (kind, self.family) {
            (ParameterKind::Array, Family::Extended | Family::Basic) => {
                self.derail(self.lack(span, "array parameters", Some("--lang c1")));
            }
            (ParameterKind::Function, family) if family != Family::Ql => {
                self.derail(self.lack(span, "function parameters", Some("--lang ql")));
            }
            _ => {}
        }
        if matches!(self.kind(), LeftBracket | LeftParen) {
            self.enclosed(self.kind(), |_| ());
        }
        Parameter { kind, name, ty, span }
    }
}
