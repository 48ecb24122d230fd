//! `c0 langs`

use std::path::PathBuf;

use c0core::cli::{Choices, Failure, write_output};
use c0core::{Dialect, Lang};

/// List the languages, or print the definition of one as a c0.toml to start from
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  c0 langs c0-ext > c0.toml\n  c0 langs --choices choices.toml --student 26371001"
)]
pub struct Args {
    /// The language to print, with every feature that it has or can get
    #[arg(value_name = "LANG", conflicts_with = "choices")]
    language: Option<Dialect>,
    /// Print the language that a student draws from the choices in FILE
    #[arg(long, value_name = "FILE", requires = "student")]
    choices: Option<PathBuf>,
    /// That student's id
    #[arg(long, value_name = "ID", requires = "choices")]
    student: Option<String>,
}

impl Args {
    pub fn run(self) -> Result<(), Failure> {
        let dialect = match self.choices.zip(self.student) {
            Some((file, student)) => Some(Choices::load(&file)?.draw(&student)?),
            None => self.language,
        };
        write_output(None, dialect.map_or_else(list, Dialect::to_toml).as_bytes())
    }
}

fn list() -> String {
    let mut text = String::new();
    for lang in Lang::BUILT_IN {
        text += &format!("{lang:11}{} (.{})\n", lang.summary(), lang.file_endings().join(", ."));
        for extension in lang.extensions() {
            text += &format!("{:11}--with {extension:14}{}\n", "", extension.summary());
        }
    }
    text + "\n`c0 langs LANG` shows all that a language has, and all that it can get.\n"
}
