//! A buffer for assembly text, which is always ASCII.

use super::line::{LINE_BYTES, Line};

/// A comment shows no more of a source line than this.
const MAX_COMMENT: usize = 100;

#[derive(Default)]
pub struct Text(Vec<u8>);

impl Text {
    pub fn reserve(&mut self, bytes: usize) {
        self.0.reserve(bytes);
    }

    pub fn as_bytes(&self) -> &[u8] {
        &self.0
    }

    pub fn into_string(self) -> String {
        String::from_utf8(self.0).expect("assembly is ASCII")
    }

    pub fn str(&mut self, text: &str) -> &mut Text {
        self.0.extend_from_slice(text.as_bytes());
        self
    }

    /// Adds what `write` puts in a line.
    pub fn line(&mut self, write: impl FnOnce(Line) -> Line) -> &mut Text {
        let start = self.0.len();
        self.0.extend_from_slice(&[0; LINE_BYTES]);
        let room = self.0.last_chunk_mut().expect("it has just been added");
        let length = write(Line::new(room)).length;
        self.0.truncate(start + length);
        self
    }

    pub fn number(&mut self, value: i32) -> &mut Text {
        self.line(|line| line.number(value))
    }

    pub fn append(&mut self, other: &Text) {
        self.0.extend_from_slice(&other.0);
    }

    /// Anyone's text, inside a comment. The simulators disagree on what ends a line and on
    /// encodings, so only printable ASCII is kept.
    pub fn commented(&mut self, text: &str) -> &mut Text {
        let is_printable = |byte: &u8| (b' '..=b'~').contains(byte);
        let text = text.trim_ascii();
        if text.len() <= MAX_COMMENT
            && text.bytes().fold(true, |all, byte| all & is_printable(&byte))
        {
            return self.str(text);
        }
        let mut characters = text.chars();
        self.0.extend(characters.by_ref().take(MAX_COMMENT).map(|character| {
            let fallback = if character.is_whitespace() { b' ' } else { b'?' };
            u8::try_from(character).ok().filter(is_printable).unwrap_or(fallback)
        }));
        self.str(if characters.next().is_some() { " ..." } else { "" })
    }
}
