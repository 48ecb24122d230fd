//! Conditions.

use c0artifacts::ast::{BinaryOp, ExprKind, UnaryOp};
use c0core::Feature;

use super::Generator;
use super::range::Range;
use super::value::{Slot, Value};
use crate::build;

pub const COMPARISONS: [BinaryOp; 6] = {
    use BinaryOp::*;
    [Less, LessEqual, Greater, GreaterEqual, Equal, NotEqual]
};

impl Generator {
    /// What can stand in the parentheses of an `if`.
    pub(super) fn condition(&mut self, depth: u32) -> Value {
        let inner = depth.saturating_sub(1);
        match self.dice.count(0, 11) {
            0..=2 if self.has_logic() && depth > 0 => {
                let op = self.dice.pick(&[BinaryOp::And, BinaryOp::Or]);
                let side = if op == BinaryOp::And { Self::conjunct } else { Self::condition };
                side(self, inner).test(op, side(self, inner))
            }
            3 if self.has(Feature::Logic) && depth > 0 => {
                let operand = if self.has(Feature::FlatConditions) {
                    self.number()
                } else {
                    self.condition(inner)
                };
                Slot::int(Range::new(0, 1)).read(build::unary(UnaryOp::Not, operand.expr))
            }
            // Where a condition is an operand too, it must be an int.
            4 if self.has(Feature::BareCondition) => {
                let is_floating = !self.has(Feature::ComparisonValues) && self.wants_floating();
                if is_floating { self.floating(inner) } else { self.number() }
            }
            5 if self.has(Feature::ChainedComparisons) => {
                let (left, op) = (
                    self.comparison(inner),
                    self.dice.pick(&[BinaryOp::Equal, BinaryOp::NotEqual]),
                );
                left.test(op, self.integer_in(Range::new(0, 1), 0))
            }
            _ => self.comparison(inner),
        }
    }

    /// A condition that can stand beside `&&`, where a `||` would need parentheses.
    pub(super) fn conjunct(&mut self, depth: u32) -> Value {
        let condition = self.condition(depth);
        match condition.expr.kind {
            ExprKind::Binary { op: BinaryOp::Or, .. } if self.has(Feature::FlatConditions) => {
                self.comparison(0)
            }
            _ => condition,
        }
    }

    /// An `int` that is often 0.
    fn number(&mut self) -> Value {
        let value = self.any_remainder();
        self.as_int(value)
    }

    fn comparison(&mut self, depth: u32) -> Value {
        let op = self.dice.pick(&COMPARISONS);
        if self.wants_floating() {
            let right = if self.dice.percent(75) { self.floating(depth) } else { self.integer(0) };
            return self.floating(depth).test(op, self.as_int(right));
        }
        let left = self.integer(depth);
        let right = match self.dice.percent(50) {
            true => self.constant_in(left.range).into(),
            false => self.integer(depth),
        };
        self.as_int(left).test(op, self.as_int(right))
    }
}
