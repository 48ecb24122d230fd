//! Decides whether two σ-DFAs give every string the same mark.
//!
//! Both automata run side by side, breadth first, over every pair of states that some string
//! reaches. There are finitely many pairs, so if none has two different marks, no string has; and
//! the first pair that does is reached by a shortest string. Start conditions are paired by the
//! matches that switch to them, so their names do not matter.

use std::collections::{HashMap, HashSet};
use std::mem::discriminant;

use super::{Lexer, Mark};
use crate::automata::{Alphabet, determinize, entry, minimize};
use crate::limits::MAX_STATE_PAIRS;
use crate::pattern::{Pattern, Regex};
use crate::spec::{Condition, INITIAL, Switch};
use crate::{Dfa, Nfa, Outcome, Rule, Scanner, Spec, Tables};

#[derive(Debug, PartialEq, Eq)]
pub enum Verdict {
    Equal,
    Different(Witness),
    /// Both accept the witness as the same kind, but with unlike trailing contexts that happen to
    /// cut it in the same place. A longer string may or may not tell them apart.
    Undecided(Witness),
    TooManyPairs,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness {
    /// Empty if the difference is in the `<<EOF>>` rules.
    pub text: Vec<u8>,
    /// The start condition on each side.
    pub conditions: [usize; 2],
    pub at_line_start: bool,
    /// What each side marks the text as.
    pub marks: [Option<usize>; 2],
}

/// A state on each side, where `None` is the dead state.
type Pair = [Option<usize>; 2];

struct Comparison<'a> {
    lexers: [&'a Lexer; 2],
    dfas: [Dfa; 2],
    samples: Vec<u8>,
    /// The pairs of start conditions that the two scanners can be in at once.
    conditions: Vec<[usize; 2]>,
    known_conditions: HashSet<[usize; 2]>,
    /// For two marks with trailing context, whether they are certain to cut every match alike.
    same_cuts: HashMap<[usize; 2], bool>,
    visited_pairs: usize,
    undecided: Option<Witness>,
}

struct Visit {
    pair: Pair,
    /// The visit before it, and the byte that led here.
    step: Option<(usize, u8)>,
}

pub fn compare(lexers: [&Lexer; 2]) -> Verdict {
    let dfas = lexers.map(|lexer| minimize(&lexer.dfa).dfa);
    let mut comparison = Comparison {
        lexers,
        samples: Alphabet::grouped_by(|byte| {
            dfas.each_ref().map(|dfa| dfa.alphabet.class_of(byte))
        })
        .samples(),
        dfas,
        conditions: vec![[INITIAL; 2]],
        known_conditions: HashSet::from([[INITIAL; 2]]),
        same_cuts: HashMap::new(),
        visited_pairs: 0,
        undecided: None,
    };
    let (mut witnesses, mut done) = (Vec::new(), 0);
    while let Some(&conditions) = comparison.conditions.get(done) {
        witnesses.extend(
            [true, false]
                .into_iter()
                .filter_map(|at_line_start| comparison.search(conditions, at_line_start)),
        );
        let at_end = [0, 1].map(|side| end_name(&lexers[side].conditions[conditions[side]]));
        if at_end[0] != at_end[1] {
            witnesses.push(Witness {
                text: Vec::new(),
                conditions,
                at_line_start: true,
                marks: [None; 2],
            });
        }
        done += 1;
    }
    match witnesses.into_iter().min_by_key(|witness| witness.text.len()) {
        _ if comparison.visited_pairs > MAX_STATE_PAIRS => Verdict::TooManyPairs,
        Some(witness) => Verdict::Different(witness),
        None => comparison.undecided.map_or(Verdict::Equal, Verdict::Undecided),
    }
}

/// The mark for the end of the input in a start condition.
pub fn end_name(condition: &Condition) -> String {
    Mark::plain(condition.at_end.clone().unwrap_or(Outcome::Skip)).name
}

impl Comparison<'_> {
    /// The shortest difference from one pair of starts.
    fn search(&mut self, conditions: [usize; 2], at_line_start: bool) -> Option<Witness> {
        let pair =
            [0, 1].map(|side| Some(self.dfas[side].starts[entry(conditions[side], at_line_start)]));
        // The first pair does not count as seen, since the empty string is not compared.
        let (mut visits, mut seen, mut done) =
            (vec![Visit { pair, step: None }], HashSet::from([[None; 2]]), 0);
        while let Some(&Visit { pair: from, .. }) =
            visits.get(done).filter(|_| self.visited_pairs <= MAX_STATE_PAIRS)
        {
            for index in 0..self.samples.len() {
                let byte = self.samples[index];
                let pair = [0, 1].map(|side| self.dfas[side].on_byte(from[side]?, byte));
                if !seen.insert(pair) {
                    continue;
                }
                self.visited_pairs += 1;
                visits.push(Visit { pair, step: Some((done, byte)) });
                let marks = [0, 1].map(|side| self.dfas[side].marks[pair[side]?]);
                let witness =
                    || Witness { text: text_of_last(&visits), conditions, at_line_start, marks };
                if !self.agree(marks, conditions, witness) {
                    return Some(witness());
                }
            }
            done += 1;
        }
        None
    }

    fn agree(
        &mut self,
        marks: [Option<usize>; 2],
        conditions: [usize; 2],
        witness: impl Fn() -> Witness,
    ) -> bool {
        let [Some(left), Some(right)] = marks else { return marks == [None; 2] };
        let both = [&self.lexers[0].marks[left], &self.lexers[1].marks[right]];
        let stack_use = both.map(|mark| {
            matches!(mark.switch, Switch::Push(_) | Switch::Pop).then(|| discriminant(&mark.switch))
        });
        if both[0].name != both[1].name || stack_use[0] != stack_use[1] {
            return false;
        }
        // A pop returns to the conditions of its push, which are known already.
        let next = [0, 1].map(|side| match both[side].switch {
            Switch::Begin(condition) | Switch::Push(condition) => condition,
            Switch::Stay | Switch::Pop => conditions[side],
        });
        if self.known_conditions.insert(next) {
            self.conditions.push(next);
        }
        if *self.same_cuts.entry([left, right]).or_insert_with(|| always_cut_alike(both)) {
            return true;
        }
        let witness = witness();
        let agree = token_length(both[0], &witness.text) == token_length(both[1], &witness.text);
        self.undecided.get_or_insert(witness);
        agree
    }
}

fn text_of_last(visits: &[Visit]) -> Vec<u8> {
    let steps =
        std::iter::successors(visits[visits.len() - 1].step, |&(before, _)| visits[before].step);
    let mut text: Vec<u8> = steps.map(|(_, byte)| byte).collect();
    text.reverse();
    text
}

fn always_cut_alike(marks: [&Mark; 2]) -> bool {
    let patterns = marks.map(|mark| mark.with_context.as_ref());
    let contexts = patterns.map(|pattern| pattern.and_then(|pattern| pattern.context.as_ref()));
    let bodies = patterns.map(|pattern| pattern.map(|pattern| &pattern.body));
    let equal_lengths =
        |lengths: [Option<usize>; 2]| lengths[0].is_some() && lengths[0] == lengths[1];
    equal_lengths(contexts.map(|context| context.map_or(Some(0), Regex::fixed_length)))
        || equal_lengths(bodies.map(|body| body?.fixed_length()))
        || same_language(bodies) && same_language(contexts)
}

/// Minimal automata are numbered in a fixed way, so those of one language are the same in every field.
fn same_language(regexes: [Option<&Regex>; 2]) -> bool {
    let minimal = |regex: Option<&Regex>| {
        let spec = one_rule(Pattern { anchored: false, body: regex?.clone(), context: None });
        let dfa = minimize(&determinize(&Nfa::join(&spec).ok()?).ok()?.dfa).dfa;
        Some((dfa.alphabet.classes().to_vec(), dfa.moves, dfa.marks))
    };
    minimal(regexes[0]).is_some_and(|left| Some(left) == minimal(regexes[1]))
}

/// How much of a text that has this mark is the token, as against its trailing context.
pub fn token_length(mark: &Mark, text: &[u8]) -> usize {
    let tables =
        mark.with_context.clone().and_then(|pattern| Tables::build(&one_rule(pattern)).ok());
    tables
        .and_then(|tables| Scanner::new(&tables, text).next())
        .map_or(text.len(), |found| found.end)
}

fn one_rule(pattern: Pattern) -> Spec {
    let rule = Rule {
        pattern,
        range: 0..0,
        conditions: vec![INITIAL],
        outcome: Outcome::Skip,
        switch: Switch::Stay,
    };
    Spec { conditions: vec![Condition::initial()], rules: vec![rule], warnings: Vec::new() }
}
