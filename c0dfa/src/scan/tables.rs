//! A σ-DFA laid out for scanning.
//!
//! Each state is a row of one array, and is known by the index at which its row begins, so that a
//! move is one addition and one load. After the states come *restart rows*: copies of the states
//! that the first start leads to. Where an accepting state has no move on a byte, its entry is the
//! restart row for that byte. One comparison then tells a scanner that a token has ended, and the
//! next is already under way.

use std::borrow::Cow;

use crate::automata::{determinize, entry, minimize};
use crate::spec::{Rule, Switch};
use crate::{Dfa, Nfa, Problem, Spec};

/// In a row: no mark, or no move.
pub const NONE: u32 = u32::MAX;

/// The fields are public for the sake of generated code alone.
#[derive(Clone, Debug)]
pub struct Tables {
    /// For each byte, its place in a row.
    pub column_of: [u16; 256],
    /// A row is a state's mark, and then the row that each class of bytes leads to.
    pub rows: Cow<'static, [u32]>,
    /// Where the restart rows begin.
    pub restart_rows: u32,
    /// The row of each start.
    pub starts: Cow<'static, [u32]>,
    /// For each rule.
    pub effects: Cow<'static, [Effect]>,
}

/// What a match does to the scan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Effect {
    pub cut: Cut,
    pub switch: Switch,
}

/// Where a token ends in a match that may include trailing context.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cut {
    Whole,
    /// The context has this length.
    DropLast(usize),
    /// The token has this length.
    KeepFirst(usize),
    /// Neither has a fixed length. The start with this index recognises the token, and the next
    /// start recognises the context from its end backwards.
    Search(usize),
}

impl Effect {
    pub const NONE: Effect = Effect { cut: Cut::Whole, switch: Switch::Stay };
}

impl Tables {
    pub fn build(spec: &Spec) -> Result<Tables, Problem> {
        let mut nfa = Nfa::join(spec)?;
        let effect =
            |rule: &Rule| Ok(Effect { cut: plan_cut(rule, &mut nfa)?, switch: rule.switch });
        let effects = spec.rules.iter().map(effect).collect::<Result<_, _>>()?;
        Ok(Tables::new(&minimize(&determinize(&nfa)?.dfa).dfa, effects))
    }

    pub fn new(dfa: &Dfa, effects: Vec<Effect>) -> Tables {
        let classes = 0..dfa.alphabet.class_count();
        let row_of = |state: usize| (state * (classes.len() + 1)) as u32;
        let first_moves: Vec<_> =
            classes.clone().map(|class| dfa.on_class(dfa.starts[0], class)).collect();
        let mut copied: Vec<usize> = first_moves.iter().copied().flatten().collect();
        copied.sort_unstable();
        copied.dedup();
        let restart = |class: usize| {
            Some(dfa.state_count() + copied.binary_search(&first_moves[class]?).ok()?)
        };

        let mut rows = Vec::new();
        for state in (0..dfa.state_count()).chain(copied.iter().copied()) {
            let mark = dfa.marks[state];
            // A start state accepts only the empty string, which is no token.
            let restarts = state != dfa.starts[0]
                && mark.is_some_and(|rule| effects.get(rule) == Some(&Effect::NONE));
            let target =
                |class| dfa.on_class(state, class).or_else(|| restart(class).filter(|_| restarts));
            rows.push(mark.map_or(NONE, |rule| rule as u32));
            rows.extend(classes.clone().map(|class| target(class).map_or(NONE, row_of)));
        }
        Tables {
            column_of: std::array::from_fn(|byte| 1 + dfa.alphabet.class_of(byte as u8) as u16),
            rows: rows.into(),
            restart_rows: row_of(dfa.state_count()),
            starts: dfa.starts.iter().map(|&state| row_of(state)).collect(),
            effects: effects.into(),
        }
    }

    /// A constant Rust expression for these tables, for a build script to write.
    pub fn to_rust(&self) -> String {
        let Tables { column_of, rows, restart_rows, starts, effects } = self;
        let effects: String = (effects.iter())
            .map(|Effect { cut, switch }| format!("c0dfa::scan::Effect {{ cut: c0dfa::scan::Cut::{cut:?}, switch: c0dfa::spec::Switch::{switch:?} }},\n"))
            .collect();
        format!(
            "c0dfa::Tables {{\ncolumn_of: {column_of:?},\nrows: std::borrow::Cow::Borrowed(&{rows:?}),\n\
             restart_rows: {restart_rows},\nstarts: std::borrow::Cow::Borrowed(&{starts:?}),\n\
             effects: std::borrow::Cow::Borrowed(&[\n{effects}]),\n}}"
        )
    }

    /// The length of a row.
    pub fn row_length(&self) -> usize {
        1 + usize::from(self.column_of.into_iter().max().unwrap_or(0))
    }

    /// How far apart a scanner keeps its notes on back-ups. There can be a note for each state at
    /// each checkpoint, so this keeps their memory in proportion to the input alone.
    pub fn checkpoint_spacing(&self) -> usize {
        const MIN_SPACING: usize = 16;
        (self.rows.len() / self.row_length()).max(MIN_SPACING).next_power_of_two()
    }

    /// Whether every match in a start condition begins where the restart rows assume.
    pub(super) fn is_quick(&self, condition: usize) -> bool {
        [false, true]
            .iter()
            .all(|&at_line_start| self.starts[entry(condition, at_line_start)] == self.starts[0])
    }

    /// The row that a byte leads to, unless the automaton dies.
    pub(super) fn step(&self, row: u32, byte: u8) -> Option<u32> {
        Some(self.rows[row as usize + usize::from(self.column_of[usize::from(byte)])])
            .filter(|&next| next < self.restart_rows)
    }

    pub(super) fn mark(&self, row: u32) -> Option<usize> {
        Some(self.rows[row as usize]).filter(|&mark| mark != NONE).map(|rule| rule as usize)
    }
}

/// Chooses how to find a rule's cut, and adds to `nfa` any automata that this needs.
fn plan_cut(rule: &Rule, nfa: &mut Nfa) -> Result<Cut, Problem> {
    let Some(context) = &rule.pattern.context else { return Ok(Cut::Whole) };
    if let Some(length) = context.fixed_length() {
        return Ok(Cut::DropLast(length));
    }
    if let Some(length) = rule.pattern.body.fixed_length() {
        return Ok(Cut::KeepFirst(length));
    }
    let start = nfa.add_alone(rule.pattern.body.clone(), rule.range.clone())?;
    nfa.add_alone(context.reversed(), rule.range.clone())?;
    Ok(Cut::Search(start))
}
