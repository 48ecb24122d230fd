//! Runs swapped stages. The commands are the user's and run as the user, unconfined; `c0grade` is
//! for other people's.

use std::io::{self, Read, Write};
use std::process::{Command, ExitStatus, Stdio};

use c0core::artifact::Form;
use c0core::cli::Failure;
use c0core::dialect::hint;
use c0core::limits::MAX_ARTIFACT_BYTES;
use c0core::{Dialect, Source};

use super::{Swap, SwapArgs};
use crate::{Product, Stage, shell};

impl SwapArgs {
    /// Runs the pipe up to and including `last`, and prints each stage's diagnostics.
    pub fn run_through(
        &self,
        last: Stage,
        source: &Source,
        dialect: Dialect,
        level: u8,
    ) -> Result<Product, Failure> {
        let mut stages = Stage::ALL.into_iter().filter(|&stage| stage <= last);
        stages.try_fold(Product::Source, |input, stage| match self.of(stage) {
            Some(swap) => swap.run(&input, source, dialect, self.feed),
            None => {
                let mut compiled = stage.run(&input, source, dialect, level);
                hint::verify(&mut compiled.diagnostics, source, dialect, crate::diagnose);
                compiled.accept(source)
            }
        })
    }
}

impl Swap {
    /// Runs the command on `input`. Its stderr is ours, and its status 1 rejects the program.
    pub fn run(
        &self,
        input: &Product,
        source: &Source,
        dialect: Dialect,
        form: Form,
    ) -> Result<Product, Failure> {
        let blame = |what: String| {
            Failure::Trouble(format!("your {} stage, `{}`, {what}", self.stage, self.command))
        };
        let mut command = shell::command(&self.command, None);
        command.envs(shell::variables(dialect));
        let (status, output) = exchange(command, &input.to_bytes(source, dialect, form))
            .map_err(|error| blame(format!("failed: {error}")))?;
        match status.code() {
            Some(0) => self.stage.read_output_in(&output, Some(dialect)).map_err(|error| {
                blame(format!("wrote something else: {}", error.explain("the next stage")))
            }),
            Some(1) => {
                c0core::cli::print_to_stderr(&format!(
                    "note: your {} stage rejected the program\n",
                    self.stage
                ));
                Err(Failure::Rejected)
            }
            _ => Err(blame(format!("failed ({status})"))),
        }
    }
}

/// Feeds a command while reading it, so that neither side can fill a pipe and wait for ever.
fn exchange(mut command: Command, input: &[u8]) -> io::Result<(ExitStatus, Vec<u8>)> {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let (mut stdin, stdout) =
        child.stdin.take().zip(child.stdout.take()).expect("both streams are piped");
    let mut output = Vec::new();
    std::thread::scope(|scope| {
        // A stage need not read all of its input.
        scope.spawn(move || stdin.write_all(input).ok());
        let read = stdout.take(MAX_ARTIFACT_BYTES as u64 + 1).read_to_end(&mut output);
        if read.is_err() || output.len() > MAX_ARTIFACT_BYTES {
            child.kill()?;
            child.wait()?;
            return Err(read.err().unwrap_or_else(|| {
                io::Error::other(format!("it wrote more than {} MiB", MAX_ARTIFACT_BYTES >> 20))
            }));
        }
        child.wait()
    })
    .map(|status| (status, output))
}
