//! The `c0ir` command.

use std::process::ExitCode;

use c0core::Artifact;
use c0core::artifact::Form;
use c0core::cli::{Failure, StageArgs};

use crate::quads::Program;

/// Translates an annotated AST to quadruples
#[derive(Debug, clap::Parser)]
#[command(
    name = "c0ir",
    version,
    after_help = "Example:\n  c0lex prog.c0 | c0parse | c0sema | c0ir --emit text"
)]
pub struct Args {
    #[command(flatten)]
    stage: StageArgs,
    /// The form to write
    #[arg(long, value_name = "FORM")]
    emit: Option<Emit>,
}

/// The forms in which quadruples can be written.
#[derive(Clone, Copy, Debug, clap::ValueEnum)]
pub enum Emit {
    /// Compact and fast; the default into a pipe or a file
    Bin,
    /// For stages written in other languages
    Json,
    /// For people, and it reads back; the default on a terminal
    Text,
    /// The control-flow graph, for Graphviz
    Dot,
}

pub fn main() -> ExitCode {
    c0core::cli::main(|Args { stage, emit }| {
        if stage.schema {
            return stage.write_schema::<Program>();
        }
        let Artifact { dialect, source, payload } = stage.read("c0ir")?;
        write(&stage, &Artifact { dialect, source, payload: crate::lower_owned(payload) }, emit)
    })
}

/// Writes quadruples where the stage's flags say.
pub fn write(
    stage: &StageArgs,
    artifact: &Artifact<Program>,
    emit: Option<Emit>,
) -> Result<(), Failure> {
    match emit {
        None => stage.write(artifact, None),
        Some(Emit::Bin) => stage.write(artifact, Some(Form::Bin)),
        Some(Emit::Json) => stage.write(artifact, Some(Form::Json)),
        Some(Emit::Text) => stage.write(artifact, Some(Form::Text)),
        Some(Emit::Dot) => stage.write_bytes(crate::to_dot(&artifact.payload).as_bytes()),
    }
}
