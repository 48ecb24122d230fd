//! Longest-match scanning.

use std::borrow::Cow;
use std::collections::HashSet;

use crate::automata::{determinize, minimize};
use crate::{Nfa, Problem, Spec};

const NONE: u32 = u32::MAX;

/// The minimal σ-DFA of a specification, laid out for scanning.
#[derive(Clone, Debug)]
pub struct Tables {
    pub class_of: [u8; 256],
    /// A row for each state: its mark, and then the row that each class leads to.
    pub rows: Cow<'static, [u32]>,
}

impl Tables {
    pub fn build(spec: &Spec) -> Result<Tables, Problem> {
        let dfa = minimize(&determinize(&Nfa::join(spec)?)?.dfa).dfa;
        let width = dfa.alphabet.class_count() + 1;
        let mut rows = Vec::new();
        for (mark, moves) in dfa.marks.iter().zip(dfa.moves.chunks(width - 1)) {
            rows.push(mark.map_or(NONE, |rule| rule as u32));
            rows.extend(
                moves.iter().map(|target| target.map_or(NONE, |state| state * width as u32)),
            );
        }
        Ok(Tables {
            class_of: std::array::from_fn(|byte| dfa.alphabet.class_of(byte as u8) as u8),
            rows: rows.into(),
        })
    }

    /// A constant Rust expression for these tables, for a build script to write.
    pub fn to_rust(&self) -> String {
        format!(
            "c0dfa::Tables {{ class_of: {:?}, rows: std::borrow::Cow::Borrowed(&{:?}) }}",
            self.class_of, self.rows
        )
    }
}

/// A stretch of the input, and the rule that matched it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Match {
    /// An index into [`Spec::rules`], or `None` for one byte that no rule matches.
    pub rule: Option<usize>,
    pub start: usize,
    pub end: usize,
}

/// Splits an input into matches, which cover it all.
pub struct Scanner<'a> {
    tables: &'a Tables,
    input: &'a [u8],
    position: usize,
    /// Pairs of a position and a state from which no accepting state is reached.
    hopeless: HashSet<(usize, u32)>,
}

impl<'a> Scanner<'a> {
    pub fn new(tables: &'a Tables, input: &'a [u8]) -> Self {
        Scanner { tables, input, position: 0, hopeless: HashSet::new() }
    }
}

impl Iterator for Scanner<'_> {
    type Item = Match;

    fn next(&mut self) -> Option<Match> {
        let start = self.position;
        let rest = self.input.get(start..).filter(|rest| !rest.is_empty())?;
        let mut found = Match { rule: None, start, end: start + 1 };
        let (mut row, mut passed) = (0, Vec::new());
        for (end, &byte) in (start + 1..).zip(rest) {
            row = self.tables.rows
                [row as usize + 1 + usize::from(self.tables.class_of[usize::from(byte)])];
            if row == NONE || self.hopeless.contains(&(end, row)) {
                break;
            }
            match self.tables.rows[row as usize] {
                NONE => passed.push((end, row)),
                rule => {
                    found = Match { rule: Some(rule as usize), start, end };
                    passed.clear();
                }
            }
        }
        self.hopeless.extend(passed);
        self.position = found.end;
        Some(found)
    }
}
