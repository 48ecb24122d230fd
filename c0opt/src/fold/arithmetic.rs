//! Identities of wrapping integer arithmetic. Constants go to the right.

use c0artifacts::quads::Type;
use c0core::rewrite;

use super::Cursor;
use crate::ssa::Binary::{self, *};
use crate::ssa::{Kind, Value};

impl Cursor<'_> {
    pub(super) fn fold_binary(&mut self, op: Binary, a: Value, b: Value) -> Option<Value> {
        match (self.body[a].kind, self.body[b].kind) {
            (Kind::Int(a), Kind::Int(b)) => op.apply(a, b).map(|number| self.int(number)),
            (Kind::Address(object, offset), Kind::Int(more)) if op == Add => Some(
                self.body.constant(Kind::Address(object, offset.wrapping_add(more)), Type::Int),
            ),
            (Kind::Address(first, a), Kind::Address(second, b))
                if op == Subtract && first == second =>
            {
                Some(rewrite!("distance of addresses", self.int(a.wrapping_sub(b))))
            }
            (_, Kind::Int(number)) => self.fold_by_constant(op, a, number),
            (Kind::Int(_), _) if op.commutes() => Some(self.binary(op, b, a)),
            (Kind::Address(..), right) if op == Add && !right.is_constant() => {
                Some(self.binary(op, b, a))
            }
            _ => match op {
                Add => self.fold_sum(a, b).or_else(|| self.fold_sum(b, a)),
                Subtract => self.fold_difference(a, b),
                Multiply => self.fold_product(a, b).or_else(|| self.fold_product(b, a)),
                And | Or if a == b => rewrite!("x & x, x | x", Some(a)),
                Xor if a == b => rewrite!("x ^ x", Some(self.int(0))),
                _ => None,
            },
        }
    }

    fn fold_by_constant(&mut self, op: Binary, a: Value, number: i32) -> Option<Value> {
        match (op, number) {
            (Add | Subtract | Or | Xor | ShiftLeft | ShiftRight | ShiftRightUnsigned, 0)
            | (Multiply | Divide, 1)
            | (And, -1) => return rewrite!("neutral constant", Some(a)),
            (Multiply | And | MultiplyHigh | MultiplyHighUnsigned, 0) | (Remainder, 1 | -1) => {
                return rewrite!("constant that gives 0", Some(self.int(0)));
            }
            (Multiply | Divide, -1) => return rewrite!("by -1", Some(self.negate(a))),
            (Subtract, _) => return Some(self.binary_by(Add, a, number.wrapping_neg())),
            _ => {}
        }
        if let Some((inner, first)) = self.body.as_binary_by(a, op)
            && let Some(both) = combine(op, first, number)
        {
            return rewrite!("two constants", Some(self.binary_by(op, inner, both)));
        }
        match op {
            Add => {
                let (minuend, subtrahend) = self.body.as_binary(a, Subtract)?;
                let sum = self.int(self.body.as_int(minuend)?.wrapping_add(number));
                rewrite!("c - x + d", Some(self.binary(Subtract, sum, subtrahend)))
            }
            Multiply => {
                let (_, divisor) = self.body.as_binary(a, Divide)?;
                (self.body.as_int(divisor)? == number).then(|| self.fold_rounding(a, divisor))?
            }
            _ => None,
        }
    }

    fn fold_sum(&mut self, a: Value, b: Value) -> Option<Value> {
        let (minuend, subtrahend) = self.body.as_binary(a, Subtract)?;
        if subtrahend == b {
            return rewrite!("x - y + y", Some(minuend));
        }
        (self.body.as_int(minuend) == Some(0))
            .then(|| rewrite!("-x + y", self.binary(Subtract, b, subtrahend)))
    }

    fn fold_difference(&mut self, a: Value, b: Value) -> Option<Value> {
        if let Some(difference) = self.body.difference(a, b) {
            return rewrite!("(x + c) - (x + d)", Some(self.int(difference)));
        }
        if let Some(rest) = self.other_addend(a, b) {
            return rewrite!("x + y - y", Some(rest));
        }
        if let Some(rest) = self.other_addend(b, a) {
            return rewrite!("x - (x + y)", Some(self.negate(rest)));
        }
        let (minuend, subtrahend) = self.body.as_binary(b, Subtract)?;
        if minuend == a {
            return rewrite!("x - (x - y)", Some(subtrahend));
        }
        if self.body.as_int(minuend) == Some(0) {
            return rewrite!("x - -y", Some(self.binary(Add, a, subtrahend)));
        }
        if self.body.as_int(a) == Some(0) {
            return rewrite!("-(x - y)", Some(self.binary(Subtract, subtrahend, minuend)));
        }
        // As in `x + y - y / n * n`.
        let rest = self.other_addend(a, minuend)?;
        rewrite!("x + y - (y - z)", Some(self.binary(Add, rest, subtrahend)))
    }

    /// `x`, if `sum` is `x + addend`.
    fn other_addend(&self, sum: Value, addend: Value) -> Option<Value> {
        let (left, right) = self.body.as_binary(sum, Add)?;
        (right == addend).then_some(left).or((left == addend).then_some(right))
    }

    fn fold_product(&mut self, a: Value, b: Value) -> Option<Value> {
        self.fold_rounding(a, b).or_else(|| {
            let bits = self.body.as_shifted_one(b)?;
            rewrite!("x * (1 << n)", Some(self.binary(ShiftLeft, a, bits)))
        })
    }

    /// `x / b * b` is `x - x % b`: the languages have no other way to write a remainder.
    fn fold_rounding(&mut self, a: Value, b: Value) -> Option<Value> {
        let (dividend, _) = self.body.as_binary(a, Divide).filter(|&(_, divisor)| divisor == b)?;
        let remainder = self.binary(Remainder, dividend, b);
        rewrite!("x / y * y", Some(self.binary(Subtract, dividend, remainder)))
    }
}

/// `c`, such that `x op first op second` is `x op c`.
fn combine(op: Binary, first: i32, second: i32) -> Option<i32> {
    match op {
        Add | Multiply | And | Or | Xor => op.apply(first, second),
        ShiftLeft | ShiftRight | ShiftRightUnsigned => {
            Some((first & 31) + (second & 31)).filter(|&bits| bits < 32)
        }
        Remainder if first == second => Some(first),
        _ => None,
    }
}
