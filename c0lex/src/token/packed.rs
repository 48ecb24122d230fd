//! The `bin` form of tokens: a table of texts, then a few small numbers for each token.
//!
//! Tokens are the longest artifact. Written field by field, each would repeat its text and three
//! large offsets, and the reader would intern every text again.

use c0core::{Name, Span};
use rustc_hash::FxHashMap;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Token, TokenKind, Tokens, spellings};

/// Set in each byte of a number but its last.
const MORE: u8 = 0x80;
const BITS_PER_BYTE: usize = 7;
/// A word, a line, a start and a length.
const NUMBERS_PER_TOKEN: usize = 4;

/// A kind, by its number, with a text. The keywords and punctuators are known words from the start.
type Word = (u8, Name);

/// Serde would take a plain slice one byte at a time.
#[derive(Deserialize)]
struct Bytes<'a>(&'a [u8]);

impl Serialize for Bytes<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(self.0)
    }
}

impl Serialize for Tokens {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let known = spellings();
        let mut words: Vec<Word> = Vec::new();
        let mut numbers: FxHashMap<Word, usize> = FxHashMap::default();
        let mut bytes = Vec::with_capacity(self.tokens.len() * (NUMBERS_PER_TOKEN + 1));
        let mut before = Span::UNKNOWN;
        for &Token { kind, text, span } in &self.tokens {
            let word = match known.get(kind as usize) {
                Some(&spelling) if spelling == text => kind as usize,
                _ => *numbers.entry((kind as u8, text)).or_insert_with(|| {
                    words.push((kind as u8, text));
                    known.len() + words.len() - 1
                }),
            };
            put(&mut bytes, word as u32);
            put(&mut bytes, span.line.wrapping_sub(before.line));
            put(&mut bytes, span.start.wrapping_sub(before.end));
            put(&mut bytes, span.end.wrapping_sub(span.start));
            before = span;
        }
        (words, Bytes(&bytes)).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Tokens {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (words, Bytes(bytes)) = <(Vec<Word>, Bytes)>::deserialize(deserializer)?;
        let words: Vec<Word> = (0..).zip(spellings()).chain(words).collect();
        let mut tokens = Vec::with_capacity(bytes.len() / NUMBERS_PER_TOKEN);
        let (mut rest, mut before) = (bytes, Span::UNKNOWN);
        while !rest.is_empty() {
            let Some(token) = take_token(&mut rest, &words, before) else {
                return Err(D::Error::custom(format_args!("tokens[{}] is garbled", tokens.len())));
            };
            before = token.span;
            tokens.push(token);
        }
        Ok(Tokens { tokens })
    }
}

#[inline]
fn take_token(bytes: &mut &[u8], words: &[Word], before: Span) -> Option<Token> {
    let &(kind, text) = words.get(take(bytes)? as usize)?;
    let line = before.line.wrapping_add(take(bytes)?);
    let start = before.end.wrapping_add(take(bytes)?);
    let span = Span { line, start, end: start.wrapping_add(take(bytes)?) };
    Some(Token { kind: *TokenKind::ALL.get(usize::from(kind))?, text, span })
}

#[inline]
fn put(bytes: &mut Vec<u8>, mut number: u32) {
    while number >= u32::from(MORE) {
        bytes.push(number as u8 | MORE);
        number >>= BITS_PER_BYTE;
    }
    bytes.push(number as u8);
}

#[inline]
fn take(bytes: &mut &[u8]) -> Option<u32> {
    let (mut number, mut shift) = (0, 0);
    loop {
        let &byte = bytes.split_off_first()?;
        number |= u32::from(byte & !MORE).checked_shl(shift as u32)?;
        if byte & MORE == 0 {
            return Some(number);
        }
        shift += BITS_PER_BYTE;
    }
}
