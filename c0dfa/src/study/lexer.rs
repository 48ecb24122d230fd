//! A σ-DFA with names for its states and marks, whether built from rules or read from a table.

use std::collections::HashMap;

use super::table_reader;
use crate::automata::{Determinized, determinize, minimize};
use crate::pattern::Pattern;
use crate::scan::Effect;
use crate::spec::{Condition, Encoder, Switch};
use crate::{Dfa, Nfa, Outcome, Problem, Spec, Tables};

pub struct Lexer {
    /// The minimal σ-DFA of the rules, or the table as it was written.
    pub dfa: Dfa,
    /// A state that is part of the way through a character has an empty one.
    pub state_names: Vec<String>,
    /// What the automaton's marks stand for. For a specification there is one for each rule.
    pub marks: Vec<Mark>,
    pub conditions: Vec<Condition>,
    /// `None` for a table.
    pub construction: Option<Construction>,
}

/// The steps from a specification to its minimal σ-DFA.
pub struct Construction {
    pub spec: Spec,
    pub nfa: Nfa,
    pub determinized: Determinized,
    /// For each minimal state, the states of `determinized` that it merges.
    pub merged: Vec<Vec<usize>>,
}

/// A value of ψ: one of the languages that the σ-DFA tells apart.
#[derive(Clone, Debug)]
pub struct Mark {
    /// A token's kind, `-` for skipped text, or `!` for an error.
    pub name: String,
    pub outcome: Outcome,
    pub switch: Switch,
    /// The rule's pattern, if it has trailing context.
    pub with_context: Option<Pattern>,
}

impl Mark {
    pub(super) fn plain(outcome: Outcome) -> Self {
        let name = match &outcome {
            Outcome::Token(kind) => kind.clone(),
            Outcome::Skip => "-".into(),
            Outcome::Error(_) => "!".into(),
        };
        Mark { name, outcome, switch: Switch::Stay, with_context: None }
    }
}

impl Lexer {
    /// Reads a specification or a transition table, as the first line shows.
    pub fn read(text: &str, encode: Encoder) -> Result<Lexer, Vec<Problem>> {
        let lexer = match table_reader::read(text) {
            Some(table) => table,
            None => Lexer::build(Spec::read_encoded(text, encode)?),
        };
        lexer.map_err(|problem| vec![problem])
    }

    pub fn build(spec: Spec) -> Result<Lexer, Problem> {
        let nfa = Nfa::join(&spec)?;
        let determinized = determinize(&nfa)?;
        let marks = marks_of(&spec);

        // Rules that do the same define one language together, so their states may merge.
        let mut first_alike = HashMap::new();
        let language_of: Vec<usize> = (marks.iter().enumerate())
            .map(|(rule, mark)| {
                *first_alike
                    .entry((&mark.name, mark.switch, mark.with_context.as_ref().map(|_| rule)))
                    .or_insert(rule)
            })
            .collect();
        let mut by_language = determinized.dfa.clone();
        by_language.marks.iter_mut().flatten().for_each(|mark| *mark = language_of[*mark]);
        let minimized = minimize(&by_language);

        let lexer = Lexer {
            state_names: Vec::new(),
            dfa: minimized.dfa,
            marks,
            conditions: spec.conditions.clone(),
            construction: Some(Construction { spec, nfa, determinized, merged: minimized.merged }),
        };
        Ok(Lexer { state_names: super::views::minimal_names(&lexer), ..lexer })
    }

    /// Tables whose rules are indices into [`Lexer::marks`].
    pub fn tables(&self) -> Result<Tables, Problem> {
        match &self.construction {
            Some(construction) => Tables::build(&construction.spec),
            None => Ok(Tables::new(&self.dfa, vec![Effect::NONE; self.marks.len()])),
        }
    }

    /// A mark in full: its name, `/` if it has trailing context, and where it switches to.
    pub fn describe(&self, mark: usize) -> String {
        let Mark { name, switch, with_context, .. } = &self.marks[mark];
        let slash = if with_context.is_some() { "/" } else { "" };
        match *switch {
            Switch::Stay => format!("{name}{slash}"),
            Switch::Begin(condition) => {
                format!("{name}{slash}<{}>", self.conditions[condition].name)
            }
            Switch::Push(condition) => {
                format!("{name}{slash}<+{}>", self.conditions[condition].name)
            }
            Switch::Pop => format!("{name}{slash}<->"),
        }
    }
}

/// Where no action returns a token, as in a Lex file that prints them, each rule is its own language.
fn marks_of(spec: &Spec) -> Vec<Mark> {
    let has_tokens = spec.rules.iter().any(|rule| matches!(rule.outcome, Outcome::Token(_)));
    let marks = spec.rules.iter().zip(1..).map(|(rule, number)| {
        let plain = Mark::plain(rule.outcome.clone());
        Mark {
            name: if has_tokens { plain.name } else { format!("rule{number}") },
            outcome: plain.outcome,
            switch: rule.switch,
            with_context: rule.pattern.context.as_ref().map(|_| rule.pattern.clone()),
        }
    });
    marks.collect()
}
