//! What the arithmetic operations mean. The interpreter runs on this, and constant folding can too.

use crate::quads::{Op, Operand, Type};

/// A scalar value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    Int(i32),
    Float(f32),
    Double(f64),
}

impl Number {
    /// The value of an operand that is a constant.
    pub fn of(operand: Operand) -> Option<Number> {
        match operand {
            Operand::Int(value) => Some(Number::Int(value)),
            Operand::Float(value) => Some(Number::Float(value.get() as f32)),
            Operand::Double(value) => Some(Number::Double(value.get())),
            _ => None,
        }
    }

    pub fn operand(self) -> Operand {
        match self {
            Number::Int(value) => Operand::Int(value),
            Number::Float(value) => Operand::Float(value.into()),
            Number::Double(value) => Operand::Double(value.into()),
        }
    }

    pub fn ty(self) -> Type {
        match self {
            Number::Int(_) => Type::Int,
            Number::Float(_) => Type::Float,
            Number::Double(_) => Type::Double,
        }
    }

    /// Exact, since a `double` holds every `int` and every `float`.
    pub fn to_double(self) -> f64 {
        match self {
            Number::Int(value) => value.into(),
            Number::Float(value) => value.into(),
            Number::Double(value) => value,
        }
    }

    /// `None` if it is a floating value outside the range of an `int`.
    pub fn convert(self, ty: Type) -> Option<Number> {
        let value = self.to_double();
        match ty {
            Type::Int => (f64::from(i32::MIN)..=f64::from(i32::MAX))
                .contains(&value.trunc())
                .then_some(Number::Int(value as i32)),
            Type::Float => Some(Number::Float(value as f32)),
            Type::Double => Some(Number::Double(value)),
        }
    }

    pub fn negate(self) -> Number {
        match self {
            Number::Int(value) => Number::Int(value.wrapping_neg()),
            Number::Float(value) => Number::Float(-value),
            Number::Double(value) => Number::Double(-value),
        }
    }
}

/// The result of a two-operand operation; for a conditional jump, 1 if it is taken and 0 if not.
/// `None` for an integer division by 0, and for operands that the operation does not take.
#[inline(always)]
pub fn binary(op: Op, a: Number, b: Number) -> Option<Number> {
    match (a, b) {
        (Number::Int(a), Number::Int(b)) => integer(op, a, b).map(Number::Int),
        _ => floating(op, a, b),
    }
}

/// [`binary`], for integers.
#[inline(always)]
pub fn integer(op: Op, a: i32, b: i32) -> Option<i32> {
    Some(match op {
        Op::Add => a.wrapping_add(b),
        Op::Subtract => a.wrapping_sub(b),
        Op::Multiply => a.wrapping_mul(b),
        Op::Divide | Op::PlainDivide if b != 0 => a.wrapping_div(b),
        Op::Remainder | Op::PlainRemainder if b != 0 => a.wrapping_rem(b),
        Op::MultiplyHigh => ((i64::from(a) * i64::from(b)) >> 32) as i32,
        Op::MultiplyHighUnsigned => ((u64::from(a as u32) * u64::from(b as u32)) >> 32) as i32,
        Op::ShiftLeft => a.wrapping_shl(b as u32),
        Op::ShiftRight => a.wrapping_shr(b as u32),
        Op::ShiftRightUnsigned => (a as u32).wrapping_shr(b as u32) as i32,
        Op::And => a & b,
        Op::Or => a | b,
        Op::Xor => a ^ b,
        Op::Below | Op::JumpBelow => ((a as u32) < b as u32).into(),
        Op::JumpNotBelow => (a as u32 >= b as u32).into(),
        _ => op.comparison().or(op.jump_comparison())?.holds(a, b).into(),
    })
}

#[inline(always)]
fn floating(op: Op, a: Number, b: Number) -> Option<Number> {
    let (left, right) = (a.to_double(), b.to_double());
    let exact = match op {
        Op::Add => left + right,
        Op::Subtract => left - right,
        Op::Multiply => left * right,
        Op::Divide => left / right,
        _ => {
            return Some(Number::Int(
                op.comparison().or(op.jump_comparison())?.holds(left, right).into(),
            ));
        }
    };
    // A double has more than twice a float's digits, so rounding twice gives what rounding once would.
    Number::Double(exact).convert(a.ty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integers_wrap_and_truncate() {
        assert_eq!(integer(Op::Divide, i32::MIN, -1), Some(i32::MIN));
        assert_eq!(integer(Op::Divide, -7, 2), Some(-3));
        assert_eq!(integer(Op::Remainder, -7, 2), Some(-1));
        assert_eq!(integer(Op::Divide, 1, 0), None);
        assert_eq!(integer(Op::MultiplyHighUnsigned, -1, 2), Some(1));
        assert_eq!(integer(Op::JumpBelow, 1, -1), Some(1));
    }

    #[test]
    fn floats_round_at_every_step() {
        assert_eq!(
            binary(Op::Add, Number::Float(16_777_216.0), Number::Float(1.0)),
            Some(Number::Float(16_777_216.0))
        );
        assert_eq!(
            binary(Op::LessEqual, Number::Double(f64::NAN), Number::Double(0.0)),
            Some(Number::Int(0))
        );
    }

    #[test]
    fn conversion_to_int_has_a_range() {
        assert_eq!(
            Number::Double(-2_147_483_648.9).convert(Type::Int),
            Some(Number::Int(i32::MIN))
        );
        assert_eq!(Number::Double(2_147_483_648.0).convert(Type::Int), None);
        assert_eq!(Number::Float(f32::NAN).convert(Type::Int), None);
    }
}
