//! Constants and variables.

use c0artifacts::ast::{Declaration, DeclarationKind, Expr, ExprKind, Storage, Type};
use c0artifacts::tokens::TokenKind::*;
use c0core::{Feature, Span};

use super::Parser;

impl Parser<'_> {
    pub fn starts_declaration(&self) -> bool {
        match self.kind() {
            Ident => self.starts_typeless_declaration(),
            kind => matches!(kind, Const | Static) || kind.is_type(),
        }
    }

    /// A run of definitions, or one function.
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

    /// definition = ["const" | "static"] type declarator «name-lists: {"," declarator}» ";"
    fn definition(&mut self, out: &mut Vec<Declaration>) {
        let (first_token, first, start) = (self.position, out.len(), self.span());
        let storage = self.storage();
        let ty = self.value_type();
        loop {
            out.push(self.inside(|parser| parser.declarator(start, storage, ty)));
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

    fn storage(&mut self) -> Storage {
        let (storage, feature) = match self.kind() {
            Const => (Storage::Const, Feature::Const),
            Static => (Storage::Static, Feature::Static),
            _ => return Storage::Variable,
        };
        self.keyword_of(feature);
        storage
    }

    /// declarator = NAME «arrays: {"[" size "]"}» «initializers: ["=" value]»
    ///
    /// A constant always has the `"=" value`, and sizes only with `const-arrays`.
    fn declarator(&mut self, start: Span, storage: Storage, ty: Type) -> Declaration {
        let (name, name_span) = self.name();
        let is_const = storage == Storage::Const;
        if is_const {
            self.check_constant_array();
        }
        let sizes = self.sizes(0);
        let value = match is_const {
            true => self.constant_value(ty),
            false => self.at(Assign).then(|| self.initializer(sizes.len())),
        };
        let literal = |size: &Expr| if let ExprKind::Int { value } = size.kind { value } else { 1 };
        let kind = match storage {
            Storage::Const if sizes.is_empty() => DeclarationKind::Const { value },
            Storage::Variable if sizes.is_empty() || !self.has(Feature::ConstantExpressions) => {
                DeclarationKind::Variable { dimensions: sizes.iter().map(literal).collect(), value }
            }
            _ => DeclarationKind::Object { storage, sizes: sizes.into(), value },
        };
        Declaration { kind, name, ty, name_span, span: self.span_from(start) }
    }

    /// size = INTEGER «constant-expressions: | expression»
    ///
    /// So many pairs of brackets stand `before` these.
    pub fn sizes(&mut self, before: usize) -> Vec<Expr> {
        let size = if self.has(Feature::ConstantExpressions) {
            Self::expression
        } else {
            Self::unsigned_integer
        };
        let mut sizes = Vec::new();
        self.brackets(before, |parser| sizes.push(parser.sound(size)));
        sizes
    }
}
