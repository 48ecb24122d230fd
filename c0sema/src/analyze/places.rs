//! Variables as values, and what may be assigned.

use c0artifacts::ast;
use c0artifacts::tree::{Expr, ExprKind, SymbolId, SymbolKind};
use c0core::{Name, Span};

use super::Analyzer;
use super::conversions::Destination;
use super::names::Role;
use super::scopes::Meaning;

impl Analyzer {
    /// A name that is used as a value.
    pub(super) fn variable(&mut self, name: Name, span: Span) -> Option<Expr> {
        match self.resolve(name, span, Role::Data)? {
            Meaning::Symbol(id) if self.symbol(id).kind.is_scalar() => Some(self.name(id, span)),
            meaning => self.not_a_value(name, meaning, span),
        }
    }

    pub(super) fn name(&self, symbol: SymbolId, span: Span) -> Expr {
        Expr { kind: ExprKind::Name { symbol }, ty: self.symbol(symbol).ty, span }
    }

    pub(super) fn assignment(
        &mut self,
        target: &ast::Expr,
        value: &ast::Expr,
        span: Span,
    ) -> Option<Expr> {
        let (target, value) = (self.target(target), self.value(value));
        let target = Box::new(target?);
        let (ExprKind::Name { symbol } | ExprKind::Index { symbol, .. }) = target.kind else {
            unreachable!("a target is a name or an index");
        };
        let ty = target.ty;
        let value = Box::new(self.fit(value?, ty, Destination::Assignment { target: symbol }));
        Some(Expr { kind: ExprKind::Assign { target, value }, ty, span })
    }

    /// What an assignment or an input statement stores into.
    pub(super) fn target(&mut self, written: &ast::Expr) -> Option<Expr> {
        let span = written.span;
        match &written.kind {
            &ast::ExprKind::Name { name } => match self.resolve(name, span, Role::Data)? {
                Meaning::Symbol(id) if matches!(self.symbol(id).kind, SymbolKind::Variable) => {
                    Some(self.name(id, span))
                }
                meaning => self.not_assignable(name, meaning, span),
            },
            ast::ExprKind::Index { name, indices } => self.array_element(*name, indices, span),
            ast::ExprKind::Error => None,
            _ => self.impossible(span, "only a variable or an array's element can be stored into"),
        }
    }
}
