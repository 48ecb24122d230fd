//! An expression, with what is known of its result.

use c0artifacts::ast::{BinaryOp, Expr, ExprKind, Type};
use c0core::Name;

use super::range::Range;
use crate::build;

/// What a variable, an element, a parameter or a result may hold. Whoever writes to one keeps to
/// its range, so whoever reads it can rely on that.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Slot {
    pub ty: Type,
    pub range: Range,
}

#[derive(Clone, Debug)]
pub struct Value {
    pub expr: Expr,
    pub ty: Type,
    pub range: Range,
}

impl Slot {
    pub const INT: Slot = Slot::int(Range::INT);

    pub const fn int(range: Range) -> Slot {
        Slot { ty: Type::Int, range }
    }

    pub fn any(ty: Type) -> Slot {
        Slot { ty, range: Range::of(ty) }
    }

    /// The value of `expr`, which reads this slot.
    pub fn read(self, expr: Expr) -> Value {
        Value { expr, ty: self.ty, range: self.range }
    }

    pub fn named(self, name: Name) -> Value {
        self.read(build::name(name))
    }
}

impl From<i32> for Value {
    fn from(value: i32) -> Value {
        Slot::int(Range::exactly(value)).read(build::int(value))
    }
}

impl Value {
    pub fn character(value: char) -> Value {
        let expr = build::expr(ExprKind::Char { value });
        Value { expr, ty: Type::Char, range: Range::exactly(u32::from(value)) }
    }

    pub fn slot(&self) -> Slot {
        Slot { ty: self.ty, range: self.range }
    }

    /// Arithmetic. The caller sees to it that an integer divisor is not 0.
    pub fn apply(self, op: BinaryOp, right: impl Into<Value>) -> Value {
        let right = right.into();
        let has = |ty| self.ty == ty || right.ty == ty;
        let ty = [Type::Double, Type::Float].into_iter().find(|&ty| has(ty)).unwrap_or(Type::Int);
        let converted = |range: Range| if ty.is_floating() { range.rounded() } else { range };
        let range = converted(self.range).apply(op, converted(right.range), ty);
        Value { expr: build::binary(self.expr, op, right.expr), ty, range }
    }

    pub fn plus(self, right: impl Into<Value>) -> Value {
        self.apply(BinaryOp::Add, right)
    }

    pub fn minus(self, right: impl Into<Value>) -> Value {
        self.apply(BinaryOp::Subtract, right)
    }

    pub fn times(self, right: impl Into<Value>) -> Value {
        self.apply(BinaryOp::Multiply, right)
    }

    pub fn over(self, right: impl Into<Value>) -> Value {
        self.apply(BinaryOp::Divide, right)
    }

    /// Adds a constant as a person would write it.
    pub fn offset(self, amount: i32) -> Value {
        match amount {
            0 => self,
            ..0 if amount != i32::MIN => self.minus(-amount),
            _ => self.plus(amount),
        }
    }

    /// `a % b`, or else `a - a / b * b`, for integers whose evaluation has no effect.
    pub fn remainder(self, divisor: Value, has_operator: bool) -> Value {
        let limit = divisor.range.magnitude() - 1.0;
        let Range { low, high } = self.range;
        let range = Range { low: low.clamp(-limit, 0.0), high: high.clamp(0.0, limit) };
        if has_operator {
            return Slot::int(range).read(build::binary(
                self.expr,
                BinaryOp::Remainder,
                divisor.expr,
            ));
        }
        let multiple = self.clone().over(divisor.clone()).times(divisor);
        Value { range, ..self.minus(multiple) }
    }

    /// A comparison, `&&` or `||`.
    pub fn test(self, op: BinaryOp, right: impl Into<Value>) -> Value {
        Slot::int(Range::new(0, 1)).read(build::binary(self.expr, op, right.into().expr))
    }

    pub fn parenthesized(self) -> Value {
        Value { expr: build::parenthesized(self.expr), ..self }
    }
}
