//! The command line that all tools share: flags, files, messages and exit statuses.

mod choices;
mod emit;
mod files;
mod language;
mod stage;

use std::io::Write;
use std::process::ExitCode;

#[doc(hidden)]
pub use choices::{Choices, split_definition};
pub use emit::Emit;
pub use files::{InputFile, refuse_to_overwrite, write_file, write_output};
pub use language::{CONFIG_FILE, LANG_VARIABLE, LanguageArgs, WITH_VARIABLE};
pub use stage::StageArgs;

use crate::diagnostic::{self, Color, Diagnostic};
use crate::dialect::hint::{self, Checker};
use crate::{Dialect, Source, limits};

/// Why a tool stops early.
#[derive(Debug, PartialEq, Eq)]
pub enum Failure {
    /// Status 1: the program is rejected. The reasons have been given, here or earlier in the pipe.
    Rejected,
    /// Status 2: bad usage, I/O or artifact, with the message to print.
    Trouble(String),
    /// Status 3: the program failed while running. The reason has been given.
    Fault,
    /// A status that is not the tool's own, such as that of a program which it ran.
    Status(u8),
    /// Status 0: whoever was reading the output has seen enough.
    ClosedPipe,
}

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Failure::Trouble(message)
    }
}

impl Failure {
    /// The failure for an error in writing to the standard output.
    pub fn writing_stdout(error: std::io::Error) -> Self {
        match error.kind() {
            std::io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
            _ => Failure::Trouble(format!("cannot write the output: {error}")),
        }
    }
}

/// The whole of a tool's `main`: parses the arguments, calls `run` on a deep stack, and reports.
pub fn main<A: clap::Parser + Send>(run: impl FnOnce(A) -> Result<(), Failure> + Send) -> ExitCode {
    let arguments = A::parse();
    ExitCode::from(match limits::with_deep_stack(|| run(arguments)) {
        Ok(()) | Err(Failure::ClosedPipe) => 0,
        Err(Failure::Rejected) => 1,
        Err(Failure::Trouble(message)) => {
            print_to_stderr(&format!(
                "{}: \x1b[1;91merror\x1b[0m: {message}\n",
                A::command().get_name()
            ));
            2
        }
        Err(Failure::Fault) => 3,
        Err(Failure::Status(status)) => status,
    })
}

/// Prints diagnostics to stderr, and fails if one of them is an error.
pub fn report(diagnostics: &[Diagnostic], source: &Source) -> Result<(), Failure> {
    if !diagnostics.is_empty() {
        print_to_stderr(&diagnostic::render(diagnostics, source, Color::Ansi));
    }
    if diagnostic::has_errors(diagnostics) { Err(Failure::Rejected) } else { Ok(()) }
}

/// Like [`report`], for a stage. With the whole front end at hand, it first tries out the hints.
#[doc(hidden)]
pub fn report_stage(
    mut diagnostics: Vec<Diagnostic>,
    source: &Source,
    trial: Option<(Dialect, Checker)>,
) -> Result<(), Failure> {
    if let Some((dialect, check)) = trial.filter(|_| !source.text().is_empty()) {
        hint::verify(&mut diagnostics, source, dialect, check);
    }
    report(&diagnostics, source)
}

/// Prints text that may hold colours; they are dropped where the terminal or `NO_COLOR` says so.
pub fn print_to_stderr(text: &str) {
    // If stderr is gone there is nobody left to tell.
    let _ = anstream::stderr().write_all(text.as_bytes());
}
