//! Interval arithmetic, by which the generator knows that a subscript is in bounds, a divisor is
//! not 0, and a floating value fits an `int`.

use c0artifacts::ast::{BinaryOp, Type};

/// All values from `low` to `high`. A `double` holds every `int` exactly, so one type serves both.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
    pub low: f64,
    pub high: f64,
}

/// More than the relative error of rounding to a `float`.
const ROUNDING: f64 = 1e-6;

impl Range {
    pub const INT: Range = Range::new(i32::MIN, i32::MAX);
    pub const BYTE: Range = Range::new(0, 255);
    /// The characters that look the same on every terminal and simulator.
    pub const VISIBLE: Range = Range::new(b'!' as i32, b'~' as i32);
    /// Any floating value, a NaN too.
    pub const UNBOUNDED: Range = Range { low: f64::NEG_INFINITY, high: f64::INFINITY };

    pub const fn new(low: i32, high: i32) -> Range {
        Range { low: low as f64, high: high as f64 }
    }

    pub fn exactly(value: impl Into<f64>) -> Range {
        let value = value.into();
        Range { low: value, high: value }
    }

    pub fn of(ty: Type) -> Range {
        match ty {
            Type::Bool => Range::new(0, 1),
            Type::Char => Range::BYTE,
            Type::Float | Type::Double => Range::UNBOUNDED,
            Type::Int | Type::Void => Range::INT,
        }
    }

    pub fn width(self) -> f64 {
        self.high - self.low
    }

    pub fn magnitude(self) -> f64 {
        self.low.abs().max(self.high.abs())
    }

    pub fn has(self, value: i32) -> bool {
        Range::exactly(value).within(self)
    }

    pub fn within(self, outer: Range) -> bool {
        outer.low <= self.low && self.high <= outer.high
    }

    /// The range after rounding to a floating type.
    pub fn rounded(self) -> Range {
        if self.magnitude() > f64::from(f32::MAX) / 2.0 {
            return Range::UNBOUNDED;
        }
        let error = self.magnitude() * ROUNDING + f64::from(f32::MIN_POSITIVE);
        Range { low: self.low - error, high: self.high + error }
    }

    pub fn truncated(self) -> Range {
        Range { low: self.low.trunc(), high: self.high.trunc() }
    }

    /// The range of `self op right`, computed in the type `ty`.
    pub fn apply(self, op: BinaryOp, right: Range, ty: Type) -> Range {
        if self == Range::UNBOUNDED || right == Range::UNBOUNDED {
            return Range::UNBOUNDED;
        }
        let operation: fn(f64, f64) -> f64 = match op {
            BinaryOp::Add => |a, b| a + b,
            BinaryOp::Subtract => |a, b| a - b,
            BinaryOp::Multiply => |a, b| a * b,
            _ if right.has(0) => return Range::of(ty),
            _ => |a, b| a / b,
        };
        let corners =
            [self.low, self.high].map(|a| [right.low, right.high].map(|b| operation(a, b)));
        let corners = corners.as_flattened().iter().copied();
        let exact = Range {
            low: corners.clone().fold(f64::INFINITY, f64::min),
            high: corners.fold(f64::NEG_INFINITY, f64::max),
        };
        match exact.truncated() {
            _ if ty.is_floating() => exact.rounded(),
            whole if whole.within(Range::INT) => whole,
            _ => Range::INT,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integers_truncate_and_wrap() {
        let apply = |left: Range, op, right| left.apply(op, right, Type::Int);
        let divide = BinaryOp::Divide;
        assert_eq!(apply(Range::new(-7, 9), divide, Range::new(2, 4)), Range::new(-3, 4));
        assert_eq!(
            apply(Range::new(-2, 3), BinaryOp::Multiply, Range::new(-5, 1)),
            Range::new(-15, 10)
        );
        assert_eq!(apply(Range::new(0, i32::MAX), BinaryOp::Add, Range::exactly(1)), Range::INT);
        assert_eq!(apply(Range::exactly(i32::MIN), divide, Range::exactly(-1)), Range::INT);
    }

    #[test]
    fn floating_ranges_allow_for_rounding_and_division_by_zero() {
        let apply = |left: Range, op, right| left.apply(op, right, Type::Float);
        assert!(
            !apply(Range::exactly(i32::MAX - 1), BinaryOp::Add, Range::exactly(0))
                .within(Range::INT)
        );
        assert_eq!(apply(Range::exactly(0), BinaryOp::Divide, Range::new(0, 1)), Range::UNBOUNDED);
    }
}
