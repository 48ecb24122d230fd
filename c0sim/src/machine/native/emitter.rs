//! What all translated instructions share: where things are kept, how the translation is entered
//! and left, and how it reaches memory and jumps.

use std::mem::offset_of;

use dynasmrt::x64::{Rq, X64Relocation};
use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi, VecAssembler};

use crate::instruction::Instruction;
use crate::layout::{TEXT_START, text_address};
use crate::machine::memory::{DATA, STACK};
use crate::machine::meter::Jumps;
use crate::register::{DISCARD, Register, SP};

const FRAME_POINTER: Register = 30;

const REGIONS: [Rq; 2] = [Rq::R13, Rq::R14];
/// These hold the busiest MIPS registers. The others stay in the register file.
const PINNED: [Rq; 7] = [Rq::RSI, Rq::RDI, Rq::R8, Rq::R9, Rq::R10, Rq::R11, Rq::R12];

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Bounds {
    pub start: u32,
    pub length: u32,
}

/// Emits a load or a store of `value`, at the element of `region` whose index is in `rax`.
pub type Transfer = fn(&mut Emitter, value: Rq, region: Rq);

#[derive(Clone, Copy)]
struct Access {
    instruction: Instruction,
    bytes: u32,
    value: Rq,
    transfer: Transfer,
}

/// The second try of an access whose address was not in the region that we guessed.
struct Retry {
    label: DynamicLabel,
    access: Access,
    region: usize,
    resume: DynamicLabel,
    exit: DynamicLabel,
}

pub struct Emitter {
    pub x86: VecAssembler<X64Relocation>,
    bounds: [Bounds; 2],
    pinned: Vec<(Register, Rq)>,
    pc: usize,
    /// The translation of each instruction.
    labels: Vec<DynamicLabel>,
    /// For computed jumps: the distance from this table to each of `labels`.
    table: DynamicLabel,
    /// The rare paths, which are put after everything else.
    retries: Vec<Retry>,
    exits: Vec<(usize, DynamicLabel)>,
}

/// A register's offset in the register file.
pub fn home(register: Register) -> i32 {
    4 * i32::from(register)
}

impl Emitter {
    /// Starts a function of the type `Entry`.
    pub fn new(instructions: usize, bounds: [Bounds; 2], busiest: &[Register]) -> Self {
        let mut x86 = VecAssembler::new(0);
        let pinned = busiest.iter().copied().zip(PINNED).collect();
        let labels = (0..instructions).map(|_| x86.new_dynamic_label()).collect();
        let (table, retries, exits) = (x86.new_dynamic_label(), Vec::new(), Vec::new());
        let mut emitter = Emitter { x86, bounds, pinned, pc: 0, labels, table, retries, exits };
        emitter.prologue();
        emitter
    }

    fn prologue(&mut self) {
        asm!(self; push rbx; push rbp; push r12; push r13; push r14; push r15);
        asm!(self; mov rax, rdi; mov file, rsi; mov jumps, rdx; mov fuel, rcx);
        asm!(self; mov Rq(REGIONS[DATA]), r8; mov Rq(REGIONS[STACK]), r9);
        for &(register, host) in &self.pinned {
            asm!(self; mov Rd(host), [file + home(register)]);
        }
        self.jump_through_table();
    }

    fn epilogue(&mut self) {
        for &(register, host) in &self.pinned {
            asm!(self; mov [file + home(register)], Rd(host));
        }
        asm!(self; mov rdx, fuel; pop r15; pop r14; pop r13; pop r12; pop rbp; pop rbx; ret);
    }

    pub fn begin(&mut self, pc: usize) {
        self.pc = pc;
        asm!(self; =>self.labels[pc]);
    }

    pub fn finish(mut self) -> Option<Vec<u8>> {
        for Retry { label, access, region, resume, exit } in std::mem::take(&mut self.retries) {
            asm!(self; =>label);
            self.try_region(access, region, exit);
            asm!(self; jmp =>resume);
        }
        let epilogue = self.x86.new_dynamic_label();
        for &(pc, label) in &self.exits {
            asm!(self; =>label; mov eax, pc as i32; jmp =>epilogue);
        }
        asm!(self; =>epilogue);
        self.epilogue();

        asm!(self; .align 4; =>self.table);
        let table = self.x86.offset().0 as i32;
        for &label in &self.labels {
            let target = self.x86.labels().resolve_dynamic(label).ok()?.0 as i32;
            asm!(self; .i32 target - table);
        }
        self.x86.finalize().ok()
    }

    /// The label that hands the present instruction to the interpreter.
    pub fn exit(&mut self) -> DynamicLabel {
        match self.exits.last() {
            Some(&(pc, label)) if pc == self.pc => label,
            _ => {
                let label = self.x86.new_dynamic_label();
                self.exits.push((self.pc, label));
                label
            }
        }
    }

    /// The label of the instruction after the present one.
    pub fn next(&self) -> DynamicLabel {
        self.labels[self.pc + 1]
    }

    /// The host register to which `register` is pinned.
    pub fn host(&self, register: Register) -> Option<Rq> {
        self.pinned.iter().find(|&&(pinned, _)| pinned == register).map(|&(_, host)| host)
    }

    pub fn load(&mut self, host: Rq, register: Register) {
        if self.host(register) != Some(host) {
            asm!(self; mov Rd(host), mips(register));
        }
    }

    /// A host register that holds `register`, and that must not be changed.
    pub fn read(&mut self, register: Register, scratch: Rq) -> Rq {
        let host = self.host(register).unwrap_or(scratch);
        self.load(host, register);
        host
    }

    pub fn write(&mut self, register: Register, host: Rq) {
        if register != DISCARD && self.host(register) != Some(host) {
            asm!(self; mov mips(register), Rd(host));
        }
    }

    /// Puts `register + amount` in `host`.
    pub fn sum(&mut self, host: Rq, register: Register, amount: u32) {
        let base = self.read(register, host);
        asm!(self; lea Rd(host), [Rq(base) + amount.cast_signed()]);
    }

    /// Makes an access in the likelier region, and arranges to try the other if that misses.
    /// `value` must not be `rax`.
    pub fn access(&mut self, instruction: Instruction, bytes: u32, value: Rq, transfer: Transfer) {
        let access = Access { instruction, bytes, value, transfer };
        let on_stack = [SP, FRAME_POINTER].contains(&instruction.left);
        let (first, region) = if on_stack { (STACK, DATA) } else { (DATA, STACK) };
        let [label, resume] = [(); 2].map(|()| self.x86.new_dynamic_label());
        let exit = self.exit();
        self.try_region(access, first, label);
        asm!(self; =>resume);
        self.retries.push(Retry { label, access, region, resume, exit });
    }

    /// Rotating the offset makes a misaligned one huge, so one comparison checks everything.
    fn try_region(&mut self, access: Access, region: usize, miss: DynamicLabel) {
        let Access { instruction, bytes, value, transfer } = access;
        let Bounds { start, length } = self.bounds[region];
        self.sum(Rq::RAX, instruction.left, instruction.immediate.wrapping_sub(start));
        if bytes > 1 {
            asm!(self; ror eax, bytes.ilog2() as i8);
        }
        asm!(self; cmp eax, (length / bytes).cast_signed(); jae =>miss);
        transfer(self, value, REGIONS[region]);
    }

    pub fn jump(&mut self, instruction: Instruction) {
        let (next, target) = (self.pc + 1, instruction.immediate as usize);
        if target < next {
            self.check_fuel();
        }
        asm!(self; add fuel, target as i32 - next as i32);
        self.count_and_link(instruction.dest);
        asm!(self; jmp =>self.labels[target]);
    }

    /// The same steps as `layout::text_index`, and then those of `jump`.
    pub fn jump_to_register(&mut self, instruction: Instruction) {
        self.sum(Rq::RAX, instruction.left, TEXT_START.wrapping_neg());
        asm!(self; ror eax, 2; cmp eax, self.labels.len() as i32; jae ->interpreter);
        self.check_fuel();
        asm!(self; lea fuel, [fuel + rax + (-1 - self.pc as i32)]);
        self.count_and_link(instruction.dest);
        const { assert!(size_of::<Jumps>() == 2 * 8) };
        let landed = offset_of!(Jumps, landed) as i32;
        asm!(self; lea ecx, [rax + rax]; add QWORD [jumps + rcx * 8 + landed], 1);
        self.jump_through_table();
    }

    /// Jumps to the instruction whose number is in `rax`.
    fn jump_through_table(&mut self) {
        asm!(self; lea rcx, [=>self.table]; movsxd rax, [rcx + rax * 4]; add rax, rcx; jmp rax);
    }

    /// Leaves a jump to the interpreter if no steps would remain after it.
    fn check_fuel(&mut self) {
        asm!(self; cmp fuel, self.pc as i32; jle ->interpreter);
    }

    fn count_and_link(&mut self, link: Register) {
        let taken = self.pc * size_of::<Jumps>() + offset_of!(Jumps, taken);
        asm!(self; add QWORD [jumps + taken as i32], 1);
        if link != DISCARD {
            asm!(self; mov mips(link), text_address(self.pc + 1).cast_signed());
        }
    }
}
