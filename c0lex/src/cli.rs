//! The command line of `c0lex`.

use std::io::IsTerminal;
use std::path::PathBuf;
use std::process::ExitCode;

use c0artifacts::tokens::{Tokens, listing};
use c0core::cli::{self, Emit, Failure, InputFile, StageArgs};
use c0core::dialect::hint::Checker;
use c0core::{Artifact, Dialect, Source};

use crate::custom::CustomLexer;
use crate::{Audience, choose_dialect_by, lex, specification};

/// Splits a program into tokens
#[derive(Debug, clap::Parser)]
#[command(
    name = "c0lex",
    version,
    after_help = "Examples:\n  \
        c0lex prog.c0 | c0parse\n  \
        c0lex --lang c0-2020 --emit buaa testfile.txt -o output.txt\n  \
        c0lex --lang c1 --print-spec > c1.rules"
)]
pub struct Args {
    #[command(flatten)]
    stage: StageArgs,
    /// The form of the output
    #[arg(long, value_name = "FORM", value_parser = Emit::parser(LISTINGS))]
    emit: Option<Emit>,
    /// Scan with the rules in FILE, a list of rules or a Lex file, instead of the dialect's
    #[arg(long, value_name = "FILE")]
    spec: Option<PathBuf>,
    /// Print the dialect's rules, as --spec and c0dfa read them, and stop
    #[arg(long, conflicts_with_all = ["spec", "emit", "schema"])]
    print_spec: bool,
}

const LISTINGS: &[(&str, &str)] = &[
    ("buaa", "The lines of Beihang's judge, such as `IDENFR x`"),
    ("pairs", "The lecture's pairs, such as `(ID,x)`"),
];

pub fn main() -> ExitCode {
    cli::main(|args: Args| args.run(None))
}

/// With the whole front end, to try out hints and to tell editions apart.
pub fn main_with(check: Checker) -> ExitCode {
    cli::main(|args: Args| args.run(Some(check)))
}

impl Args {
    fn run(&self, check: Option<Checker>) -> Result<(), Failure> {
        if self.stage.schema {
            return self.stage.write_schema::<Tokens>();
        }

        for read in [&self.stage.input, &self.spec] {
            cli::refuse_to_overwrite(read.as_deref(), self.stage.output.as_deref())?;
        }
        if self.print_spec {
            return self.stage.write_bytes(specification(self.dialect_to_print(check)?).as_bytes());
        }
        let custom = self.spec.as_deref().map(CustomLexer::load).transpose()?;
        let source = self.read_source()?;
        let (dialect, (payload, diagnostics)) = match custom {
            // With its own rules a program needs no dialect yet; `c0parse` will ask for one.
            Some(custom) => {
                let named = self.stage.language.settle(self.stage.input.as_deref())?.dialect()?;
                let dialect = named.or_else(|| self.dialect(check, &source).ok());
                (dialect, custom.lex(&source, dialect)?)
            }
            None => {
                let dialect = self.dialect(check, &source)?;
                (Some(dialect), lex(&source, dialect))
            }
        };
        cli::report_stage(diagnostics, &source, dialect.zip(check))?;
        let artifact = Artifact { dialect, source, payload };
        let list = |tokens: &Tokens| match (self.is_for_judge(), dialect) {
            (true, Some(dialect)) => listing::buaa_in(dialect, tokens),
            (true, None) => listing::buaa(tokens),
            (false, _) => listing::pairs(tokens),
        };
        self.stage.write_or_list(&artifact, self.emit, list)
    }

    fn is_for_judge(&self) -> bool {
        self.emit == Some(Emit::Listing("buaa"))
    }

    fn read_source(&self) -> Result<Source, Failure> {
        if self.stage.input.is_none() && std::io::stdin().is_terminal() {
            return Err("name a program's file, or give - to type one in".to_owned().into());
        }
        InputFile::read_source(self.stage.input.as_deref())
    }

    fn dialect(&self, check: Option<Checker>, source: &Source) -> Result<Dialect, Failure> {
        let audience = if self.is_for_judge() { Audience::Judge } else { Audience::Anyone };
        let check = check.unwrap_or(|source, dialect| lex(source, dialect).1);
        choose_dialect_by(
            check,
            audience,
            &self.stage.language,
            self.stage.input.as_deref(),
            source,
        )
    }

    /// The dialect that is named, or else that of the input, if there is one.
    fn dialect_to_print(&self, check: Option<Checker>) -> Result<Dialect, Failure> {
        if self.stage.input.is_some() {
            return self.dialect(check, &self.read_source()?);
        }
        let named = self.stage.language.settle(None)?.dialect()?;
        named.ok_or_else(|| "--print-spec needs --lang, or a program to go by".to_owned().into())
    }
}
