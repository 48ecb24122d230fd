//! The command line of `c0parse`.

use std::process::ExitCode;

use c0artifacts::ast::{Program, to_dot};
use c0artifacts::choice::{Audience, guess_dialect};
use c0artifacts::tokens::Tokens;
use c0core::cli::{self, Emit, Failure, StageArgs};
use c0core::dialect::hint::Checker;
use c0core::{Artifact, Dialect};

use crate::{buaa_listing, check_listable, parse};

const TOOL: &str = "c0parse";

/// Parses tokens into an abstract syntax tree
///
/// It reads what c0lex writes, in any form, and so also the `buaa` and `pairs` listings of a lexer
/// that was written for a course.
#[derive(Debug, clap::Parser)]
#[command(
    name = TOOL,
    version,
    after_help = "Examples:\n  \
        c0lex prog.c0 | c0parse --emit text\n  \
        c0lex prog.c0 | c0parse --emit dot | dot -Tsvg > tree.svg\n  \
        ./my_lexer < prog.c0 | c0parse --lang c0-2020 | c0sema"
)]
pub struct Args {
    #[command(flatten)]
    stage: StageArgs,
    /// The form of the output
    #[arg(long, value_name = "FORM", value_parser = Emit::parser(LISTINGS))]
    emit: Option<Emit>,
}

const LISTINGS: &[(&str, &str)] =
    &[("buaa", "Tokens and the names of grammar components, for Beihang's judge"), Emit::DOT];

pub fn main() -> ExitCode {
    cli::main(|args: Args| args.run(None))
}

/// With the whole front end, to try out hints.
pub fn main_with(check: Checker) -> ExitCode {
    cli::main(|args: Args| args.run(Some(check)))
}

impl Args {
    fn run(&self, check: Option<Checker>) -> Result<(), Failure> {
        if self.stage.schema {
            return self.stage.write_schema::<Program>();
        }
        let input = self.stage.read::<Tokens>(TOOL)?;
        let dialect = input.dialect.map_or_else(|| self.guess_dialect(&input.payload), Ok)?;
        if self.emit == Some(Emit::Listing("buaa")) {
            return self.write_for_judge(&input, dialect, check);
        }
        let (program, mut diagnostics) = parse(&input.payload, dialect);
        crate::point_at_open_blocks(&mut diagnostics, &input.payload.tokens, &input.source);
        cli::report_stage(diagnostics, &input.source, check.map(|check| (dialect, check)))?;
        let output = Artifact { dialect: Some(dialect), source: input.source, payload: program };
        let written = self.stage.write_or_list(&output, self.emit, to_dot);
        // Freeing a large tree node by node takes as long as parsing it, and the process is ending.
        std::mem::forget(output);
        written
    }

    fn guess_dialect(&self, tokens: &Tokens) -> Result<Dialect, Failure> {
        let audience = if self.emit == Some(Emit::Listing("buaa")) {
            Audience::Judge
        } else {
            Audience::Anyone
        };
        guess_dialect(audience, &self.stage.language, self.stage.input.as_deref(), tokens)
    }

    fn write_for_judge(
        &self,
        input: &Artifact<Tokens>,
        dialect: Dialect,
        check: Option<Checker>,
    ) -> Result<(), Failure> {
        check_listable(dialect)?;
        let (listing, diagnostics) = buaa_listing(&input.payload, dialect);
        cli::report_stage(diagnostics, &input.source, check.map(|check| (dialect, check)))?;
        self.stage.write_bytes(listing.as_bytes())
    }
}
