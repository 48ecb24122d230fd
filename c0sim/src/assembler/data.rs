//! The data segment: lays out what the data directives declare.

use c0core::Span;

use super::operand::{self, Operand};
use super::symbols::{Reference, SymbolId, Symbols};
use super::token::{Token, TokenKind, unquote};
use super::{Failed, fail, mars_token, own_limit};
use crate::codes;
use crate::layout::{DATA_END, DATA_START, MARS_DATA_END, STATIC_START};
use crate::program::{Chunk, Mode};

const CAPACITY: u64 = (DATA_END - DATA_START) as u64;

/// What a directive such as `.word` stores.
#[derive(Clone, Copy, Debug)]
pub enum Element {
    Integer { size: usize },
    Float,
    Double,
    String { terminated: bool },
}

impl Element {
    pub const WORD: Element = Element::Integer { size: 4 };
}

/// Bytes of a chunk that wait for the address of a label.
struct Hole {
    chunk: usize,
    bytes: std::ops::Range<usize>,
    reference: Reference,
}

pub struct Data {
    mode: Mode,
    pub chunks: Vec<Chunk>,
    /// Where the next item goes.
    address: u32,
    /// The highest address that has been reached.
    pub end: u32,
    /// `.data` can go back over the same addresses, so what is stored needs a bound of its own.
    stored_bytes: u64,
    /// `.align 0` turns this off until the next `.data`.
    pub aligns_itself: bool,
    /// The labels of the next item, which move with it when it is aligned.
    fresh_labels: Vec<SymbolId>,
    holes: Vec<Hole>,
}

impl Data {
    pub fn new(mode: Mode) -> Self {
        Data {
            mode,
            chunks: Vec::new(),
            address: STATIC_START,
            end: STATIC_START,
            stored_bytes: 0,
            aligns_itself: true,
            fresh_labels: Vec::new(),
            holes: Vec::new(),
        }
    }

    pub fn label<'a>(&mut self, name: &Token<'a>, symbols: &mut Symbols<'a>) -> Result<(), Failed> {
        self.fresh_labels.push(symbols.define(name, self.address)?);
        Ok(())
    }

    pub fn move_to(&mut self, address: u32, span: Span) -> Result<(), Failed> {
        if !(DATA_START..DATA_END).contains(&address) {
            let message = format!("data must lie from {DATA_START:#010x} up to {DATA_END:#010x}");
            return Err(own_limit(codes::BAD_DIRECTIVE, span, message));
        }
        self.address = address;
        self.fresh_labels.clear();
        Ok(())
    }

    /// The next file's data follows on, but does not move this one's labels.
    pub fn end_file(&mut self) {
        self.aligns_itself = true;
        self.fresh_labels.clear();
    }

    /// `boundary` must divide the end of the segment.
    pub fn align(&mut self, boundary: u32, symbols: &mut Symbols) {
        if !self.address.is_multiple_of(boundary) {
            self.address = self.address.next_multiple_of(boundary);
            self.fresh_labels.iter().for_each(|&label| symbols.move_to(label, self.address));
        }
    }

    /// Takes room for an item, and gives its address.
    pub fn reserve(&mut self, size: u64, span: Span) -> Result<u32, Failed> {
        let start = self.address;
        if size > u64::from(DATA_END - start) {
            return Err(too_large(span));
        }
        if size > 0 {
            self.fresh_labels.clear();
        }
        self.address += size as u32;
        self.end = self.end.max(self.address);
        Ok(start)
    }

    /// Stores a list of values, each of which may be followed by `:` and a count.
    pub fn values<'a>(
        &mut self,
        element: Element,
        mut tokens: &[Token<'a>],
        symbols: &mut Symbols<'a>,
    ) -> Result<(), Failed> {
        while let Some(first) = tokens.first() {
            let (bytes, reference) = take_value(self.mode, element, &mut tokens, symbols)?;
            let repeat = take_count(&mut tokens)?;
            if self.aligns_itself && !matches!(element, Element::String { .. }) {
                self.align(bytes.len() as u32, symbols);
            }
            self.store(&bytes, repeat, reference, first.span)?;
        }
        Ok(())
    }

    fn store(
        &mut self,
        bytes: &[u8],
        repeat: u32,
        reference: Option<Reference>,
        span: Span,
    ) -> Result<(), Failed> {
        let size = bytes.len() as u64 * u64::from(repeat);
        let untouched = self.address >= self.end;
        let address = self.reserve(size, span)?;
        if self.mode == Mode::Mars && size > 0 && self.address > MARS_DATA_END {
            return Err(fail(codes::TOO_LARGE, span, "this lies beyond its 4 MiB of data"));
        }
        let all_zero = reference.is_none() && bytes.iter().all(|&byte| byte == 0);
        if size == 0 || (untouched && all_zero && repeat > 1) {
            return Ok(());
        }
        self.stored_bytes += size;
        if self.stored_bytes > CAPACITY {
            return Err(too_large(span));
        }
        let continues = |last: &Chunk| {
            last.repeat == 1 && repeat == 1 && last.address + last.bytes.len() as u32 == address
        };
        if !self.chunks.last().is_some_and(continues) {
            self.chunks.push(Chunk { address, bytes: Vec::new(), repeat });
        }
        let chunk = self.chunks.len() - 1;
        let stored = &mut self.chunks[chunk].bytes;
        stored.extend_from_slice(bytes);
        let bytes = stored.len() - bytes.len()..stored.len();
        self.holes.extend(reference.map(|reference| Hole { chunk, bytes, reference }));
        Ok(())
    }

    pub fn references(&self) -> impl Iterator<Item = Reference> {
        self.holes.iter().map(|hole| hole.reference)
    }

    /// Fills in the labels that are defined.
    pub fn finish(&mut self, symbols: &Symbols) {
        for Hole { chunk, bytes, reference } in &self.holes {
            let address = symbols.resolve(*reference).unwrap_or(0).to_le_bytes();
            self.chunks[*chunk].bytes[bytes.clone()].copy_from_slice(&address[..bytes.len()]);
        }
    }
}

fn too_large(span: Span) -> Failed {
    own_limit(codes::TOO_LARGE, span, format!("the data takes more than {} MiB", CAPACITY >> 20))
}

/// Takes one value off the front of `tokens`: its bytes, and the label that is to replace them.
fn take_value<'a>(
    mode: Mode,
    element: Element,
    tokens: &mut &[Token<'a>],
    symbols: &mut Symbols<'a>,
) -> Result<(Vec<u8>, Option<Reference>), Failed> {
    let token = tokens[0];
    let expected = |what: &str| {
        fail(codes::BAD_DIRECTIVE, token.span, format!("expected {what}, found `{}`", token.text))
    };
    let real = || match token.kind {
        TokenKind::Integer(number) => Ok(token.text.parse().unwrap_or(f64::from(number))),
        TokenKind::Real(number) => Ok(number),
        _ => token.text.parse::<f64>().map_err(|_| expected("a number")),
    };
    let bytes = match element {
        Element::Integer { size } => {
            return match operand::take(tokens, symbols)?.0 {
                Operand::Number(number) => Ok((number.to_le_bytes()[..size].to_vec(), None)),
                Operand::Address(reference) => Ok((vec![0; size], Some(reference))),
                _ => Err(expected("an integer or a label")),
            };
        }
        Element::Float => (real()? as f32).to_le_bytes().to_vec(),
        Element::Double => real()?.to_le_bytes().to_vec(),
        Element::String { .. } if token.kind != TokenKind::String => {
            return Err(expected("a string"));
        }
        Element::String { terminated } => {
            let mut bytes = match mode {
                Mode::Lenient => unquote(token.text).unwrap_or_default().into_bytes(),
                Mode::Mars => mars_token::string_bytes(token.text),
            };
            bytes.extend(terminated.then_some(0));
            bytes
        }
    };
    *tokens = &tokens[1..];
    Ok((bytes, None))
}

fn take_count(tokens: &mut &[Token]) -> Result<u32, Failed> {
    let [Token { kind: TokenKind::Colon, span, .. }, rest @ ..] = *tokens else { return Ok(1) };
    let [Token { kind: TokenKind::Integer(count @ 1..), .. }, rest @ ..] = rest else {
        return Err(fail(codes::BAD_DIRECTIVE, *span, "expected a positive count after `:`"));
    };
    *tokens = rest;
    Ok(count.cast_unsigned())
}
