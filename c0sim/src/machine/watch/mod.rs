//! Watches a run for the mistakes of code generators, as Valgrind does.
//!
//! Right code moves garbage about, as when it saves a register that was never set. So a value that
//! cannot be trusted is only marked with its flaw. The mark follows it, and is reported when the
//! value decides something: a branch, an address or a system call.

mod calls;
mod memory;
mod report;
mod shadow;

use std::io::{BufRead, Write};

use c0core::Source;
use calls::Call;
pub use report::Watched;
use report::{Finding, Flaw, Harm};
use shadow::{Pointer, Shadow, Words};

use super::interpreter::Pause;
use super::registers::Registers;
use super::{Limits, Stop, run_by, system};
use crate::instruction::{Instruction, Op};
use crate::register::{self, A1, DISCARD, FP, GP, HI, LO, Register, SP, V0, ZERO};
use crate::{FaultKind, Program};

/// Starts a comment that names the registers in which functions hand each other globals.
const SHARED_COMMENT: &str = "# shared registers:";
const REGISTERS: usize = 256;

struct Watcher<'a> {
    program: &'a Program,
    registers: [Shadow; REGISTERS],
    words: Words,
    /// The run itself, and then each call in progress.
    calls: Vec<Call>,
    calls_made: u32,
    /// The last flaw of each source: one for each register at the start, then one for each
    /// instruction, and then those that returns have found.
    flaws: Vec<Flaw>,
    flaws_of_returns: rustc_hash::FxHashMap<(usize, Register), u32>,
    /// For each instruction, the data item that it names.
    items: Vec<Pointer>,
    shared: Vec<Register>,
    finding: Option<Finding>,
}

/// Runs `program`, which was assembled from `assembly`, until it ends or something is found.
pub fn watch(
    program: &Program,
    assembly: &Source,
    input: &mut dyn BufRead,
    output: &mut dyn Write,
    limits: Limits,
) -> Watched {
    let mut watcher = Watcher::new(program, assembly);
    let outcome = run_by(program, input, output, limits, |machine, system| {
        machine.meter.allow(limits.steps);
        loop {
            match machine
                .interpret_if::<false>(|it, pc, registers| watcher.allows(it, pc, registers))
            {
                Err(fault) => return fault.into(),
                Ok(Pause::Stepped) => return FaultKind::Break.into(),
                Ok(Pause::End) => return Stop::Exit(0),
                Ok(Pause::SystemCall) if !machine.meter.is_spent(machine.pc + 1) => {
                    if let Err(stop) = system.call(&mut machine.registers, &mut machine.memory) {
                        return stop;
                    }
                    machine.pc += 1;
                }
                Ok(_) => return FaultKind::StepLimit(limits.steps).into(),
            }
        }
    });
    Watched::new(program, outcome, watcher.finding, &watcher.calls)
}

impl<'a> Watcher<'a> {
    fn new(program: &'a Program, assembly: &Source) -> Self {
        let mut registers: [Shadow; REGISTERS] =
            std::array::from_fn(|it| Shadow { flaw: it as u32 + 1, ..Shadow::default() });
        // SPIM passes its arguments in `$a1`, by which code can tell it from MARS.
        [ZERO, A1, GP, SP]
            .into_iter()
            .for_each(|it| registers[usize::from(it)] = Shadow::default());
        registers[usize::from(SP)].pointer = Pointer::to_frame(0);
        let mut items = vec![Pointer::NONE; program.code.len()];
        for &(pc, address) in &program.item_uses {
            // A label with nothing after it marks the start of free memory.
            let item = program.items.binary_search_by_key(&address, |item| item.bytes.start).ok();
            items[pc] = item
                .filter(|&it| !program.items[it].bytes.is_empty())
                .map_or(Pointer::NONE, Pointer::to_item);
        }
        let comments =
            assembly.text().lines().filter_map(|line| line.trim().strip_prefix(SHARED_COMMENT));
        Watcher {
            program,
            registers,
            words: Words::new(),
            calls: vec![Call::first(program.entry)],
            calls_made: 1,
            flaws: (0..REGISTERS + program.code.len())
                .map(|it| Flaw::UnsetRegister(it as Register))
                .collect(),
            flaws_of_returns: Default::default(),
            items,
            shared: comments
                .flat_map(|names| names.split([' ', ',']))
                .filter_map(register::parse)
                .collect(),
            finding: None,
        }
    }

    /// Follows an instruction that is about to run. Says whether it may.
    #[inline(always)]
    fn allows(&mut self, instruction: &Instruction, pc: usize, values: &Registers) -> bool {
        use Op::*;
        let &Instruction { op, dest, left, right, immediate } = instruction;
        let (from_left, from_right) =
            (self.registers[usize::from(left)], self.registers[usize::from(right)]);
        let is_flawed = from_left.flaw | from_right.flaw != 0;
        let pointer = match op {
            Addiu | Addi | Ori if self.items[pc] != Pointer::NONE => self.items[pc],
            Addiu | Addi | Ori | Move | Addu | Add | Or => {
                from_left.pointer.plus(from_right.pointer)
            }
            Subu | Sub => from_left.pointer.minus(from_right.pointer),
            Lw | Lb | Lbu | Lh | Lhu | Lwl | Lwr | Ldc1 => {
                return (from_left.flaw == 0 || self.refuse(left, pc))
                    && self.load(instruction, pc, values[left].wrapping_add(immediate));
            }
            Sw | Sb | Sh | Swl | Swr | Sc | Sdc1 => {
                return (from_left.flaw == 0 || self.refuse(left, pc))
                    && self.store(instruction, pc, values[left].wrapping_add(immediate));
            }
            Beq | Bne | Blez | Bgtz | Bltz | Bgez | Teq | Tne | Tge | Tgeu | Tlt | Tltu => {
                return !is_flawed
                    || self.refuse(if from_left.flaw != 0 { left } else { right }, pc);
            }
            Jump if dest == DISCARD => return true,
            Jump | JumpRegister | Bltzal | Bgezal => return self.jump(instruction, pc, values),
            Syscall => return self.system_call(pc, values),
            Slt | Sltu | Slti | Sltiu | Sll | Srl | Sra | Andi
                if from_left.pointer == Pointer::NONE =>
            {
                Pointer::NONE
            }
            _ => return self.other(instruction, pc, values),
        };
        // `x - x` is 0, whatever `x` is.
        let is_flawed = is_flawed && !(left == right && matches!(op, Sub | Subu));
        let source = if is_flawed {
            self.used(if from_left.flaw != 0 { left } else { right }, pc)
        } else {
            Shadow::default()
        };
        self.write(dest, Shadow { writer: pc as u32, pointer, ..source });
        true
    }

    /// The rarer kinds of arithmetic.
    #[inline(never)]
    fn other(
        &mut self,
        &Instruction { op, dest, left, right, .. }: &Instruction,
        pc: usize,
        values: &Registers,
    ) -> bool {
        use Op::*;
        let sources = match op {
            Movn | MovnDouble if values[right] == 0 => [right, dest, ZERO],
            Movz | MovzDouble if values[right] != 0 => [right, dest, ZERO],
            Xor if left == right => [ZERO; 3],
            Madd | Maddu | Msub | Msubu => [left, right, LO],
            _ => [left, right, ZERO],
        };
        let flawed = sources.into_iter().find(|&it| self.registers[usize::from(it)].flaw != 0);
        let pointer = sources
            .iter()
            .fold(Pointer::NONE, |all, &it| all.plus(self.registers[usize::from(it)].pointer))
            .spoilt();
        let shadow = Shadow {
            writer: pc as u32,
            pointer,
            ..flawed.map(|it| self.used(it, pc)).unwrap_or_default()
        };
        self.write(dest, shadow);
        if op.sets_product() {
            [LO, HI].into_iter().for_each(|it| self.write(it, shadow));
        } else if op.writes_pair() {
            self.write(dest + 1, shadow);
        }
        true
    }

    fn system_call(&mut self, pc: usize, values: &Registers) -> bool {
        let (arguments, results) = system::operands(values[V0].cast_signed());
        if let Some(&flawed) =
            [V0].iter().chain(arguments).find(|&&it| self.registers[usize::from(it)].flaw != 0)
        {
            return self.refuse(flawed, pc);
        }
        let clean = Shadow { writer: pc as u32, ..Shadow::default() };
        results.iter().for_each(|&result| self.write(result, clean));
        let buffer = system::buffer(values);
        let mut address = buffer.start & !3;
        while address < buffer.end {
            self.set_word(address, clean, None);
            address = self.words.next_kept(address);
        }
        true
    }

    #[inline(always)]
    fn write(&mut self, register: Register, mut shadow: Shadow) {
        // Code may lay out many variables, or a stack of its own, from one label.
        if (GP..=FP).contains(&register) && (register == SP || shadow.pointer.item().is_some()) {
            shadow.pointer = if register == SP {
                Pointer::to_frame(self.calls.len() - 1)
            } else {
                Pointer::NONE
            };
        }
        self.registers[usize::from(register)] = shadow;
    }

    /// The shadow of a flawed register that the instruction at `pc` uses.
    #[cold]
    fn used(&self, register: Register, pc: usize) -> Shadow {
        let shadow = self.registers[usize::from(register)];
        Shadow {
            first_use: if shadow.first_use == 0 { pc as u32 + 1 } else { shadow.first_use },
            ..shadow
        }
    }

    /// Reports the flaw of a register that decides something.
    #[cold]
    fn refuse(&mut self, register: Register, pc: usize) -> bool {
        let Shadow { flaw, first_use, .. } = self.used(register, pc);
        self.report(
            Harm::Flawed { flaw: self.flaws[flaw as usize - 1], first_use: first_use as usize - 1 },
            pc,
        )
    }

    fn report(&mut self, harm: Harm, pc: usize) -> bool {
        self.finding = Some(Finding { harm, pc });
        false
    }
}
