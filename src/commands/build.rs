//! `c0 build`

use std::path::PathBuf;

use c0core::cli::{Failure, refuse_to_overwrite, report, write_output};
use c0core::{Source, Weights};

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
    /// Save the cycles of Beihang's contest of that year [default: the language's year, or 2020]
    #[arg(long, value_name = "YEAR", conflicts_with = "swaps")]
    cost: Option<Weights>,
}

impl Args {
    pub fn run(mut self) -> Result<(), Failure> {
        if self.compile.input_file().is_some() {
            return Err("nothing is run here, so --input can only be json, text or bin"
                .to_owned()
                .into());
        }
        refuse_to_overwrite(Some(&self.program.file), self.output.as_deref())?;
        let start = self.program.load_start()?;
        let weights = self.cost.unwrap_or(start.weights());
        let assembly = self.compile.assembly(start, weights)?;
        if let Some(warning) = c0sim::mars::memory_warning(&assembly) {
            report(&[warning], &Source::new(self.program.file.to_string_lossy(), ""))?;
        }
        write_output(self.output.as_deref(), assembly.text().as_bytes())
    }
}
