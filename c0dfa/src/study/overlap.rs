//! Finds the rules that lose text to earlier rules.
//!
//! A state of the subset construction knows every rule that matches the strings which lead to it.
//! A breadth-first walk meets the states in the order of their shortest strings, so the first
//! state that shows an overlap also gives its shortest example.

use std::collections::BTreeMap;

use super::{Construction, quoted};
use crate::{Dfa, Fault, Problem};

/// Text that two rules match.
#[derive(Debug, PartialEq, Eq)]
pub struct Overlap {
    pub winner: usize,
    pub loser: usize,
    pub example: Vec<u8>,
}

pub struct Overlaps {
    walk: Walk,
    /// For a loser and a winner, the first state that shows it.
    first_states: BTreeMap<(usize, usize), usize>,
    /// For each rule, the first state in which it matches, and the rule that wins there.
    first_matches: Vec<Option<(usize, usize)>>,
    wins: Vec<bool>,
}

impl Overlaps {
    pub fn find(construction: &Construction) -> Self {
        let Construction { spec, nfa, determinized, .. } = construction;
        let walk = Walk::new(&determinized.dfa);
        let mut first_states = BTreeMap::new();
        let (mut first_matches, mut wins) =
            (vec![None; spec.rules.len()], vec![false; spec.rules.len()]);
        for &state in &walk.order {
            let Some(winner) = determinized.dfa.marks[state] else { continue };
            wins[winner] = true;
            for rule in determinized.accepted_rules(nfa, state) {
                first_matches[rule].get_or_insert((state, winner));
                if rule != winner {
                    first_states.entry((rule, winner)).or_insert(state);
                }
            }
        }
        Overlaps { walk, first_states, first_matches, wins }
    }

    pub fn count(&self) -> usize {
        self.first_states.len()
    }

    /// In the order of the losers.
    pub fn iter(&self) -> impl Iterator<Item = Overlap> {
        self.first_states.iter().map(|(&(loser, winner), &state)| Overlap {
            winner,
            loser,
            example: self.walk.text_to(state),
        })
    }

    /// A warning for each rule that can never win.
    pub fn useless_rules(&self, construction: &Construction) -> Vec<Problem> {
        // An example can be as long as the automaton is large, so their number needs a bound.
        const MAX_REPORTED: usize = 1000;
        let useless =
            construction.spec.rules.iter().enumerate().filter(|&(index, _)| !self.wins[index]);
        let problems = useless.take(MAX_REPORTED).map(|(index, rule)| {
            let problem = Problem::new(
                Fault::NeverWins,
                rule.range.clone(),
                format!("rule {} can never win", index + 1),
            );
            problem.with_help(match self.first_matches[index] {
                Some((state, winner)) => format!(
                    "earlier rules take all that it matches: {} goes to rule {}",
                    quoted(&self.walk.text_to(state)),
                    winner + 1
                ),
                None => "it matches no text of one byte or more".into(),
            })
        });
        problems.collect()
    }
}

/// The shortest string that leads to each state. The empty string is no token, so it does not count.
struct Walk {
    order: Vec<usize>,
    last_steps: Vec<Option<Step>>,
}

#[derive(Clone, Copy)]
struct Step {
    /// `None` for the first byte of the string.
    from: Option<usize>,
    byte: u8,
}

impl Walk {
    fn new(dfa: &Dfa) -> Self {
        let samples = dfa.alphabet.samples();
        let mut walk = Walk { order: Vec::new(), last_steps: vec![None; dfa.state_count()] };
        let leave = |walk: &mut Walk, state: usize, from: Option<usize>| {
            for &byte in &samples {
                if let Some(target) =
                    dfa.on_byte(state, byte).filter(|&target| walk.last_steps[target].is_none())
                {
                    walk.last_steps[target] = Some(Step { from, byte });
                    walk.order.push(target);
                }
            }
        };
        dfa.starts.iter().for_each(|&start| leave(&mut walk, start, None));
        let mut done = 0;
        while let Some(&state) = walk.order.get(done) {
            leave(&mut walk, state, Some(state));
            done += 1;
        }
        walk
    }

    fn text_to(&self, state: usize) -> Vec<u8> {
        let steps =
            std::iter::successors(self.last_steps[state], |step| self.last_steps[step.from?]);
        let mut text: Vec<u8> = steps.map(|step| step.byte).collect();
        text.reverse();
        text
    }
}
