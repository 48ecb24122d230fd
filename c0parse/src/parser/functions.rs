//! Functions.

use c0artifacts::ast::{Block, Declaration, DeclarationKind, Type};
use c0artifacts::tokens::TokenKind::*;
use c0core::{Feature, Name};

use super::Parser;

impl Parser<'_> {
    /// function = type NAME "(" parameters ")" (body «separators: ";"» «prototypes: | ";"»)
    ///
    /// With `bare-functions`, a body may follow the name at once.
    pub fn function(&mut self, out: &mut Vec<Declaration>) {
        let start = self.position;
        self.recovery.lost_if = false;
        match self.inside(Self::function_proper) {
            Some(function) => out.push(function),
            None => self.lost_function(start, out),
        }
        if self.has(Feature::Separators) {
            self.begin_clause();
            self.semicolon();
        }
    }

    /// `None` if the header is in doubt, as every call and every use of a parameter might then look wrong.
    fn function_proper(&mut self) -> Option<Declaration> {
        let start = self.span();
        let ty = self.type_name();
        let is_main = self.at(Main) && self.has(Feature::MainKeyword);
        let (name, name_span) =
            if is_main { (self.main_name(), self.bump()) } else { self.function_name() };
        let parameters = match self.at(LeftBrace) && self.has(Feature::BareFunctions) {
            true => Vec::new(),
            false => self.enclosed(LeftParen, Self::parameters),
        };
        if is_main {
            self.check_main_header(start, ty, &parameters);
        }
        let is_sound = !self.is_lost();
        let kind = if self.at(Semicolon) && self.may_be_prototype() && !is_main {
            self.position += usize::from(!self.has(Feature::Separators));
            is_sound.then_some(DeclarationKind::Prototype { parameters })?
        } else {
            let is_sound = is_sound && self.check_named(&parameters);
            let mut body = self.function_body(ty).filter(|_| is_sound)?;
            self.settle_stand_ins(&parameters, &mut body.declarations);
            DeclarationKind::Function { parameters, body }
        };
        Some(Declaration { kind, name, ty, name_span, span: self.span_from(start) })
    }

    /// Only a global function has one.
    pub(super) fn may_be_prototype(&self) -> bool {
        self.has(Feature::Prototypes) && self.recovery.functions == 0
    }

    pub fn main_name(&self) -> Name {
        self.dialect.spelling(Main.name()).into()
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
}
