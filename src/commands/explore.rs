//! `c0 explore`

use std::path::PathBuf;

use c0core::cli::{Failure, refuse_to_overwrite, report, write_output};
use c0explore::{Request, explore};
use c0lex::Audience;

use crate::program::{CompileArgs, ProgramArgs};

/// Write one HTML page that shows a program in every stage
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  c0 explore prog.c0 -o page.html\n  \
    c0 explore prog.c0 -o page.html --swap parse='python3 my_parser.py'")]
pub struct Args {
    #[command(flatten)]
    program: ProgramArgs,
    /// The page to write, or - for the standard output
    #[arg(short, long, value_name = "PAGE.html")]
    output: PathBuf,
    #[command(flatten)]
    compile: CompileArgs,
}

impl Args {
    pub fn run(mut self) -> Result<(), Failure> {
        refuse_to_overwrite(Some(&self.program.file), Some(&self.output))?;
        let (source, dialect) = self.program.load(Audience::Anyone)?;
        let input = self.compile.whole_input(&self.program)?;
        let (level, swap) = (self.compile.level(), &self.compile.swap);
        let explored = explore(&Request { source: &source, dialect, level, input: &input, swap });
        write_output(Some(&self.output), explored.html.as_bytes())?;
        report(&explored.diagnostics, &source)
    }
}
