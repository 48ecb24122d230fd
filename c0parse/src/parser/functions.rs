//! Function definitions.

use c0artifacts::ast::{Block, Declaration, DeclarationKind, Parameter, ParameterKind, Type};
use c0artifacts::tokens::TokenKind::*;
use c0core::{Diagnostic, Family, Name, Span};

use super::Parser;
use crate::codes::{BAD_MAIN, UNEXPECTED};
use crate::components::Component;
use crate::recovery::LOOKAHEAD;

impl Parser<'_> {
    /// Whether a function starts here, even one with a wrong header.
    pub fn starts_function(&self) -> bool {
        match [self.kind(), self.ahead(1), self.ahead(2)] {
            [first, ..] if !first.is_type() && !matches!(first, Ident | Main) => false,
            [_, Ident, Semicolon | Comma | Assign | LeftBracket] => false,
            [first, Ident | Main, LeftParen] if first.is_type() => {
                !self.starts_expression(self.position + 3) || self.header_ends_ahead()
            }
            [first, Ident | Main, LeftBrace] if first.is_type() => {
                !self.is_stray_brace(self.position + 2)
            }
            // A variable that lacks its `;`, before a function.
            [_, Ident, next] if next.is_type() && self.ahead(4) == LeftParen => false,
            _ => self.header_ends_ahead(),
        }
    }

    /// Whether a `{` follows what could be the rest of a header, with a parenthesis in it.
    #[cold]
    fn header_ends_ahead(&self) -> bool {
        let mut has_parenthesis = false;
        for position in self.position + 1..self.position + LOOKAHEAD {
            match self.kind_at(position) {
                LeftBrace => return has_parenthesis,
                LeftParen | RightParen => has_parenthesis = true,
                Semicolon
                    if self.family == Family::Ql && self.kind_at(position - 1) != RightParen => {}
                Semicolon | RightBrace | If | While | For | Switch | Else | Do | End => break,
                _ if self.starts_line(position) && !has_parenthesis => break,
                _ => {}
            }
        }
        false
    }

    /// function = type NAME "(" parameters ")" body
    /// main     = "void" "main" "(" ")" body               in extended C0
    ///
    /// In QL a `;` follows, as after every declaration.
    pub(super) fn function(&mut self, out: &mut Vec<Declaration>) {
        let start = self.position;
        self.recovery.lost_if = false;
        match self.inside(Self::function_proper) {
            Some(function) => out.push(function),
            None => {
                let is_head =
                    |&position: &usize| !matches!(self.kinds[position], LeftParen | LeftBrace);
                let length = (start..self.position).take_while(is_head).count();
                self.add_stand_ins(start, start + length, out);
            }
        }
        if self.family == Family::Ql {
            self.begin_clause();
            self.semicolon();
        }
    }

    /// `None` if the header is in doubt, as every call and every use of a parameter might then look wrong.
    fn function_proper(&mut self) -> Option<Declaration> {
        let start = self.span();
        let ty = self.type_name();
        let is_main = self.at(Main) && self.has_keyword(Main);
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
        let mut body = self.function_body(ty).filter(|_| is_sound)?;
        self.settle_stand_ins(&parameters, &mut body.declarations);
        self.mark(match ty {
            _ if is_main => Component::Main,
            Type::Void => Component::VoidFunction,
            _ => Component::ValuedFunction,
        });
        let kind = DeclarationKind::Function { parameters, body };
        Some(Declaration { kind, name, ty, name_span, span: self.span_from(start) })
    }

    fn function_name(&mut self) -> (Name, Span) {
        if self.at(Main) && self.has_keyword(Main) {
            return (Main.name().into(), self.bump());
        }
        let name = self.name();
        if name.0.is_empty() {
            self.recovery.lost_name = true;
            self.position += usize::from(self.ahead(1) == LeftParen || self.at(Main));
        }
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
