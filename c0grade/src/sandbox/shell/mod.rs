//! Lines for this system's shell: quoting words, and keeping a user's relative paths right in
//! another folder.

#[cfg(any(test, windows))]
mod cmd;
#[cfg(not(windows))]
mod posix;
pub mod spelling;

#[cfg(windows)]
pub use cmd::*;
#[cfg(not(windows))]
pub use posix::*;

/// The name that an installation of Python 3 is sure to have.
pub const PYTHON: &str = if cfg!(windows) { "python" } else { "python3" };

/// Whatever in a command might name a file.
pub fn words(command: &str) -> impl Iterator<Item = &str> {
    command
        .split(|character: char| starts_word(character) || "'\")".contains(character))
        .filter(|word| !word.is_empty())
}

/// The `hw1` of `cd hw1 && ./compiler`.
pub(super) fn entered_folder(command: &str) -> Option<&str> {
    let rest = command.trim_start().strip_prefix("cd ")?;
    let rest = rest.strip_prefix("/d ").filter(|_| cfg!(windows)).unwrap_or(rest);
    Some(rest.split(['&', ';', '\n']).next()?.trim().trim_matches(['\'', '"']))
}

fn starts_word(previous: char) -> bool {
    previous.is_whitespace() || "=:;|&(<>".contains(previous)
}
