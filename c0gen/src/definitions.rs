//! Random definitions of languages, for testing that any feature goes on any base.

use c0core::{Dialect, Extension, Feature, Lang};
use fastrand::Rng;

/// What courses have written, and what is likely to run together with its neighbours.
const WORDS: &[&str] =
    &["begin", "end", "write", "read", "mod", "x", "i", "seven", "v1", "f_", "ELSE", "如果"];
const SIGNS: &[&str] =
    &[":=", "=", "<>", "->", "<-", ".", "..", "@", "#", "^", "**", "--", "((", "|>", "/", "←"];

/// A built-in language with a few changes or with many, of which those that it refuses are left out.
pub fn random_dialect(seed: u64) -> Dialect {
    let mut random = Rng::with_seed(seed.rotate_left(16));
    let mut pick = |count: usize| random.u32(..count as u32) as usize;
    let mut dialect = Dialect::new(Lang::BUILT_IN[pick(Lang::BUILT_IN.len())]);
    for _ in 0..[2, 5, 12, 30, 80][pick(5)] {
        let feature = Feature::ALL[pick(Feature::ALL.len())];
        dialect = dialect
            .with(&[Extension::switching(feature, !dialect.has(feature))])
            .unwrap_or(dialect);
    }
    let words: Vec<_> = dialect.words().collect();
    for _ in 0..[0, 0, 2, 8][pick(4)] {
        let (usual, other) = (words[pick(words.len())], words[pick(words.len())]);
        let spell = |usual: &str, new: &str| Extension::Spell(usual.into(), new.into());
        let changes = match pick(4) {
            0 => vec![spell(usual, dialect.spelling(other)), spell(other, dialect.spelling(usual))],
            1 => vec![spell(usual, SIGNS[pick(SIGNS.len())])],
            _ => vec![spell(usual, WORDS[pick(WORDS.len())])],
        };
        dialect = dialect.with(&changes).unwrap_or(dialect);
    }
    dialect
}
