//! `c0 run`

use std::io::{self, BufWriter};

use c0artifacts::quads::Program;
use c0artifacts::quads::interpret::{self, Fault, FaultKind, Options};
use c0core::Source;
use c0core::cli::{Failure, print_to_stderr, report};
use c0pipe::Stage;
use c0sim::cli::{CostArgs, RunArgs};

use crate::program::{CompileArgs, ProgramArgs};

/// Compile a program, or quadruples, and run it
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  c0 run prog.c0 < input.txt\n  c0 run prog.c0 -O0 --via ir\n  \
    c0 run prog.c0 --swap parse='python3 my_parser.py'"
)]
pub struct Args {
    #[command(flatten)]
    program: ProgramArgs,
    /// What runs it
    #[arg(long, default_value = "mips")]
    via: Via,
    #[command(flatten)]
    compile: CompileArgs,
    #[command(flatten)]
    running: RunArgs,
    #[command(flatten)]
    cost: CostArgs,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Via {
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
        let start = self.program.load_start()?;
        let weights = *self.cost.cost.get_or_insert(start.weights());
        if self.via == Via::Mips {
            return c0sim::cli::execute_at(
                self.cost,
                &self.compile.assembly(start, weights)?,
                &self.running,
            );
        }
        let (program, source) = self.compile.quadruples(start, weights)?;
        self.interpret(&program, &source)
    }

    fn interpret(&self, program: &Program, source: &Source) -> Result<(), Failure> {
        let options = Options { max_steps: self.running.max_steps, ..Options::default() };
        let outcome = interpret::run(
            program,
            &mut io::stdin().lock(),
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
            Err(fault) => report(&[fault.diagnostic(program)], source).or(Err(Failure::Fault)),
        }
    }
}
