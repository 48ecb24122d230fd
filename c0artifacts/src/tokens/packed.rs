//! The `bin` form of tokens: a few small numbers for each.
//!
//! Tokens are the longest artifact. Written field by field, each would take a kind, a name and
//! three large offsets. They go in batches, so that a reader can start before the writer is done.

use std::fmt;

use c0core::limits::MAX_TOKENS;
use c0core::{Name, Span};
use rustc_hash::FxHashMap;
use serde::de::{Error, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::forms::too_many;
use super::{Token, TokenKind, Tokens, spellings};

/// Set in each byte of a number but its last.
const MORE: u8 = 0x80;
const BITS_PER_BYTE: usize = 7;
/// A word, a line, a start and a length.
const NUMBERS_PER_TOKEN: usize = 4;
const TOKENS_PER_BATCH: usize = 8192;

/// A kind, by its number, with a text.
type Word = (u8, Name);

/// The words that are known from the start: the keywords and punctuators of format version 1.
fn known_words() -> Vec<Name> {
    spellings(None)[..TokenKind::Invalid as usize].to_vec()
}

fn kind_numbered(number: u8) -> Option<TokenKind> {
    const NOT_IN_ARTIFACTS: usize = TokenKind::COUNT - TokenKind::ALL.len();
    let gap = if number > TokenKind::End as u8 { NOT_IN_ARTIFACTS } else { 0 };
    TokenKind::ALL.get(usize::from(number) - gap).copied().filter(|&kind| kind as u8 == number)
}

#[derive(Serialize, Deserialize)]
struct Batch {
    /// The words that no earlier batch has.
    words: Vec<Word>,
    #[serde(with = "serde_bytes")]
    numbers: Vec<u8>,
}

impl Serialize for Tokens {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let known = known_words();
        let mut others: FxHashMap<Word, usize> = FxHashMap::default();
        serializer.collect_seq(self.tokens.chunks(TOKENS_PER_BATCH).map(|tokens| {
            let mut words = Vec::new();
            let mut numbers = Vec::with_capacity(tokens.len() * (NUMBERS_PER_TOKEN + 1));
            let mut before = Span::UNKNOWN;
            for &Token { kind, text, span } in tokens {
                let next = known.len() + others.len();
                let word = match known.get(kind as usize) {
                    Some(&spelling) if spelling == text => kind as usize,
                    _ => *others.entry((kind as u8, text)).or_insert_with(|| {
                        words.push((kind as u8, text));
                        next
                    }),
                };
                put(&mut numbers, word as u32);
                put(&mut numbers, span.line.wrapping_sub(before.line));
                put(&mut numbers, span.start.wrapping_sub(before.end));
                put(&mut numbers, span.end.wrapping_sub(span.start));
                before = span;
            }
            Batch { words, numbers }
        }))
    }
}

impl<'de> Deserialize<'de> for Tokens {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(BatchesVisitor)
    }
}

struct BatchesVisitor;

impl<'de> Visitor<'de> for BatchesVisitor {
    type Value = Tokens;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("batches of tokens")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut batches: A) -> Result<Tokens, A::Error> {
        let claimed = batches.size_hint().unwrap_or(0).saturating_mul(TOKENS_PER_BATCH);
        let mut tokens = Vec::with_capacity(claimed.min(MAX_TOKENS));
        let mut words: Vec<Word> = (0..).zip(known_words()).collect();
        while let Some(batch) = batches.next_element::<Batch>()? {
            words.extend(batch.words);
            let (mut rest, mut before) = (&batch.numbers[..], Span::UNKNOWN);
            while !rest.is_empty() {
                if tokens.len() == MAX_TOKENS {
                    return Err(A::Error::custom(too_many()));
                }
                let garbled = || A::Error::custom(format!("tokens[{}] is garbled", tokens.len()));
                let token = take_token(&mut rest, &words, before).ok_or_else(garbled)?;
                before = token.span;
                tokens.push(token);
            }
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
    Some(Token { kind: kind_numbered(kind)?, text, span })
}

#[inline]
fn put(bytes: &mut Vec<u8>, mut number: u32) {
    while number >= u32::from(MORE) {
        bytes.push(number as u8 | MORE);
        number >>= BITS_PER_BYTE;
    }
    bytes.push(number as u8);
}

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
