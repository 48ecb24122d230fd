//! Conditions, as jumps: `&&` and `||` never compute a value that they only need to branch on.

use c0artifacts::quads::{Comparison, Label, Op, Operand};
use c0artifacts::tree::{BinaryOp, Expr, ExprKind};

use super::{Lowering, UNUSED, value_type};

pub(super) fn comparison(op: BinaryOp) -> Option<Comparison> {
    match op {
        BinaryOp::Less => Some(Comparison::Less),
        BinaryOp::LessEqual => Some(Comparison::LessEqual),
        BinaryOp::Greater => Some(Comparison::Greater),
        BinaryOp::GreaterEqual => Some(Comparison::GreaterEqual),
        BinaryOp::Equal => Some(Comparison::Equal),
        BinaryOp::NotEqual => Some(Comparison::NotEqual),
        _ => None,
    }
}

impl Lowering<'_> {
    /// Jumps to `target` if the truth of `condition` is `wanted`, and otherwise goes on.
    pub(super) fn jump_if(&mut self, condition: &Expr, wanted: bool, target: Label) {
        match &condition.kind {
            ExprKind::Not { operand } => self.jump_if(operand, !wanted, target),
            ExprKind::Binary { op, left, right } if op.is_logical() => {
                // The value of the left side that settles the whole.
                let decisive = *op == BinaryOp::Or;
                let settled = if decisive == wanted { target } else { self.new_label() };
                self.jump_if(left, decisive, settled);
                self.jump_if(right, wanted, target);
                if settled != target {
                    self.place_label(settled, condition.span);
                }
            }
            ExprKind::Binary { op, left, right } if let Some(test) = comparison(*op) => {
                let (a, b) = self.operands(left, right);
                let ordered_floats = left.ty.is_floating()
                    && !matches!(test, Comparison::Equal | Comparison::NotEqual);
                if !wanted && ordered_floats {
                    // With a NaN, `a < b` and `a >= b` are both false, so the test cannot be turned round.
                    let holds = self.new_label();
                    self.emit(test.jump_op(), a, b, Operand::Label(holds), condition.span);
                    self.jump(target, condition.span);
                    self.place_label(holds, condition.span);
                } else {
                    let test = if wanted { test } else { test.negated() };
                    self.emit(test.jump_op(), a, b, Operand::Label(target), condition.span);
                }
            }
            _ => {
                let (value, zero) =
                    (self.value(condition), Operand::zero(value_type(condition.ty)));
                let op = if wanted { Op::JumpNotEqual } else { Op::JumpEqual };
                self.emit(op, value, zero, Operand::Label(target), condition.span);
            }
        }
    }

    /// Sets `result` to 1 or 0.
    pub(super) fn truth_value(&mut self, condition: &Expr, result: Operand) {
        let (fails, end, span) = (self.new_label(), self.new_label(), condition.span);
        self.jump_if(condition, false, fails);
        self.emit(Op::Copy, Operand::Int(1), UNUSED, result, span);
        self.jump(end, span);
        self.place_label(fails, span);
        self.emit(Op::Copy, Operand::Int(0), UNUSED, result, span);
        self.place_label(end, span);
    }
}
