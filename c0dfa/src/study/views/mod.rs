//! The automata of the construction, as tables and as pictures.

mod characters;
mod dot;
mod json;
mod svg;
mod table;

use std::collections::BTreeMap;

use super::{Construction, Lexer, counted};
use crate::automata::{Edge, minimize};
use crate::limits::MAX_DRAWN_STATES;
use crate::{ByteSet, Dfa, Nfa};

/// A step of the construction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub enum Stage {
    /// The joint NFA
    Nfa,
    /// The σ-DFA from the subset construction, with each state's NFA states
    Dfa,
    /// The minimal σ-DFA, with the states that each one merges
    #[cfg_attr(feature = "cli", value(alias = "min"))]
    Minimal,
}

/// Any of the automata, in the one form that all views are made from.
pub struct Diagram {
    stage: Stage,
    states: Vec<State>,
    /// The same with a move for each byte, as the automaton really is.
    by_bytes: Vec<State>,
    /// Whether the states say what they stand for in the step before.
    has_origins: bool,
    /// Whether the starts need names, because there is more than the usual one.
    has_many_starts: bool,
}

struct State {
    name: String,
    mark: Option<String>,
    /// The starts that are this state: names of conditions, with `^` for the start of a line.
    starts: Vec<String>,
    /// The states of the step before that it stands for.
    origins: Vec<usize>,
    /// One for each target, in the order of the targets.
    edges: Vec<Edge>,
    empty_edges: Vec<usize>,
    /// The moves on characters of several bytes.
    characters: Vec<(char, usize)>,
}

impl Diagram {
    /// Gives `None` for the NFA of a table, which has none.
    pub fn new(lexer: &Lexer, stage: Stage) -> Option<Diagram> {
        let states = match (&lexer.construction, stage) {
            (Some(construction), _) => constructed_states(lexer, construction, stage),
            (None, Stage::Nfa) => return None,
            (None, Stage::Dfa) => {
                let states = dfa_states(lexer, &lexer.dfa, |_| Vec::new())
                    .into_iter()
                    .zip(&lexer.state_names);
                states.map(|(state, name)| State { name: name.clone(), ..state }).collect()
            }
            (None, Stage::Minimal) => dfa_states(lexer, &minimize(&lexer.dfa).dfa, |_| Vec::new()),
        };
        let has_origins = lexer.construction.is_some() && stage != Stage::Nfa;
        let has_many_starts = states.iter().flat_map(|state| &state.starts).count() > 1;
        let earlier = [Stage::Nfa, Stage::Nfa, Stage::Dfa][stage as usize];
        let origins = lexer
            .construction
            .as_ref()
            .map(|it| characters::numbers(&constructed_states(lexer, it, earlier)));
        let is_numbered = lexer.construction.is_some() || stage == Stage::Minimal;
        let (by_bytes, origins) = (states, origins.unwrap_or_default());
        let states = characters::joined(&by_bytes, &origins, is_numbered);
        Some(Diagram { stage, states, by_bytes, has_origins, has_many_starts })
    }

    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    /// [`Diagram::to_svg`], unless the picture would be too large.
    pub fn draw(&self) -> Result<String, String> {
        match self.state_count() {
            ..=MAX_DRAWN_STATES => Ok(self.to_svg()),
            count => Err(format!(
                "{count} states are too many to draw (the limit is {MAX_DRAWN_STATES}): use `c0dfa table` or `c0dfa dot`"
            )),
        }
    }

    fn title(&self) -> String {
        let name = match self.stage {
            Stage::Nfa => "joint NFA",
            Stage::Dfa => "σ-DFA",
            Stage::Minimal => "minimal σ-DFA",
        };
        format!("{name}: {}", counted(self.states.len(), "state"))
    }

    /// The lines of text in a state's node: its name, its mark, and in a σ-DFA its subset.
    fn caption(&self, state: &State) -> Vec<String> {
        let subset = (self.has_origins && self.stage == Stage::Dfa).then(|| state.origin_set());
        [Some(state.name.clone()), state.mark.clone(), subset].into_iter().flatten().collect()
    }
}

impl State {
    fn origin_set(&self) -> String {
        format!("{{{}}}", self.origins.iter().map(usize::to_string).collect::<Vec<_>>().join(","))
    }

    /// Each arrow's target and label, the ε-edges included.
    fn arrows(&self) -> impl Iterator<Item = (usize, String)> {
        let empty = self.empty_edges.iter().map(|&target| (target, "ε".to_owned()));
        let characters =
            self.characters.iter().map(|&(character, target)| (target, character.to_string()));
        self.edges.iter().map(|edge| (edge.to, edge.on.to_string())).chain(characters).chain(empty)
    }
}

/// The names that the views give to the states of a lexer's minimal σ-DFA. One that they leave out has none.
pub(super) fn minimal_names(lexer: &Lexer) -> Vec<String> {
    let numbers = characters::numbers(&dfa_states(lexer, &lexer.dfa, |_| Vec::new()));
    numbers.into_iter().map(|number| number.map(|it| it.to_string()).unwrap_or_default()).collect()
}

fn constructed_states(lexer: &Lexer, construction: &Construction, stage: Stage) -> Vec<State> {
    let Construction { nfa, determinized, merged, .. } = construction;
    match stage {
        Stage::Nfa => nfa_states(lexer, nfa),
        Stage::Dfa => dfa_states(lexer, &determinized.dfa, |state| {
            determinized.subsets[state].iter().map(|&member| member as usize).collect()
        }),
        Stage::Minimal => dfa_states(lexer, &lexer.dfa, |state| merged[state].clone()),
    }
}

fn nfa_states(lexer: &Lexer, nfa: &Nfa) -> Vec<State> {
    let states = nfa.states.iter().enumerate().map(|(number, state)| State {
        name: number.to_string(),
        mark: state.rule.filter(|_| state.accepting).map(|rule| lexer.describe(rule)),
        starts: Vec::new(),
        origins: Vec::new(),
        edges: one_for_each_target(state.edges.iter().copied()),
        empty_edges: state.empty_edges.clone(),
        characters: Vec::new(),
    });
    with_starts(states.collect(), lexer, &nfa.starts)
}

fn dfa_states(lexer: &Lexer, dfa: &Dfa, origins: impl Fn(usize) -> Vec<usize>) -> Vec<State> {
    let states = (0..dfa.state_count()).map(|state| {
        let classes = dfa.alphabet.classes().iter().enumerate();
        State {
            name: state.to_string(),
            mark: dfa.marks[state].map(|mark| lexer.describe(mark)),
            starts: Vec::new(),
            origins: origins(state),
            edges: one_for_each_target(
                classes
                    .filter_map(|(class, &on)| Some(Edge { on, to: dfa.on_class(state, class)? })),
            ),
            empty_edges: Vec::new(),
            characters: Vec::new(),
        }
    });
    with_starts(states.collect(), lexer, &dfa.starts)
}

fn with_starts(mut states: Vec<State>, lexer: &Lexer, starts: &[usize]) -> Vec<State> {
    for (condition, &[within_line, at_line_start]) in
        lexer.conditions.iter().zip(starts.as_chunks().0)
    {
        states[within_line].starts.push(condition.name.clone());
        if at_line_start != within_line {
            states[at_line_start].starts.push(format!("^{}", condition.name));
        }
    }
    states
}

fn one_for_each_target(edges: impl Iterator<Item = Edge>) -> Vec<Edge> {
    let mut labels: BTreeMap<usize, ByteSet> = BTreeMap::new();
    for edge in edges.filter(|edge| !edge.on.is_empty()) {
        labels.entry(edge.to).and_modify(|on| *on = on.union(edge.on)).or_insert(edge.on);
    }
    labels.into_iter().map(|(to, on)| Edge { on, to }).collect()
}
