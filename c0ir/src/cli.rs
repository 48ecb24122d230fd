//! The `c0ir` command.

use std::process::ExitCode;

use c0artifacts::quads::{Program, to_dot};
use c0core::Artifact;
use c0core::artifact::Form;
use c0core::cli::{self, Failure, StageArgs};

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
    #[arg(long, value_name = "FORM", value_parser = cli::Emit::parser(&[cli::Emit::DOT]))]
    emit: Option<cli::Emit>,
}

pub fn main() -> ExitCode {
    cli::main(|Args { stage, emit }| {
        if stage.schema {
            return stage.write_schema::<Program>();
        }
        let Artifact { dialect, source, payload } = stage.read("c0ir")?;
        let payload = crate::lower_owned(payload);
        stage.write_or_list(&Artifact { dialect, source, payload }, emit, to_dot)
    })
}

/// Only for programs that were written against it; the tools use [`cli::Emit`].
#[derive(Clone, Copy, Debug, clap::ValueEnum)]
pub enum Emit {
    Bin,
    Json,
    Text,
    Dot,
}

/// Likewise; the tools use [`StageArgs::write_or_list`].
pub fn write(
    stage: &StageArgs,
    artifact: &Artifact<Program>,
    emit: Option<Emit>,
) -> Result<(), Failure> {
    let [bin, json, text] = [Form::Bin, Form::Json, Form::Text].map(cli::Emit::Artifact);
    let emit = emit.map(|emit| [bin, json, text, cli::Emit::Listing("dot")][emit as usize]);
    stage.write_or_list(artifact, emit, to_dot)
}
