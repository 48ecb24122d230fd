//! A running program's input, read the same way by the interpreter and the simulator.
//!
//! Input is decoded like any other file, but a line at a time, so that a program can talk to a
//! person at a terminal.

use std::fmt;
use std::io::{self, BufRead};

use encoding_rs::{Decoder, UTF_8};

use crate::encoding::{END_OF_FILE_MARK, detect_marked};

/// No value is anywhere near this long; the bound keeps an endless word from filling memory.
const MAX_WORD_BYTES: usize = 4096;

/// Why a value could not be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum InputError {
    Missing { wanted: &'static str },
    Malformed { wanted: &'static str, found: String },
    Unreadable(String),
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Missing { wanted } => {
                write!(f, "the program reads {wanted}, but its input has run out")
            }
            Self::Malformed { wanted, found } => {
                write!(f, "the program reads {wanted}, but its input has {found:?}")
            }
            Self::Unreadable(why) => write!(f, "cannot read the program's input: {why}"),
        }
    }
}

/// Values separated by white space.
pub struct Input<'a> {
    reader: &'a mut dyn BufRead,
    /// Set once the first bytes have been seen. It holds a decoder if they were UTF-16.
    encoding: Option<Option<Decoder>>,
    /// Decoded bytes; those before `position` have been read.
    pending: Vec<u8>,
    position: usize,
    /// Whether [`Self::byte_of_line`] has begun a line, and not ended it.
    in_line: bool,
}

impl<'a> Input<'a> {
    pub fn new(reader: &'a mut dyn BufRead) -> Self {
        Input { reader, encoding: None, pending: Vec::new(), position: 0, in_line: false }
    }

    /// Whether the next read may have to wait for a person, who should see the prompt first.
    pub fn may_block(&self) -> bool {
        self.pending[self.position..].iter().all(u8::is_ascii_whitespace)
    }

    /// A signed decimal integer that fits in 32 bits.
    pub fn int(&mut self) -> Result<i32, InputError> {
        self.value("an integer", |word| word.parse().ok())
    }

    pub fn float(&mut self) -> Result<f32, InputError> {
        self.value("a number", parse_decimal)
    }

    pub fn double(&mut self) -> Result<f64, InputError> {
        self.value("a number", parse_decimal)
    }

    /// The next byte that is not white space.
    pub fn char(&mut self) -> Result<u8, InputError> {
        self.skip_while(|byte| byte.is_ascii_whitespace())?;
        let byte = self.byte()?.ok_or(InputError::Missing { wanted: "a character" })?;
        self.finish_blank_line();
        Ok(byte)
    }

    /// The rest of the current line, without its end, cut to `limit` bytes. `None` at the end of input.
    pub fn line(&mut self, limit: usize) -> Result<Option<Vec<u8>>, InputError> {
        if self.peek()?.is_none() {
            return Ok(None);
        }
        let line = self.take_while(limit, |byte| !is_line_end(byte))?;
        self.skip_while(|byte| !is_line_end(byte))?;
        self.finish_blank_line();
        Ok(Some(line))
    }

    /// The next byte, whatever it is.
    pub fn byte(&mut self) -> Result<Option<u8>, InputError> {
        let byte = self.peek()?;
        self.position += usize::from(byte.is_some());
        Ok(byte)
    }

    /// The next byte, as if every line, the last one too, ended with one LF.
    pub fn byte_of_line(&mut self) -> Result<Option<u8>, InputError> {
        let byte = match self.byte()? {
            Some(b'\r') => {
                self.position += usize::from(self.peek()? == Some(b'\n'));
                Some(b'\n')
            }
            byte => byte.or(self.in_line.then_some(b'\n')),
        };
        self.in_line = byte.is_some_and(|byte| byte != b'\n');
        Ok(byte)
    }

    fn value<T>(
        &mut self,
        wanted: &'static str,
        parse: fn(&str) -> Option<T>,
    ) -> Result<T, InputError> {
        self.skip_while(|byte| byte.is_ascii_whitespace())?;
        let word = self.take_while(MAX_WORD_BYTES, |byte| !byte.is_ascii_whitespace())?;
        self.finish_blank_line();
        match String::from_utf8_lossy(&word) {
            word if word.is_empty() => Err(InputError::Missing { wanted }),
            word => parse(&word).ok_or_else(|| InputError::Malformed {
                wanted,
                found: word.chars().take(40).collect(),
            }),
        }
    }

    /// Moves to the next line if nothing more stands on this one. It never waits for more input.
    fn finish_blank_line(&mut self) {
        let rest = &self.pending[self.position..];
        let blanks = rest.iter().take_while(|&&byte| byte == b' ' || byte == b'\t').count();
        self.position += match rest[blanks..] {
            [b'\r', b'\n', ..] => blanks + 2,
            [b'\r' | b'\n', ..] => blanks + 1,
            _ => 0,
        };
    }

    fn skip_while(&mut self, skip: impl Fn(u8) -> bool) -> Result<(), InputError> {
        while self.peek()?.is_some_and(&skip) {
            self.position += 1;
        }
        Ok(())
    }

    fn take_while(
        &mut self,
        limit: usize,
        take: impl Fn(u8) -> bool,
    ) -> Result<Vec<u8>, InputError> {
        let mut taken = Vec::new();
        while taken.len() < limit
            && let Some(byte) = self.peek()?.filter(|&byte| take(byte))
        {
            taken.push(byte);
            self.position += 1;
        }
        Ok(taken)
    }

    fn peek(&mut self) -> Result<Option<u8>, InputError> {
        while self.position == self.pending.len() {
            if !self.refill().map_err(|error| InputError::Unreadable(error.to_string()))? {
                return Ok(None);
            }
        }
        Ok(Some(self.pending[self.position]).filter(|&byte| char::from(byte) != END_OF_FILE_MARK))
    }

    /// Replaces the pending bytes with the reader's next ones. Returns false at the end of input.
    fn refill(&mut self) -> io::Result<bool> {
        let chunk = self.reader.fill_buf()?;
        let (length, mut mark) = (chunk.len(), 0);
        if length == 0 {
            return Ok(false);
        }
        let decoder = self.encoding.get_or_insert_with(|| {
            let (encoding, mark_length) = detect_marked(chunk)?;
            mark = mark_length;
            (encoding != UTF_8).then(|| encoding.new_decoder_without_bom_handling())
        });
        self.pending = match decoder {
            None => chunk[mark..].to_vec(),
            Some(decoder) => {
                let mut text =
                    String::with_capacity(decoder.max_utf8_buffer_length(length).unwrap_or(length));
                // With room for the worst case, the whole chunk is always consumed.
                let _ = decoder.decode_to_string(&chunk[mark..], &mut text, false);
                text.into_bytes()
            }
        };
        self.position = 0;
        self.reader.consume(length);
        Ok(true)
    }
}

fn is_line_end(byte: u8) -> bool {
    byte == b'\n' || byte == b'\r'
}

/// Rust also parses `inf` and `nan`, which are not decimal numbers.
fn parse_decimal<T: std::str::FromStr>(word: &str) -> Option<T> {
    word.bytes().any(|byte| byte.is_ascii_digit()).then(|| word.parse().ok())?
}

/// A reader that keeps what is read through it, so that a run can be repeated.
#[doc(hidden)]
pub struct Replayable<R> {
    reader: R,
    pub kept: Vec<u8>,
    /// How many bytes of the reader's buffer are among those.
    seen: usize,
}

impl<R: std::io::BufRead> Replayable<R> {
    const MAX_KEPT_BYTES: usize = 64 << 20;

    pub fn new(reader: R) -> Self {
        Replayable { reader, kept: Vec::new(), seen: 0 }
    }
}

impl<R: std::io::BufRead> std::io::BufRead for Replayable<R> {
    fn fill_buf(&mut self) -> std::io::Result<&[u8]> {
        let buffer = self.reader.fill_buf()?;
        if buffer.len() > self.seen && self.kept.len() < Self::MAX_KEPT_BYTES {
            self.kept.extend(&buffer[self.seen..]);
            self.seen = buffer.len();
        }
        Ok(buffer)
    }

    fn consume(&mut self, count: usize) {
        self.seen = self.seen.saturating_sub(count);
        self.reader.consume(count);
    }
}

impl<R: std::io::BufRead> std::io::Read for Replayable<R> {
    fn read(&mut self, into: &mut [u8]) -> std::io::Result<usize> {
        use std::io::BufRead;
        let count = self.fill_buf()?.read(into)?;
        self.consume(count);
        Ok(count)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read_all(mut bytes: &[u8]) -> (i32, u8, f64, i32, Result<i32, InputError>) {
        let mut input = Input::new(&mut bytes);
        (
            input.int().unwrap(),
            input.char().unwrap(),
            input.double().unwrap(),
            input.int().unwrap(),
            input.int(),
        )
    }

    #[test]
    fn every_saved_form_reads_alike() {
        let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| {
            text.encode_utf16().flat_map(order).collect::<Vec<_>>()
        };
        let forms = [
            b"-7\nx\n2.5\n+3\n".to_vec(),
            b"  -7 x\t2.5 +3".to_vec(),
            b"\xef\xbb\xbf-7\r\nx\r\n2.5\r\n+3\r\n\x1a".to_vec(),
            b"-7\rx\r2.5\r+3\x1a".to_vec(),
            utf16("\u{feff}-7\r\nx\r\n2.5\r\n+3\r\n", u16::to_le_bytes),
            utf16("-7\nx\n2.5\n+3", u16::to_be_bytes),
        ];
        for form in forms {
            assert_eq!(
                read_all(&form),
                (-7, b'x', 2.5, 3, Err(InputError::Missing { wanted: "an integer" }))
            );
        }
    }

    #[test]
    fn malformed_values_are_named() {
        let mut bytes = &b"12x 2147483648 nan"[..];
        let mut input = Input::new(&mut bytes);
        assert_eq!(
            input.int().unwrap_err().to_string(),
            "the program reads an integer, but its input has \"12x\""
        );
        assert!(matches!(input.int(), Err(InputError::Malformed { .. })));
        assert!(matches!(input.double(), Err(InputError::Malformed { .. })));
    }

    #[test]
    fn a_line_follows_a_value_on_the_line_before() {
        let mut bytes = &b"1 \r\nab cd\r\n\nlast"[..];
        let mut input = Input::new(&mut bytes);
        assert_eq!(input.int(), Ok(1));
        let lines: Vec<_> = std::iter::from_fn(|| input.line(4).unwrap()).collect();
        assert_eq!(lines, [&b"ab c"[..], b"", b"last"]);
    }
}
