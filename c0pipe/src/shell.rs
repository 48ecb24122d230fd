//! How a user's command is started.

use std::path::Path;
use std::process::Command;

use c0core::Dialect;
use c0core::cli::{LANG_VARIABLE, WITH_VARIABLE};

/// A line for the shell, in which `"$1"` is `file`.
pub fn command(line: &str, file: Option<&Path>) -> Command {
    let (shell, flag) = match (cfg!(windows), file) {
        (false, _) => ("/bin/sh", "-c"),
        (true, None) => ("cmd", "/C"),
        (true, Some(_)) => ("sh", "-c"),
    };
    let mut command = Command::new(shell);
    command.args([flag, line]);
    if let Some(file) = file {
        command.arg("sh").arg(file);
    }
    command
}

/// The environment variables that tell a command its dialect.
pub fn variables(dialect: Dialect) -> Vec<(String, String)> {
    vec![
        (LANG_VARIABLE.to_owned(), dialect.lang().name().to_owned()),
        (WITH_VARIABLE.to_owned(), dialect.extension_list()),
    ]
}
