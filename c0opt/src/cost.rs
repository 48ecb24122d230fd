//! The cycles that MIPS instructions take, by the weights of the program's course.

use crate::ssa::{Binary, Body, Kind, Test, Value};

/// With the move from `hi`.
pub fn multiply_high(body: &Body) -> u32 {
    body.weights.multiply + 1
}

/// With the move from `hi` or `lo`.
pub fn divide(body: &Body) -> u32 {
    body.weights.divide + 1
}

/// About what a remainder takes. That by a constant may come from two products.
pub fn remainder(body: &Body, divisor: Value) -> f64 {
    let by_products =
        if body.is_constant(divisor) { 2 * multiply_high(body) + 2 } else { u32::MAX };
    divide(body).min(by_products).into()
}

/// The store and the load that keep one more register across calls.
pub fn saved_register(body: &Body) -> f64 {
    2.0 * body.weights.memory
}

/// What an arithmetic instruction will take, once it is lowered.
pub fn of(body: &Body, inst: Value) -> u32 {
    match body[inst].kind {
        Kind::Assume(_) => 0,
        Kind::Binary(Binary::Multiply) => body
            .as_int(body[inst].args[1])
            .map_or(body.weights.multiply, |factor| of_product(body, factor)),
        Kind::Binary(Binary::MultiplyHigh | Binary::MultiplyHighUnsigned) => multiply_high(body),
        Kind::Binary(op) if op.divides() => divide(body),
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
pub fn of_product(body: &Body, factor: i32) -> u32 {
    Recipe::find(body, factor).map_or(body.weights.multiply, Recipe::cost)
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
    /// `None` if there is none, or if a multiplication takes fewer cycles.
    pub fn find(body: &Body, factor: i32) -> Option<Recipe> {
        let low = factor.trailing_zeros() as i32;
        let odd = factor.checked_shr(low as u32)?;
        let (form, power) = match odd {
            1 => (Form::One, 1),
            -1 => (Form::MinusOne, 1),
            _ if odd < 0 => (Form::OneMinusPower, 1i32.wrapping_sub(odd)),
            _ if (odd - 1).count_ones() == 1 => (Form::PowerPlusOne, odd - 1),
            _ => (Form::PowerMinusOne, odd.wrapping_add(1)),
        };
        let recipe = Recipe { form, high: power.trailing_zeros() as i32, low };
        (power.count_ones() == 1 && recipe.cost() <= body.weights.multiply).then_some(recipe)
    }

    fn cost(self) -> u32 {
        u32::from(self.form != Form::One) + u32::from(self.high > 0) + u32::from(self.low > 0)
    }
}
