//! The construction: a joint NFA, the σ-DFA of its subsets, and the minimal σ-DFA.

mod alphabet;
mod minimize;
mod nfa;
mod subset;

pub use alphabet::Alphabet;
pub use minimize::{Minimized, minimize};
pub use nfa::{Edge, Nfa, NfaState};
pub use subset::{Determinized, determinize};

/// A σ-DFA. The dead state is left out: a missing move leads to it.
#[derive(Clone, Debug)]
pub struct Dfa {
    pub alphabet: Alphabet,
    /// For each state, a row that holds its move on each class of the alphabet.
    pub moves: Vec<Option<u32>>,
    /// ψ: for each state, the rule that it accepts.
    pub marks: Vec<Option<usize>>,
    /// The start state for each way to start; see [`entry`].
    pub starts: Vec<usize>,
}

/// Numbers the ways to start a match: in each start condition, within a line or at its start.
pub fn entry(condition: usize, at_line_start: bool) -> usize {
    2 * condition + usize::from(at_line_start)
}

impl Dfa {
    pub fn state_count(&self) -> usize {
        self.marks.len()
    }

    pub fn on_class(&self, state: usize, class: usize) -> Option<usize> {
        self.moves[state * self.alphabet.class_count() + class].map(|target| target as usize)
    }

    pub fn on_byte(&self, state: usize, byte: u8) -> Option<usize> {
        self.on_class(state, self.alphabet.class_of(byte))
    }
}
