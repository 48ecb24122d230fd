//! Interned text.
//!
//! Each distinct text is kept once, for the life of the process, and is known by its number.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::num::NonZeroU32;
use std::ops::Deref;
use std::sync::{Mutex, OnceLock, PoisonError};

use rustc_hash::{FxBuildHasher, FxHashMap};
use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde::de::Visitor;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::artifact::mentions;

/// An identifier or other short text. It is four bytes: copying it, testing it for equality and
/// hashing it never touch the characters. Names are ordered as their texts are.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Name(NonZeroU32);

/// Every name but the empty one, by its text.
static NAMES: Mutex<FxHashMap<&str, Name>> = Mutex::new(FxHashMap::with_hasher(FxBuildHasher));

/// The texts, by number. Shelf `k` holds the numbers from 2ᵏ up to 2ᵏ⁺¹, so the table grows without
/// moving anything, and is read without a lock.
static SHELVES: [OnceLock<Shelf>; u32::BITS as usize] = [const { OnceLock::new() }; _];

type Shelf = Box<[OnceLock<&'static str>]>;

impl Name {
    const EMPTY: Name = Name(NonZeroU32::MIN);

    pub fn new(text: &str) -> Self {
        if text.is_empty() {
            return Name::EMPTY;
        }
        let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&name) = names.get(text) {
            return name;
        }
        let name = Name(Name::EMPTY.0.saturating_add(names.len() as u32 + 1));
        let text: &str = Box::leak(text.into());
        let (shelf, slot) = name.place();
        let shelf = SHELVES[shelf].get_or_init(|| vec![OnceLock::new(); 1 << shelf].into());
        shelf[slot].get_or_init(|| text);
        names.insert(text, name);
        name
    }

    pub fn as_str(self) -> &'static str {
        let (shelf, slot) = self.place();
        // Only the empty name is on no shelf.
        SHELVES[shelf].get().and_then(|shelf| shelf[slot].get()).copied().unwrap_or_default()
    }

    /// Its shelf, and its slot there.
    fn place(self) -> (usize, usize) {
        let shelf = self.0.ilog2() as usize;
        (shelf, self.0.get() as usize - (1 << shelf))
    }
}

impl Default for Name {
    fn default() -> Self {
        Name::EMPTY
    }
}

impl Ord for Name {
    fn cmp(&self, other: &Self) -> Ordering {
        self.as_str().cmp(other.as_str())
    }
}

impl PartialOrd for Name {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl From<&str> for Name {
    fn from(text: &str) -> Self {
        Name::new(text)
    }
}

impl Deref for Name {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.as_str().fmt(f)
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.as_str().fmt(f)
    }
}

impl Serialize for Name {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match serializer.is_human_readable() {
            true => serializer.serialize_str(self),
            false => mentions::write(*self, serializer),
        }
    }
}

impl<'de> Deserialize<'de> for Name {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match deserializer.is_human_readable() {
            true => deserializer.deserialize_str(TextVisitor),
            false => mentions::read(deserializer),
        }
    }
}

struct TextVisitor;

impl Visitor<'_> for TextVisitor {
    type Value = Name;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a string")
    }

    fn visit_str<E>(self, text: &str) -> Result<Name, E> {
        Ok(Name::new(text))
    }
}

impl JsonSchema for Name {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> Cow<'static, str> {
        "Name".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        String::json_schema(generator)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn threads_agree_on_every_name() {
        let texts: Vec<_> = (0..5000).map(|number| format!("name{number}")).collect();
        let intern = || texts.iter().map(|text| Name::new(text)).collect::<Vec<_>>();
        let (ours, theirs) = std::thread::scope(|scope| {
            let other = scope.spawn(intern);
            (intern(), other.join().unwrap())
        });
        assert_eq!(ours, theirs);
        assert!(ours.iter().map(|name| name.as_str()).eq(&texts));
    }

    #[test]
    fn order_is_that_of_the_texts() {
        let mut names = ["zebra", "", "aardvark"].map(Name::new);
        names.sort();
        assert_eq!(names.map(Name::as_str), ["", "aardvark", "zebra"]);
        assert_eq!(names[0], Name::default());
    }
}
