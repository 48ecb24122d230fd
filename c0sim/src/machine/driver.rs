//! Decides when to interpret and when to translate, and serves the system calls of both.
//!
//! The steps are handed out in slices that grow. The first is interpreted, so a short run never
//! pays for a translation. Each later one gets a new translation, which keeps the registers that
//! have been busiest so far in the host's.

use super::interpreter::{Machine, Pause};
use super::native::Translation;
use super::system::System;
use super::{Engine, Stop};
use crate::FaultKind;

/// Translating costs about as much as interpreting this many steps,
const TRANSLATION_STEPS: u64 = 20_000;
/// and this many more for each instruction of the program.
const TRANSLATION_STEPS_EACH: u64 = 40;
const SLICE_GROWTH: u64 = 16;

/// Keeps the machine going until something stops it.
pub fn drive(engine: Engine, machine: &mut Machine, system: &mut System, steps: u64) -> Stop {
    let mut slice = match engine {
        Engine::Interpreter => steps,
        _ => TRANSLATION_STEPS + TRANSLATION_STEPS_EACH * machine.code.len() as u64,
    };
    let (mut remaining, mut translate) = (steps, engine == Engine::Translator);
    loop {
        slice = slice.min(remaining);
        machine.meter.allow(slice);
        remaining -= slice;
        match run_slice(machine, system, translate) {
            Err(stop) => return stop,
            Ok(()) if remaining == 0 => {
                return FaultKind::StepLimit(steps).into();
            }
            Ok(()) => (slice, translate) = (slice.saturating_mul(SLICE_GROWTH), true),
        }
    }
}

/// Runs until the fuel is spent.
fn run_slice(machine: &mut Machine, system: &mut System, translate: bool) -> Result<(), Stop> {
    if machine.meter.is_spent(machine.pc) {
        return Ok(());
    }
    let mut translation = translate.then(|| Translation::new(machine)).flatten();
    loop {
        let pause = match &translation {
            None => machine.interpret::<false>()?,
            Some(native) if native.run(machine) => machine.interpret::<true>()?,
            Some(_) => {
                translation = Translation::new(machine);
                continue;
            }
        };
        match pause {
            Pause::Stepped => {}
            // A call beyond the limit must not print or read.
            Pause::SystemCall if machine.meter.is_spent(machine.pc + 1) => return Ok(()),
            Pause::SystemCall => {
                system.call(&mut machine.registers, &mut machine.memory)?;
                machine.pc += 1;
            }
            Pause::End => return Err(Stop::Exit(0)),
            Pause::OutOfFuel => return Ok(()),
        }
    }
}
