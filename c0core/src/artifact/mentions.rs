//! Names in the `bin` form. The first mention of a name spells it, and later ones give only its
//! number, so a reader interns each name once.
//!
//! Serde passes no context to a field, so the names met so far are kept by the thread.

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::hash_map::Entry;

use rustc_hash::{FxBuildHasher, FxHashMap};
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::Name;

#[derive(Serialize, Deserialize)]
enum Mention {
    First(Cow<'static, str>),
    /// Names are numbered from 0, in the order of their first mentions.
    Again(u32),
}

thread_local! {
    static WRITTEN: RefCell<FxHashMap<Name, u32>> =
        const { RefCell::new(FxHashMap::with_hasher(FxBuildHasher)) };
    static READ: RefCell<Vec<Name>> = const { RefCell::new(Vec::new()) };
}

/// Forgets the names of the artifact before.
pub fn start_artifact() {
    WRITTEN.take();
    READ.take();
}

pub fn write<S: Serializer>(name: Name, serializer: S) -> Result<S::Ok, S::Error> {
    let mention = WRITTEN.with_borrow_mut(|numbers| {
        let next = numbers.len() as u32;
        match numbers.entry(name) {
            Entry::Occupied(known) => Mention::Again(*known.get()),
            Entry::Vacant(new) => {
                new.insert(next);
                Mention::First(name.as_str().into())
            }
        }
    });
    mention.serialize(serializer)
}

pub fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Name, D::Error> {
    match Mention::deserialize(deserializer)? {
        Mention::First(text) => {
            let name = Name::new(&text);
            READ.with_borrow_mut(|names| names.push(name));
            Ok(name)
        }
        Mention::Again(number) => READ
            .with_borrow(|names| names.get(number as usize).copied())
            .ok_or_else(|| D::Error::custom("a name is used before it is spelt")),
    }
}
