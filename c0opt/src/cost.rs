//! The cycles that the courses charge for MIPS instructions. Any other instruction takes 1.

use crate::passes::multiply;
use crate::ssa::{Binary, Body, Kind, Value};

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
            body.as_int(body[inst].args[1]).map_or(MULTIPLY, multiply::cost_by)
        }
        Kind::Binary(Binary::MultiplyHigh | Binary::MultiplyHighUnsigned) => MULTIPLY_HIGH,
        Kind::Binary(op) if op.divides() => DIVIDE,
        _ => 1,
    }
}
