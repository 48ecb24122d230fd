//! The floating-point unit.
//!
//! Floats are computed as doubles and then rounded. For the four operations and the square root,
//! a double has enough spare digits that this gives exactly the result of rounding once.

use super::registers::Registers;
use crate::instruction::{FloatOp, Instruction};

const SIGN: u32 = 1 << 31;

enum Value {
    Real(f64),
    Word(u32),
}

pub fn single(op: FloatOp, instruction: &Instruction, registers: &mut Registers) {
    let &Instruction { dest, left, right, .. } = instruction;
    match (op, compute(op, registers.single(left).into(), registers.single(right).into())) {
        // These two change the sign and nothing else, even of a NaN.
        (FloatOp::Abs, _) => registers[dest] = registers[left] & !SIGN,
        (FloatOp::Neg, _) => registers[dest] = registers[left] ^ SIGN,
        (FloatOp::Convert, Value::Real(value)) => registers.set_double(dest, value),
        (_, Value::Real(value)) => registers.set_single(dest, value as f32),
        (_, Value::Word(word)) => registers[dest] = word,
    }
}

pub fn double(op: FloatOp, instruction: &Instruction, registers: &mut Registers) {
    let &Instruction { dest, left, right, .. } = instruction;
    match (op, compute(op, registers.double(left), registers.double(right))) {
        (FloatOp::Abs | FloatOp::Neg, Value::Real(value)) => {
            registers.set_pair(dest, value.to_bits());
        }
        (FloatOp::Convert, Value::Real(value)) => registers.set_single(dest, value as f32),
        (_, Value::Real(value)) => registers.set_double(dest, value),
        (_, Value::Word(word)) => registers[dest] = word,
    }
}

fn compute(op: FloatOp, left: f64, right: f64) -> Value {
    match op {
        FloatOp::Add => Value::Real(left + right),
        FloatOp::Sub => Value::Real(left - right),
        FloatOp::Mul => Value::Real(left * right),
        FloatOp::Div => Value::Real(left / right),
        FloatOp::Sqrt => Value::Real(left.sqrt()),
        FloatOp::Abs => Value::Real(left.abs()),
        FloatOp::Neg => Value::Real(-left),
        FloatOp::Convert => Value::Real(left),
        FloatOp::Equal => Value::Word((left == right).into()),
        FloatOp::Less => Value::Word((left < right).into()),
        FloatOp::LessOrEqual => Value::Word((left <= right).into()),
        // MARS's `cvt.w` is Java's cast, which truncates and saturates as Rust's does.
        FloatOp::ToWord => Value::Word((left as i32).cast_unsigned()),
        FloatOp::Floor => round(left, f64::floor),
        FloatOp::Ceil => round(left, f64::ceil),
        FloatOp::Round => round(left, f64::round_ties_even),
        FloatOp::Trunc => round(left, f64::trunc),
    }
}

/// Whatever does not fit in a word, of either sign, gives the greatest word.
fn round(value: f64, to_whole: fn(f64) -> f64) -> Value {
    let fits = (i32::MIN.into()..=i32::MAX.into()).contains(&value);
    Value::Word(if fits { to_whole(value) as i32 } else { i32::MAX }.cast_unsigned())
}
