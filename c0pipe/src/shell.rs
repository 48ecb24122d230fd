//! How a user's command is started.

use std::path::Path;
use std::process::Command;

use c0core::Dialect;
use c0core::cli::{LANG_VARIABLE, WITH_VARIABLE};

/// A line for the shell, in which `"$1"` is `file`. On Windows the shell is cmd, unless there is a file.
pub fn command(line: &str, file: Option<&Path>) -> Command {
    #[cfg(windows)]
    if file.is_none() {
        use std::os::windows::process::CommandExt;
        // cmd knows no `\"`. With /S it takes off the outer quotes and leaves the rest alone;
        // with /D it skips the user's AutoRun commands, which might print.
        let mut command = Command::new("cmd");
        command.args(["/D", "/S", "/C"]).raw_arg(format!("\"{}\"", line.trim()));
        return command;
    }
    let mut command = Command::new(if cfg!(windows) { "sh" } else { "/bin/sh" });
    command.args(["-c", line]);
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
