//! The command line of `c0sema`.

use std::process::ExitCode;

use c0artifacts::{ast, tree};
use c0core::cli::{self, Emit, Failure, StageArgs};
use c0core::dialect::hint::Checker;

use crate::{analyze_owned, buaa_listing};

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
    #[arg(long, value_name = "FORM", value_parser = Emit::parser(LISTINGS))]
    emit: Option<Emit>,
}

const LISTINGS: &[(&str, &str)] =
    &[("buaa", "The symbols, for Beihang's judge, such as `1 n ConstInt`")];

pub fn main() -> ExitCode {
    cli::main(|args| run(args, None))
}

/// With the whole front end, to try out hints.
pub fn main_with(check: Checker) -> ExitCode {
    cli::main(|args| run(args, Some(check)))
}

fn run(Args { stage, emit }: Args, check: Option<Checker>) -> Result<(), Failure> {
    if stage.schema {
        return stage.write_schema::<tree::Program>();
    }
    let input = stage.read::<ast::Program>("c0sema")?;
    let Some(dialect) = input.dialect else {
        return Err("the AST does not say which language it is in: add --lang".to_owned().into());
    };
    let listing =
        matches!(emit, Some(Emit::Listing(_))).then(|| buaa_listing(&input.payload, dialect));
    let (program, diagnostics) = analyze_owned(input.payload, dialect);
    cli::report_stage(diagnostics, &input.source, check.map(|check| (dialect, check)))?;
    let output =
        c0core::Artifact { dialect: input.dialect, source: input.source, payload: program };
    let written = stage.write_or_list(&output, emit, |_| listing.clone().unwrap_or_default());
    // The process is about to end, which frees the tree far faster than walking it would.
    std::mem::forget(output);
    written
}
