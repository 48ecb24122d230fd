//! The texts of tokens, as names. [`Name::new`] takes a lock, so this calls it as seldom as it can.

use c0artifacts::tokens::{TokenKind, spellings};
use c0core::{Dialect, Feature, Name, Source, Span};

const SLOT_BITS: u32 = 12;
/// 2⁶⁴ divided by the golden ratio, which spreads similar keys over the slots.
const SPREAD: u64 = 0x9e37_79b9_7f4a_7c15;

pub struct Texts<'a> {
    source: &'a str,
    /// The usual text of each kind, with its length.
    usual: Vec<(Name, usize)>,
    /// Whether a text of the usual length may be another text.
    has_variants: bool,
    /// The short texts that were last seen: their bytes as a number, and their names.
    recent: Vec<(u64, Name)>,
}

impl<'a> Texts<'a> {
    pub fn new(source: &'a Source, dialect: Dialect) -> Self {
        let usual = spellings(Some(dialect)).into_iter().map(|name| (name, name.len())).collect();
        let recent = vec![(0, Name::default()); 1 << SLOT_BITS];
        let has_variants = dialect.has(Feature::Caseless) || dialect.is_respelt();
        Texts { source: source.text(), usual, has_variants, recent }
    }

    pub fn of(&mut self, kind: TokenKind, span: Span) -> Name {
        let (source, range) = (self.source, span.range());
        // A class has no usual text, and `∧` and `IF` are not the usual one.
        let (usual, usual_length) = self.usual[kind as usize];
        if usual_length == range.len() && !self.has_variants {
            return usual;
        }
        let next_bytes = source.as_bytes()[range.start..].first_chunk();
        let Some((&bytes, excess)) = next_bytes.zip(size_of::<u64>().checked_sub(range.len()))
        else {
            return Name::new(&source[range]);
        };
        // No token is empty or holds a zero byte, so different texts have different keys.
        let key = u64::from_be_bytes(bytes) >> (excess as u32 * u8::BITS);
        let slot = key.wrapping_mul(SPREAD) >> (u64::BITS - SLOT_BITS);
        let recent = &mut self.recent[slot as usize];
        if recent.0 != key {
            *recent = (key, Name::new(&source[range]));
        }
        recent.1
    }
}
