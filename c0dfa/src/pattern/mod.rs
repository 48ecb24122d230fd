//! Patterns in the syntax of Lex.

mod class;
mod definition;
mod parser;

pub(crate) use definition::bracketed_name;
pub(crate) use parser::PatternReader;

use crate::ByteSet;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Regex {
    /// Any one byte of the set.
    Byte(ByteSet),
    /// Each part in turn. With no parts, the empty string.
    Sequence(Vec<Regex>),
    Choice(Vec<Regex>),
    /// `*`, `+`, `?` and `{min,max}`.
    Repeat {
        body: Box<Regex>,
        min: usize,
        max: Option<usize>,
    },
}

/// A rule's whole pattern: `^body/context`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern {
    /// Whether it matches only at the start of a line.
    pub anchored: bool,
    pub body: Regex,
    /// What must follow. It counts towards the length of a match, but is then scanned again.
    pub context: Option<Regex>,
}

impl Regex {
    /// The length that all of its strings have, if they have the same one.
    pub fn fixed_length(&self) -> Option<usize> {
        match self {
            Regex::Byte(_) => Some(1),
            Regex::Sequence(parts) => {
                parts.iter().try_fold(0, |sum: usize, part| sum.checked_add(part.fixed_length()?))
            }
            Regex::Choice(options) => options
                .iter()
                .map(Regex::fixed_length)
                .reduce(|one, other| one.filter(|_| one == other))?,
            Regex::Repeat { body, min, max } if *max == Some(*min) => {
                body.fixed_length()?.checked_mul(*min)
            }
            Regex::Repeat { .. } => None,
        }
    }

    pub fn matches_empty(&self) -> bool {
        match self {
            Regex::Byte(_) => false,
            Regex::Sequence(parts) => parts.iter().all(Regex::matches_empty),
            Regex::Choice(options) => options.iter().any(Regex::matches_empty),
            Regex::Repeat { body, min, .. } => *min == 0 || body.matches_empty(),
        }
    }

    /// The expression for the same strings, read backwards.
    pub fn reversed(&self) -> Regex {
        match self {
            Regex::Byte(set) => Regex::Byte(*set),
            Regex::Sequence(parts) => {
                Regex::Sequence(parts.iter().rev().map(Regex::reversed).collect())
            }
            Regex::Choice(options) => Regex::Choice(options.iter().map(Regex::reversed).collect()),
            Regex::Repeat { body, min, max } => {
                Regex::Repeat { body: Box::new(body.reversed()), min: *min, max: *max }
            }
        }
    }

    fn height(&self) -> usize {
        1 + match self {
            Regex::Byte(_) => 0,
            Regex::Sequence(parts) | Regex::Choice(parts) => {
                parts.iter().map(Regex::height).max().unwrap_or(0)
            }
            Regex::Repeat { body, .. } => body.height(),
        }
    }
}
