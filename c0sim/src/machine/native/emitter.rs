//! What all translated instructions share: where things are kept, how the translation is entered
//! and left, and how it reaches memory and jumps.

use std::mem::offset_of;

use super::x86::{
    self, Arithmetic, Condition, Encoder, LOAD, LOAD_ADDRESS, Label, Opcode, Place, Reg, STORE,
    Shift,
};
use crate::instruction::Instruction;
use crate::layout::{TEXT_START, text_address};
use crate::machine::memory::{DATA, STACK};
use crate::machine::meter::Jumps;
use crate::register::{DISCARD, Register, SP};

const FRAME_POINTER: Register = 30;

// `rax`, `rcx` and `rdx` are scratch.
const REGISTER_FILE: Reg = Reg::Bx;
const JUMPS: Reg = Reg::Bp;
const FUEL: Reg = Reg::R15;
const REGIONS: [Reg; 2] = [Reg::R13, Reg::R14];
/// These hold the busiest MIPS registers. The others stay in the register file.
const PINNED: [Reg; 7] = [Reg::Si, Reg::Di, Reg::R8, Reg::R9, Reg::R10, Reg::R11, Reg::R12];
const CALLEE_SAVED: [Reg; 6] = [Reg::Bx, Reg::Bp, Reg::R12, Reg::R13, Reg::R14, Reg::R15];

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Bounds {
    pub start: u32,
    pub length: u32,
}

/// A load or a store of `1 << scale` bytes, to or from a host register other than `rax`.
#[derive(Clone, Copy)]
pub struct Access {
    pub opcode: Opcode,
    pub scale: u8,
    pub value: Reg,
    pub base: Register,
    pub offset: u32,
}

/// The second try of an access whose address was not in the region that we guessed.
struct Retry {
    label: Label,
    access: Access,
    region: usize,
    resume: Label,
    exit: Label,
}

/// Label number `pc` is the translation of instruction `pc`.
pub struct Emitter {
    pub x86: Encoder,
    instructions: usize,
    bounds: [Bounds; 2],
    pinned: Vec<(Register, Reg)>,
    pc: usize,
    /// The rare paths, which are put after everything else.
    retries: Vec<Retry>,
    exits: Vec<(usize, Label)>,
    epilogue: Label,
}

fn home(register: Register) -> Place {
    x86::at(REGISTER_FILE, 4 * i32::from(register))
}

impl Emitter {
    /// Starts a function of the type `Entry`.
    pub fn new(instructions: usize, bounds: [Bounds; 2], busiest: &[Register]) -> Self {
        let pinned: Vec<_> = busiest.iter().copied().zip(PINNED).collect();
        let mut x86 = Encoder::with_table(instructions);
        CALLEE_SAVED.iter().for_each(|&register| x86.push(register));
        let arguments = [Reg::Di, Reg::Si, Reg::Dx, Reg::Cx, Reg::R8, Reg::R9];
        let keepers = [Reg::Ax, REGISTER_FILE, JUMPS, FUEL, REGIONS[DATA], REGIONS[STACK]];
        for (keeper, argument) in keepers.into_iter().zip(arguments) {
            x86.op(LOAD.wide(), keeper, argument);
        }
        pinned.iter().for_each(|&(register, host)| x86.op(LOAD, host, home(register)));
        x86.jump_through_table();
        let (epilogue, retries, exits) = (x86.label(), Vec::new(), Vec::new());
        Emitter { x86, instructions, bounds, pinned, pc: 0, retries, exits, epilogue }
    }

    pub fn begin(&mut self, pc: usize) {
        self.pc = pc;
        self.x86.bind(Label(pc));
    }

    pub fn finish(mut self) -> Vec<u8> {
        for retry in std::mem::take(&mut self.retries) {
            self.x86.bind(retry.label);
            self.try_region(retry.access, retry.region, retry.exit);
            self.x86.jump(retry.resume);
        }
        for &(pc, label) in &self.exits {
            self.x86.bind(label);
            self.x86.constant(Reg::Ax, pc as u32);
            self.x86.jump(self.epilogue);
        }
        self.x86.bind(self.epilogue);
        self.pinned.iter().for_each(|&(register, host)| self.x86.op(STORE, host, home(register)));
        self.x86.op(LOAD.wide(), Reg::Dx, FUEL);
        CALLEE_SAVED.iter().rev().for_each(|&register| self.x86.pop(register));
        self.x86.ret();
        self.x86.finish(self.instructions)
    }

    /// The label that hands the present instruction to the interpreter.
    pub fn exit(&mut self) -> Label {
        match self.exits.last() {
            Some(&(pc, label)) if pc == self.pc => label,
            _ => {
                let label = self.x86.label();
                self.exits.push((self.pc, label));
                label
            }
        }
    }

    pub fn exit_if(&mut self, condition: Condition) {
        let exit = self.exit();
        self.x86.jump_if(condition, exit);
    }

    /// Where a MIPS register is kept.
    pub fn place(&self, register: Register) -> Place {
        let pinned = self.pinned.iter().find(|&&(pinned, _)| pinned == register);
        pinned.map_or(home(register), |&(_, host)| host.into())
    }

    /// The host register that keeps `register`, or else `scratch`.
    pub fn host_or(&self, register: Register, scratch: Reg) -> Reg {
        match self.place(register) {
            Place::Reg(host) => host,
            Place::Memory { .. } => scratch,
        }
    }

    pub fn load(&mut self, host: Reg, register: Register) -> Reg {
        if self.place(register) != host.into() {
            self.x86.op(LOAD, host, self.place(register));
        }
        host
    }

    /// A host register that holds `register`, and that must not be changed.
    pub fn read(&mut self, register: Register, scratch: Reg) -> Reg {
        self.load(self.host_or(register, scratch), register)
    }

    pub fn write(&mut self, register: Register, host: Reg) {
        if register != DISCARD && self.place(register) != host.into() {
            self.x86.op(STORE, host, self.place(register));
        }
    }

    /// Puts `register + amount` in `host`.
    pub fn sum(&mut self, host: Reg, register: Register, amount: u32) {
        let base = self.read(register, host);
        self.x86.op(LOAD_ADDRESS, host, x86::at(base, amount.cast_signed()));
    }

    /// Makes an access in the likelier region, and arranges to try the other if that misses.
    pub fn access(&mut self, access: Access) {
        let (first, region) =
            if [SP, FRAME_POINTER].contains(&access.base) { (STACK, DATA) } else { (DATA, STACK) };
        let (label, exit, resume) = (self.x86.label(), self.exit(), self.x86.label());
        self.try_region(access, first, label);
        self.x86.bind(resume);
        self.retries.push(Retry { label, access, region, resume, exit });
    }

    /// Rotating the offset makes a misaligned one huge, so one comparison checks everything.
    fn try_region(&mut self, access: Access, region: usize, miss: Label) {
        let (Bounds { start, length }, scale) = (self.bounds[region], access.scale);
        self.sum(Reg::Ax, access.base, access.offset.wrapping_sub(start));
        if scale > 0 {
            self.x86.shift(Shift::RotateRight, Reg::Ax, Some(scale));
        }
        self.x86.immediate(Arithmetic::Compare, Reg::Ax, (length >> scale).cast_signed());
        self.x86.jump_if(Condition::AboveOrEqual, miss);
        self.x86.op(access.opcode, access.value, x86::indexed(REGIONS[region], Reg::Ax, scale, 0));
    }

    /// Takes a jump or a branch, unless the flags meet the condition `unless`.
    pub fn jump(&mut self, instruction: &Instruction, unless: Option<Condition>) {
        let (next, target) = (self.pc + 1, instruction.immediate as usize);
        if let Some(condition) = unless {
            self.x86.jump_if(condition, Label(next));
        }
        if target < next {
            self.check_fuel();
        }
        self.x86.wide_immediate(Arithmetic::Add, FUEL, target as i32 - next as i32);
        self.count_and_link(instruction.dest);
        self.x86.jump(Label(target));
    }

    /// The same steps as `layout::text_index`, and then those of `jump`.
    pub fn jump_to_register(&mut self, instruction: &Instruction) {
        self.sum(Reg::Ax, instruction.left, TEXT_START.wrapping_neg());
        self.x86.shift(Shift::RotateRight, Reg::Ax, Some(2));
        self.x86.immediate(Arithmetic::Compare, Reg::Ax, self.instructions as i32);
        self.exit_if(Condition::AboveOrEqual);
        self.check_fuel();
        self.x86.op(LOAD_ADDRESS.wide(), FUEL, x86::indexed(FUEL, Reg::Ax, 0, -1 - self.pc as i32));
        self.count_and_link(instruction.dest);
        const { assert!(size_of::<Jumps>() == 2 << 3) };
        self.x86.op(LOAD_ADDRESS, Reg::Cx, x86::indexed(Reg::Ax, Reg::Ax, 0, 0));
        let landed = x86::indexed(JUMPS, Reg::Cx, 3, offset_of!(Jumps, landed) as i32);
        self.x86.wide_immediate(Arithmetic::Add, landed, 1);
        self.x86.jump_through_table();
    }

    /// Leaves a jump to the interpreter if no steps would remain after it.
    fn check_fuel(&mut self) {
        self.x86.wide_immediate(Arithmetic::Compare, FUEL, self.pc as i32);
        self.exit_if(Condition::LessOrEqual);
    }

    fn count_and_link(&mut self, link: Register) {
        let taken = self.pc * size_of::<Jumps>() + offset_of!(Jumps, taken);
        self.x86.wide_immediate(Arithmetic::Add, x86::at(JUMPS, taken as i32), 1);
        if link != DISCARD {
            self.x86.constant(self.place(link), text_address(self.pc + 1));
        }
    }
}
