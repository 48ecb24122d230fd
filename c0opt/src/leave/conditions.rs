//! Shapes conditions for the machine.
//!
//! Afterwards each branch tests a comparison of its own, the last instruction of its block, so that
//! the two can become one conditional jump; and each selection tests a plain value against 0.

use c0artifacts::quads::Type;

use crate::cost;
use crate::fold::Cursor;
use crate::passes::dead;
use crate::ssa::{Binary, Block, Body, Exit, Kind, Table, Test, Value};

pub fn shape(body: &mut Body) {
    let uses = body.use_counts();
    let mut cursor = Cursor::at(body, Block::ENTRY);
    for block in cursor.body.blocks.ids() {
        cursor.rewrite_block(block, plain_select);
        if let Exit::Branch(condition) = cursor.body[block].exit {
            let own = own_comparison(&mut cursor, condition, &uses);
            cursor.body[block].exit = Exit::Branch(own);
        }
    }
    dead::remove_dead(body);
}

fn own_comparison(cursor: &mut Cursor, condition: Value, uses: &Table<Value, u32>) -> Value {
    let inst = cursor.body[condition].clone();
    let is_private = uses[condition] == 1 && inst.block == cursor.block;
    if matches!(inst.kind, Kind::Compare(_))
        && (is_private || !cost::needs_set(cursor.body, condition))
    {
        return cursor.append(inst.kind, Type::Int, &inst.args);
    }
    let zero = cursor.int(0);
    cursor.append(Kind::Compare(Test::NotEqual), Type::Int, &[condition, zero])
}

/// Selects on the difference of two values, where the program selects on their equality.
fn plain_select(cursor: &mut Cursor, inst: Value) -> Option<Value> {
    let (Kind::Select, &[condition, yes, no]) =
        (cursor.body[inst].kind, &cursor.body[inst].args[..])
    else {
        return None;
    };
    let (Test::Equal, a, b) = cursor.body.as_int_test(condition)? else { return None };
    let difference = match cursor.body.as_int(b) {
        Some(0) => a,
        Some(..0) => cursor.binary(Binary::Subtract, a, b),
        _ => cursor.binary(Binary::Xor, a, b),
    };
    cursor.body.rewrite(inst, Kind::Select, &[difference, no, yes]);
    None
}
