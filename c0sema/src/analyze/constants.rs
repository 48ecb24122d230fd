//! Constant expressions, which are worked out here and stand in the tree as literals.

use c0artifacts::ast;
use c0artifacts::quads::evaluate::Number;
use c0artifacts::tree::evaluate::{self, holds};
use c0artifacts::tree::{BinaryOp, Element, Expr, ExprKind, SymbolId, SymbolKind, Type};
use c0core::{Diagnostic, Span};

use super::Analyzer;
use super::conversions::Destination;
use crate::codes;

/// A constant's elements by rising index, of which the rest are 0; `None` if they are not known
/// before the program runs. A scalar has the one index 0.
pub type Constant = Option<Vec<(u32, Number)>>;

/// The part of an expression that keeps it from being constant, and why.
type Obstacle = (Span, &'static str);

impl Analyzer {
    /// The literal that a value comes to. `what` names it in the error, if it comes to none.
    pub(super) fn folded(&mut self, value: Expr, what: &str) -> Option<Expr> {
        match self.fold(&value) {
            Ok(number) => Some(Expr::literal(number, value.ty, value.span)),
            Err((span, why)) => {
                let message = format!("{what} must be a constant expression");
                self.fail(Diagnostic::error(codes::NOT_CONSTANT, span, message).label(why))
            }
        }
    }

    /// The value of a local constant. As in C, one that is computed while running will do.
    pub(super) fn folded_if_possible(&mut self, value: Expr) -> Expr {
        match self.fold(&value) {
            Ok(number) => return Expr::literal(number, value.ty, value.span),
            Err((span, why)) => {
                let message = "a constant's value should be a constant expression".to_owned();
                self.report(
                    self.sloppy(self.rules.sloppy, codes::NOT_CONSTANT, span, message).label(why),
                );
            }
        }
        value
    }

    /// One size of an array. One from 2147483648 up has wrapped: it is too large, not negative.
    pub(super) fn size(&mut self, written: &ast::Expr) -> Option<u32> {
        if let ast::ExprKind::Int { value } = written.kind {
            return Some(value.cast_unsigned());
        }
        let value = self.value(written)?;
        let value = self.fit(value, Type::Int, Destination::Subscript);
        match self.folded(value, "an array's size")?.kind {
            ExprKind::Int { value: ..0 } => self.fail(Diagnostic::error(
                codes::EMPTY_ARRAY,
                written.span,
                "this size is negative",
            )),
            ExprKind::Int { value } => Some(value.cast_unsigned()),
            _ => None,
        }
    }

    pub(super) fn note_constant<'a>(
        &mut self,
        id: SymbolId,
        values: impl IntoIterator<Item = (u32, &'a Expr)>,
    ) {
        let known = values.into_iter().map(|(index, value)| Some((index, self.fold(value).ok()?)));
        let known = known.collect();
        self.constants.insert(id, known);
    }

    pub(super) fn folded_elements(
        &mut self,
        elements: Vec<Element>,
        what: &str,
    ) -> Option<Vec<Element>> {
        let fold =
            |Element { index, value, .. }| Some(Element::new(index, self.folded(value, what)?));
        elements.into_iter().map(fold).collect()
    }

    fn fold(&self, expr: &Expr) -> Result<Number, Obstacle> {
        let faulty = (expr.span, "this has no value");
        match &expr.kind {
            &ExprKind::Int { value } => Ok(Number::Int(value)),
            ExprKind::Real { value } => {
                evaluate::convert(Number::Double(value.get()), expr.ty).ok_or(faulty)
            }
            &ExprKind::Name { symbol } => self.element_of(symbol, &[], expr),
            ExprKind::Index { symbol, indices, .. } => self.element_of(*symbol, indices, expr),
            ExprKind::Negate { operand }
            | ExprKind::Not { operand }
            | ExprKind::Convert { operand } => {
                evaluate::unary(expr, self.fold(operand)?).ok_or(faulty)
            }
            ExprKind::Binary { op, left, right } => match self.fold(left)? {
                left if op.is_logical() && holds(left) == (*op == BinaryOp::Or) => {
                    Ok(Number::Int(holds(left).into()))
                }
                left => evaluate::binary(*op, left, self.fold(right)?)
                    .ok_or((expr.span, "this divides by 0")),
            },
            _ => Err((expr.span, "this is known only when the program runs")),
        }
    }

    fn element_of(&self, id: SymbolId, indices: &[Expr], whole: &Expr) -> Result<Number, Obstacle> {
        let known = self.constants.get(&id).and_then(Option::as_ref);
        let known = known.ok_or((whole.span, "this is no constant with a known value"))?;
        let mut position = 0_u64;
        if let SymbolKind::Array { dimensions } = &self.symbol(id).kind {
            for (index, &size) in indices.iter().zip(dimensions) {
                position = match self.fold(index)? {
                    Number::Int(at @ 0..) if at.cast_unsigned() < size => {
                        position.saturating_mul(size.into()).saturating_add(at as u64)
                    }
                    _ => return Err((index.span, "this is out of range")),
                };
            }
        }
        let found = known.binary_search_by_key(&position, |&(index, _)| index.into());
        let zero = || evaluate::convert(Number::Int(0), whole.ty).unwrap_or(Number::Int(0));
        Ok(found.map_or_else(|_| zero(), |at| known[at].1))
    }
}
