//! Function definitions.

use c0artifacts::ast::{Block, Declaration, DeclarationKind, Parameter, ParameterKind, Type};
use c0artifacts::tokens::TokenKind::*;
use c0core::Family;

use super::Parser;

impl Parser<'_> {
    /// function = type NAME "(" parameters ")" body
    /// main     = "void" "main" "(" ")" body               in extended C0
    ///
    /// In QL a `;` follows, as after every declaration.
    pub fn function(&mut self, out: &mut Vec<Declaration>) {
        let start = self.position;
        self.recovery.lost_if = false;
        match self.inside(Self::function_proper) {
            Some(function) => out.push(function),
            None => self.lost_function(start, out),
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
        let (name, name_span) =
            if is_main { (Main.name().into(), self.bump()) } else { self.function_name() };
        let parameters = self.enclosed(LeftParen, Self::parameters);
        if is_main && (ty != Type::Void || !parameters.is_empty()) {
            self.wrong_main(start);
        }
        let is_sound = !self.is_lost();
        let mut body = self.function_body(ty).filter(|_| is_sound)?;
        self.settle_stand_ins(&parameters, &mut body.declarations);
        let kind = DeclarationKind::Function { parameters, body };
        Some(Declaration { kind, name, ty, name_span, span: self.span_from(start) })
    }

    fn function_body(&mut self, result: Type) -> Option<Block> {
        let opening = self.open_body()?;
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
        self.check_parameter(kind, span);
        if matches!(self.kind(), LeftBracket | LeftParen) {
            self.enclosed(self.kind(), |_| ());
        }
        Parameter { kind, name, ty, span }
    }
}
