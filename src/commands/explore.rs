//! `c0 explore`

use std::path::PathBuf;

use c0core::cli::{Failure, InputFile, refuse_to_overwrite, report, write_output};
use c0core::limits::MAX_SOURCE_BYTES;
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
    /// The program's input, or - for the standard input [default: the .in file beside the program]
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,
    #[command(flatten)]
    compile: CompileArgs,
}

impl Args {
    pub fn run(self) -> Result<(), Failure> {
        refuse_to_overwrite(Some(&self.program.file), Some(&self.output))?;
        let (source, dialect) = self.program.load(Audience::Anyone)?;
        let beside = Some(self.program.file.with_extension("in")).filter(|path| path.is_file());
        let input = self
            .input
            .or(beside)
            .map(|path| InputFile::read(Some(&path), MAX_SOURCE_BYTES))
            .transpose()?;
        let input = input.map(|file| file.bytes).unwrap_or_default();
        let (level, swap) = (self.compile.level(), &self.compile.swap);
        let explored = explore(&Request { source: &source, dialect, level, input: &input, swap });
        write_output(Some(&self.output), explored.html.as_bytes())?;
        report(&explored.diagnostics, &source)
    }
}
