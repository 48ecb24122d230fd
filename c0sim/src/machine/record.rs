//! Runs assembly and records its [`History`]. A step is one line, however many instructions that is.

use c0core::Source;
use c0core::history::{History, Line, Place, Role, Variable};

use super::interpreter::{Machine, Pause};
use super::system::{self, System};
use super::{Ending, Limits, Stop, run_by};
use crate::instruction::{Instruction, Op};
use crate::layout::{GLOBAL_POINTER, STACK_POINTER};
use crate::origin::Origins;
use crate::register::{self, DISCARD, GP, HI, LO, Register, SP, V0, ZERO};
use crate::{FaultKind, Program};

/// Of initialised data, so many words are recorded.
const MAX_INITIAL_WORDS: usize = 1 << 16;

struct Recorder<'a> {
    program: &'a Program,
    history: History,
    /// For each call in progress, its frame in the history and where it returns to.
    calls: Vec<(usize, usize)>,
}

/// Stops after `limits.steps`.
pub fn record(program: &Program, assembly: &Source, mut input: &[u8], limits: Limits) -> History {
    let (mut recorder, mut output) =
        (Recorder { program, history: History::default(), calls: Vec::new() }, Vec::new());
    recorder.list(assembly);
    let outcome = run_by(program, &mut input, &mut output, limits, |machine, system| {
        recorder.note_data(machine);
        machine.meter.allow(u64::MAX);
        let mut last = None;
        for _ in 0..limits.steps {
            let pc = machine.pc;
            let goes_on = last.replace(pc).is_some_and(|last| {
                last + 1 == pc && program.written[last].line == program.written[pc].line
            });
            if let Err(stop) = recorder.step(machine, system, goes_on) {
                return stop;
            }
        }
        FaultKind::StepLimit(limits.steps).into()
    });
    let ending = match outcome.ending {
        Ending::Exit(status) => format!("ended with status {status}"),
        Ending::Fault(fault) => format!("stopped: {}", fault.kind),
        Ending::OutputFailed(error) => format!("stopped: {error}"),
    };
    History { ending, output, ..recorder.history }
}

impl Recorder<'_> {
    fn list(&mut self, assembly: &Source) {
        let (origins, history) = (Origins::read(assembly), &mut self.history);
        history.listing.extend((1..).zip(assembly.text().lines()).map(|(number, text)| Line {
            text: text.replace('\t', "    "),
            source_line: origins.of(number).line.map_or(0, |line| line.number),
            ..Line::default()
        }));
        for (instruction, written) in
            self.program.code.iter().zip(&self.program.written).filter(|it| it.1.form.is_some())
        {
            let line = &mut history.listing[written.line as usize - 1];
            line.is_code = true;
            line.decides |= instruction.op.has_target() && instruction.op != Op::Jump;
        }
        let registers = (1..register::FLAG0).chain([LO, HI]);
        history
            .globals
            .extend(registers.map(|it| Variable::scalar(register::name(it), Place(it.into()))));
        history.globals.extend(self.program.items.iter().map(|item| Variable {
            elements: Some((4, item.bytes.len().div_ceil(4) as u32)),
            ..Variable::scalar(&item.name, Place::memory(item.bytes.start))
        }));
        history.initial.extend(
            [(GP, GLOBAL_POINTER), (SP, STACK_POINTER)]
                .map(|(it, value)| (Place(it.into()), value.into())),
        );
        self.calls
            .push((history.enter(self.program.name_at(self.program.entry), None), usize::MAX));
    }

    fn note_data(&mut self, machine: &mut Machine) {
        let chunks = self
            .program
            .data
            .iter()
            .map(|it| it.address & !3..it.address + it.bytes.len() as u32 * it.repeat);
        let words = chunks.flat_map(|bytes| bytes.step_by(4)).take(MAX_INITIAL_WORDS);
        self.history.initial.extend(words.filter_map(|address| {
            Some((Place::memory(address), word_at(machine, address).filter(|&it| it != 0.0)?))
        }));
    }

    /// Runs one instruction. If it `goes_on` with the line of the one before, they are one step.
    fn step(
        &mut self,
        machine: &mut Machine,
        system: &mut System,
        goes_on: bool,
    ) -> Result<(), Stop> {
        let (pc, frame) = (machine.pc, self.calls.last().expect("the first call never returns").0);
        let Instruction { op, dest, left, right, immediate } = machine.code[pc];
        if op == Op::End {
            return Err(Stop::Exit(0));
        } else if !goes_on {
            self.history.begin_step(
                self.program.written[pc].line as usize - 1,
                frame,
                system.console.printed as usize,
            );
        }
        let (address, size) =
            (machine.registers[left].wrapping_add(immediate), op.loads().max(op.stores()));
        let (arguments, results) = if op == Op::Syscall {
            system::operands(machine.registers[V0] as i32)
        } else {
            (&[][..], &[][..])
        };
        let buffer = if op == Op::Syscall { system::buffer(&machine.registers) } else { 0..0 };
        self.note(machine, if size > 0 { Role::Locate } else { Role::Read }, left);
        let implied = match op {
            Op::Syscall => V0,
            Op::Movn | Op::Movz => dest,
            Op::Madd | Op::Maddu | Op::Msub | Op::Msubu => LO,
            _ => ZERO,
        };
        [right, implied].iter().chain(arguments).for_each(|&it| self.note(machine, Role::Read, it));
        self.note_memory(machine, Role::Read, address, op.loads());
        if let Pause::SystemCall = machine.interpret::<true>()? {
            system.call(&mut machine.registers, &mut machine.memory)?;
            machine.pc += 1;
        }
        let more = [
            op.writes_pair().then_some(dest + 1),
            op.sets_product().then_some(LO),
            op.sets_product().then_some(HI),
        ];
        for written in
            [dest].into_iter().chain(more.into_iter().flatten()).chain(results.iter().copied())
        {
            self.note(machine, Role::Write, written);
        }
        self.note_memory(machine, Role::Write, address, op.stores());
        buffer
            .step_by(4)
            .take(MAX_INITIAL_WORDS / 256)
            .for_each(|word| self.note_memory(machine, Role::Write, word, 4));
        if matches!(op, Op::Jump | Op::JumpRegister | Op::Bltzal | Op::Bgezal)
            && dest != DISCARD
            && machine.pc != pc + 1
            || op == Op::Jump && dest != DISCARD
        {
            self.calls.push((self.history.enter(self.program.name_at(machine.pc), None), pc + 1));
        } else if op == Op::JumpRegister
            && let Some(depth) =
                self.calls.iter().rev().take(8).position(|call| call.1 == machine.pc)
        {
            self.calls.truncate(self.calls.len() - 1 - depth);
        }
        Ok(())
    }

    fn note(&mut self, machine: &Machine, role: Role, register: Register) {
        let (place, own) =
            (Place(register.into()), self.history.accesses_of(self.history.steps.len() - 1));
        // What one part of a line hands to the next is no input of the line.
        let is_inner =
            role != Role::Write && own.iter().any(|it| it.place == place && it.role == Role::Write);
        if register != ZERO && register != DISCARD && !is_inner {
            self.history.note(role, place, machine.registers[register].cast_signed().into());
        }
    }

    fn note_memory(&mut self, machine: &mut Machine, role: Role, address: u32, size: u32) {
        if size == 1
            && let Ok(&mut [byte]) = machine.memory.at(address)
        {
            self.history.note(role, Place::byte(address), byte.into());
        }
        for word in (0..size)
            .step_by(4)
            .map(|offset| address.wrapping_add(offset) & !3)
            .filter(|_| size > 1 || role == Role::Write)
        {
            word_at(machine, word)
                .into_iter()
                .for_each(|value| self.history.note(role, Place::memory(word), value));
        }
    }
}

fn word_at(machine: &mut Machine, address: u32) -> Option<f64> {
    machine.memory.at(address).ok().map(|bytes| i32::from_le_bytes(*bytes).into())
}
