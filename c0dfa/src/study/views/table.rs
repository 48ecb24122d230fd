//! The `move[]` table, in a form that reads back.

use std::collections::BTreeSet;

use super::{Diagram, Stage, State};
use crate::ByteSet;
use crate::automata::Alphabet;
use crate::study::columns::aligned;

const EMPTY_CELL: &str = ".";

impl Diagram {
    pub fn to_table(&self) -> String {
        let edges = || self.states.iter().flat_map(|state| &state.edges);
        let alphabet = Alphabet::separating(edges().map(|edge| edge.on));
        let used = edges().fold(ByteSet::EMPTY, |used, edge| used.union(edge.on));
        let (classes, samples): (Vec<ByteSet>, Vec<u8>) = alphabet
            .classes()
            .iter()
            .zip(alphabet.samples())
            .filter(|&(_, byte)| used.contains(byte))
            .unzip();

        let last_heading = match self.stage {
            Stage::Nfa => Some("ε"),
            Stage::Dfa => self.has_origins.then_some("subset"),
            Stage::Minimal => self.has_origins.then_some("merges"),
        };
        let mut header = vec!["mark".to_owned(), "state".to_owned()];
        let characters: BTreeSet<char> =
            self.states.iter().flat_map(|state| &state.characters).map(|it| it.0).collect();
        // A bare `ε` heads the empty moves.
        let heading = |&it: &char| if it == 'ε' { "\\ε".to_owned() } else { it.to_string() };
        header.extend(
            classes
                .iter()
                .map(ByteSet::to_string)
                .chain(characters.iter().map(heading))
                .chain(last_heading.map(String::from)),
        );
        let rows: Vec<_> = std::iter::once(header)
            .chain(self.states.iter().map(|state| self.row(state, &samples, &characters)))
            .collect();

        let mut text = format!("# {}\n", self.title());
        for state in
            self.states.iter().filter(|state| self.has_many_starts && !state.starts.is_empty())
        {
            text += &format!("# {} starts {}\n", state.name, state.starts.join(", "));
        }
        text + &aligned(&rows)
    }

    /// `samples` has a byte for each column that comes before those of the `characters`.
    fn row(&self, state: &State, samples: &[u8], characters: &BTreeSet<char>) -> Vec<String> {
        let arrow = if state.starts.is_empty() { "" } else { "->" };
        let star = if state.mark.is_some() { "*" } else { "" };
        let mut row =
            vec![state.mark.clone().unwrap_or_default(), format!("{arrow}{star}{}", state.name)];
        for &byte in samples {
            row.push(self.cell(
                state.edges.iter().filter(|edge| edge.on.contains(byte)).map(|edge| edge.to),
            ));
        }
        for &character in characters {
            row.push(
                self.cell(state.characters.iter().filter(|it| it.0 == character).map(|it| it.1)),
            );
        }
        if self.stage == Stage::Nfa {
            row.push(self.cell(state.empty_edges.iter().copied()));
        } else if self.has_origins {
            row.push(state.origin_set());
        }
        row
    }

    fn cell(&self, targets: impl Iterator<Item = usize>) -> String {
        let names: Vec<&str> = targets.map(|target| self.states[target].name.as_str()).collect();
        if names.is_empty() { EMPTY_CELL.into() } else { names.join(",") }
    }
}
