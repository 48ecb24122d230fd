//! The joint NFA: an automaton for each rule, and ε-edges to them all from a common start.
//!
//! A pattern is built between two given states, and adds no edge into the first or out of the
//! second. So the options of a choice can share both, with no path from one option into another.

use std::ops::Range;

use crate::limits::MAX_PATTERN_PARTS;
use crate::pattern::{Pattern, Regex};
use crate::{ByteSet, Fault, Problem, Spec};

#[derive(Clone, Debug, Default)]
pub struct Nfa {
    pub states: Vec<NfaState>,
    /// The start state for each way to start; see [`entry`](super::entry).
    pub starts: Vec<usize>,
    /// Where each rule stands in the specification, for messages.
    pub(super) rule_ranges: Vec<Range<usize>>,
    parts: usize,
}

#[derive(Clone, Debug, Default)]
pub struct NfaState {
    pub edges: Vec<Edge>,
    /// The targets of its ε-edges.
    pub empty_edges: Vec<usize>,
    /// The rule whose automaton it belongs to. The common starts belong to none.
    pub rule: Option<usize>,
    pub accepting: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub on: ByteSet,
    pub to: usize,
}

/// The patterns have more than [`MAX_PATTERN_PARTS`] parts.
struct TooLarge;

impl Nfa {
    pub fn join(spec: &Spec) -> Result<Nfa, Problem> {
        let mut nfa = Nfa::default();
        let has_anchors = spec.rules.iter().any(|rule| rule.pattern.anchored);
        for _ in &spec.conditions {
            let within_line = nfa.add_state();
            let at_line_start = if has_anchors { nfa.add_state() } else { within_line };
            nfa.starts.extend([within_line, at_line_start]);
        }
        for rule in &spec.rules {
            let first = nfa.add_rule(&rule.pattern, rule.range.clone())?;
            for &condition in &rule.conditions {
                nfa.add_empty_edge(nfa.starts[super::entry(condition, true)], first);
                if has_anchors && !rule.pattern.anchored {
                    nfa.add_empty_edge(nfa.starts[super::entry(condition, false)], first);
                }
            }
        }
        Ok(nfa)
    }

    /// Adds an automaton for `regex` that has a start of its own, and gives that start's index.
    pub(crate) fn add_alone(
        &mut self,
        regex: Regex,
        range: Range<usize>,
    ) -> Result<usize, Problem> {
        let first =
            self.add_rule(&Pattern { anchored: false, body: regex, context: None }, range)?;
        self.starts.push(first);
        Ok(self.starts.len() - 1)
    }

    fn add_rule(&mut self, pattern: &Pattern, range: Range<usize>) -> Result<usize, Problem> {
        self.rule_ranges.push(range.clone());
        let first = self.add_state();
        let last = self.add_pattern(pattern, first).map_err(|TooLarge| {
            let message = format!(
                "with counts written out, the patterns have more than {MAX_PATTERN_PARTS} parts"
            );
            Problem::new(Fault::TooLarge, range, message)
        })?;
        self.states[last].accepting = true;
        Ok(first)
    }

    fn add_pattern(&mut self, pattern: &Pattern, first: usize) -> Result<usize, TooLarge> {
        let body_end = self.extend(&pattern.body, first)?;
        let Some(context) = &pattern.context else { return Ok(body_end) };
        if pattern.body.matches_empty() {
            self.require_a_byte(first);
        }
        self.extend(context, body_end)
    }

    /// Replaces the ε-edges of `first` with the edges that they lead to. A match that gave back all
    /// of its text as trailing context would be found again for ever.
    fn require_a_byte(&mut self, first: usize) {
        let mut pending = std::mem::take(&mut self.states[first].empty_edges);
        let mut seen = std::collections::HashSet::new();
        while let Some(state) = pending.pop() {
            if seen.insert(state) {
                let reached = self.states[state].clone();
                pending.extend(reached.empty_edges);
                self.states[first].edges.extend(reached.edges);
            }
        }
    }

    /// Builds `regex` from `from` to a new state.
    fn extend(&mut self, regex: &Regex, from: usize) -> Result<usize, TooLarge> {
        let to = self.add_state();
        self.connect(regex, from, to)?;
        Ok(to)
    }

    fn connect(&mut self, regex: &Regex, from: usize, to: usize) -> Result<(), TooLarge> {
        self.parts += 1;
        if self.parts > MAX_PATTERN_PARTS {
            return Err(TooLarge);
        }
        match regex {
            Regex::Byte(set) => self.states[from].edges.push(Edge { on: *set, to }),
            Regex::Sequence(parts) => match parts.split_last() {
                None => self.add_empty_edge(from, to),
                Some((last, before)) => {
                    let reached =
                        before.iter().try_fold(from, |state, part| self.extend(part, state))?;
                    self.connect(last, reached, to)?;
                }
            },
            Regex::Choice(options) => {
                options.iter().try_for_each(|option| self.connect(option, from, to))?
            }
            Regex::Repeat { body, min, max: Some(max) } => {
                let mut reached = from;
                for count in 0..*max {
                    if count >= *min {
                        self.add_empty_edge(reached, to);
                    }
                    reached = self.extend(body, reached)?;
                }
                self.add_empty_edge(reached, to);
            }
            Regex::Repeat { body, min, max: None } => self.connect_loop(body, *min, from, to)?,
        }
        Ok(())
    }

    /// Builds `min` or more of `body`. The loop runs through states of its own.
    fn connect_loop(
        &mut self,
        body: &Regex,
        min: usize,
        from: usize,
        to: usize,
    ) -> Result<(), TooLarge> {
        let reached = (1..min).try_fold(from, |state, _| self.extend(body, state))?;
        let head = self.add_state();
        self.add_empty_edge(reached, head);
        if min == 0 {
            self.add_empty_edge(head, to);
            return self.connect(body, head, head);
        }
        let tail = self.extend(body, head)?;
        self.states[tail].empty_edges.extend([head, to]);
        Ok(())
    }

    fn add_state(&mut self) -> usize {
        self.states
            .push(NfaState { rule: self.rule_ranges.len().checked_sub(1), ..NfaState::default() });
        self.states.len() - 1
    }

    fn add_empty_edge(&mut self, from: usize, to: usize) {
        self.states[from].empty_edges.push(to);
    }
}
