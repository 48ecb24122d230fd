//! The command line of `c0dfa`.

mod judge;
mod loading;
mod scanning;

use std::path::PathBuf;
use std::process::ExitCode;

use c0core::cli::{Failure, write_output};
pub use loading::load;
use loading::{Loaded, Matching};

use crate::study::generate;
pub use crate::study::problems::diagnostic;
use crate::study::views::{Diagram, Stage};

const EXAMPLE: &str = "\
SPEC is a list of `pattern NAME` rules, a Lex file, or a transition table.

Example:
  printf '%s\\n' 'if IF' '[a-z]+ ID' '[0-9]+ NUM' '[ \\n]+ -' > words.lex
  c0dfa table words.lex
  echo 'if iffy 42' | c0dfa scan words.lex";

/// Builds the σ-DFA of a lexer specification, and shows, runs and checks it
#[derive(clap::Parser)]
#[command(name = "c0dfa", version, after_help = EXAMPLE)]
pub struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Print an automaton as a move[] table with a mark column
    Table(ViewArgs),
    /// Print an automaton as JSON
    Json(ViewArgs),
    /// Print an automaton for Graphviz
    Dot(ViewArgs),
    /// Draw an automaton
    Svg(ViewArgs),
    /// Split an input into tokens
    Scan(scanning::ScanArgs),
    /// Show each step of a scan: state, ch, textval, index, lastloc and lastkind
    Trace(scanning::ScanArgs),
    /// List the rules that overlap, and fail if one can never win
    Check {
        /// A list of rules or a Lex file
        spec: PathBuf,
    },
    /// Prove two specifications or tables equal, or give a shortest string on which they differ
    Equiv {
        /// A list of rules, a Lex file or a transition table
        first: PathBuf,
        /// Another
        second: PathBuf,
    },
    /// Write a stand-alone scanner in C
    Generate(FileArgs),
}

#[derive(clap::Args)]
struct FileArgs {
    /// A list of rules, a Lex file or a transition table; `-` is the standard input
    spec: PathBuf,
    /// Write to this file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(clap::Args)]
struct ViewArgs {
    #[command(flatten)]
    files: FileArgs,
    /// Which step of the construction to show
    #[arg(long, value_enum, default_value = "minimal")]
    stage: Stage,
}

pub fn main() -> ExitCode {
    c0core::cli::main(|args: Args| match args.command {
        Command::Table(view) => view.show(|diagram| Ok(diagram.to_table())),
        Command::Json(view) => view.show(|diagram| Ok(diagram.to_json())),
        Command::Dot(view) => view.show(|diagram| Ok(diagram.to_dot())),
        Command::Svg(view) => view.show(Diagram::draw),
        Command::Scan(scan) => scan.run(false),
        Command::Trace(scan) => scan.run(true),
        Command::Check { spec } => judge::check(&spec),
        Command::Equiv { first, second } => judge::equiv([&first, &second]),
        Command::Generate(files) => {
            let loaded = Loaded::with_warnings(&files.spec, Matching::Text)?;
            write_output(
                files.output.as_deref(),
                generate::to_c(&loaded.lexer, &loaded.tables()?).as_bytes(),
            )
        }
    })
}

impl ViewArgs {
    fn show(&self, render: fn(&Diagram) -> Result<String, String>) -> Result<(), Failure> {
        let loaded = Loaded::with_warnings(&self.files.spec, Matching::Text)?;
        let diagram = Diagram::new(&loaded.lexer, self.stage).ok_or_else(|| {
            format!("{} is a transition table, so it has no NFA", loaded.source.name())
        })?;
        write_output(self.files.output.as_deref(), render(&diagram)?.as_bytes())
    }
}
