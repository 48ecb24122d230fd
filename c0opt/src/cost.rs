//! The cycles that the courses charge for MIPS instructions. Any other instruction takes 1.

use crate::ssa::{Binary, Body, Kind, Test, Value};

pub const MULTIPLY: u32 = 3;
/// With the move from `hi`.
pub const MULTIPLY_HIGH: u32 = MULTIPLY + 1;
/// With the move from `hi` or `lo`.
pub const DIVIDE: u32 = 11;
/// A jump, or a branch whether it is taken or not.
pub const JUMP: f64 = 1.5;
/// The store and the load that keep one more register across calls.
pub const SAVED_REGISTER: f64 = 4.0;

/// What an arithmetic instruction will take, once it is lowered.
pub fn of(body: &Body, inst: Value) -> u32 {
    match body[inst].kind {
        Kind::Assume(_) => 0,
        Kind::Binary(Binary::Multiply) => {
            body.as_int(body[inst].args[1]).map_or(MULTIPLY, of_product)
        }
        Kind::Binary(Binary::MultiplyHigh | Binary::MultiplyHighUnsigned) => MULTIPLY_HIGH,
        Kind::Binary(op) if op.divides() => DIVIDE,
        _ => 1,
    }
}

/// Whether a branch on this comparison of integers takes an `slt` first. The machine branches
/// directly only on equality and on signs.
pub fn needs_set(body: &Body, condition: Value) -> bool {
    match body.as_int_test(condition) {
        Some((Test::Less, _, limit)) => !matches!(body.as_int(limit), Some(0 | 1)),
        Some((test, ..)) => !matches!(test, Test::Equal | Test::NotEqual),
        None => false,
    }
}

/// The cycles that a product with this factor will take.
pub fn of_product(factor: i32) -> u32 {
    Recipe::find(factor).map_or(MULTIPLY, Recipe::cost)
}

/// A factor as `((1 << high) ± 1) << low`, or the negative of `(1 << high) - 1` shifted likewise.
#[derive(Clone, Copy)]
pub struct Recipe {
    pub form: Form,
    pub high: i32,
    pub low: i32,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    One,
    MinusOne,
    PowerPlusOne,
    PowerMinusOne,
    OneMinusPower,
}

impl Recipe {
    pub fn find(factor: i32) -> Option<Recipe> {
        let low = factor.trailing_zeros() as i32;
        let odd = factor.checked_shr(low as u32)?;
        let (form, power) = match odd {
            1 => (Form::One, 1),
            -1 => (Form::MinusOne, 1),
            _ if odd < 0 => (Form::OneMinusPower, 1i32.wrapping_sub(odd)),
            _ if (odd - 1).count_ones() == 1 => (Form::PowerPlusOne, odd - 1),
            _ => (Form::PowerMinusOne, odd.wrapping_add(1)),
        };
        (power.count_ones() == 1).then_some(Recipe {
            form,
            high: power.trailing_zeros() as i32,
            low,
        })
    }

    fn cost(self) -> u32 {
        u32::from(self.form != Form::One) + u32::from(self.high > 0) + u32::from(self.low > 0)
    }
}
