//! The general loop: longest match with back-up, in linear time.
//!
//! With the rules `a` and `a*b`, every token of `aaaa…` would read to the end of the input. But
//! what lies ahead of a given state at a given place never changes. So a run through text that has
//! been read before notes its result at evenly spaced checkpoints, and a later run that comes to a
//! checkpoint in the same state stops there. Each pair of state and checkpoint is passed only once.

use std::collections::HashMap;

use super::{Cut, Match, Tables};

pub(super) struct Search<'a> {
    tables: &'a Tables,
    input: &'a [u8],
    /// A power of two.
    spacing: usize,
    /// How far any run has read.
    explored: usize,
    /// The last acceptance that lies beyond each checkpoint.
    notes: HashMap<Checkpoint, Option<Acceptance>>,
    /// The checkpoints of the present run.
    passed: Vec<Checkpoint>,
    /// For a start and the end of a match, whether the trailing context can have each length.
    context_lengths: HashMap<(usize, usize), Vec<bool>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Checkpoint {
    position: usize,
    row: u32,
    /// Where the run must stop.
    limit: usize,
}

#[derive(Clone, Copy)]
struct Acceptance {
    rule: usize,
    end: usize,
}

impl<'a> Search<'a> {
    pub fn new(tables: &'a Tables, input: &'a [u8]) -> Self {
        Search {
            tables,
            input,
            spacing: tables.checkpoint_spacing(),
            explored: 0,
            notes: HashMap::new(),
            passed: Vec::new(),
            context_lengths: HashMap::new(),
        }
    }

    pub fn has_read_past(&self, position: usize) -> bool {
        self.explored > position
    }

    /// The longest match that begins at `start` in the state `row`, without its trailing context.
    pub fn longest_match(&mut self, row: u32, start: usize) -> Match {
        if !self.has_read_past(start) && self.notes.len() + self.context_lengths.len() > 0 {
            (self.notes, self.context_lengths) = Default::default();
        }
        let Some(Acceptance { rule, end }) = self.run(row, start, self.input.len(), |_| true)
        else {
            return Match { rule: None, start, end: start + 1 };
        };
        let end = match self.tables.effects[rule].cut {
            Cut::Whole => end,
            Cut::DropLast(length) => end - length,
            Cut::KeepFirst(length) => start + length,
            Cut::Search(token_start) => self.longest_token(token_start, start, end),
        };
        Match { rule: Some(rule), start, end }
    }

    /// The last place in a match at which the token can end and the context begin.
    fn longest_token(&mut self, token_start: usize, start: usize, end: usize) -> usize {
        // Later matches with the same end begin further on, so they need no more than this one.
        let lengths = self.context_lengths.remove(&(token_start, end)).unwrap_or_else(|| {
            let mut bytes = self.input[start..end].iter().rev();
            let first = self.tables.starts[token_start + 1];
            let rows =
                std::iter::successors(Some(first), |&row| self.tables.step(row, *bytes.next()?));
            rows.map(|row| self.tables.mark(row).is_some()).collect()
        });
        let context_fits = |place: usize| lengths.get(end - place) == Some(&true);
        let token = self.run(self.tables.starts[token_start], start, end, context_fits);
        self.context_lengths.insert((token_start, end), lengths);
        token.map_or(end, |token| token.end)
    }

    /// Runs from `start` to at most `limit`, and gives the last acceptance at a place that is allowed.
    fn run(
        &mut self,
        mut row: u32,
        start: usize,
        limit: usize,
        is_allowed: impl Fn(usize) -> bool,
    ) -> Option<Acceptance> {
        let (mut position, mut last) = (start, None);
        while position < limit
            && let Some(next) = self.tables.step(row, self.input[position])
        {
            (row, position) = (next, position + 1);
            if let Some(rule) = self.tables.mark(row).filter(|_| is_allowed(position)) {
                last = Some(Acceptance { rule, end: position });
            }
            if position < self.explored && position & (self.spacing - 1) == 0 {
                let checkpoint = Checkpoint { position, row, limit };
                if let Some(&beyond) = self.notes.get(&checkpoint) {
                    last = beyond.or(last);
                    break;
                }
                self.passed.push(checkpoint);
            }
        }
        while let Some(checkpoint) = self.passed.pop() {
            self.notes.insert(checkpoint, last.filter(|last| last.end > checkpoint.position));
        }
        self.explored = self.explored.max(position);
        last
    }
}
