//! A function's stack frame.
//!
//! From the top, where the caller's `$sp` points, it holds the arguments that did not fit in
//! registers, the slots of spilled values, and the local arrays. Slots are named by their depth
//! below the top and arrays by their height above the bottom, so that both can be used before the
//! frame's size is known. Where large arrays would put the slots out of an offset's reach, the
//! first slots go under the arrays instead.

use c0artifacts::quads::Type;

use crate::machine::{Format, Inst, Opcode, Reg, fits_signed, split};
use crate::memory::GLOBAL_POINTER;

/// Doubles need this much alignment.
const ALIGNMENT: u32 = 8;
const LARGE_ARRAYS: u64 = 16 << 10;
const SLOT_BYTES_UNDER_LARGE_ARRAYS: u32 = 4 << 10;

#[derive(Clone, Debug, Default)]
pub struct Frame {
    argument_bytes: u32,
    /// The depth of the deepest slot.
    depth: u32,
    /// The room for slots under the arrays.
    reserve: u32,
    /// The height of the top of the arrays.
    height: u32,
}

impl Frame {
    pub fn new(argument_bytes: u32, array_bytes: u64) -> Frame {
        let reserve = if array_bytes > LARGE_ARRAYS { SLOT_BYTES_UNDER_LARGE_ARRAYS } else { 0 };
        Frame { argument_bytes, depth: argument_bytes, reserve, height: reserve }
    }

    /// Makes room for an array, and gives its offset from `$sp`.
    pub fn add_array(&mut self, bytes: u32) -> i32 {
        let offset = self.height;
        self.height += bytes.next_multiple_of(ALIGNMENT);
        offset as i32
    }

    /// Makes a slot, and gives its depth.
    pub fn add_slot(&mut self, ty: Type) -> i32 {
        self.depth = deepen(self.depth, ty);
        self.depth as i32
    }

    pub fn has_arrays(&self) -> bool {
        self.height > 0
    }

    /// Whether the slot at `depth` holds an argument from the caller.
    pub fn is_argument(&self, depth: i32) -> bool {
        depth as u32 <= self.argument_bytes
    }

    pub fn size(&self) -> i32 {
        let above = if self.depth <= self.reserve { self.argument_bytes } else { self.depth };
        (self.height + above).next_multiple_of(ALIGNMENT) as i32
    }

    /// The offset of a slot from `$sp`, while the frame is pushed.
    pub fn slot_offset(&self, depth: i32) -> i32 {
        let is_under = (self.argument_bytes + 1..=self.reserve).contains(&(depth as u32));
        if is_under { self.reserve as i32 - depth } else { self.size() - depth }
    }
}

/// The depth of a slot that follows one at `depth`.
pub fn deepen(depth: u32, ty: Type) -> u32 {
    let size = ty.element().size();
    (depth + size).next_multiple_of(size)
}

/// Appends `inst`, spelling out an offset from `$sp` that is too large for it.
pub fn push_reaching(out: &mut Vec<Inst>, inst: Inst) {
    if inst.a == Reg::SP && !fits_signed(inst.imm) {
        push_far(out, inst);
    } else {
        out.push(inst);
    }
}

/// Where no register is sure to be free, `$gp` serves: its value is known, so it can be put back.
#[cold]
fn push_far(out: &mut Vec<Inst>, inst: Inst) {
    let has_scratch = matches!(inst.op, Opcode::Addiu | Opcode::Lw) && inst.dst != Reg::SP;
    let scratch = if has_scratch { inst.dst } else { Reg::GP };
    let mut push = |step: Inst| out.push(step.at(inst.quad));
    if inst.op.format() == Format::Immediate {
        push(Inst::offset(scratch, Reg::ZERO, inst.imm));
        push(Inst::registers(Opcode::Addu, inst.dst, Reg::SP, scratch));
    } else {
        let (high, low) = split(inst.imm);
        push(Inst::offset(scratch, Reg::ZERO, high));
        push(Inst::registers(Opcode::Addu, scratch, scratch, Reg::SP));
        push(Inst { a: scratch, imm: low, ..inst });
    }
    if !has_scratch {
        push(Inst::offset(Reg::GP, Reg::ZERO, GLOBAL_POINTER));
    }
}
