//! Sets of integers between two bounds, and arithmetic on them. A result that only may wrap is `FULL`.

use c0artifacts::quads::Comparison;

use crate::ssa::{Binary, Test};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Interval {
    pub low: i32,
    pub high: i32,
}

impl Interval {
    pub const FULL: Interval = Interval { low: i32::MIN, high: i32::MAX };
    /// The only form of the empty set: a value that is never computed.
    pub const EMPTY: Interval = Interval { low: i32::MAX, high: i32::MIN };
    pub const BYTE: Interval = Interval { low: 0, high: 255 };
    pub const BOOLEAN: Interval = Interval { low: 0, high: 1 };

    pub fn exactly(number: i32) -> Interval {
        Interval { low: number, high: number }
    }

    /// The integers from `low` to `high`, after wrapping.
    pub fn wrapping(low: i64, high: i64) -> Interval {
        let wraps = |number: i64| (number - i64::from(i32::MIN)) >> 32;
        if low > high {
            Interval::EMPTY
        } else if wraps(low) == wraps(high) {
            Interval { low: low as i32, high: high as i32 }
        } else {
            Interval::FULL
        }
    }

    pub fn is_empty(self) -> bool {
        self.low > self.high
    }

    pub fn single(self) -> Option<i32> {
        (self.low == self.high).then_some(self.low)
    }

    pub fn is_within(self, low: i32, high: i32) -> bool {
        low <= self.low && self.high <= high
    }

    pub fn bounds(self) -> (i64, i64) {
        (self.low.into(), self.high.into())
    }

    /// The largest absolute value in it.
    pub fn magnitude(self) -> u32 {
        self.low.unsigned_abs().max(self.high.unsigned_abs())
    }

    pub fn join(self, other: Interval) -> Interval {
        Interval { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub fn meet(self, other: Interval) -> Interval {
        let both = Interval { low: self.low.max(other.low), high: self.high.min(other.high) };
        if both.is_empty() { Interval::EMPTY } else { both }
    }

    pub fn shifted(self, amount: i64) -> Interval {
        let (low, high) = self.bounds();
        Interval::wrapping(low + amount, high + amount)
    }

    /// Those of its members to which some `addend` can be added to give, after wrapping, some `sum`.
    pub fn solve(self, addend: Interval, sum: Interval) -> Interval {
        let ((low, high), (least, most), (sum_low, sum_high)) =
            (self.bounds(), addend.bounds(), sum.bounds());
        let solutions = [-1i64 << 32, 0, 1 << 32].map(|wrap| {
            Interval::wrapping(low.max(sum_low + wrap - most), high.min(sum_high + wrap - least))
        });
        solutions.into_iter().fold(Interval::EMPTY, Interval::join)
    }

    /// Those of its members for which `comparison` holds with some member of `other`.
    pub fn constrain(self, comparison: Comparison, other: Interval) -> Interval {
        let ((low, high), (other_low, other_high)) = (self.bounds(), other.bounds());
        match comparison {
            _ if other.is_empty() => Interval::EMPTY,
            Comparison::Less => Interval::wrapping(low, high.min(other_high - 1)),
            Comparison::LessEqual => Interval::wrapping(low, high.min(other_high)),
            Comparison::Greater => Interval::wrapping(low.max(other_low + 1), high),
            Comparison::GreaterEqual => Interval::wrapping(low.max(other_low), high),
            Comparison::Equal => self.meet(other),
            Comparison::NotEqual => {
                let excludes = |end: i32| i64::from(other.single() == Some(end));
                Interval::wrapping(low + excludes(self.low), high - excludes(self.high))
            }
        }
    }

    /// The values that a test between two sets, neither of them empty, may give.
    pub fn compare(test: Test, a: Interval, b: Interval) -> Interval {
        let comparison = match test.comparison() {
            Some(comparison) => comparison,
            None if a.low >= 0 && b.low >= 0 => Comparison::Less,
            None => return Interval::BOOLEAN,
        };
        let possible = |comparison| !a.constrain(comparison, b).is_empty();
        Interval {
            low: (!possible(comparison.negated())).into(),
            high: possible(comparison).into(),
        }
    }

    /// The values that an operation on two sets, neither of them empty, may give.
    pub fn apply(op: Binary, a: Interval, b: Interval) -> Interval {
        if let (Some(a), Some(b), false) = (a.single(), b.single(), op == Binary::Remainder) {
            return op.apply(a, b).map_or(Interval::FULL, Interval::exactly);
        }
        let ((a_low, a_high), (b_low, b_high)) = (a.bounds(), b.bounds());
        let corners = |combine: fn(i64, i64) -> i64| {
            let pairs = [(a_low, b_low), (a_low, b_high), (a_high, b_low), (a_high, b_high)];
            let [w, x, y, z] = pairs.map(|(a, b)| combine(a, b));
            Interval::wrapping(w.min(x).min(y).min(z), w.max(x).max(y).max(z))
        };
        let (natural, is_shift) = (a.low >= 0 && b.low >= 0, b.is_within(0, 31));
        match op {
            Binary::PlainDivide => Interval::apply(Binary::Divide, a, b),
            Binary::PlainRemainder => Interval::apply(Binary::Remainder, a, b),
            Binary::Add => Interval::wrapping(a_low + b_low, a_high + b_high),
            Binary::Subtract => Interval::wrapping(a_low - b_high, a_high - b_low),
            Binary::Multiply => corners(|a, b| a * b),
            Binary::MultiplyHigh => corners(|a, b| (a * b) >> 32),
            Binary::MultiplyHighUnsigned if natural => corners(|a, b| (a * b) >> 32),
            Binary::MultiplyHighUnsigned if b.low >= 0 => {
                Interval::wrapping(0, (b_high - 1).max(0))
            }
            Binary::MultiplyHighUnsigned if a.low >= 0 => Interval::wrapping(0, a_high),
            Binary::Divide if b.low > 0 || b.high < 0 => corners(|a, b| a / b),
            Binary::Divide if b.low == 0 => a.join(Interval::exactly(0)),
            Binary::Divide => Interval::wrapping(-i64::from(a.magnitude()), a.magnitude().into()),
            // A tighter bound from a small dividend would make a running remainder converge slowly.
            Binary::Remainder => {
                let most = i64::from(b.magnitude().max(1) - 1);
                Interval::wrapping(if a.low < 0 { -most } else { 0 }, most)
            }
            Binary::ShiftLeft if is_shift => corners(|a, b| a << b),
            Binary::ShiftRight if is_shift => corners(|a, b| a >> b),
            Binary::ShiftRightUnsigned if is_shift && natural => corners(|a, b| a >> b),
            Binary::ShiftRightUnsigned if is_shift => {
                Interval::wrapping(0, i64::from(u32::MAX) >> b_low)
            }
            Binary::And if natural => Interval::wrapping(0, a_high.min(b_high)),
            Binary::And if a.low >= 0 => Interval::wrapping(0, a_high),
            Binary::And if b.low >= 0 => Interval::wrapping(0, b_high),
            Binary::Or | Binary::Xor if natural => {
                let all_bits = (a_high.max(b_high) as u64 + 1).next_power_of_two() - 1;
                Interval::wrapping(0, all_bits as i64)
            }
            _ => Interval::FULL,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const POINTS: [i32; 10] = [i32::MIN, -70_000, -3, -1, 0, 1, 2, 31, 70_000, i32::MAX];
    const TESTS: [Test; 5] =
        [Test::Less, Test::LessEqual, Test::Equal, Test::NotEqual, Test::Below];

    /// Each interval between two of the points, with each of the points in it.
    fn samples() -> Vec<(Interval, i32)> {
        let intervals = POINTS.iter().flat_map(|&low| POINTS.map(|high| Interval { low, high }));
        intervals
            .flat_map(|interval| POINTS.map(|point| (interval, point)))
            .filter(|&(interval, point)| interval.low <= point && point <= interval.high)
            .collect()
    }

    #[test]
    fn results_hold_every_concrete_result() {
        let holds = |set: Interval, number: i32| set.low <= number && number <= set.high;
        let samples = samples();
        for op in c0artifacts::quads::Op::ALL.iter().filter_map(|&op| Binary::from_op(op)) {
            for (&(a, x), &(b, y)) in
                samples.iter().flat_map(|a| samples.iter().map(move |b| (a, b)))
            {
                let result = Interval::apply(op, a, b);
                assert!(op.apply(x, y).is_none_or(|z| holds(result, z)), "{op:?} {a:?} {b:?}");
                assert!(
                    TESTS
                        .iter()
                        .all(|&test| holds(Interval::compare(test, a, b), test.holds(x, y).into()))
                );
            }
        }
    }
}
