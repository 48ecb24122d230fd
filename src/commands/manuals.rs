//! `c0 manuals`

use std::io;
use std::path::{Path, PathBuf};

use c0core::cli::{Failure, write_file};
use clap::{Command, CommandFactory};
use clap_complete::{Generator, Shell};

/// Write every tool's man page and shell completions
#[derive(clap::Args)]
#[command(after_help = "Example:\n  c0 manuals ~/.local/share")]
pub struct Args {
    /// The folder to fill, laid out like /usr/share
    folder: PathBuf,
}

const COMPLETION_FOLDERS: [(Shell, &str); 3] = [
    (Shell::Bash, "bash-completion/completions"),
    (Shell::Zsh, "zsh/site-functions"),
    (Shell::Fish, "fish/vendor_completions.d"),
];

impl Args {
    pub fn run(self) -> Result<(), Failure> {
        let tools = [
            crate::Args::command(),
            c0lex::cli::Args::command(),
            c0parse::cli::Args::command(),
            c0sema::cli::Args::command(),
            c0ir::cli::Args::command(),
            c0opt::cli::Args::command(),
            c0mips::cli::Args::command(),
            c0sim::cli::command(),
            c0dfa::cli::Args::command(),
            c0grade::cli::Args::command(),
        ];
        let written = tools.into_iter().try_for_each(|tool| write_manuals(tool, &self.folder));
        Ok(written
            .map_err(|error| format!("cannot write in {}: {error}", self.folder.display()))?)
    }
}

fn write_manuals(mut tool: Command, folder: &Path) -> io::Result<()> {
    let name = tool.get_name().to_owned();
    for (shell, place) in COMPLETION_FOLDERS {
        let mut script = Vec::new();
        clap_complete::generate(shell, &mut tool.clone(), &name, &mut script);
        std::fs::create_dir_all(folder.join(place))?;
        write_file(&folder.join(place).join(shell.file_name(&name)), &script)?;
    }
    let pages = folder.join("man/man1");
    std::fs::create_dir_all(&pages)?;
    tool = tool.disable_help_subcommand(true);
    clap_mangen::generate_to(tool, pages)
}
