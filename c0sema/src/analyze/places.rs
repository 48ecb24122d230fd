//! Variables as values, and what may be assigned.

use c0artifacts::ast;
use c0artifacts::tree::{BinaryOp, Expr, ExprKind, SymbolId, SymbolKind, Type};
use c0core::{Feature, Name, Span};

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
        let (symbol, ty) = (symbol_of(&target), target.ty);
        let value = Box::new(self.fit(value?, ty, Destination::Assignment { target: symbol }));
        Some(Expr { kind: ExprKind::Assign { target, value }, ty, span })
    }

    /// `target += value`, or with no value, `target++` and its kin.
    pub(super) fn update(
        &mut self,
        op: BinaryOp,
        target: &ast::Expr,
        value: Option<&ast::Expr>,
        postfix: bool,
        span: Span,
    ) -> Option<Expr> {
        let (target, value) = (self.target(target), value.map(|value| self.value(value)));
        let target = Box::new(target?);
        let one = Expr { kind: ExprKind::Int { value: 1 }, ty: Type::Int, span };
        let is_step = value.is_none();
        let value = value.unwrap_or(Some(one))?;
        let destination = Destination::Assignment { target: symbol_of(&target) };
        if self.has(Feature::ExactTypes) && !is_step {
            self.check_mixing(&value, target.ty, destination);
        } else if self.has(Feature::Mixing) {
            // As in `c = c + 1`, the result is an `int`.
            self.check_mixing(
                &Expr { ty: Type::Int, kind: ExprKind::Input, span },
                target.ty,
                destination,
            );
        }
        let common = self.operation_type(op, &target, &value)?;
        let (ty, value) = (target.ty, Box::new(value.converted(common)));
        Some(Expr { kind: ExprKind::Update { op, target, value, postfix }, ty, span })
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
            &ast::ExprKind::Index { name, ref indices } => {
                let element = self.array_element(name, indices, span)?;
                match symbol_of(&element) {
                    id if self.constants.contains_key(&id) => {
                        self.not_assignable(name, Meaning::Symbol(id), span)
                    }
                    _ => Some(element),
                }
            }
            ast::ExprKind::Error => None,
            _ => self.impossible(span, "only a variable or an array's element can be stored into"),
        }
    }
}

fn symbol_of(target: &Expr) -> SymbolId {
    match target.kind {
        ExprKind::Name { symbol } | ExprKind::Index { symbol, .. } => symbol,
        _ => unreachable!("a target is a name or an index"),
    }
}
