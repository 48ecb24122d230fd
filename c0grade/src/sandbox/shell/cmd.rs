//! Lines for Windows' cmd.
//!
//! Every `"` opens or closes a quotation, in which only `%` is special. Outside one, `^` escapes.

use std::borrow::Cow;
use std::path::Path;

use super::spelling::spell;

const OPERATORS: [char; 7] = ['&', '|', '<', '>', '(', ')', '^'];

/// A word as cmd, and then the program that splits its own command line, must see it.
pub fn quote(word: &str) -> Cow<'_, str> {
    let is_plain = |character: char| character.is_alphanumeric() || r"_-+./\:@".contains(character);
    if !word.is_empty() && word.chars().all(is_plain) {
        Cow::Borrowed(word)
    } else {
        Cow::Owned(format!("\"{}\"", within_quotes(word)))
    }
}

fn within_quotes(text: &str) -> String {
    let mut escaped = String::new();
    for piece in text.split_inclusive(['"', '%']) {
        let plain = piece.trim_end_matches(['"', '%']);
        // A quote comes next, and backslashes before one count half.
        escaped.extend([plain, &plain[plain.trim_end_matches('\\').len()..]]);
        escaped += match &piece[plain.len()..] {
            "\"" => "\"\"",
            "%" => "\"^%\"",
            _ => "",
        };
    }
    escaped
}

/// The command, in a folder and with variables that the rest of the line does not get.
pub fn isolated(command: &str, folder: Option<&Path>, variables: &[(String, String)]) -> String {
    let mut line = folder.map_or(String::new(), |folder| entering(folder) + " && ");
    // A space before `&&` would be part of the value.
    line.extend(variables.iter().map(|(name, value)| format!("set {name}={value}&& ")));
    if line.is_empty() && !command.contains(OPERATORS) {
        return command.trim().to_owned();
    }
    // Parentheses would only group. The outer cmd sees as bare what the inner one sees as quoted.
    let (mut nested, mut is_bare) = (String::from("cmd /c \""), false);
    for character in line.chars().chain(command.trim().chars()) {
        is_bare ^= character == '"';
        nested.extend((is_bare && OPERATORS.contains(&character)).then_some('^'));
        nested.push(character);
    }
    nested + "\""
}

pub fn entering(folder: &Path) -> String {
    let word = path_word(folder);
    format!("cd {}{word}", if word.contains(':') { "/d " } else { "" })
}

pub fn printing_file(path: &Path) -> String {
    format!("type {}", path_word(path))
}

pub fn printing_lines(text: &str) -> String {
    let lines: String = text.lines().flat_map(|line| [line, "\n"]).collect();
    format!("c0grade show --text=\"{}\"", spell(&lines))
}

/// cmd's own commands take `/` for the start of a switch.
fn path_word(path: &Path) -> String {
    quote(&dunce::simplified(path).to_string_lossy().replace('/', "\\")).into_owned()
}

/// Puts `home` before each path that starts with `..\` or `../`. Other relative paths need no help,
/// since the command starts in a copy of `home`.
pub fn anchor_parent_paths(command: &str, home: &Path) -> String {
    let home = dunce::simplified(home).to_string_lossy();
    let home = within_quotes(home.trim_end_matches('\\'));
    let ends_word =
        |it: char| it.is_whitespace() || "\"=;,".contains(it) || OPERATORS.contains(&it);
    let (mut anchored, mut rest) = (String::new(), command);
    while let Some(first) = rest.chars().next() {
        let length = match first {
            '"' => rest[1..].find('"').map_or(rest.len(), |end| end + 2),
            _ if ends_word(first) => first.len_utf8(),
            _ => rest.find(ends_word).unwrap_or(rest.len()),
        };
        let (word, path) = (&rest[..length], rest[..length].trim_matches('"'));
        if path.starts_with(r"..\") || path.starts_with("../") {
            let trailing = &path[path.trim_end_matches('\\').len()..];
            anchored += &format!("\"{home}\\{path}{trailing}\"");
        } else {
            anchored += word;
        }
        rest = &rest[length..];
    }
    anchored
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quotes_only_what_needs_it() {
        assert_eq!(quote(r"C:\suite\求和.c0"), r"C:\suite\求和.c0");
        assert_eq!(quote(""), r#""""#);
        assert_eq!(quote(r"it's a\b & c\"), r#""it's a\b & c\\""#);
        assert_eq!(quote(r#"py "a b" 5%"#), r#""py ""a b"" 5"^%"""#);
    }

    #[test]
    fn a_folder_and_variables_need_a_cmd_of_their_own() {
        assert_eq!(isolated("python p.py ", None, &[]), "python p.py");
        assert_eq!(isolated("a | b", None, &[]), r#"cmd /c "a | b""#);
        assert_eq!(
            isolated("lex", Some("D:/R&D (2)".as_ref()), &[("A".into(), "b,c".into())]),
            r#"cmd /c "cd /d "D:\R^&D ^(2^)" && set A=b,c&& lex""#
        );
    }

    #[test]
    fn prints_files_and_texts() {
        assert_eq!(printing_file("my suite/a.c0".as_ref()), r#"type "my suite\a.c0""#);
        assert_eq!(printing_lines("-1\n\"a\""), r#"c0grade show --text="-1~0a~22a~22~0a""#);
    }

    #[test]
    fn anchors_paths_that_leave_the_folder() {
        let anchored = |command| anchor_parent_paths(command, Path::new(r"C:\my home"));
        assert_eq!(
            anchored(r"..\lex -I=../x\ a\..\b>c"),
            r#""C:\my home\..\lex" -I="C:\my home\../x\\" a\..\b>c"#
        );
        assert_eq!(anchored(r#"python "..\a b.py""#), r#"python "C:\my home\..\a b.py""#);
        assert_eq!(anchored(r#"echo "a ..\b" ""#), r#"echo "a ..\b" ""#);
    }
}
