//! The bitwise operators.

use c0artifacts::ast::{BinaryOp, UnaryOp};

use super::Generator;
use super::range::Range;
use super::value::{Slot, Value};
use crate::build;

impl Generator {
    pub(super) fn bit_operation(&mut self, depth: u32) -> Option<Value> {
        let left = self.integer(depth - 1).expr;
        if self.dice.percent(10) {
            return Some(Slot::INT.read(build::unary(UnaryOp::Complement, left)));
        }
        let (op, right) = self.bit_operand(depth - 1);
        let is_mask = op == BinaryOp::BitAnd && right.range.low >= 0.0;
        let range = if is_mask { Range { low: 0.0, ..right.range } } else { Range::INT };
        Some(Slot::int(range).read(build::binary(left, op, right.expr)))
    }

    /// An operator, and a right operand for it.
    pub(super) fn bit_operand(&mut self, depth: u32) -> (BinaryOp, Value) {
        use BinaryOp::*;
        let op = self.dice.pick(&[BitAnd, BitAnd, BitOr, BitXor, ShiftLeft, ShiftRight]);
        let right = match op {
            ShiftLeft | ShiftRight => self.integer_in(Range::new(0, 31), depth),
            _ if self.dice.percent(40) => ((1 << self.dice.between(1, 17)) - 1).into(),
            _ => self.integer(depth),
        };
        (op, right)
    }
}
