//! What instructions read, write and cost, for the passes that optimise them.

use super::{Code, Inst, Opcode, Reg, RegSet, Transfer, fits_signed, fits_unsigned};

impl Inst {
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

impl Code {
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
}
