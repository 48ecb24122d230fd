//! Translates a program to x86-64, which runs several times faster than the interpreter.
//!
//! The translation knows only the common case of the common instructions. At anything else (a
//! system call, a fault, a stack that must grow, the end of the fuel) it returns in front of that
//! instruction, having changed nothing, and the interpreter executes it. So the interpreter alone
//! decides what faults, and a test can compare the two on any program.
//!
//! The program cannot escape: it cannot write its own code, every address is checked against its
//! region, and every computed jump goes through a checked table.

#[macro_use]
mod asm;
mod emitter;
mod float;
mod select;

use std::cmp::Reverse;

use emitter::{Bounds, Emitter};
use memmap2::{Mmap, MmapMut};

use super::interpreter::Machine;
use super::memory::{DATA, STACK};
use super::meter::Jumps;
use crate::register::{F0, Register, ZERO};

/// Keeps every distance in the translation well within 32 bits.
const MAX_INSTRUCTIONS: usize = 2 << 20;

/// What the translation returns, in `rax` and `rdx`.
#[repr(C)]
struct Exit {
    pc: usize,
    fuel: i64,
}

type Entry = unsafe extern "sysv64" fn(
    pc: usize,
    registers: *mut u32,
    jumps: *mut Jumps,
    fuel: i64,
    data: *mut u8,
    stack: *mut u8,
) -> Exit;

pub struct Translation {
    code: Mmap,
    instructions: usize,
    /// The extent of the regions, which is built into the code.
    bounds: [Bounds; 2],
}

impl Translation {
    /// `None` if the program is too large, or the system gives no executable memory.
    pub fn new(machine: &Machine) -> Option<Self> {
        let (instructions, bounds) = (machine.code.len(), bounds(machine));
        if instructions > MAX_INSTRUCTIONS {
            return None;
        }
        let mut emitter = Emitter::new(instructions, bounds, &busiest_registers(machine));
        for (pc, &instruction) in machine.code.iter().enumerate() {
            emitter.begin(pc);
            emitter.select(instruction);
        }
        let bytes = emitter.finish()?;
        let mut code = MmapMut::map_anon(bytes.len()).ok()?;
        code.copy_from_slice(&bytes);
        Some(Translation { code: code.make_exec().ok()?, instructions, bounds })
    }

    /// Runs up to an instruction that needs the interpreter. If the machine's memory has grown
    /// since the translation was made, it does nothing and returns false.
    pub fn run(&self, machine: &mut Machine) -> bool {
        if self.bounds != bounds(machine) {
            return false;
        }
        assert!(machine.pc < self.instructions && machine.meter.jumps.len() == self.instructions);
        let regions = &mut machine.memory.regions;
        // SAFETY: `Emitter::new` starts the code with a function of this type. It touches only the
        // register file, which has a word for every register number, the counters of its own
        // instructions, and the regions within `bounds`. Their sizes were checked just above.
        let exit = unsafe {
            std::mem::transmute::<*const u8, Entry>(self.code.as_ptr())(
                machine.pc,
                machine.registers.0.as_mut_ptr(),
                machine.meter.jumps.as_mut_ptr(),
                machine.meter.fuel,
                regions[DATA].bytes.as_mut_ptr(),
                regions[STACK].bytes.as_mut_ptr(),
            )
        };
        (machine.pc, machine.meter.fuel) = (exit.pc, exit.fuel);
        true
    }
}

fn bounds(machine: &Machine) -> [Bounds; 2] {
    let regions = machine.memory.regions.each_ref();
    regions.map(|region| Bounds { start: region.start, length: region.usable as u32 })
}

/// The general registers, by how much the run has used them so far.
fn busiest_registers(machine: &Machine) -> Vec<Register> {
    let mut uses = [0u64; Register::MAX as usize + 1];
    let executions = machine.meter.executions(machine.code, machine.pc);
    for (instruction, times) in machine.code.iter().zip(executions) {
        for register in [instruction.dest, instruction.left, instruction.right] {
            uses[usize::from(register)] += times + 1;
        }
    }
    let mut registers: Vec<Register> = (ZERO + 1..F0).collect();
    registers.sort_by_key(|&register| Reverse(uses[usize::from(register)]));
    registers
}
