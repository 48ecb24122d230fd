//! The parameters of a function.

use c0artifacts::ast::{Parameter, ParameterKind};
use c0artifacts::tokens::TokenKind::*;
use c0core::{Feature, Name};

use super::Parser;

impl Parser<'_> {
    /// parameters = [parameter {"," parameter}] «void-parameters: | "void"»
    /// parameters = «terminated-lists: {parameter ";"}»
    pub(super) fn parameters(&mut self) -> Vec<Parameter> {
        let mut parameters = Vec::new();
        if self.at(Void) && matches!(self.ahead(1), RightParen | LeftBrace) {
            let span = self.bump();
            self.require(Feature::VoidParameters, span, "`(void)`; write `()`");
        } else if !self.starts_parameter() {
            self.check_empty_parameters();
        } else if self.has(Feature::TerminatedLists) {
            while self.starts_parameter() {
                parameters.push(self.parameter());
                self.end_formal();
            }
        } else {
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

    /// parameter = «const-parameters: ["const"]» type NAME
    ///           | «array-parameters: type NAME "[" "]" «rows: {"[" size "]"}»»
    ///           | «function-parameters: type NAME "(" ")"»
    fn parameter(&mut self) -> Parameter {
        let start = self.span();
        let is_const = self.eat(Const);
        if is_const {
            self.require(Feature::ConstParameters, start, "`const` parameters");
        }
        let is_function = self.ahead(2) == LeftParen && self.has(Feature::FunctionParameters);
        let ty = if is_function { self.type_name() } else { self.value_type() };
        let is_unnamed = !self.at(Ident) && self.may_be_prototype();
        let (name, span) =
            if is_unnamed { (Name::default(), self.after_last()) } else { self.name() };
        let mut kind = match self.kind() {
            LeftBracket => ParameterKind::Array,
            LeftParen => ParameterKind::Function,
            _ if is_const => ParameterKind::Const,
            _ => ParameterKind::Variable,
        };
        self.check_parameter(kind, is_const, span);
        if matches!(self.kind(), LeftBracket | LeftParen) {
            self.enclosed(self.kind(), |_| ());
        }
        if kind == ParameterKind::Array && self.at(LeftBracket) && self.check_rows() {
            kind = ParameterKind::Rows { sizes: self.sizes(1).into() };
        }
        Parameter { kind, name, ty, span }
    }
}
