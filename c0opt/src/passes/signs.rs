//! Divides by a power of two with one shift or mask, and a branch round the rounding that only a
//! negative dividend needs. `divide` has left those for which that is likely to be cheaper.

use c0artifacts::quads::Type;
use c0core::rewrite;

use super::dead;
use super::divide::division;
use crate::fold::Cursor;
use crate::ssa::{Binary, Block, Body, Edge, Test, Value, World};

pub fn run(body: &mut Body, _: &World) -> bool {
    let mut changed = false;
    for mut block in body.blocks.ids() {
        let by_power = |body: &Body, inst: Value| {
            division(body, inst).filter(|division| division.2.unsigned_abs().is_power_of_two())
        };
        for inst in std::mem::take(&mut body[block].insts) {
            if let Some((op, dividend, divisor)) = by_power(body, inst) {
                let after = body.add_block(block);
                body.move_exit(block, after);
                body[block].span = body[inst].span;
                let mut result = branch_on_sign(body, [block, after], op, dividend, divisor.abs());
                if op == Binary::Divide && divisor < 0 {
                    result = Cursor::at(body, after).negate(result);
                }
                body.replace(inst, result);
                (block, changed) = (after, true);
            }
            body.place(block, inst);
        }
    }
    // Only copies are left to clear up.
    if changed {
        dead::remove_dead(body);
    }
    false
}

fn branch_on_sign(
    body: &mut Body,
    [block, after]: [Block; 2],
    op: Binary,
    dividend: Value,
    divisor: i32,
) -> Value {
    let (negative, mask, bits) =
        (body.add_block(block), divisor - 1, divisor.trailing_zeros() as i32);
    let (cheap, operand) = match op {
        Binary::Divide => rewrite!("quotient", (Binary::ShiftRight, bits)),
        _ => rewrite!("remainder", (Binary::And, mask)),
    };
    let mut cursor = Cursor::at(body, block);
    let (plain, is_negative) =
        (cursor.binary_by(cheap, dividend, operand), cursor.test_by(Test::Less, dividend, 0));
    cursor.block = negative;
    let biased = cursor.binary_by(Binary::Add, dividend, mask);
    let rounded = cursor.binary_by(cheap, biased, operand);
    let rounded =
        cursor.binary_by(Binary::Subtract, rounded, if op == Binary::Divide { 0 } else { mask });
    body[negative].jump(Edge::passing(after, rounded));
    body[block].branch(is_negative, Edge::to(negative), Edge::passing(after, plain));
    body.add_param(after, Type::Int)
}
