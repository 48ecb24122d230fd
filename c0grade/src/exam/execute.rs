//! Runs quadruples or assembly in this process. Neither can reach anything but its input and its
//! output, and both are stopped by a count of steps, so a verdict never depends on the machine.

use c0artifacts::quads;
use c0artifacts::quads::interpret;
use c0core::diagnostic::{Color, render};
use c0core::{Diagnostic, Source, Span, Weights};

use crate::results::Verdict;

/// The deepest recursion in a test needs far less, and several programs run at once.
const STACK_BYTES: u64 = 256 << 20;

/// The level at which quadruples are compiled to find their cost. It is the same for everyone's, so
/// that only the quadruples make a difference.
pub const BEST_LEVEL: u8 = 2;

pub enum Code {
    Quads(quads::Program),
    Assembly { program: Box<c0sim::Program>, text: Source, simulator: Simulator },
}

/// Whose rules assembly is held to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Simulator {
    /// Ours, which forgive more and have far more memory.
    Generous,
    Mars,
}

#[derive(Clone, Copy, Debug)]
pub struct Budget {
    pub steps: u64,
    pub output_bytes: u64,
    /// Whether quadruples must store an element of a local array before they load it.
    pub strict: bool,
}

pub struct Execution {
    /// Each character stands for one byte.
    pub output: String,
    /// The exit status, or what stopped it.
    pub ending: Result<u8, Stop>,
    pub work: Work,
}

#[derive(Clone, Copy)]
pub enum Work {
    Quads(u64),
    Instructions(c0sim::Counts),
}

impl Execution {
    /// The quadruples that have run, or the cycles of assembly.
    pub fn cost(&self, weights: Weights) -> f64 {
        match self.work {
            Work::Quads(steps) => steps as f64,
            Work::Instructions(counts) => counts.cycles_by(weights),
        }
    }
}

#[derive(Debug)]
pub struct Stop {
    pub message: String,
    /// A limit if it has used up its budget; a wrong answer if it has done something forbidden.
    pub verdict: Verdict,
    /// The place in the program's source, if the code says.
    pub span: Span,
    /// The place in the code, ready to print.
    pub place: String,
}

impl Budget {
    pub const REFERENCE: Budget =
        Budget { steps: 2_000_000_000, output_bytes: 64 << 20, strict: false };
    pub const LONG: Budget = Budget { steps: 200_000_000_000, ..Budget::REFERENCE };

    /// Enough for the most naive translation of a program that the reference runs at this cost.
    pub fn beside(cost_o0: f64, output_bytes: usize, strict: bool) -> Budget {
        const SLOWDOWN: u64 = 30;
        const SPARE_STEPS: u64 = 1_000_000;
        const SPARE_BYTES: u64 = 64 << 10;
        Budget {
            steps: SLOWDOWN * cost_o0 as u64 + SPARE_STEPS,
            output_bytes: 2 * output_bytes as u64 + SPARE_BYTES,
            strict,
        }
    }

    pub fn limits(self) -> c0sim::Limits {
        c0sim::Limits {
            steps: self.steps,
            output_bytes: self.output_bytes,
            stack_bytes: STACK_BYTES,
        }
    }
}

impl Code {
    /// Quadruples as the reference's back end compiles them at `level`.
    pub fn compiled(weights: c0core::Weights, program: quads::Program, level: u8) -> Code {
        let assembly =
            c0pipe::generate_for(weights, &quads::Program { level, ..program }, &Source::default());
        Code::assemble(Source::new("compiled.s", assembly), Simulator::Generous)
            .expect("c0mips writes valid assembly")
    }

    /// An error is the first that the assembler finds, and how to show it.
    pub fn assemble(text: Source, simulator: Simulator) -> Result<Code, (String, String)> {
        let assembled = match simulator {
            Simulator::Generous => c0sim::assemble(&text),
            Simulator::Mars => c0sim::mars::assemble(&text),
        };
        match assembled {
            Ok(program) if program.instruction_count() == 0 => {
                Err(("it has no instructions".to_owned(), String::new()))
            }
            Ok(program) => Ok(Code::Assembly { program: Box::new(program), text, simulator }),
            Err(errors) => Err(errors
                .into_iter()
                .find(Diagnostic::is_error)
                .map(|error| (error.message.clone(), place_of(error, &text)))
                .unwrap_or_default()),
        }
    }

    /// Whether it is assembly that MARS would run on `input` without a complaint.
    pub fn fits_mars(&self, input: &str) -> bool {
        let Code::Assembly { text, .. } = self else { return false };
        c0sim::mars::refusal(text, input.as_bytes(), Budget::REFERENCE.limits()).is_none()
    }

    pub fn run(&self, input: &str, budget: Budget) -> Execution {
        let (mut input, mut output) = (input.as_bytes(), Vec::new());
        let (ending, work) = match self {
            Code::Quads(program) => {
                let options = interpret::Options {
                    max_steps: budget.steps,
                    max_output_bytes: budget.output_bytes,
                    forbid_unset_elements: budget.strict,
                };
                let outcome = interpret::run(program, &mut input, &mut output, options);
                (
                    outcome.ending.map_err(|fault| Stop::of_quads(program, &fault)),
                    Work::Quads(outcome.steps),
                )
            }
            Code::Assembly { program, text, simulator } => {
                let outcome = c0sim::run(program, &mut input, &mut output, budget.limits());
                let ending = match outcome.ending {
                    c0sim::Ending::Exit(status) => Ok(status),
                    c0sim::Ending::Fault(fault) => Err(Stop::of_assembly(text, &fault, *simulator)),
                    c0sim::Ending::OutputFailed(_) => unreachable!("writing to memory cannot fail"),
                };
                (ending, Work::Instructions(outcome.counts))
            }
        };
        Execution { output: output.into_iter().map(char::from).collect(), ending, work }
    }
}

/// The statement that writes the byte at `offset` of a program's output: the one at which the
/// program stops if it may write no more than that.
pub fn writer_of(program: &quads::Program, input: &str, offset: usize) -> Option<Span> {
    let options =
        interpret::Options { max_output_bytes: offset as u64, ..interpret::Options::default() };
    interpret::run(program, &mut input.as_bytes(), &mut std::io::sink(), options)
        .ending
        .err()
        .map(|fault| fault.span)
}

/// A diagnostic on assembly without its first line, which the verdict's message says already.
pub fn place_of(mut diagnostic: Diagnostic, text: &Source) -> String {
    // The budget is not the student's to raise.
    diagnostic.help.retain(|help| !help.contains("--max-steps"));
    let rendered = render(&[diagnostic], text, Color::Plain);
    rendered
        .split_once('\n')
        .map(|(_, place)| format!("{}\n", place.trim_end()))
        .unwrap_or_default()
}

impl Stop {
    fn of_quads(program: &quads::Program, fault: &interpret::Fault) -> Stop {
        Stop {
            message: fault.kind.to_string(),
            verdict: match fault.kind {
                interpret::FaultKind::StepLimit(_) => Verdict::TimeLimit,
                interpret::FaultKind::OutputLimit(_) => Verdict::OutputLimit,
                _ => Verdict::WrongAnswer,
            },
            span: fault.span,
            place: format!(
                "at quadruple {} of `{}`\n",
                fault.quad + 1,
                crate::compare::shorten(&program[fault.function].name)
            ),
        }
    }

    fn of_assembly(text: &Source, fault: &c0sim::Fault, simulator: Simulator) -> Stop {
        let diagnostic = match simulator {
            Simulator::Generous => fault.diagnostic(text),
            Simulator::Mars => c0sim::mars::diagnostic(fault, text),
        };
        Stop {
            message: diagnostic.message.clone(),
            verdict: match fault.kind {
                c0sim::FaultKind::StepLimit(_) => Verdict::TimeLimit,
                c0sim::FaultKind::OutputLimit(_) => Verdict::OutputLimit,
                _ => Verdict::WrongAnswer,
            },
            span: fault.source_line(text).map_or(Span::UNKNOWN, Span::on_line),
            place: place_of(diagnostic, text),
        }
    }
}
