//! `c0 check`

use c0core::cli::{Failure, report, write_output};
use c0core::diagnostic::{render_buaa, render_json};
use c0lex::Audience;

use crate::program::ProgramArgs;

/// Report a program's lexical, syntactic and semantic errors, all in one run
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  c0 check testfile.txt --lang c0-2020 --errors buaa > error.txt"
)]
pub struct Args {
    #[command(flatten)]
    program: ProgramArgs,
    /// How to report them
    #[arg(long, value_name = "FORMAT", default_value = "human")]
    errors: Format,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// With their source lines, on stderr
    Human,
    /// As a JSON array, on stdout
    Json,
    /// As the `line letter` pairs of Beihang's judge, on stdout
    Buaa,
}

impl Args {
    pub fn run(self) -> Result<(), Failure> {
        let audience = if self.errors == Format::Buaa { Audience::Judge } else { Audience::Anyone };
        let (source, dialect) = self.program.load(audience)?;
        let checked = c0pipe::check(&source, dialect);
        let text = match self.errors {
            Format::Human => return checked.accept(&source).map(drop),
            Format::Json => render_json(&checked.diagnostics, &source),
            Format::Buaa => {
                // An error that the judge has no letter for must not pass in silence.
                let unlettered = checked
                    .diagnostics
                    .iter()
                    .filter(|each| each.is_error() && each.course.is_none());
                let _ = report(&unlettered.cloned().collect::<Vec<_>>(), &source);
                render_buaa(&checked.diagnostics)
            }
        };
        write_output(None, text.as_bytes())?;
        checked.product.map(drop).ok_or(Failure::Rejected)
    }
}
