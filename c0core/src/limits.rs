//! The limits on size and nesting, and the stack that makes recursion up to them safe.

use std::cell::Cell;
use std::fmt;
use std::marker::PhantomData;

use serde::de::{Error, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

pub use crate::threads::with_deep_stack;

/// The largest source file or assembly file.
pub const MAX_SOURCE_BYTES: usize = 64 << 20;

/// The most tokens in a program. Its trees take up to a few hundred bytes for each.
pub const MAX_TOKENS: usize = 5_000_000;

/// The most diagnostics that a stage keeps. More would only fill memory.
pub const MAX_DIAGNOSTICS: usize = 10_000;

/// The largest artifact, in any form.
pub const MAX_ARTIFACT_BYTES: usize = 1 << 30;

/// The greatest height of a syntax tree. Each bracket and nested statement is a level, and so is
/// each operator in a chain such as `a + b + c`.
pub const MAX_NESTING: usize = 20_000;

/// The greatest height of a tree in an artifact: annotation may add a conversion at every level.
pub const MAX_ARTIFACT_NESTING: usize = 2 * MAX_NESTING + 16;

/// The most memory that one array, the globals together, or one function's variables may take.
pub const MAX_DATA_BYTES: u64 = 256 << 20;

/// Address space only: pages are not touched until recursion reaches them.
pub const STACK_BYTES: usize = 512 << 20;

thread_local! {
    static DEPTH: Cell<usize> = const { Cell::new(0) };
}

/// For `#[serde(deserialize_with)]` on the field through which a type recurses. Serde has no depth
/// limit of its own, so a few hostile bytes could otherwise overflow any stack.
#[doc(hidden)]
pub fn nested<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<T, D::Error> {
    let depth = DEPTH.get();
    if depth >= MAX_ARTIFACT_NESTING {
        return Err(D::Error::custom(format_args!(
            "the tree is nested more than {MAX_ARTIFACT_NESTING} deep"
        )));
    }
    DEPTH.set(depth + 1);
    let value = T::deserialize(deserializer);
    DEPTH.set(depth);
    value
}

/// For `#[serde(deserialize_with)]` on a list through which a type recurses. Serde reserves up to a
/// megabyte for the length that a list claims, and a hostile tree claims it at every level.
#[doc(hidden)]
pub fn nested_list<'de, T: Deserialize<'de>, List: From<Vec<T>>, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<List, D::Error> {
    deserializer.deserialize_seq(ListVisitor(PhantomData)).map(List::from)
}

struct ListVisitor<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for ListVisitor<T> {
    type Value = Vec<T>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a sequence")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut members: A) -> Result<Vec<T>, A::Error> {
        const MAX_RESERVED: usize = 32;
        let mut list = Vec::with_capacity(members.size_hint().unwrap_or(0).min(MAX_RESERVED));
        while let Some(member) = members.next_element()? {
            list.push(member);
        }
        Ok(list)
    }
}
