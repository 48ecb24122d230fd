//! Lines for `sh`.

use std::borrow::Cow;
use std::path::Path;

use super::starts_word;

/// A word as the shell must see it to leave it alone.
pub fn quote(word: &str) -> Cow<'_, str> {
    let is_plain = |character: char| character.is_alphanumeric() || "_-+./,:@%".contains(character);
    if !word.is_empty() && word.chars().all(is_plain) {
        Cow::Borrowed(word)
    } else {
        Cow::Owned(format!("'{}'", word.replace('\'', r"'\''")))
    }
}

/// The command in a form that can follow `NAME=value` and stand in a pipe.
fn as_one_command(command: &str) -> String {
    const COMPOUND_MARKS: [char; 8] = ['|', '&', ';', '(', '{', '$', '#', '\n'];
    match command.contains(COMPOUND_MARKS) {
        true => format!("sh -c {}", quote(command)),
        false => command.trim().to_owned(),
    }
}

/// The command, in a folder and with variables that the rest of the line does not get.
pub fn isolated(command: &str, folder: Option<&Path>, variables: &[(String, String)]) -> String {
    let settings: String =
        variables.iter().map(|(name, value)| format!("{name}={value} ")).collect();
    let command = settings + &as_one_command(command);
    match folder {
        Some(folder) => format!("({} && {command})", entering(folder)),
        None => command,
    }
}

pub fn entering(folder: &Path) -> String {
    format!("cd {}", quote(&folder.to_string_lossy()))
}

pub fn printing_file(path: &Path) -> String {
    format!("cat {}", quote(&path.to_string_lossy()))
}

pub fn printing_lines(text: &str) -> String {
    format!("printf '%s\\n' {}", text.lines().map(quote).collect::<Vec<_>>().join(" "))
}

/// Puts `home` before each path that starts with `../`. Other relative paths need no help, since
/// the command starts in a copy of `home`.
pub fn anchor_parent_paths(command: &str, home: &Path) -> String {
    let prefix = format!("{}/", quote(&home.to_string_lossy()));
    let mut anchored = String::new();
    let (mut open_quote, mut at_word_start, mut escaped) = (None, true, false);
    for (offset, character) in command.char_indices() {
        let rest = &command[offset..];
        if at_word_start && rest.strip_prefix(['\'', '"']).unwrap_or(rest).starts_with("../") {
            anchored.push_str(&prefix);
        }
        anchored.push(character);
        match character {
            _ if escaped => {}
            '\'' | '"' if open_quote.is_none() => open_quote = Some(character),
            _ if open_quote == Some(character) => open_quote = None,
            _ => {}
        }
        at_word_start = !escaped && open_quote.is_none() && starts_word(character);
        escaped = !escaped && character == '\\' && open_quote != Some('\'');
    }
    anchored
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quotes_only_what_needs_it() {
        assert_eq!(quote("suite/求和.c0"), "suite/求和.c0");
        assert_eq!(quote("it's $HOME"), r"'it'\''s $HOME'");
        assert_eq!(quote(""), "''");
        assert_eq!(as_one_command("python3 p.py"), "python3 p.py");
        assert_eq!(as_one_command("a | b"), "sh -c 'a | b'");
    }

    #[test]
    fn anchors_paths_that_leave_the_folder() {
        let anchored = |command| anchor_parent_paths(command, Path::new("/my home"));
        assert_eq!(
            anchored("../lex -I=../x a/../b"),
            "'/my home'/../lex -I='/my home'/../x a/../b"
        );
        assert_eq!(anchored("python3 \"../a b.py\""), "python3 '/my home'/\"../a b.py\"");
        assert_eq!(anchored(r"echo 'a ../b' c\ ../d"), r"echo 'a ../b' c\ ../d");
    }
}
