//! The command line of `c0sim`.

use std::io;
use std::path::PathBuf;
use std::process::ExitCode;

use c0core::Source;
use c0core::cli::{self, Failure, InputFile};

use crate::{Ending, Engine, Limits, Program};

const EXAMPLE: &str = "\
Example:
  c0 build prog.c0 -o prog.s
  c0sim prog.s --stats < prog.in";

/// Assembles and runs MIPS assembly as MARS 4.5 does
#[derive(clap::Parser, Debug)]
#[command(name = "c0sim", version, after_help = EXAMPLE)]
pub struct Args {
    /// The assembly; `-` or nothing reads it from the standard input, which leaves the program none
    #[arg(value_name = "PROG.s")]
    pub program: Option<PathBuf>,
    /// Print the real instructions that each line becomes, and run nothing
    #[arg(long, conflicts_with_all = ["stats", "profile"])]
    pub list: bool,
    #[command(flatten)]
    pub run: RunArgs,
}

// The flags of any command that runs assembly. Clap would take a doc comment for its description.
#[derive(clap::Args, Debug)]
pub struct RunArgs {
    /// Print the instructions executed by class, and the cycles of both courses, to stderr
    #[arg(long)]
    pub stats: bool,
    /// Print the cycles of each function and of the most costly lines to stderr
    #[arg(long)]
    pub profile: bool,
    /// Stop a program that executes more instructions than this
    #[arg(long, value_name = "N", default_value_t = Limits::default().steps)]
    pub max_steps: u64,
    /// Interpret every instruction, and translate none to the host's machine code
    #[arg(long)]
    pub interpret: bool,
}

pub fn main() -> ExitCode {
    cli::main(|args: Args| {
        let assembly = InputFile::read_source(args.program.as_deref())?;
        if args.list {
            let listing = crate::listing(&assemble(&assembly)?, &assembly);
            return cli::write_output(None, listing.as_bytes());
        }
        execute(&assembly, &args.run)
    })
}

/// Assembles and runs a program on the standard streams, and reports what there is to report.
pub fn execute(assembly: &Source, args: &RunArgs) -> Result<(), Failure> {
    let program = assemble(assembly)?;
    let limits = Limits { steps: args.max_steps, ..Limits::default() };
    let engine = if args.interpret { Engine::Interpreter } else { Engine::Adaptive };
    let (mut input, mut output) = (io::stdin().lock(), io::stdout().lock());
    let outcome = crate::run_on(engine, &program, &mut input, &mut output, limits);
    let stats = args.stats.then(|| outcome.counts.to_string());
    let profile = args.profile.then(|| crate::profile(&program, assembly, &outcome));
    let result = match outcome.ending {
        Ending::Exit(0) => Ok(()),
        Ending::Exit(status) => Err(Failure::Status(status)),
        Ending::Fault(fault) => {
            cli::report(&[fault.diagnostic(assembly)], assembly).or(Err(Failure::Fault))
        }
        Ending::OutputFailed(error) => return Err(Failure::writing_stdout(error)),
    };
    cli::print_to_stderr(&stats.into_iter().chain(profile).collect::<Vec<_>>().join("\n"));
    result
}

fn assemble(assembly: &Source) -> Result<Program, Failure> {
    let assembled = crate::assemble(assembly);
    cli::report(assembled.as_ref().map_or_else(Vec::as_slice, Program::warnings), assembly)?;
    assembled.map_err(|_| Failure::Rejected)
}
