//! Machine code: MIPS instructions whose registers may still be virtual.

mod effects;
mod opcode;
mod register;
mod set;

use c0artifacts::quads::{FunctionId, Type};
pub use opcode::{Format, MNEMONICS, Opcode};
pub use register::{MACHINE_REGISTERS, NAMES, Reg};
pub use set::RegSet;
use smallvec::SmallVec;

use crate::frame::Frame;
use crate::runtime::Routine;

/// The `quad` of an instruction that belongs to its function as a whole.
pub const NO_QUAD: u32 = u32::MAX;

/// One instruction. It writes `dst` and reads `a` and `b`; those that it lacks are `$zero`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Inst {
    pub op: Opcode,
    pub dst: Reg,
    pub a: Reg,
    pub b: Reg,
    /// A constant, an offset, a label or an index, as `op` says.
    pub imm: i32,
    /// The position of the quadruple that it came from.
    pub quad: u32,
}

impl Inst {
    pub fn new(op: Opcode, dst: Reg, a: Reg, b: Reg, imm: i32) -> Inst {
        Inst { op, dst, a, b, imm, quad: NO_QUAD }
    }

    pub fn registers(op: Opcode, dst: Reg, a: Reg, b: Reg) -> Inst {
        Inst::new(op, dst, a, b, 0)
    }

    pub fn immediate(op: Opcode, dst: Reg, a: Reg, imm: i32) -> Inst {
        Inst::new(op, dst, a, Reg::ZERO, imm)
    }

    pub fn unary(op: Opcode, dst: Reg, a: Reg) -> Inst {
        Inst::immediate(op, dst, a, 0)
    }

    /// An instruction that has no registers.
    pub fn bare(op: Opcode, imm: i32) -> Inst {
        Inst::immediate(op, Reg::ZERO, Reg::ZERO, imm)
    }

    /// `dst` = `base` + `offset`, for any offset if `base` is `$zero` or `$sp`.
    pub fn offset(dst: Reg, base: Reg, offset: i32) -> Inst {
        let op = if base == Reg::ZERO { Opcode::Li } else { Opcode::Addiu };
        Inst::immediate(op, dst, base, offset)
    }

    pub fn store(op: Opcode, value: Reg, base: Reg, offset: i32) -> Inst {
        Inst::new(op, Reg::ZERO, base, value, offset)
    }

    pub fn at(self, quad: u32) -> Inst {
        Inst { quad, ..self }
    }

    /// `imm`, where it is a label or another index.
    pub fn index(&self) -> usize {
        self.imm as usize
    }
}

/// A value that must be in a certain machine register as control passes to other code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Binding {
    pub register: Reg,
    /// A virtual register, or, for an input, a constant: `$zero`, `$gp` or `$sp` plus `offset`.
    pub value: Reg,
    pub offset: i32,
}

impl Binding {
    pub fn new(register: Reg, value: Reg) -> Binding {
        Binding { register, value, offset: 0 }
    }

    pub fn constant(register: Reg, offset: i32) -> Binding {
        Binding { register, value: Reg::ZERO, offset }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Function(FunctionId),
    Routine(Routine),
}

/// What a call, a system call, an entry or a return does to the registers: it reads all of
/// `inputs` at once, destroys `clobbers`, and then writes all of `outputs` at once.
#[derive(Clone, Debug, Default)]
pub struct Transfer {
    pub target: Option<Target>,
    /// Whether it is a function's call of itself.
    pub is_recursive: bool,
    pub inputs: SmallVec<[Binding; 4]>,
    pub outputs: SmallVec<[Binding; 2]>,
    pub clobbers: RegSet,
}

/// A table for an indexed jump. It lies among the instructions, as slots of one size.
#[derive(Clone, Debug)]
pub struct Table {
    pub labels: Vec<u32>,
}

/// One function.
#[derive(Clone, Debug, Default)]
pub struct Code {
    pub insts: Vec<Inst>,
    /// The type of each virtual register. The first ones are the function's locals.
    pub types: Vec<Type>,
    /// The first is that of the function's entry.
    pub transfers: Vec<Transfer>,
    pub tables: Vec<Table>,
    pub label_count: u32,
    pub frame: Frame,
    /// Globals and parameters that keep their values and their registers while the function runs.
    /// Separating webs renames them, and empties this list.
    pub steady: Vec<Reg>,
    pub weights: c0core::Weights,
}

impl Code {
    pub fn new_register(&mut self, ty: Type) -> Reg {
        self.types.push(ty);
        Reg::virtual_at(self.types.len() - 1)
    }

    pub fn new_label(&mut self) -> i32 {
        self.label_count += 1;
        self.label_count as i32 - 1
    }

    /// The type of a virtual register, or of one of the fixed ones that may stand beside it.
    pub fn type_of(&self, register: Reg) -> Type {
        if register.is_virtual() { self.types[register.index()] } else { Type::Int }
    }

    /// Visits the virtual registers that `inst` reads.
    pub fn for_each_use(&self, inst: &Inst, mut visit: impl FnMut(Reg)) {
        let mut visit_virtual = |register: Reg| {
            if register.is_virtual() {
                visit(register);
            }
        };
        visit_virtual(inst.a);
        visit_virtual(inst.b);
        if inst.op.reads_destination() {
            visit_virtual(inst.dst);
        } else if inst.op.has_transfer() {
            self.transfers[inst.index()].inputs.iter().for_each(|input| visit_virtual(input.value));
        }
    }

    /// Visits the virtual registers that `inst` writes.
    pub fn for_each_def(&self, inst: &Inst, mut visit: impl FnMut(Reg)) {
        if inst.dst.is_virtual() {
            visit(inst.dst);
        } else if inst.op.has_transfer() {
            self.transfers[inst.index()].outputs.iter().for_each(|output| visit(output.value));
        }
    }
}

/// Whether `value` fits an instruction's signed 16-bit field.
pub fn fits_signed(value: impl Into<i64>) -> bool {
    i16::try_from(value.into()).is_ok()
}

/// Whether `value` fits an instruction's unsigned 16-bit field.
pub fn fits_unsigned(value: i32) -> bool {
    u16::try_from(value).is_ok()
}

/// Splits `value` into a part that one `lui` makes and a signed 16-bit rest.
pub fn split(value: i32) -> (i32, i32) {
    let low = i32::from(value as i16);
    (value.wrapping_sub(low), low)
}
