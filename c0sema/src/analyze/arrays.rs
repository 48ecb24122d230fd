//! Array elements, as values and as targets.

use c0artifacts::ast;
use c0artifacts::tree::{Expr, ExprKind, SymbolId, SymbolKind, Type};
use c0core::{Diagnostic, Feature, Name, Span};

use super::conversions::Destination;
use super::names::Role;
use super::scopes::Meaning;
use super::{Analyzer, collect_all, counted};
use crate::codes;

impl Analyzer {
    /// The array that `name` stands for.
    pub(super) fn resolve_array(&mut self, name: Name, span: Span) -> Option<SymbolId> {
        match self.resolve(name, span, Role::Data)? {
            Meaning::Symbol(id) if self.symbol(id).kind.rank().is_some() => Some(id),
            _ => self.fail(self.misuse(codes::NOT_AN_ARRAY, name, span, "an array")),
        }
    }

    pub(super) fn array_element(
        &mut self,
        name: Name,
        subscripts: &[ast::Expr],
        span: Span,
    ) -> Option<Expr> {
        let array = self.resolve_array(name, span);
        let indices = self.indices(subscripts);
        let symbol = array?;
        if self.symbol(symbol).kind.rank() != Some(subscripts.len()) {
            return self.wrong_subscript_count(symbol, subscripts.len(), span);
        }
        let indices = indices?;
        for (dimension, index) in indices.iter().enumerate() {
            if let Some(value) = signed_literal(index) {
                self.check_range(symbol, dimension, value, index.span);
            }
        }
        let kind =
            ExprKind::Index { symbol, indices, checked: self.has(Feature::CheckedSubscripts) };
        Some(Expr { kind, ty: self.symbol(symbol).ty, span })
    }

    fn indices(&mut self, subscripts: &[ast::Expr]) -> Option<Box<[Expr]>> {
        let indices = collect_all(subscripts.iter().map(|subscript| {
            let index = self.value(subscript)?;
            Some(self.fit(index, Type::Int, Destination::Subscript))
        }));
        indices.map(Vec::into_boxed_slice)
    }

    pub(super) fn is_array(&self, name: Name) -> bool {
        let meaning = self.scopes.find(name).map(|binding| binding.meaning);
        matches!(meaning, Some(Meaning::Symbol(id)) if self.symbol(id).kind.rank().is_some())
    }

    /// An array or a row of one, with its sizes after the first. `Some(None)` if it is neither.
    pub(super) fn whole_or_row(
        &mut self,
        name: Name,
        subscripts: &[ast::Expr],
        span: Span,
    ) -> Option<Option<(Expr, Vec<u32>)>> {
        let (meaning, indices) = (self.resolve(name, span, Role::Data), self.indices(subscripts));
        let (Meaning::Symbol(symbol), indices) = (meaning?, indices?) else { return Some(None) };
        let sizes =
            self.symbol(symbol).kind.row_sizes().and_then(|sizes| sizes.get(indices.len()..));
        let kind = match indices.is_empty() {
            true => ExprKind::Name { symbol },
            false => {
                ExprKind::Row { symbol, indices, checked: self.has(Feature::CheckedSubscripts) }
            }
        };
        Some(sizes.map(|sizes| (Expr { kind, ty: self.symbol(symbol).ty, span }, sizes.to_vec())))
    }

    #[cold]
    fn wrong_subscript_count(&mut self, id: SymbolId, given: usize, span: Span) -> Option<Expr> {
        let array = self.symbol(id);
        let wanted = counted(array.kind.rank().unwrap_or_default(), "subscript");
        let message = format!("`{}` takes {wanted}, not {given}", array.name);
        let error = Diagnostic::error(codes::SUBSCRIPT_COUNT, span, message)
            .related(array.span, "declared here");
        self.fail(match array.kind {
            _ if given == 0 => error.help("a whole array can only be passed to an array parameter"),
            SymbolKind::ArrayParameter if !self.has(Feature::Rows) => {
                error.help("an array parameter is flat, row after row")
            }
            _ => error,
        })
    }

    fn check_range(&mut self, id: SymbolId, dimension: usize, index: i32, span: Span) {
        let array = self.symbol(id);
        let SymbolKind::Array { dimensions } = &array.kind else { return };
        let Some(last) = dimensions[dimension].checked_sub(1) else { return };
        if !u32::try_from(index).is_ok_and(|index| index <= last) {
            let message = format!("the subscript {index} is out of range for `{}`", array.name);
            self.report(
                self.sloppy(self.rules.wild_subscript, codes::SUBSCRIPT_RANGE, span, message)
                    .label(format!("expected 0 to {last}"))
                    .related(array.span, "declared here"),
            );
        }
    }
}

/// The value of `3` or `-3`.
fn signed_literal(index: &Expr) -> Option<i32> {
    match &index.kind {
        &ExprKind::Int { value } => Some(value),
        ExprKind::Negate { operand } => signed_literal(operand).map(i32::wrapping_neg),
        _ => None,
    }
}
