//! A buffer for assembly text, which is always ASCII, and for the origins of its lines.

use c0artifacts::quads::Program;

use super::line::{LINE_BYTES, Line};
use crate::{Listing, Origin};

/// A comment shows no more of a source line than this.
const MAX_COMMENT: usize = 100;
/// A guess at the size of the text, to save growing the buffer.
const BYTES_PER_QUAD: usize = 56;

pub struct Text {
    bytes: Vec<u8>,
    /// Where each stretch of the text starts, and what it came from; kept only on request.
    stretches: Option<Vec<(usize, Option<Origin>)>>,
}

impl Text {
    pub fn for_program(program: &Program, keep_origins: bool) -> Text {
        let quads: usize = program.functions.iter().map(|function| function.quads.len()).sum();
        let bytes = Vec::with_capacity(BYTES_PER_QUAD * quads);
        Text { bytes, stretches: keep_origins.then(Vec::new) }
    }

    /// An empty buffer, for text that is later given to [`Text::append`].
    pub fn continuation(&self) -> Text {
        Text { bytes: Vec::new(), stretches: self.stretches.as_ref().map(|_| Vec::new()) }
    }

    pub fn append(&mut self, part: Text) {
        if let (Some(stretches), Some(more)) = (&mut self.stretches, part.stretches) {
            let offset = self.bytes.len();
            stretches.extend(more.into_iter().map(|(start, origin)| (offset + start, origin)));
        }
        self.bytes.extend_from_slice(&part.bytes);
    }

    /// Notes where the text from here on comes from.
    pub fn start_stretch(&mut self, origin: Option<Origin>) {
        if let Some(stretches) = &mut self.stretches {
            stretches.push((self.bytes.len(), origin));
        }
    }

    pub fn into_listing(self) -> Listing {
        let text = String::from_utf8(self.bytes).expect("assembly is ASCII");
        let Some(stretches) = self.stretches else { return Listing { text, origins: Vec::new() } };
        let mut stretches = stretches.into_iter().peekable();
        let (mut offset, mut origin) = (0, None);
        let origins = text.split_inclusive('\n').map(|line| {
            while let Some((_, next)) = stretches.next_if(|&(start, _)| start <= offset) {
                origin = next;
            }
            offset += line.len();
            origin
        });
        Listing { origins: origins.collect(), text }
    }

    pub fn str(&mut self, text: &str) -> &mut Text {
        self.bytes.extend_from_slice(text.as_bytes());
        self
    }

    /// Adds what `write` puts in a line.
    pub fn line(&mut self, write: impl FnOnce(Line) -> Line) -> &mut Text {
        let start = self.bytes.len();
        self.bytes.extend_from_slice(&[0; LINE_BYTES]);
        let room = self.bytes.last_chunk_mut().expect("it has just been added");
        let length = write(Line::new(room)).length;
        self.bytes.truncate(start + length);
        self
    }

    pub fn number(&mut self, value: i32) -> &mut Text {
        self.line(|line| line.number(value))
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
        self.bytes.extend(characters.by_ref().take(MAX_COMMENT).map(|character| {
            let fallback = if character.is_whitespace() { b' ' } else { b'?' };
            u8::try_from(character).ok().filter(is_printable).unwrap_or(fallback)
        }));
        self.str(if characters.next().is_some() { " ..." } else { "" })
    }
}
