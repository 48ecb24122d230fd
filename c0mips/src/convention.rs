//! How functions pass values to each other.
//!
//! Arguments take registers in order. Those that find none go just below the caller's `$sp`,
//! where they become the top of the callee's frame. So a callee is not disturbed by an extra
//! argument at the end, which a call through an address may pass.

use c0artifacts::quads::{Shape, Type};

use crate::frame::deepen;
use crate::machine::Reg;

/// `$a0` to `$a3`, and in optimised code `$t0` to `$t7` too.
const INTEGER_ARGUMENTS: [usize; 2] = [4, 12];
/// `$f12` and `$f14`, and in optimised code up to `$f26`.
const FLOATING_ARGUMENTS: [usize; 2] = [2, 8];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Register(Reg),
    /// This many bytes below the caller's `$sp`.
    Stack(i32),
}

/// Hands out the places of a call's arguments, in order.
pub struct Places {
    optimised: bool,
    integers: usize,
    floats: usize,
    pub stack_bytes: u32,
}

impl Places {
    pub fn new(optimised: bool) -> Places {
        Places { optimised, integers: 0, floats: 0, stack_bytes: 0 }
    }

    pub fn next(&mut self, ty: Type) -> Place {
        let level = usize::from(self.optimised);
        if ty == Type::Int && self.integers < INTEGER_ARGUMENTS[level] {
            self.integers += 1;
            Place::Register(Reg::machine(Reg::A0.number() + self.integers - 1))
        } else if ty != Type::Int && self.floats < FLOATING_ARGUMENTS[level] {
            self.floats += 1;
            Place::Register(Reg::machine(Reg::F12.number() + 2 * (self.floats - 1)))
        } else {
            self.stack_bytes = deepen(self.stack_bytes, ty);
            Place::Stack(self.stack_bytes as i32)
        }
    }
}

pub fn result_register(ty: Type) -> Reg {
    if ty == Type::Int { Reg::V0 } else { Reg::F0 }
}

/// The type in which a variable is passed: an array goes as its address.
pub fn passed_as(shape: Shape) -> Type {
    if let Shape::Scalar(ty) = shape { ty } else { Type::Int }
}
