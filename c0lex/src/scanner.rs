//! Runs a lexicon's σ-DFA over a source, and makes tokens of its matches.

use c0core::{Diagnostic, Dialect, Feature, Name, Source, Span};
use c0dfa::{Scanner, Tables};

use crate::lexicon::{lexicon_of, meaning_in};
use crate::mistake::Mistakes;
use crate::rules::{Lexicon, Meaning, Mistake};
use crate::token::spellings;
use crate::{Token, Tokens};

/// The automaton of each lexicon, from the build script.
static TABLES: [Tables; Lexicon::ALL.len()] = include!(concat!(env!("OUT_DIR"), "/tables.rs"));

/// Splits a source into tokens. Where there is an error, the tokens are the likeliest meant, and
/// an [`Invalid`](crate::TokenKind::Invalid) one warns the parser if they may not fit together.
pub fn lex(source: &Source, dialect: Dialect) -> (Tokens, Vec<Diagnostic>) {
    /// Few programs are denser, and room that is never used costs nothing.
    const BYTES_PER_TOKEN: usize = 2;
    let mut tokens = Vec::with_capacity(source.text().len() / BYTES_PER_TOKEN);
    let mut mistakes = Mistakes::new(source, dialect);
    let mut names = Names::new();
    let spellings = spellings();
    let caseless = dialect.has(Feature::Caseless);
    let in_dialect = |meaning| meaning_in(dialect, meaning);
    scan(source, lexicon_of(dialect), in_dialect, |meaning, span| match meaning {
        Meaning::Token(kind) => {
            let usual = spellings[kind as usize];
            // A class has no usual text, and `∧` and `IF` are not the usual one.
            let is_usual = usual.len() == span.range().len() && !caseless;
            let text = if is_usual { usual } else { names.intern(&source.text()[span.range()]) };
            tokens.push(Token { kind, text, span });
        }
        Meaning::Mistake(mistake) => mistakes.report(mistake, span, &mut tokens),
        Meaning::Blank | Meaning::Comment => {}
    });
    (Tokens { tokens }, mistakes.finish())
}

/// Shows `found` every match in turn, with the meaning that `interpret` gives its rule.
pub fn scan(
    source: &Source,
    lexicon: Lexicon,
    interpret: impl Fn(Meaning) -> Meaning,
    mut found: impl FnMut(Meaning, Span),
) {
    let meanings: Vec<_> = lexicon.rules().iter().map(|rule| interpret(rule.meaning)).collect();
    let bytes = source.text().as_bytes();
    let mut line = 1;
    for matched in Scanner::new(&TABLES[lexicon as usize], bytes) {
        let meaning = matched.rule.map_or(Meaning::Mistake(Mistake::Stray), |rule| meanings[rule]);
        found(meaning, Span { line, start: matched.start as u32, end: matched.end as u32 });
        if !matches!(meaning, Meaning::Token(_)) {
            let skipped = &bytes[matched.start..matched.end];
            line += skipped.iter().map(|&byte| u32::from(byte == b'\n')).sum::<u32>();
        }
    }
}

/// Remembers the short texts that were last interned, as the shared table takes a lock each time.
struct Names {
    /// A text's bytes as a number, and its name.
    recent: Vec<(u64, Name)>,
}

impl Names {
    const SLOT_BITS: u32 = 12;

    fn new() -> Self {
        Names { recent: vec![(0, Name::default()); 1 << Self::SLOT_BITS] }
    }

    #[inline]
    fn intern(&mut self, text: &str) -> Name {
        /// 2⁶⁴ divided by the golden ratio, which spreads similar keys over the slots.
        const SPREAD: u64 = 0x9e37_79b9_7f4a_7c15;
        if text.len() > size_of::<u64>() {
            return Name::new(text);
        }
        // No token holds a zero byte, so different texts have different keys.
        let key = text.bytes().fold(0, |key, byte| key << u8::BITS | u64::from(byte));
        let slot = key.wrapping_mul(SPREAD) >> (u64::BITS - Self::SLOT_BITS);
        let recent = &mut self.recent[slot as usize];
        if recent.0 != key {
            *recent = (key, Name::new(text));
        }
        recent.1
    }
}
