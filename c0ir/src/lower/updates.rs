//! `+=`, `++` and their kin, whose target is located once, then read and written.

use c0artifacts::quads::{Op, Operand, Type};
use c0artifacts::tree::{self, BinaryOp, Expr, ExprKind};
use c0core::Span;

use super::expressions::{binary_op, is_kept};
use super::{Lowering, UNUSED, value_type};

impl Lowering<'_> {
    /// Gives the target's new value, or if it is `postfix`, its old one.
    pub(super) fn update(
        &mut self,
        op: BinaryOp,
        target: &Expr,
        value: &Expr,
        postfix: bool,
        span: Span,
    ) -> Operand {
        let ty = value_type(target.ty);
        let (place, index) = match &target.kind {
            ExprKind::Index { symbol, indices, checked } => {
                (self.place(*symbol), Some(self.flat_index(*symbol, indices, *checked)))
            }
            _ => (self.value(target), None),
        };
        let held_index = index.map(|index| self.hold(index, Type::Int, target.span));
        let old = match index {
            Some(index) => self.computed((Op::Load, place, index), ty, span),
            None if postfix => self.computed((Op::Copy, place, UNUSED), ty, span),
            None => place,
        };
        let left = self.converted(old, target.ty, value.ty, span);
        let left = self.hold(left, value_type(value.ty), target.span);
        let (right, left) = (self.value(value), self.release(left));
        let mut step = (binary_op(op), left, right);
        if !is_kept(value.ty, target.ty) {
            let exact = self.computed(step, value_type(value.ty), span);
            step = self.conversion(exact, value.ty, target.ty, span);
        }
        let new = match held_index {
            Some(index) => {
                let (new, index) = (self.computed(step, ty, span), self.release(index));
                self.emit(Op::Store, new, index, place, span);
                new
            }
            None => {
                self.emit(step.0, step.1, step.2, place, span);
                self.effects.assignments += 1;
                place
            }
        };
        if postfix { old } else { new }
    }

    fn converted(
        &mut self,
        value: Operand,
        from: tree::Type,
        to: tree::Type,
        span: Span,
    ) -> Operand {
        if is_kept(from, to) {
            return value;
        }
        let step = self.conversion(value, from, to, span);
        self.computed(step, value_type(to), span)
    }

    fn computed(&mut self, (op, a, b): (Op, Operand, Operand), ty: Type, span: Span) -> Operand {
        let result = self.temporary(ty);
        self.emit(op, a, b, result, span);
        result
    }
}
