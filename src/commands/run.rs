//! `c0 run`

use std::io::{self, BufRead, BufWriter};

use c0artifacts::quads::interpret::{self, Fault, FaultKind, Options};
use c0artifacts::quads::{FunctionId, Program};
use c0core::cli::{Failure, InputFile, print_to_stderr, report};
use c0core::diagnostic::{Severity, call_stack};
use c0core::input::Replayable;
use c0core::{Diagnostic, Source, Span};
use c0pipe::Stage;
use c0sim::cli::{CostArgs, RunArgs};

use crate::program::{CompileArgs, ProgramArgs, Start};

/// Compiled code does not notice every fault, so the start of each run is repeated on the interpreter:
/// so many steps of it, which take some 20 ms, for a program of at most so many bytes of source and data.
const CHECKED_STEPS: u64 = 3_000_000;
const CHECKED_BYTES: u64 = 1 << 20;

/// Compile a program, or quadruples, and run it
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  c0 run prog.c0 < input.txt\n  c0 run prog.c0 --check\n  \
    c0 run prog.c0 --swap parse='python3 my_parser.py'")]
pub struct Args {
    #[command(flatten)]
    program: ProgramArgs,
    /// What runs it
    #[arg(long, default_value = "mips")]
    via: Via,
    /// Notice every fault, at some cost in speed. With --swap mips, watch the assembly as `c0sim --check` does
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    compile: CompileArgs,
    #[command(flatten)]
    running: RunArgs,
    #[command(flatten)]
    cost: CostArgs,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Via {
    /// The simulator, on the assembly
    Mips,
    /// The interpreter, on the quadruples; at -O0 it notices every fault
    Ir,
}

impl Args {
    pub fn run(mut self) -> Result<(), Failure> {
        if self.via == Via::Ir
            && (self.running.profile
                || self.cost.stats_file
                || self.compile.swap.of(Stage::Mips).is_some())
        {
            return Err(
                "--profile, --stats-file and --swap mips need assembly: leave out --via ir"
                    .to_owned()
                    .into(),
            );
        }
        // The program itself may come on the standard input, so it is read before that is locked.
        let start = self.program.load_start()?;
        let file = self
            .compile
            .input_file()
            .map(|path| InputFile::read(Some(&path), usize::MAX >> 1))
            .transpose()?;
        let (mut stdin, mut bytes) =
            (io::stdin().lock(), file.as_ref().map(|file| &file.bytes[..]));
        let mut input =
            Replayable::new(bytes.as_mut().map_or(&mut stdin as &mut dyn BufRead, |it| it));
        let weights = *self.cost.cost.get_or_insert(start.weights());
        if self.check {
            self.compile.prefer_plain();
        }
        let needs_assembly = self.running.profile
            || self.cost.stats_file
            || self.compile.swap.of(Stage::Mips).is_some();
        if self.via == Via::Ir || self.check && !needs_assembly {
            let (program, source) = self.compile.quadruples(start, weights)?;
            return self.interpret(&program, &source, &mut input);
        }
        let second_look = match &start {
            Start::Source(source, dialect)
                if self.compile.swap.swaps.is_empty()
                    && source.text().len() as u64 <= CHECKED_BYTES / 8 =>
            {
                Some((source.clone(), *dialect))
            }
            _ => None,
        };
        let assembly = self.compile.assembly(start, weights)?;
        let ending =
            c0sim::cli::execute_at(self.cost, &assembly, &self.running, self.check, &mut input);
        if let Some((source, dialect)) = second_look.filter(|_| ending != Err(Failure::ClosedPipe))
        {
            report(hidden_fault(&source, dialect, &input.kept).as_slice(), &source)?;
        }
        ending
    }

    fn interpret(
        &self,
        program: &Program,
        source: &Source,
        input: &mut dyn BufRead,
    ) -> Result<(), Failure> {
        let options = Options {
            max_steps: self.running.max_steps,
            forbid_unset_elements: self.check && program.level == 0,
            ..Options::default()
        };
        let (outcome, calls) = interpret::run_with_calls(
            program,
            input,
            &mut BufWriter::new(io::stdout().lock()),
            options,
        );
        if self.running.stats {
            print_to_stderr(&format!("quadruples run: {}\n", outcome.steps));
        }
        match outcome.ending {
            Ok(0) => Ok(()),
            Ok(status) => Err(Failure::Status(status)),
            Err(Fault { kind: FaultKind::Output(error), .. }) => {
                Err(Failure::writing_stdout(error))
            }
            Err(fault) => {
                report(&[with_calls(program, &fault, &calls)], source).or(Err(Failure::Fault))
            }
        }
    }
}

/// A warning, if the program soon does what compiled code lets pass.
fn hidden_fault(source: &Source, dialect: c0core::Dialect, mut input: &[u8]) -> Option<Diagnostic> {
    let program = c0pipe::FrontEnd::run(source, dialect).lower()?;
    let data: u64 = program.globals.iter().map(|global| global.shape.size()).sum();
    let options = Options {
        max_steps: if data <= 16 * CHECKED_BYTES { CHECKED_STEPS } else { return None },
        ..Options::default()
    };
    let (outcome, calls) =
        interpret::run_with_calls(&program, &mut input, &mut io::sink(), options);
    let fault = outcome.ending.err().filter(|fault| {
        matches!(
            fault.kind,
            FaultKind::DivisionByZero
                | FaultKind::IndexOutOfRange { .. }
                | FaultKind::ConversionOutOfRange(_)
                | FaultKind::WrongArguments(_)
        )
    })?;
    let warning =
        Diagnostic { severity: Severity::Warning, ..with_calls(&program, &fault, &calls) };
    Some(warning.help("what the program has printed from here on means nothing; `c0 run --check` stops at such faults"))
}

fn with_calls(program: &Program, fault: &Fault, calls: &[(FunctionId, Span)]) -> Diagnostic {
    let mut diagnostic = fault.diagnostic(program);
    let calls: Vec<_> = calls.iter().filter(|(_, span)| span.line > 0).collect();
    diagnostic.help.extend(call_stack(&calls, |(caller, span)| {
        format!("called from line {}, in `{}`", span.line, program[*caller].name)
    }));
    diagnostic
}
