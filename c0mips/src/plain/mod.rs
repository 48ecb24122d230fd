//! The plain translation, for quadruples that have not been optimised.
//!
//! It keeps the usual convention: values that live across a call are in `$s` registers, which a
//! function saves before it uses them, and the others are in `$t` registers. No value lives in a
//! `$v` or `$a` register, so arguments can be moved there in any order, and a value that lives in
//! memory can pass through one.

mod intervals;
mod parallel;
mod scan;

use c0artifacts::quads::Type;
pub use parallel::translate;

use crate::convention::Place;
use crate::frame::push_reaching;
use crate::machine::{Binding, Code, Inst, NO_QUAD, Opcode, Reg, RegSet};

/// Replaces the virtual registers and builds the frame. Gives the place of each virtual register.
fn allocate(code: &mut Code, returns: bool) -> Vec<Place> {
    let homes = scan::assign_homes(code);
    let calls = code.transfers.iter().any(|transfer| transfer.clobbers.contains(Reg::RA));
    let return_address = if calls { Reg::RA.into() } else { RegSet::EMPTY };
    let saved = if returns { homes.used & RegSet::SAVED | return_address } else { RegSet::EMPTY };
    let saved = saved.map(|register| {
        let ty = if RegSet::INTEGER.contains(register) { Type::Int } else { Type::Double };
        Saved { register, ty, depth: code.frame.add_slot(ty) }
    });
    let saved = saved.collect();
    let epilogue = (code.frame.size() > 0).then(|| code.new_label());
    let out = Vec::with_capacity(code.insts.len() * 3 / 2 + 3 * code.transfers.len());
    let mut rewriter =
        Rewriter { code, places: &homes.places, saved, epilogue, out, quad: NO_QUAD };
    rewriter.run();
    code.insts = rewriter.out;
    homes.places
}

struct Saved {
    register: Reg,
    ty: Type,
    depth: i32,
}

struct Rewriter<'a> {
    code: &'a Code,
    places: &'a [Place],
    saved: Vec<Saved>,
    /// The label of the code that pops the frame, if there is a frame.
    epilogue: Option<i32>,
    out: Vec<Inst>,
    quad: u32,
}

impl Rewriter<'_> {
    fn run(&mut self) {
        let mut returns = 0;
        for &inst in &self.code.insts {
            self.quad = inst.quad;
            if inst.op.has_transfer() {
                returns += usize::from(inst.op == Opcode::Return);
                self.transfer(inst);
            } else if inst.op == Opcode::Reload {
                self.stack_parameter(inst);
            } else {
                self.ordinary(inst);
            }
        }
        if let Some(label) = self.epilogue.filter(|_| returns > 0) {
            self.quad = NO_QUAD;
            let falls_in =
                self.out.pop_if(|last| last.op == Opcode::Jump && last.imm == label).is_some();
            if returns > usize::from(falls_in) {
                self.push(Inst::bare(Opcode::Label, label));
            }
            self.pop_frame();
        }
    }

    fn push_frame(&mut self) {
        if self.epilogue.is_some() {
            self.push(Inst::offset(Reg::SP, Reg::SP, -self.code.frame.size()));
        }
        for index in 0..self.saved.len() {
            let Saved { register, ty, depth } = self.saved[index];
            self.store(register, ty, depth);
        }
    }

    fn pop_frame(&mut self) {
        for Saved { register, ty, depth } in std::mem::take(&mut self.saved) {
            self.load(register, ty, depth);
        }
        self.push(Inst::offset(Reg::SP, Reg::SP, self.code.frame.size()));
        self.push(Inst::unary(Opcode::Return, Reg::ZERO, Reg::RA));
    }

    fn ordinary(&mut self, inst: Inst) {
        let a = self.read(inst.a, [Reg::V0, Reg::F0]);
        let b = self.read(inst.b, [Reg::V1, Reg::F2]);
        match self.place(inst.dst) {
            Place::Register(dst) if inst.op.is_copy() && dst == a => {}
            Place::Register(dst) => self.push(Inst { dst, a, b, ..inst }),
            Place::Stack(depth) => {
                let ty = self.code.type_of(inst.dst);
                if inst.op.is_copy() {
                    return self.store(a, ty, depth);
                }
                let dst = if ty == Type::Int { Reg::A0 } else { Reg::F0 };
                if inst.op.reads_destination() {
                    self.load(dst, ty, depth);
                }
                self.push(Inst { dst, a, b, ..inst });
                self.store(dst, ty, depth);
            }
        }
    }

    fn stack_parameter(&mut self, reload: Inst) {
        if let Place::Register(register) = self.place(reload.dst) {
            self.load(register, self.code.type_of(reload.dst), reload.imm);
        }
    }

    fn transfer(&mut self, inst: Inst) {
        let transfer = &self.code.transfers[inst.index()];
        for &Binding { register, value, offset } in &transfer.inputs {
            let ty = self.code.type_of(value);
            match self.place(value) {
                _ if !value.is_virtual() => self.push(Inst::offset(register, value, offset)),
                Place::Register(source) => {
                    self.push(Inst::unary(Opcode::copy(ty), register, source))
                }
                Place::Stack(depth) => self.load(register, ty, depth),
            }
        }
        match (inst.op, self.epilogue) {
            (Opcode::Enter, _) => self.push_frame(),
            (Opcode::Return, Some(epilogue)) => self.push(Inst::bare(Opcode::Jump, epilogue)),
            _ => self.ordinary(inst),
        }
        for &Binding { register, value, .. } in &transfer.outputs {
            let ty = self.code.type_of(value);
            match self.place(value) {
                Place::Register(dst) => self.push(Inst::unary(Opcode::copy(ty), dst, register)),
                Place::Stack(depth) => self.store(register, ty, depth),
            }
        }
    }

    fn place(&self, value: Reg) -> Place {
        if value.is_virtual() { self.places[value.index()] } else { Place::Register(value) }
    }

    /// The register that holds `value`; if it lives in memory, one of these two.
    fn read(&mut self, value: Reg, [integer, floating]: [Reg; 2]) -> Reg {
        match self.place(value) {
            Place::Register(register) => register,
            Place::Stack(depth) => {
                let ty = self.code.type_of(value);
                let scratch = if ty == Type::Int { integer } else { floating };
                self.load(scratch, ty, depth);
                scratch
            }
        }
    }

    fn load(&mut self, register: Reg, ty: Type, depth: i32) {
        let offset = self.code.frame.slot_offset(depth);
        self.push(Inst::immediate(Opcode::load(ty.element()), register, Reg::SP, offset));
    }

    fn store(&mut self, register: Reg, ty: Type, depth: i32) {
        let offset = self.code.frame.slot_offset(depth);
        self.push(Inst::store(Opcode::store(ty.element()), register, Reg::SP, offset));
    }

    fn push(&mut self, inst: Inst) {
        push_reaching(&mut self.out, inst.at(self.quad));
    }
}
