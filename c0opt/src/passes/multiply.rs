//! Multiplies by constants with shifts and additions, wherever that takes no more cycles.

use c0core::rewrite;

use crate::cost;
use crate::fold::Cursor;
use crate::ssa::{Binary, Block, Body, Value, World};

/// A factor as `((1 << high) ± 1) << low`, or the negative of `(1 << high) - 1` shifted likewise.
#[derive(Clone, Copy)]
struct Recipe {
    form: Form,
    high: i32,
    low: i32,
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    One,
    MinusOne,
    PowerPlusOne,
    PowerMinusOne,
    OneMinusPower,
}

impl Recipe {
    fn find(factor: i32) -> Option<Recipe> {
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

    fn apply(self, cursor: &mut Cursor, value: Value) -> Value {
        let shifted = cursor.binary_by(Binary::ShiftLeft, value, self.high);
        let odd = match self.form {
            Form::One => rewrite!("2^n", value),
            Form::MinusOne => rewrite!("-2^n", cursor.negate(value)),
            Form::PowerPlusOne => rewrite!("2^n + 1", cursor.binary(Binary::Add, shifted, value)),
            Form::PowerMinusOne => {
                rewrite!("2^n - 1", cursor.binary(Binary::Subtract, shifted, value))
            }
            Form::OneMinusPower => {
                rewrite!("1 - 2^n", cursor.binary(Binary::Subtract, value, shifted))
            }
        };
        cursor.binary_by(Binary::ShiftLeft, odd, self.low)
    }
}

/// The cycles that a product with this factor will take.
pub fn cost_by(factor: i32) -> u32 {
    Recipe::find(factor).map_or(cost::MULTIPLY, Recipe::cost)
}

pub fn run(body: &mut Body, _: &World) -> bool {
    let mut cursor = Cursor::at(body, Block::ENTRY);
    let mut changed = false;
    for block in cursor.body.blocks.ids() {
        changed |= cursor.rewrite_block(block, |cursor, inst| {
            let (value, factor) = cursor.body.as_binary_by(inst, Binary::Multiply)?;
            Some(Recipe::find(factor)?.apply(cursor, value))
        });
    }
    changed
}
