//! What the `c0dfa` tool does with an automaton: show it, trace it, check it, compare it with
//! another, and write it out as C. Nothing here reads or writes a file.

mod columns;
pub mod equivalence;
pub mod generate;
mod lexer;
pub mod overlap;
#[doc(hidden)]
pub mod problems;
#[doc(hidden)]
pub mod scanning;
mod table_reader;
pub mod trace;
pub mod views;

pub use lexer::{Construction, Lexer, Mark};

/// Text on one line: control characters and bytes that are not UTF-8 become escapes.
pub fn one_line(bytes: &[u8]) -> String {
    let mut shown = String::new();
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            if character.is_ascii_control() {
                shown.extend((character as u8).escape_ascii().map(char::from));
            } else {
                shown.push(character);
            }
        }
        shown.extend(chunk.invalid().escape_ascii().map(char::from));
    }
    shown
}

/// Text as a string of Lex, for an example in a message.
pub fn quoted(bytes: &[u8]) -> String {
    let escaped = bytes
        .iter()
        .flat_map(|&byte| b"\\\"".contains(&byte).then_some(b'\\').into_iter().chain([byte]));
    format!("\"{}\"", one_line(&escaped.collect::<Vec<u8>>()))
}

/// `1 state` or `2 states`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shown_text_stays_on_its_line() {
        assert_eq!(one_line(b"a\\\n\x1b\xff\xe4\xb8\xad"), "a\\\\n\\x1b\\xff中");
        assert_eq!(quoted(b"\"\\\t"), r#""\"\\\t""#);
    }
}
