//! The differential test: a program must do on c0sim, at every level of optimisation and with the
//! passes in any order, what its unoptimised quadruples do on the interpreter.

use std::fmt;

use c0artifacts::quads::Program;
use c0core::artifact::Payload;
use c0core::{Dialect, Feature, Lang, Source, Weights};
use c0opt::{PASSES, Pass, passes_of};
use c0sim::{Ending, Engine};
use fastrand::Rng;

pub use crate::definitions::random_dialect;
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

/// A level of optimisation, and the passes to run at it.
pub type Pipeline<'a> = (u8, &'a [&'a Pass]);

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
    case_in(dialect, seed, &mut random)
}

/// The same for a language that the seed draws too, by [`random_dialect`].
pub fn case_of_any_language(seed: u64) -> Options {
    case_in(random_dialect(seed), seed, &mut Rng::with_seed(!seed))
}

fn case_in(dialect: Dialect, seed: u64, random: &mut Rng) -> Options {
    let lines = [40, 80, 150, 150, 300, 300][random.u32(..6) as usize];
    let as_c = if dialect.has(Feature::CheckedSubscripts) { AsC::Invalid } else { AsC::default() };
    Options {
        reads: 16,
        one_function: random.u32(..10) == 0,
        as_c,
        ..Options::new(dialect, seed, lines)
    }
}

/// Passes for a seed: a few at random, or those of -O2 with some left out and others put in.
pub fn random_order(seed: u64) -> Vec<&'static Pass> {
    let mut random = Rng::with_seed(seed.rotate_left(32));
    let mut passes = if random.bool() { passes_of(2).to_vec() } else { Vec::new() };
    passes.retain(|_| random.u32(..4) > 0);
    for _ in 0..random.u32(4..20) {
        let place = random.u32(..=passes.len() as u32) as usize;
        passes.insert(place, PASSES[random.u32(..PASSES.len() as u32) as usize]);
    }
    passes
}

/// The difference at the lowest of `levels` that has one.
pub fn compare(text: &str, dialect: Dialect, input: &[u8], levels: &[u8]) -> Option<Difference> {
    let pipelines: Vec<Pipeline> = levels.iter().map(|&level| (level, passes_of(level))).collect();
    compare_pipelines(text, dialect, input, &pipelines).map(|(_, difference)| difference)
}

/// The position of the first pipeline that makes a difference, and that difference.
pub fn compare_pipelines(
    text: &str,
    dialect: Dialect,
    input: &[u8],
    pipelines: &[Pipeline],
) -> Option<(usize, Difference)> {
    match without_panic(|| Trial::new(text, dialect, input)) {
        Ok(trial) => (0..).zip(pipelines).find_map(|(at, &it)| Some((at, trial.difference(it)?))),
        Err(detail) => Some((0, Difference { culprit: Culprit::Reference, level: 0, detail })),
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
    weights: Weights,
}

impl<'a> Trial<'a> {
    fn new(text: &str, dialect: Dialect, input: &'a [u8]) -> Result<Self, String> {
        let compiled = reference::compile(text, dialect)?;
        let (expected, steps) = reference::run(&compiled.quads, input, reference::MAX_STEPS);
        expected.ending.clone()?;
        Ok(Trial {
            compiled,
            input,
            expected,
            weights: Weights::of(dialect),
            step_limit: steps * SLOWDOWN_LIMIT + SPARE_STEPS,
        })
    }

    fn difference(&self, pipeline @ (level, _): Pipeline) -> Option<Difference> {
        let blame = |culprit, detail| Some(Difference { culprit, level, detail });
        let optimized = without_panic(|| {
            let program = self.optimize(pipeline, None);
            program.validate().map(|()| program)
        });
        let optimized = match optimized {
            Ok(optimized) => optimized,
            Err(detail) => {
                return blame(
                    Culprit::Optimizer,
                    self.first_wrong_pass(pipeline).unwrap_or(detail),
                );
            }
        };
        let detail = self.simulate(&optimized, Engine::Adaptive).err()?;
        if level > 0
            && let Err(detail) = self.interpret(&optimized)
        {
            return blame(Culprit::Optimizer, self.first_wrong_pass(pipeline).unwrap_or(detail));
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

    fn optimize(&self, (level, passes): Pipeline, observer: Option<c0opt::Observer>) -> Program {
        let program = self.compiled.quads.clone();
        if level == 0 {
            program
        } else {
            c0opt::run_passes_for(self.weights, program, level, passes, observer)
        }
    }

    fn first_wrong_pass(&self, pipeline: Pipeline) -> Option<String> {
        let mut first = None;
        let mut observe = |pass: &Pass, program: &Program| {
            if first.is_none() {
                let blame = |why| format!("after `{}`, {why}", pass.name);
                first = self.interpret(program).err().map(blame);
            }
        };
        // A pass that panics is reported by the caller, if none before it is wrong.
        let _ = without_panic(|| Ok(self.optimize(pipeline, Some(&mut observe))));
        first
    }

    fn simulate(&self, program: &Program, engine: Engine) -> Result<(), String> {
        without_panic(|| {
            if program.level > 0 {
                c0mips::check_allocation(program)?;
            }
            let assembly =
                Source::new("", c0mips::generate_for(self.weights, program, &self.compiled.source));
            let wrong = |first: &_| format!("the assembly is wrong: {}", reference::summary(first));
            let executable = c0sim::assemble(&assembly).map_err(|errors| wrong(&errors[0]))?;
            if let Some(warning) = executable.warnings().first() {
                return Err(wrong(warning));
            }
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
    c0pipe::guarded(work).map_err(|message| format!("it panics: {message}"))?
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
