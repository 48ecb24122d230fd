//! `c0 gen`

use std::path::PathBuf;

use c0core::cli::{Failure, LanguageArgs, write_output};
use c0gen::{AsC, Options, Rigor};

/// Longer programs could pass the limit on the size of a source file.
const MAX_LINES: i64 = 500_000;

/// Write a random program that is valid, ends soon and has no fault
///
/// Its input is the line 7, at least as many times as --reads says. The same flags always give the
/// same program.
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  c0 gen --lang c1 --seed 42 -o prog.c1 && echo 7 | c0 run prog.c1"
)]
pub struct Args {
    #[command(flatten)]
    language: LanguageArgs,
    /// Which program to write
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// About how long it is
    #[arg(long, value_name = "N", default_value_t = 300, value_parser = clap::value_parser!(u32).range(1..=MAX_LINES))]
    lines: u32,
    /// Put nearly all the lines into the main function
    #[arg(long)]
    one_function: bool,
    /// The most values that it reads; with 0 it needs no input
    #[arg(long, value_name = "N", default_value_t = Options::DEFAULT_READS)]
    reads: usize,
    /// What a program in c1 or SysY is worth as C
    #[arg(long, value_name = "HOW", default_value = "valid")]
    as_c: AsC,
    /// Let it depend on what courses leave open, such as the order of operands
    #[arg(long)]
    pedantic: bool,
    /// Write to FILE instead of the standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Args {
    pub fn run(self) -> Result<(), Failure> {
        let Args { language, seed, lines, one_function, reads, as_c, pedantic, output } = self;
        let dialect = crate::program::named_dialect(&language)?;
        let options = Options { dialect, seed, lines: lines as usize, one_function, reads, as_c };
        let text = options.generate_with(Rigor::from_flag(pedantic));
        write_output(output.as_deref(), text.as_bytes())
    }
}
