//! Runs a program.
//!
//! The interpreter defines what every instruction does, and `native` speeds up long runs. Neither
//! counts each instruction: `meter` works the counts out from the jumps that were taken.

mod console;
mod driver;
mod float;
mod interpreter;
mod memory;
mod meter;
#[cfg_attr(
    not(all(feature = "native", target_arch = "x86_64", target_os = "linux")),
    path = "no_native.rs"
)]
mod native;
mod reader;
mod record;
mod registers;
mod system;
mod watch;

use std::io::{self, BufRead, Write};

use console::Console;
use interpreter::Machine;
pub use record::record;
use system::System;
pub use watch::{Watched, watch};

use crate::layout::{MARS_INSTRUCTIONS, text_index};
use crate::program::Mode;
use crate::{Counts, Fault, FaultKind, Program};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// A run that executes more instructions than this fails. It is stopped at its next jump back
    /// or system call.
    pub steps: u64,
    pub output_bytes: u64,
    /// Memory is taken only as the stack grows into it. More than 1 GiB is never given.
    pub stack_bytes: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Limits { steps: 10_000_000_000, output_bytes: u64::MAX, stack_bytes: 512 << 20 }
    }
}

/// How to run a program. Only the time taken depends on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    /// Interprets at first, and translates a program that runs long enough to repay it.
    Adaptive,
    Interpreter,
    /// Translates before the first instruction, where the host allows.
    Translator,
}

#[derive(Debug)]
pub enum Ending {
    /// The program ended itself with this status, or ran off its last instruction.
    Exit(u8),
    Fault(Fault),
    /// The writer refused the program's output.
    OutputFailed(io::Error),
}

#[derive(Debug)]
pub struct Outcome {
    pub ending: Ending,
    pub counts: Counts,
    /// How often each instruction was executed.
    executions: Vec<u64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LineCounts {
    /// A line of the assembly, from 1.
    pub line: u32,
    pub counts: Counts,
}

impl Outcome {
    /// The counts of each line of assembly that was executed, in order.
    pub fn by_line(&self, program: &Program) -> Vec<LineCounts> {
        let mut lines: Vec<LineCounts> = Vec::new();
        for (written, &times) in program.written.iter().zip(&self.executions) {
            let Some(form) = written.form.filter(|_| times > 0) else { continue };
            let mut counts = Counts::default();
            counts.record(form.family().class, times);
            match lines.last_mut() {
                Some(last) if last.line == written.line => last.counts += counts,
                _ => lines.push(LineCounts { line: written.line, counts }),
            }
        }
        lines
    }
}

/// Why a run is over.
enum Stop {
    Exit(u8),
    Fault(FaultKind),
    OutputFailed(io::Error),
}

impl From<FaultKind> for Stop {
    fn from(kind: FaultKind) -> Self {
        Stop::Fault(kind)
    }
}

/// Runs `program` to its end. Its output is buffered, and flushed before a read that may block.
pub fn run(
    program: &Program,
    input: &mut dyn BufRead,
    output: &mut dyn Write,
    limits: Limits,
) -> Outcome {
    run_on(Engine::Adaptive, program, input, output, limits)
}

/// Like [`run`], with a choice of engine.
pub fn run_on(
    engine: Engine,
    program: &Program,
    input: &mut dyn BufRead,
    output: &mut dyn Write,
    limits: Limits,
) -> Outcome {
    run_by(program, input, output, limits, |machine, system| {
        driver::drive(engine, machine, system, limits.steps)
    })
}

/// `drive` keeps the machine going until something stops it.
fn run_by(
    program: &Program,
    input: &mut dyn BufRead,
    output: &mut dyn Write,
    limits: Limits,
    drive: impl FnOnce(&mut Machine, &mut System) -> Stop,
) -> Outcome {
    let fault = |kind, pc: usize| Ending::Fault(Fault { kind, line: program.written[pc].line });
    let mut counts = Counts::default();
    let mut machine = match Machine::new(program, limits) {
        Ok(machine) => machine,
        Err(kind) => return Outcome { ending: fault(kind, 0), counts, executions: Vec::new() },
    };
    let mut system = System::new(Console::new(program.mode, input, output, limits.output_bytes));
    let stop = match drive(&mut machine, &mut system) {
        // To MARS, a jump to an empty part of the text is the same as running off the end.
        Stop::Fault(FaultKind::BadJump(address))
            if program.mode == Mode::Mars && text_index(address) < MARS_INSTRUCTIONS =>
        {
            Stop::Exit(0)
        }
        stop => stop,
    };

    let mut executions = machine.meter.executions(&program.code, machine.pc);
    // The machine stops in front of an instruction, but the call that exits has been carried out.
    executions[machine.pc] += u64::from(matches!(stop, Stop::Exit(_)));
    for (written, &times) in program.written.iter().zip(&executions) {
        if let Some(form) = written.form {
            counts.record(form.family().class, times);
        }
    }
    let ending = match (stop, system.console.flush()) {
        (Stop::OutputFailed(error), _) | (_, Err(error)) => Ending::OutputFailed(error),
        (Stop::Fault(kind), _) => fault(kind, machine.pc),
        _ if counts.instructions() > limits.steps => {
            fault(FaultKind::StepLimit(limits.steps), machine.pc)
        }
        (Stop::Exit(status), _) => Ending::Exit(status),
    };
    Outcome { ending, counts, executions }
}
