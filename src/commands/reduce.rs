//! `c0 reduce`

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::Stdio;

use c0core::Dialect;
use c0core::cli::{Failure, InputFile, print_to_stderr, refuse_to_overwrite, write_output};
use c0core::limits::MAX_SOURCE_BYTES;
use c0gen::difftest::{self, LEVELS};
use c0gen::{Rigor, fairness};
use c0pipe::shell;

use crate::program::ProgramArgs;

/// Without `--input`, a program gets what generated ones expect, this many times.
const DEFAULT_INPUT_LINES: usize = 1000;

/// Shrink a program that a tool gets wrong to a few lines that it still gets wrong
///
/// Every program that is tried, and so the result, is valid and ends without a fault. With --test, it
/// also stays fair: it does not come to depend on what courses leave open.
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  c0 reduce big.c1 --test '! c0lex \"$1\" --emit json | python3 my_parser.py'"
)]
pub struct Args {
    #[command(flatten)]
    program: ProgramArgs,
    /// A shell command that exits with 0 if the program in the file "$1" still shows the failure
    /// [default: compiled code and the interpreter differ]
    #[arg(long, value_name = "COMMAND")]
    test: Option<String>,
    /// The program's input, which is also the command's [default: lines of 7]
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,
    /// Let the result depend on what courses leave open, such as the value of an unset local
    #[arg(long)]
    pedantic: bool,
    /// Write to FILE instead of the standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Args {
    pub fn run(self) -> Result<(), Failure> {
        refuse_to_overwrite(Some(&self.program.file), self.output.as_deref())?;
        let (source, dialect) = self.program.load(c0lex::Audience::Anyone)?;
        c0pipe::check(&source, dialect).accept(&source)?;
        let input = match &self.input {
            Some(path) => InputFile::read(Some(path), MAX_SOURCE_BYTES)?.bytes,
            None => b"7\n".repeat(DEFAULT_INPUT_LINES),
        };
        let reduced = match &self.test {
            Some(command) => {
                let rigor = Rigor::from_flag(self.pedantic);
                let reduced = reduce_by_command(rigor, source.text(), dialect, &input, command)?;
                if rigor == Rigor::Fair {
                    note_open_points(&reduced, dialect, &input);
                }
                reduced
            }
            None => reduce_miscompile(source.text(), dialect, &input)?,
        };
        write_output(self.output.as_deref(), reduced.as_bytes())
    }
}

fn reduce_miscompile(text: &str, dialect: Dialect, input: &[u8]) -> Result<String, String> {
    let difference = difftest::compare(text, dialect, input, &LEVELS).ok_or(
        "compiled code and the interpreter agree on this program: say what fails with --test",
    )?;
    let reduced = difftest::reduce(text, dialect, input, &difference)?;
    print_to_stderr(&format!("note: {difference}\n"));
    Ok(reduced)
}

/// The failure may then be no mistake of the tool.
fn note_open_points(reduced: &str, dialect: Dialect, input: &[u8]) {
    for (point, line) in fairness::check(reduced, dialect, input) {
        print_to_stderr(&format!(
            "note: like the original, the result is no fair test: line {line} depends on {point}\n"
        ));
    }
}

fn reduce_by_command(
    rigor: Rigor,
    text: &str,
    dialect: Dialect,
    input: &[u8],
    command: &str,
) -> Result<String, String> {
    let trouble = |error: io::Error| format!("cannot run the test: {error}");
    let folder = tempfile::tempdir().map_err(trouble)?;
    let mut first_error = None;
    let reduced = c0gen::reduce_with(rigor, text, dialect, input, |candidate| {
        first_error.is_none()
            && run_test(command, folder.path(), candidate, dialect, input).unwrap_or_else(|error| {
                first_error = Some(error);
                false
            })
    });
    first_error.map_or(reduced, |error| Err(trouble(error)))
}

fn run_test(
    command: &str,
    folder: &Path,
    text: &str,
    dialect: Dialect,
    input: &[u8],
) -> io::Result<bool> {
    let program = folder.join("candidate").with_extension(dialect.lang().file_endings()[0]);
    let input_file = folder.join("input");
    fs::write(&program, text)?;
    fs::write(&input_file, input)?;
    let status = shell::command(command, Some(&program))
        .envs(shell::variables(dialect))
        .stdin(File::open(input_file)?)
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .status()?;
    Ok(status.success())
}
