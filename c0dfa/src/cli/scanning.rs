//! `c0dfa scan` and `c0dfa trace`.

use std::io::{self, BufWriter};
use std::path::{Path, PathBuf};

use c0core::cli::{Failure, InputFile, print_to_stderr, report};
use c0core::limits::MAX_SOURCE_BYTES;

use super::loading::{Loaded, Matching};
use crate::Outcome;
use crate::study::scanning::Scan;

#[derive(clap::Args)]
pub(super) struct ScanArgs {
    /// A list of rules, a Lex file or a transition table
    spec: PathBuf,
    /// The text to scan [default: the standard input]
    input: Option<PathBuf>,
    /// What to print for the matches
    #[arg(long, value_enum, default_value = "pairs")]
    emit: Emit,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Emit {
    /// (KIND,value) for each token
    Pairs,
    /// The rule's number for every match, or 0 for an unmatched byte, on the input's own bytes
    Rules,
    /// Each of those numbers, and how often it occurs
    Counts,
}

impl ScanArgs {
    pub fn run(&self, is_traced: bool) -> Result<(), Failure> {
        let stdin = Path::new("-");
        if self.spec == stdin && self.input.as_deref().is_none_or(|input| input == stdin) {
            return Err("the specification and the input cannot both be the standard input"
                .to_owned()
                .into());
        }
        let matching = if self.emit == Emit::Pairs { Matching::Text } else { Matching::Bytes };
        let loaded = Loaded::with_warnings(&self.spec, matching)?;
        let (lexer, tables) = (&loaded.lexer, &loaded.tables()?);
        let scan = Scan::new(lexer, tables, is_traced, BufWriter::new(io::stdout().lock()));
        if self.emit == Emit::Pairs {
            if !is_traced
                && !lexer.marks.iter().any(|mark| matches!(mark.outcome, Outcome::Token(_)))
            {
                print_to_stderr(
                    "c0dfa: no rule returns a token; `--emit rules` shows every match\n",
                );
            }
            let source = InputFile::read_source(self.input.as_deref())?;
            let (errors, more) = scan.pairs(&source).map_err(Failure::writing_stdout)?;
            let outcome = report(&errors, &source);
            if more > 0 {
                print_to_stderr(&format!("... and {more} more\n"));
            }
            return outcome;
        }
        let input = InputFile::read(self.input.as_deref(), MAX_SOURCE_BYTES)?.bytes;
        if self.emit == Emit::Rules { scan.rules(&input) } else { scan.counts(&input) }
            .map_err(Failure::writing_stdout)
    }
}
