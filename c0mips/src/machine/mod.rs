//! Machine code: MIPS instructions whose registers may still be virtual.

mod opcode;
mod register;

use c0artifacts::quads::{FunctionId, Type};
pub use opcode::{Format, MNEMONICS, Opcode};
pub use register::{MACHINE_REGISTERS, NAMES, Reg, RegSet};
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
        Inst::immediate(
            if base == Reg::ZERO { Opcode::Li } else { Opcode::Addiu },
            dst,
            base,
            offset,
        )
    }

    pub fn store(op: Opcode, value: Reg, base: Reg, offset: i32) -> Inst {
        Inst::new(op, Reg::ZERO, base, value, offset)
    }

    pub fn at(self, quad: u32) -> Inst {
        Inst { quad, ..self }
    }

    /// Whether it gives the same value wherever it stands.
    pub fn is_constant(&self) -> bool {
        use Opcode::*;
        matches!(self.op, Li | Addiu | FunctionAddress | TableAddress | LoadFloat | LoadDouble)
            && !self.a.is_virtual()
    }

    /// What it costs, if it makes a constant.
    pub fn constant_cycles(&self) -> u32 {
        match self.op {
            Opcode::Li if fits_unsigned(self.imm) || self.imm as u16 == 0 => 1,
            Opcode::Li | Opcode::Addiu if fits_signed(self.imm) => 1,
            _ => 2,
        }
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

impl Transfer {
    /// The registers that do not come out of it as they went in.
    pub fn destroyed(&self) -> RegSet {
        self.clobbers | self.outputs.iter().map(|output| output.register).collect()
    }

    /// The registers in which an unrelated value would be lost.
    pub fn disturbed(&self) -> RegSet {
        self.destroyed() | self.inputs.iter().map(|input| input.register).collect()
    }

    /// The registers in which it takes `value` and leaves it.
    pub fn keeps(&self, value: Reg) -> RegSet {
        let inputs = self.inputs.iter().filter(|input| input.value == value);
        let registers: RegSet = inputs.map(|input| input.register).collect();
        if registers.is_empty() { registers } else { registers - self.destroyed() }
    }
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

    /// Like [`Code::for_each_use`], and in the same order.
    pub fn change_uses(&mut self, inst: &mut Inst, mut change: impl FnMut(&mut Reg)) {
        let mut change_virtual = |register: &mut Reg| {
            if register.is_virtual() {
                change(register);
            }
        };
        change_virtual(&mut inst.a);
        change_virtual(&mut inst.b);
        if inst.op.reads_destination() {
            change_virtual(&mut inst.dst);
        } else if inst.op.has_transfer() {
            let inputs = &mut self.transfers[inst.index()].inputs;
            inputs.iter_mut().for_each(|input| change_virtual(&mut input.value));
        }
    }

    /// Like [`Code::for_each_def`], and in the same order.
    pub fn change_defs(&mut self, inst: &mut Inst, mut change: impl FnMut(&mut Reg)) {
        if inst.dst.is_virtual() {
            change(&mut inst.dst);
        } else if inst.op.has_transfer() {
            let outputs = &mut self.transfers[inst.index()].outputs;
            outputs.iter_mut().for_each(|output| change(&mut output.value));
        }
    }

    pub fn use_counts<'a>(&self, insts: impl IntoIterator<Item = &'a Inst>) -> Vec<u32> {
        let mut counts = vec![0; self.types.len()];
        insts
            .into_iter()
            .for_each(|inst| self.for_each_use(inst, |value| counts[value.index()] += 1));
        counts
    }

    pub fn is_recursive_call(&self, inst: &Inst) -> bool {
        inst.op == Opcode::Call && self.transfers[inst.index()].is_recursive
    }

    /// The machine registers that `inst` may change, once there are no virtual ones.
    pub fn written_by(&self, inst: &Inst) -> RegSet {
        if inst.op.has_transfer() {
            self.transfers[inst.index()].destroyed()
        } else {
            RegSet::from(inst.dst) - Reg::ZERO.into()
        }
    }

    /// The machine registers that `inst` reads, once there are no virtual ones.
    pub fn read_by(&self, inst: &Inst) -> RegSet {
        let operands = RegSet::from(inst.a) | inst.b.into();
        if inst.op.has_transfer() {
            operands
                | self.transfers[inst.index()].inputs.iter().map(|input| input.register).collect()
        } else if inst.op.reads_destination() {
            operands | inst.dst.into()
        } else {
            operands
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
