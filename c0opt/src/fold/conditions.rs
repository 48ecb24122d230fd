//! Identities of integer comparisons and selections.

use c0core::rewrite;

use super::Cursor;
use crate::ssa::{Binary, Kind, Test, Value};

/// A value that is tested against 0, or its opposite.
#[derive(Clone, Copy)]
pub struct Condition {
    pub value: Value,
    pub inverted: bool,
}

impl Cursor<'_> {
    pub(super) fn fold_test(&mut self, test: Test, a: Value, b: Value) -> Option<Value> {
        let is_equality = matches!(test, Test::Equal | Test::NotEqual);
        match (self.body[a].kind, self.body[b].kind) {
            _ if a == b => rewrite!("x against x", Some(self.int(test.holds(0, 0).into()))),
            (Kind::Int(a), Kind::Int(b)) => Some(self.int(test.holds(a, b).into())),
            (Kind::Address(first, a), Kind::Address(second, b))
                if is_equality && first == second =>
            {
                rewrite!("equality of addresses", Some(self.int(test.holds(a, b).into())))
            }
            (Kind::Int(_), _) if is_equality => Some(self.test(test, b, a)),
            (_, Kind::Int(number)) if test == Test::LessEqual && number < i32::MAX => {
                rewrite!("x <= c", Some(self.test_by(Test::Less, a, number + 1)))
            }
            (_, Kind::Int(0)) if test == Test::Below => rewrite!("below 0", Some(self.int(0))),
            (_, Kind::Int(number)) if is_equality => self.fold_equality(test, a, number),
            _ if is_equality => {
                self.fold_common_part(test, a, b).or_else(|| self.fold_common_part(test, b, a))
            }
            _ => None,
        }
    }

    fn fold_equality(&mut self, test: Test, a: Value, number: i32) -> Option<Value> {
        if let Kind::Compare(_) = self.body[a].kind {
            return match (test.holds(0, number), test.holds(1, number)) {
                (false, true) => rewrite!("test that holds", Some(a)),
                (true, false) => {
                    let (inner, left, right) = self.body.as_int_test(a)?;
                    rewrite!(
                        "test that fails",
                        Some(self.compare(inner.comparison()?.negated(), left, right))
                    )
                }
                (always, _) => {
                    rewrite!("test against neither 0 nor 1", Some(self.int(always.into())))
                }
            };
        }
        if let Some((dividend, divisor @ 2..)) = self.body.as_binary_by(a, Binary::Remainder)
            && divisor.count_ones() == 1
            && (0..divisor).contains(&number)
        {
            // Only a positive dividend leaves a positive remainder.
            let sign = if number == 0 { 0 } else { i32::MIN };
            let bits = self.binary_by(Binary::And, dividend, sign | (divisor - 1));
            return rewrite!("x % 2^n == c", Some(self.test_by(test, bits, number)));
        }
        // A single bit is set if it is not clear, and a test against 0 needs no constant.
        let (masked, mask) = self.body.as_binary_by(a, Binary::And)?;
        if let (0, 1, Some((wide, bits @ 0..16))) =
            (number, mask, self.body.as_binary_by(masked, Binary::ShiftRight))
        {
            let bit = self.binary_by(Binary::And, wide, 1 << bits);
            return rewrite!("x >> n & 1 == 0", Some(self.test_by(test, bit, 0)));
        }
        let opposite = if test == Test::Equal { Test::NotEqual } else { Test::Equal };
        (mask == number && mask.count_ones() == 1)
            .then(|| rewrite!("x & bit == bit", self.test_by(opposite, a, 0)))
    }

    fn fold_common_part(&mut self, test: Test, a: Value, b: Value) -> Option<Value> {
        if let Some(difference) = self.body.difference(a, b) {
            return rewrite!("x + c == x + d", Some(self.int(test.holds(difference, 0).into())));
        }
        let (minuend, subtrahend) = self.body.as_binary(a, Binary::Subtract)?;
        (minuend == b).then(|| rewrite!("x - y == x", self.test_by(test, subtrahend, 0)))
    }

    pub(super) fn fold_select(&mut self, condition: Value, yes: Value, no: Value) -> Option<Value> {
        if let Some(number) = self.body.as_int(condition) {
            return rewrite!("select by a constant", Some(if number == 0 { no } else { yes }));
        }
        if yes == no {
            return rewrite!("select among equals", Some(yes));
        }
        if let Some((Test::Less | Test::Below, ..)) = self.body.as_int_test(condition)
            && let Some(step @ (1 | -1)) = self.body.difference(yes, no)
        {
            return rewrite!("select x + 1 or x", Some(self.add_multiple(no, condition, step)));
        }
        if let (Some((Test::Equal, a, b)), Some(0), Some(1))
        | (Some((Test::Equal, a, b)), Some(1), Some(0)) =
            (self.body.as_int_test(condition), self.body.as_int(yes), self.body.as_int(no))
        {
            let test = if self.body.as_int(yes) == Some(1) { Test::Equal } else { Test::NotEqual };
            return rewrite!("select 0 or 1", Some(self.test(test, a, b)));
        }
        let plain = self.condition(condition);
        let (yes, no) = if plain.inverted { (no, yes) } else { (yes, no) };
        (plain.value != condition)
            .then(|| rewrite!("select by a plainer test", self.select(plain.value, yes, no)))
    }

    /// The one form in which a test of `value` against 0 is written, so that equal tests are seen
    /// to be equal: a comparison, and on integers only `<`, `==` or unsigned `<`, with any constant
    /// on the right.
    pub fn condition(&mut self, value: Value) -> Condition {
        let opposite = match self.body.as_int_test(value) {
            Some((Test::Equal, inner, zero))
                if self.body.as_int(zero) == Some(0)
                    && matches!(self.body[inner].kind, Kind::Compare(_)) =>
            {
                inner
            }
            Some((Test::NotEqual, a, b)) => self.test(Test::Equal, a, b),
            Some((Test::LessEqual, a, b)) => self.test(Test::Less, b, a),
            Some((Test::Less, a, b)) if self.body.as_int(a).is_some_and(|low| low < i32::MAX) => {
                self.test(Test::LessEqual, b, a)
            }
            _ if matches!(self.body[value].kind, Kind::Compare(_) | Kind::Int(_)) => {
                return Condition { value, inverted: false };
            }
            _ => self.test_by(Test::Equal, value, 0),
        };
        let plain = self.condition(opposite);
        Condition { inverted: !plain.inverted, ..plain }
    }
}
