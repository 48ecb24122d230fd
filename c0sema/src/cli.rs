//! The command line of `c0sema`.

use std::process::ExitCode;

use c0artifacts::{ast, tree};
use c0core::artifact::Form;
use c0core::cli::{self, Failure, StageArgs};

use crate::analyze_owned;

/// Resolves names and checks types: reads an AST and writes an annotated AST
#[derive(Debug, clap::Parser)]
#[command(
    name = "c0sema",
    version,
    after_help = "Example:\n  c0lex prog.c0 | c0parse | c0sema --emit text"
)]
pub struct Args {
    #[command(flatten)]
    stage: StageArgs,
    /// The form of the output
    #[arg(long, value_name = "FORM")]
    emit: Option<Form>,
}

pub fn main() -> ExitCode {
    cli::main(run)
}

fn run(Args { stage, emit }: Args) -> Result<(), Failure> {
    if stage.schema {
        return stage.write_schema::<tree::Program>();
    }
    let input = stage.read::<ast::Program>("c0sema")?;
    let Some(dialect) = input.dialect else {
        return Err("the AST does not say which language it is in: add --lang".to_owned().into());
    };
    let (program, diagnostics) = analyze_owned(input.payload, dialect);
    cli::report(&diagnostics, &input.source)?;
    let output =
        c0core::Artifact { dialect: input.dialect, source: input.source, payload: program };
    let written = stage.write(&output, emit);
    // The process is about to end, which frees the tree far faster than walking it would.
    std::mem::forget(output);
    written
}
