//! `c0 langs`

use c0core::Lang;
use c0core::cli::{Failure, write_output};

/// List the languages and their extensions
#[derive(clap::Args)]
#[command(after_help = "Example:\n  c0 langs")]
pub struct Args {}

impl Args {
    pub fn run(self) -> Result<(), Failure> {
        let mut text = String::new();
        for lang in Lang::ALL {
            text += &format!("{lang:9}{} (.{})\n", lang.summary(), lang.file_endings().join(", ."));
            for extension in lang.extensions() {
                text += &format!("{:9}--with {extension:14}{}\n", "", extension.summary());
            }
        }
        write_output(None, text.as_bytes())
    }
}
