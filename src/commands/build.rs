//! `c0 build`

use std::path::PathBuf;

use c0core::Source;
use c0core::cli::{Failure, refuse_to_overwrite, report, write_output};

use crate::program::{CompileArgs, ProgramArgs};

/// Compile a program, or quadruples, to MIPS assembly
#[derive(clap::Args)]
#[command(after_help = "Example:\n  c0 build prog.c0 -O0 -o prog.s")]
pub struct Args {
    #[command(flatten)]
    program: ProgramArgs,
    /// Write to FILE instead of the standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    compile: CompileArgs,
}

impl Args {
    pub fn run(self) -> Result<(), Failure> {
        refuse_to_overwrite(Some(&self.program.file), self.output.as_deref())?;
        let assembly = self.compile.assembly(self.program.load_start()?)?;
        if let Some(warning) = c0sim::mars::memory_warning(&assembly) {
            report(&[warning], &Source::new(self.program.file.to_string_lossy(), ""))?;
        }
        write_output(self.output.as_deref(), assembly.text().as_bytes())
    }
}
