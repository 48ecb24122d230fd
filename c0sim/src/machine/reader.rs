//! The two ways to read a program's input: by values, or by lines as MARS does.

use std::io::BufRead;

use c0core::input::{Input, InputError};

use crate::java;

/// No value is anywhere near this long; the bound keeps an endless line from filling memory.
const MAX_VALUE_BYTES: usize = 4096;
const MAX_CHARACTER_BYTES: usize = 4;

type Read<T> = Result<T, InputError>;

pub trait Reader {
    /// Whether the next read may have to wait for a person, who should see the prompt first.
    fn may_block(&self) -> bool;
    fn int(&mut self) -> Read<i32>;
    fn float(&mut self) -> Read<f32>;
    fn double(&mut self) -> Read<f64>;
    fn char(&mut self) -> Read<u32>;
    /// A line without its end, of which only the first `limit` bytes need be there.
    fn line(&mut self, limit: usize) -> Read<Option<Vec<u8>>>;
    fn byte(&mut self) -> Read<Option<u8>>;
}

impl Reader for Input<'_> {
    fn may_block(&self) -> bool {
        self.may_block()
    }

    fn int(&mut self) -> Read<i32> {
        self.int()
    }

    fn float(&mut self) -> Read<f32> {
        self.float()
    }

    fn double(&mut self) -> Read<f64> {
        self.double()
    }

    fn char(&mut self) -> Read<u32> {
        self.char().map(u32::from)
    }

    fn line(&mut self, limit: usize) -> Read<Option<Vec<u8>>> {
        self.line(limit)
    }

    fn byte(&mut self) -> Read<Option<u8>> {
        self.byte()
    }
}

/// MARS's way: each read takes a whole line, and fails if there is none.
pub struct Lines<'a> {
    reader: &'a mut dyn BufRead,
    /// A line ended with CR, so an LF that follows belongs to it.
    after_return: bool,
    has_buffered_bytes: bool,
}

impl<'a> Lines<'a> {
    pub fn new(reader: &'a mut dyn BufRead) -> Self {
        Lines { reader, after_return: false, has_buffered_bytes: false }
    }

    /// The next line, cut to `limit` bytes.
    fn next(&mut self, wanted: &'static str, limit: usize) -> Read<String> {
        let mut next = self.byte()?;
        if self.after_return && next == Some(b'\n') {
            next = self.byte()?;
        }
        next.ok_or(InputError::Missing { wanted })?;
        let mut line = Vec::new();
        while let Some(byte) = next.filter(|byte| !b"\r\n".contains(byte)) {
            line.extend((line.len() < limit).then_some(byte));
            next = self.byte()?;
        }
        self.after_return = next == Some(b'\r');
        Ok(String::from_utf8_lossy(&line).into_owned())
    }

    fn value<T>(&mut self, wanted: &'static str, parse: fn(&str) -> Option<T>) -> Read<T> {
        let line = self.next(wanted, MAX_VALUE_BYTES)?;
        parse(&line)
            .ok_or_else(|| InputError::Malformed { wanted, found: line.chars().take(40).collect() })
    }
}

impl Reader for Lines<'_> {
    fn may_block(&self) -> bool {
        self.after_return || !self.has_buffered_bytes
    }

    fn int(&mut self) -> Read<i32> {
        self.value("an integer", |line| java::trim(line).parse().ok())
    }

    fn float(&mut self) -> Read<f32> {
        self.value("a number", java::parse_real)
    }

    fn double(&mut self) -> Read<f64> {
        self.value("a number", java::parse_real)
    }

    fn char(&mut self) -> Read<u32> {
        self.value("a character", |line| line.encode_utf16().next().map(u32::from))
    }

    fn line(&mut self, limit: usize) -> Read<Option<Vec<u8>>> {
        let line = self.next("a line", limit.saturating_mul(MAX_CHARACTER_BYTES))?;
        Ok(Some(java::low_bytes(&line)))
    }

    fn byte(&mut self) -> Read<Option<u8>> {
        let buffered =
            self.reader.fill_buf().map_err(|error| InputError::Unreadable(error.to_string()))?;
        let byte = buffered.first().copied();
        self.has_buffered_bytes = buffered.len() > 1;
        self.reader.consume(usize::from(byte.is_some()));
        Ok(byte)
    }
}
