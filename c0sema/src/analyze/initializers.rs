//! The values that declarations give to constants, variables and arrays.

use c0artifacts::ast;
use c0artifacts::tree::{Expr, ExprKind, SymbolId, Type};
use c0core::Diagnostic;

use super::{Analyzer, counted};
use crate::codes;

impl Analyzer {
    pub(super) fn scalar_initializer(&mut self, id: SymbolId, written: &ast::Expr) -> Option<Expr> {
        if matches!(written.kind, ast::ExprKind::List { .. }) {
            return self.wrong_shape(id, written, "one value".to_owned(), "a list");
        }
        let value = self.value(written)?;
        match self.symbol(id).ty {
            Type::Void => None,
            // Even the dialects that only warn of mixing are exact here.
            _ if self.rules.mixing.is_some() => self.exactly_typed(id, value),
            ty => Some(value.converted(ty)),
        }
    }

    /// The literals of a nested list, row by row.
    pub(super) fn array_initializer(
        &mut self,
        id: SymbolId,
        dimensions: &[u32],
        written: &ast::Expr,
    ) -> Option<Vec<Expr>> {
        let mut values = Vec::new();
        self.flatten(id, dimensions, written, &mut values)?;
        Some(values)
    }

    fn flatten(
        &mut self,
        id: SymbolId,
        dimensions: &[u32],
        written: &ast::Expr,
        values: &mut Vec<Expr>,
    ) -> Option<()> {
        let list_of = |size: u32| format!("a list of {}", counted(size as usize, "item"));
        match (dimensions, &written.kind) {
            (_, ast::ExprKind::Error) => None,
            ([], ast::ExprKind::List { .. }) => {
                self.wrong_shape(id, written, "one value".to_owned(), "a list")
            }
            ([], _) => self.element(id, written).map(|value| values.push(value)),
            (&[size, ref inner @ ..], ast::ExprKind::List { items }) => {
                let mut outcome = Some(());
                if items.len() != size as usize && size > 0 {
                    outcome =
                        self.wrong_shape(id, written, list_of(size), &items.len().to_string());
                }
                // A list that is nested too much or too little is one mistake, not one per item.
                let misnested = |item: &&ast::Expr| match item.kind {
                    ast::ExprKind::Error => false,
                    ast::ExprKind::List { .. } => inner.is_empty(),
                    _ => !inner.is_empty(),
                };
                if let Some(item) = items.iter().find(misnested) {
                    return outcome.and_then(|()| self.flatten(id, inner, item, values));
                }
                for item in items {
                    outcome = self.flatten(id, inner, item, values).and(outcome);
                }
                outcome
            }
            (&[size, ..], _) => self.wrong_shape(id, written, list_of(size), "one value"),
        }
    }

    fn element(&mut self, id: SymbolId, written: &ast::Expr) -> Option<Expr> {
        let value = self.value(written)?;
        if !matches!(value.kind, ExprKind::Int { .. } | ExprKind::Real { .. }) {
            return self.impossible(value.span, "an array's initialiser holds only literals");
        }
        self.exactly_typed(id, value)
    }

    fn exactly_typed(&mut self, id: SymbolId, value: Expr) -> Option<Expr> {
        let symbol = self.symbol(id);
        if value.ty == symbol.ty {
            return Some(value);
        }
        let (wanted, found) = (symbol.ty.keyword(), value.ty.keyword());
        let message = "this initial value has the wrong type";
        self.fail(
            Diagnostic::error(codes::INITIALIZER_TYPE, value.span, message)
                .label(format!("expected `{wanted}`, found `{found}`"))
                .related(symbol.span, format!("declared as `{wanted}`"))
                .course('o'),
        )
    }

    #[cold]
    fn wrong_shape<T>(
        &mut self,
        id: SymbolId,
        written: &ast::Expr,
        wanted: String,
        found: &str,
    ) -> Option<T> {
        let symbol = self.symbol(id);
        let message = "this initialiser has the wrong shape";
        self.fail(
            Diagnostic::error(codes::INITIALIZER_SHAPE, written.span, message)
                .label(format!("expected {wanted}, found {found}"))
                .related(symbol.span, "declared here")
                .course('n'),
        )
    }
}
