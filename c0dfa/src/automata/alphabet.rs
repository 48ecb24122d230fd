//! Classes of bytes that an automaton never tells apart. A table needs a column for each class
//! only, which is a few dozen where bytes would need 256.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;

use crate::ByteSet;

#[derive(Clone, Debug)]
pub struct Alphabet {
    class_of: [u8; 256],
    /// In the order of their lowest bytes.
    classes: Vec<ByteSet>,
}

impl Alphabet {
    /// The fewest classes of which each of `sets` is a union.
    pub fn separating(sets: impl IntoIterator<Item = ByteSet>) -> Self {
        let mut seen = HashSet::new();
        let distinct = sets.into_iter().filter(|&set| seen.insert(set));
        distinct.fold(Alphabet::grouped_by(|_| ()), |alphabet, set| {
            Alphabet::grouped_by(|byte| (alphabet.class_of(byte), set.contains(byte)))
        })
    }

    /// The alphabet in which bytes with the same key share a class.
    pub fn grouped_by<Key: Hash + Eq>(key: impl Fn(u8) -> Key) -> Self {
        let mut alphabet = Alphabet { class_of: [0; 256], classes: Vec::new() };
        let mut numbers = HashMap::new();
        for byte in 0..=u8::MAX {
            let class = *numbers.entry(key(byte)).or_insert_with(|| {
                alphabet.classes.push(ByteSet::EMPTY);
                alphabet.classes.len() - 1
            });
            alphabet.classes[class].insert(byte);
            alphabet.class_of[usize::from(byte)] = class as u8;
        }
        alphabet
    }

    pub fn class_count(&self) -> usize {
        self.classes.len()
    }

    pub fn class_of(&self, byte: u8) -> usize {
        usize::from(self.class_of[usize::from(byte)])
    }

    pub fn classes(&self) -> &[ByteSet] {
        &self.classes
    }

    /// One byte of each class: the most readable one, since examples are made of these.
    pub fn samples(&self) -> Vec<u8> {
        let rank = |byte: &u8| {
            (
                !byte.is_ascii_lowercase(),
                !byte.is_ascii_alphanumeric(),
                !byte.is_ascii_graphic(),
                *byte != b' ',
            )
        };
        self.classes.iter().filter_map(|class| class.bytes().min_by_key(rank)).collect()
    }
}
