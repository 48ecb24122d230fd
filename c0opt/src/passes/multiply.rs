//! Multiplies by constants with shifts and additions, wherever that takes no more cycles.

use c0core::rewrite;

use crate::cost::{Form, Recipe};
use crate::fold::Cursor;
use crate::ssa::{Binary, Block, Body, Value, World};

fn apply(Recipe { form, high, low }: Recipe, cursor: &mut Cursor, value: Value) -> Value {
    let shifted = cursor.binary_by(Binary::ShiftLeft, value, high);
    let odd = match form {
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
    cursor.binary_by(Binary::ShiftLeft, odd, low)
}

pub fn run(body: &mut Body, _: &World) -> bool {
    let mut cursor = Cursor::at(body, Block::ENTRY);
    let mut changed = false;
    for block in cursor.body.blocks.ids() {
        changed |= cursor.rewrite_block(block, |cursor, inst| {
            let (value, factor) = cursor.body.as_binary_by(inst, Binary::Multiply)?;
            Some(apply(Recipe::find(cursor.body, factor)?, cursor, value))
        });
    }
    changed
}
