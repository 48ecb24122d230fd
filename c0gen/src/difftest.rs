//! The differential test: a program must do on c0sim, at every level of optimisation, what its
//! unoptimised quadruples do on the interpreter.

use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};

use c0core::artifact::Payload;
use c0core::{Dialect, Lang, Source};
use c0ir::quads::Program;
use c0sim::{Ending, Engine};
use fastrand::Rng;

use crate::reference::{self, Behavior, Compiled};
use crate::{AsC, Options, Rigor};

/// Our own compiler must follow all of its rules, so a [`case`] is generated and reduced with this.
pub const RIGOR: Rigor = Rigor::Pedantic;
pub const LEVELS: [u8; 3] = [0, 1, 2];
/// Compiled code that takes so many times the reference's steps is taken to be in an endless loop.
const SLOWDOWN_LIMIT: u64 = 100;
/// Printing one floating value is a single step, but can be thousands of instructions.
const INSTRUCTIONS_PER_OUTPUT_BYTE: u64 = 10_000;
const SPARE_STEPS: u64 = 1_000_000;
const STACK_BYTES: u64 = 64 << 20;

/// The part that is at fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Culprit {
    /// The program is rejected or faulty, so the generator and the reference disagree.
    Reference,
    Optimizer,
    BackEnd,
    /// The simulator's two engines disagree.
    Simulator,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Difference {
    pub culprit: Culprit,
    pub level: u8,
    pub detail: String,
}

/// The program to test for a seed. Seeds take the languages in turn, with any extensions and in
/// several sizes.
pub fn case(seed: u64, languages: &[Lang]) -> Options {
    let mut random = Rng::with_seed(!seed);
    let lang = languages[(seed % languages.len() as u64) as usize];
    let wanted = lang.extensions().iter().copied().filter(|_| random.u32(..3) > 0);
    let dialect = Dialect::new(lang).with(&wanted.collect::<Vec<_>>()).expect("they are its own");
    let lines = [40, 80, 150, 150, 300, 300][random.u32(..6) as usize];
    let as_c = if lang == Lang::C1 { AsC::Invalid } else { AsC::default() };
    Options {
        reads: 16,
        one_function: random.u32(..10) == 0,
        as_c,
        ..Options::new(dialect, seed, lines)
    }
}

/// The difference at the lowest of `levels` that has one.
pub fn compare(text: &str, dialect: Dialect, input: &[u8], levels: &[u8]) -> Option<Difference> {
    match without_panic(|| Trial::new(text, dialect, input)) {
        Ok(trial) => levels.iter().find_map(|&level| trial.difference(level)),
        Err(detail) => Some(Difference { culprit: Culprit::Reference, level: 0, detail }),
    }
}

/// A small program with the same culprit at the same level.
pub fn reduce(
    text: &str,
    dialect: Dialect,
    input: &[u8],
    found: &Difference,
) -> Result<String, String> {
    crate::reduce_with(RIGOR, text, dialect, input, |candidate| {
        compare(candidate, dialect, input, &[found.level])
            .is_some_and(|it| it.culprit == found.culprit)
    })
}

/// A program, and what it should do.
struct Trial<'a> {
    compiled: Compiled,
    input: &'a [u8],
    expected: Behavior,
    step_limit: u64,
}

impl<'a> Trial<'a> {
    fn new(text: &str, dialect: Dialect, input: &'a [u8]) -> Result<Self, String> {
        let compiled = reference::compile(text, dialect)?;
        let (expected, steps) = reference::run(&compiled.quads, input, reference::MAX_STEPS);
        expected.ending.clone()?;
        Ok(Trial { compiled, input, expected, step_limit: steps * SLOWDOWN_LIMIT + SPARE_STEPS })
    }

    fn difference(&self, level: u8) -> Option<Difference> {
        let blame = |culprit, detail| Some(Difference { culprit, level, detail });
        let optimized = without_panic(|| {
            let program = c0opt::optimize(self.compiled.quads.clone(), level);
            program.validate().map(|()| program)
        });
        let optimized = match optimized {
            Ok(optimized) => optimized,
            Err(detail) => {
                return blame(Culprit::Optimizer, self.first_wrong_pass(level).unwrap_or(detail));
            }
        };
        let detail = self.simulate(&optimized, Engine::Adaptive).err()?;
        if level > 0
            && let Err(detail) = self.interpret(&optimized)
        {
            return blame(Culprit::Optimizer, self.first_wrong_pass(level).unwrap_or(detail));
        }
        match self.simulate(&optimized, Engine::Interpreter) {
            Ok(()) => blame(Culprit::Simulator, detail),
            Err(_) => blame(Culprit::BackEnd, detail),
        }
    }

    fn check(&self, actual: &Behavior) -> Result<(), String> {
        self.expected.difference(actual).map_or(Ok(()), Err)
    }

    fn interpret(&self, program: &Program) -> Result<(), String> {
        program.validate()?;
        self.check(&reference::run(program, self.input, self.step_limit).0)
    }

    fn first_wrong_pass(&self, level: u8) -> Option<String> {
        let mut first = None;
        // A pass that panics is reported by the caller, if none before it is wrong.
        let _ = without_panic(|| {
            Ok(c0opt::optimize_observed(
                self.compiled.quads.clone(),
                level,
                &mut |pass, program| {
                    if first.is_none() {
                        let program = Program { level, ..program.clone() };
                        first = self
                            .interpret(&program)
                            .err()
                            .map(|why| format!("after `{}`, {why}", pass.name));
                    }
                },
            ))
        });
        first
    }

    fn simulate(&self, program: &Program, engine: Engine) -> Result<(), String> {
        without_panic(|| {
            if program.level > 0 {
                c0mips::check_allocation(program)?;
            }
            let assembly = Source::new("", c0mips::generate(program, &self.compiled.source));
            let executable = c0sim::assemble(&assembly).map_err(|errors| {
                format!("the assembly is wrong: {}", reference::summary(&errors[0]))
            })?;
            let length = self.expected.output.len() as u64;
            let limits = c0sim::Limits {
                steps: self.step_limit + length * INSTRUCTIONS_PER_OUTPUT_BYTE,
                output_bytes: 2 * length + 1000,
                stack_bytes: STACK_BYTES,
            };
            let mut output = Vec::new();
            let outcome =
                c0sim::run_on(engine, &executable, &mut { self.input }, &mut output, limits);
            let ending = match outcome.ending {
                Ending::Exit(status) => Ok(status),
                Ending::Fault(fault) => Err(fault.kind.to_string()),
                Ending::OutputFailed(error) => Err(error.to_string()),
            };
            self.check(&Behavior { output, ending })
        })
    }
}

/// Makes a panic an error, so that it can be reduced like any other failure.
fn without_panic<T>(work: impl FnOnce() -> Result<T, String>) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let message = panic.downcast_ref::<String>().map(String::as_str);
        Err(format!("it panics: {}", message.or(panic.downcast_ref().copied()).unwrap_or_default()))
    })
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Difference { level, detail, .. } = self;
        match self.culprit {
            Culprit::Reference => write!(f, "the reference refuses the program: {detail}"),
            Culprit::Optimizer => write!(f, "c0opt is wrong at -O{level}: {detail}"),
            Culprit::BackEnd => write!(f, "c0mips is wrong at -O{level}: {detail}"),
            Culprit::Simulator => write!(f, "c0sim's translator is wrong at -O{level}: {detail}"),
        }
    }
}
