//! The subset construction. A state of the σ-DFA is the set of NFA states that the text so far can
//! lead to, and its mark is the lowest rule that any of them accepts.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::{Alphabet, Dfa, Nfa};
use crate::limits::{MAX_STATES, MAX_SUBSET_STEPS};
use crate::{ByteSet, Fault, Problem};

pub struct Determinized {
    pub dfa: Dfa,
    /// For each state, its NFA states in rising order.
    pub subsets: Vec<Rc<[u32]>>,
}

impl Determinized {
    /// Every rule that `state` accepts, in order. The first is its mark.
    pub fn accepted_rules(&self, nfa: &Nfa, state: usize) -> impl Iterator<Item = usize> {
        accepted_rules(nfa, &self.subsets[state])
    }
}

/// The states of an NFA are numbered rule by rule, so a sorted subset has its rules in order.
fn accepted_rules(nfa: &Nfa, subset: &[u32]) -> impl Iterator<Item = usize> {
    subset
        .iter()
        .map(|&state| &nfa.states[state as usize])
        .filter(|state| state.accepting)
        .filter_map(|state| state.rule)
}

pub fn determinize(nfa: &Nfa) -> Result<Determinized, Problem> {
    let labels = || nfa.states.iter().flat_map(|state| &state.edges).map(|edge| edge.on);
    let alphabet = Alphabet::separating(labels());
    let samples = alphabet.samples();
    let mut classes_in: HashMap<ByteSet, Vec<usize>> = HashMap::new();
    for set in labels() {
        classes_in.entry(set).or_insert_with(|| {
            (0..samples.len()).filter(|&class| set.contains(samples[class])).collect()
        });
    }

    let mut found = Subsets {
        nfa,
        list: Vec::new(),
        numbers: HashMap::new(),
        in_closure: vec![false; nfa.states.len()],
        steps: 0,
    };
    let starts = nfa
        .starts
        .iter()
        .map(|&start| found.number_of_closure(&[start as u32]))
        .collect::<Result<_, _>>()?;
    let (mut moves, mut marks) = (Vec::new(), Vec::new());
    let mut targets = vec![Vec::new(); alphabet.class_count()];
    while let Some(subset) = found.list.get(marks.len()).cloned() {
        marks.push(accepted_rules(nfa, &subset).next());
        targets.iter_mut().for_each(Vec::clear);
        for edge in subset.iter().flat_map(|&state| &nfa.states[state as usize].edges) {
            classes_in[&edge.on].iter().for_each(|&class| targets[class].push(edge.to as u32));
        }
        // Most classes lead to the same targets as some other class, so each closure is made once.
        let mut known: HashMap<&[u32], u32> = HashMap::new();
        for seeds in &targets {
            found.steps += seeds.len();
            if !seeds.is_empty() && !known.contains_key(&seeds[..]) {
                known.insert(seeds, found.number_of_closure(seeds)? as u32);
            }
            moves.push(known.get(&seeds[..]).copied());
        }
    }
    Ok(Determinized { dfa: Dfa { alphabet, moves, marks, starts }, subsets: found.list })
}

/// The subsets found so far.
struct Subsets<'a> {
    nfa: &'a Nfa,
    list: Vec<Rc<[u32]>>,
    numbers: HashMap<Rc<[u32]>, usize>,
    /// All false between calls of `closure`.
    in_closure: Vec<bool>,
    steps: usize,
}

impl Subsets<'_> {
    fn number_of_closure(&mut self, seeds: &[u32]) -> Result<usize, Problem> {
        let subset = self.closure(seeds);
        if self.steps > MAX_SUBSET_STEPS {
            return Err(self.too_large(format!(
                "building the σ-DFA takes more than {MAX_SUBSET_STEPS} steps"
            )));
        }
        if let Some(&number) = self.numbers.get(&subset[..]) {
            return Ok(number);
        }
        if self.list.len() == MAX_STATES {
            return Err(self.too_large(format!("the σ-DFA has more than {MAX_STATES} states")));
        }
        let subset: Rc<[u32]> = subset.into();
        self.numbers.insert(subset.clone(), self.list.len());
        self.list.push(subset);
        Ok(self.list.len() - 1)
    }

    /// The states that ε-edges lead to from `seeds`, the seeds included.
    fn closure(&mut self, seeds: &[u32]) -> Vec<u32> {
        let (mut pending, mut closure) = (seeds.to_vec(), Vec::new());
        while let Some(state) = pending.pop() {
            self.steps += 1;
            if !std::mem::replace(&mut self.in_closure[state as usize], true) {
                closure.push(state);
                pending.extend(
                    self.nfa.states[state as usize].empty_edges.iter().map(|&target| target as u32),
                );
            }
        }
        closure.iter().for_each(|&state| self.in_closure[state as usize] = false);
        // This sort makes use of the long ordered runs that a closure has.
        closure.sort();
        closure
    }

    /// Blames the rule whose own states occur in the most combinations among the latest subsets.
    fn too_large(&self, message: String) -> Problem {
        const SAMPLED_SUBSETS: usize = 1000;
        let rule_of = |state: &u32| self.nfa.states[*state as usize].rule;
        let mut combinations = vec![HashSet::new(); self.nfa.rule_ranges.len()];
        for subset in self.list.iter().rev().take(SAMPLED_SUBSETS) {
            for part in subset.chunk_by(|one, other| rule_of(one) == rule_of(other)) {
                if let Some(rule) = rule_of(&part[0]) {
                    combinations[rule].insert(part);
                }
            }
        }
        let blamed = (0..combinations.len()).max_by_key(|&rule| combinations[rule].len());
        let range = blamed.map_or(0..0, |rule| self.nfa.rule_ranges[rule].clone());
        Problem::new(Fault::TooLarge, range, message).with_help("this rule adds the most states; a count after a repeat, as in `.*a.{20}`, doubles them at each step")
    }
}
