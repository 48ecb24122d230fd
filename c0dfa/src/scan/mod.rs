//! Longest-match scanning.
//!
//! [`Scanner`] has two loops over the same tables. The general one, in `search`, is the textbook's:
//! run until the automaton dies, then back up to the last accepting state. The quick one, here,
//! handles the usual case in which the automaton dies *in* an accepting state. Its tables then
//! lead straight on into the next token, so it runs through many tokens with no branch that the
//! processor could guess wrong.

mod search;
mod tables;

use search::Search;
pub use tables::{Cut, Effect, NONE, Tables};

use crate::automata::entry;
use crate::spec::{INITIAL, Switch};

/// How many bytes the quick loop reads at a time.
const BATCH_BYTES: usize = 512;

/// A stretch of the input, and the rule that matched it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Match {
    /// An index into [`Spec::rules`](crate::Spec::rules), or `None` for one byte that no rule matches.
    pub rule: Option<usize>,
    pub start: usize,
    pub end: usize,
}

/// Splits an input into matches, which cover it all. It takes time linear in the input.
pub struct Scanner<'a> {
    tables: &'a Tables,
    rows: &'a [u32],
    input: &'a [u8],
    position: usize,
    condition: usize,
    pushed_conditions: Vec<usize>,
    search: Search<'a>,
    /// Matches that the quick loop has found. Those from `taken` to `found` are still to be given.
    batch: Box<[Boundary; BATCH_BYTES]>,
    batch_start: usize,
    taken: usize,
    found: usize,
}

/// The end of a match, as an offset in its batch, and the row of the state that accepted it.
#[derive(Clone, Copy, Default)]
struct Boundary {
    offset: u32,
    row: u32,
}

impl<'a> Scanner<'a> {
    pub fn new(tables: &'a Tables, input: &'a [u8]) -> Self {
        Scanner {
            tables,
            rows: &tables.rows,
            input,
            position: 0,
            condition: INITIAL,
            pushed_conditions: Vec::new(),
            search: Search::new(tables, input),
            batch: Box::new([Boundary::default(); BATCH_BYTES]),
            batch_start: 0,
            taken: 0,
            found: 0,
        }
    }

    /// The start condition for the next match.
    pub fn condition(&self) -> usize {
        self.condition
    }

    /// The way in which the next match starts; see [`entry`].
    pub fn entry(&self) -> usize {
        entry(self.condition, self.position == 0 || self.input[self.position - 1] == b'\n')
    }

    fn take_from_batch(&mut self) -> Match {
        let Boundary { offset, row } = self.batch[self.taken % BATCH_BYTES];
        self.taken += 1;
        let end = self.batch_start + offset as usize;
        let start = std::mem::replace(&mut self.position, end);
        Match { rule: Some(self.rows[row as usize] as usize), start, end }
    }

    /// The next match, when the batch is used up.
    #[inline(never)]
    fn refill(&mut self) -> Option<Match> {
        if self.position == self.input.len() {
            return None;
        }
        // The quick loop remembers nothing, so it keeps out of text that a back-up has given back.
        if self.tables.is_quick(self.condition) && !self.search.has_read_past(self.position + 1) {
            self.fill_batch();
            if self.found > 0 {
                return Some(self.take_from_batch());
            }
        }
        let found = self.search.longest_match(self.tables.starts[self.entry()], self.position);
        self.position = found.end;
        match found.rule.map_or(Switch::Stay, |rule| self.tables.effects[rule].switch) {
            Switch::Stay => {}
            Switch::Begin(condition) => self.condition = condition,
            Switch::Push(condition) => {
                self.pushed_conditions.push(std::mem::replace(&mut self.condition, condition))
            }
            Switch::Pop => self.condition = self.pushed_conditions.pop().unwrap_or(INITIAL),
        }
        Some(found)
    }

    /// The quick loop. It writes a boundary at every byte, and keeps it only if a token ended there.
    fn fill_batch(&mut self) {
        let rest = &self.input[self.position..];
        let (rows, columns, batch) = (self.rows, &self.tables.column_of, &mut *self.batch);
        let (mut row, mut found) = (self.tables.starts[0], 0);
        for (offset, &byte) in (0..).zip(&rest[..rest.len().min(BATCH_BYTES)]) {
            let next = rows[row as usize + usize::from(columns[usize::from(byte)])];
            if next == NONE {
                break;
            }
            batch[found % BATCH_BYTES] = Boundary { offset, row };
            found += usize::from(next >= self.tables.restart_rows);
            row = next;
        }
        (self.batch_start, self.taken, self.found) = (self.position, 0, found);
    }
}

impl Iterator for Scanner<'_> {
    type Item = Match;

    #[inline]
    fn next(&mut self) -> Option<Match> {
        if self.taken < self.found { Some(self.take_from_batch()) } else { self.refill() }
    }
}
