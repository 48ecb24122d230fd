//! Hopcroft's minimisation.
//!
//! States begin in one block for each mark. A block is split whenever some class of bytes leads
//! only a part of it into another block. What is never split cannot be told apart by any text.
//! Only the smaller half of a split is looked at again, which gives time n log n.

use std::ops::Range;

use super::{Alphabet, Dfa};

pub struct Minimized {
    pub dfa: Dfa,
    /// For each state, the states of the given automaton that it stands for.
    pub merged: Vec<Vec<usize>>,
}

/// The smallest automaton that gives every string the same mark as `dfa` does.
pub fn minimize(dfa: &Dfa) -> Minimized {
    let dead = dfa.state_count();
    let block_of = equivalent_states(dfa);

    // Number the blocks breadth first from the starts, leaving out those that cannot accept.
    let mut order =
        Numbering { block_of: &block_of, numbers: vec![None; dead + 1], first_states: Vec::new() };
    let starts = dfa.starts.iter().map(|&start| order.number(start)).collect();
    let mut columns = vec![Vec::new(); dfa.alphabet.class_count()];
    let mut marks = Vec::new();
    while let Some(&state) = order.first_states.get(marks.len()) {
        marks.push(dfa.marks[state]);
        for (class, column) in columns.iter_mut().enumerate() {
            let target =
                dfa.on_class(state, class).filter(|&target| block_of[target] != block_of[dead]);
            column.push(target.map(|target| order.number(target) as u32));
        }
    }

    let mut merged = vec![Vec::new(); marks.len()];
    for (state, &block) in block_of[..dead].iter().enumerate() {
        if let Some(number) = order.numbers[block] {
            merged[number].push(state);
        }
    }
    let column_of = |byte| &columns[dfa.alphabet.class_of(byte)];
    let alphabet = Alphabet::grouped_by(column_of);
    let samples = alphabet.samples();
    let moves = (0..marks.len())
        .flat_map(|state| samples.iter().map(move |&byte| column_of(byte)[state]))
        .collect();
    Minimized { dfa: Dfa { alphabet, moves, marks, starts }, merged }
}

struct Numbering<'a> {
    block_of: &'a [usize],
    numbers: Vec<Option<usize>>,
    /// A state of each numbered block.
    first_states: Vec<usize>,
}

impl Numbering<'_> {
    fn number(&mut self, state: usize) -> usize {
        *self.numbers[self.block_of[state]].get_or_insert_with(|| {
            self.first_states.push(state);
            self.first_states.len() - 1
        })
    }
}

/// The final block of each state, and last that of the dead state.
fn equivalent_states(dfa: &Dfa) -> Vec<usize> {
    let (dead, class_count) = (dfa.state_count(), dfa.alphabet.class_count());
    let mut incoming: Vec<Vec<(u8, u32)>> = vec![Vec::new(); dead + 1];
    for state in 0..=dead {
        for class in 0..class_count {
            let target = if state == dead { None } else { dfa.on_class(state, class) };
            incoming[target.unwrap_or(dead)].push((class as u8, state as u32));
        }
    }

    let mut partition = Partition::new(dead + 1);
    let mut with_mark: Vec<(usize, usize)> =
        (0..dead).filter_map(|state| Some((dfa.marks[state]?, state))).collect();
    with_mark.sort_unstable();
    for group in with_mark.chunk_by(|one, other| one.0 == other.0) {
        partition.split_off(group.iter().map(|&(_, state)| state));
    }

    // New blocks are always the smaller halves, so the blocks from 1 on are the work list.
    let mut sources = vec![Vec::new(); class_count];
    let mut splitter = 1;
    while let Some(block) = partition.blocks.get(splitter) {
        for &(class, source) in
            partition.states[block.clone()].iter().flat_map(|&state| &incoming[state])
        {
            sources[usize::from(class)].push(source as usize);
        }
        sources.iter_mut().for_each(|states| partition.split_off(states.drain(..)));
        splitter += 1;
    }
    partition.block_of
}

/// Blocks of states, each a stretch of one array, so that a split costs only its smaller half.
struct Partition {
    states: Vec<usize>,
    /// The index of each state in `states`.
    place_of: Vec<usize>,
    block_of: Vec<usize>,
    blocks: Vec<Range<usize>>,
    /// During a split, how many states have been moved to the front of each block.
    chosen: Vec<usize>,
}

impl Partition {
    fn new(count: usize) -> Self {
        let states: Vec<usize> = (0..count).collect();
        Partition {
            place_of: states.clone(),
            states,
            block_of: vec![0; count],
            blocks: std::iter::once(0..count).collect(),
            chosen: vec![0; count],
        }
    }

    /// Separates the given distinct states from the others in their blocks.
    fn split_off(&mut self, states: impl Iterator<Item = usize>) {
        let mut touched = Vec::new();
        for state in states {
            let block = self.block_of[state];
            if self.chosen[block] == 0 {
                touched.push(block);
            }
            let front = self.blocks[block].start + self.chosen[block];
            let displaced = self.states[front];
            self.states.swap(front, self.place_of[state]);
            self.place_of.swap(state, displaced);
            self.chosen[block] += 1;
        }
        for block in touched {
            let Range { start, end } = self.blocks[block];
            let middle = start + std::mem::take(&mut self.chosen[block]);
            if middle < end {
                let (front, back) = (start..middle, middle..end);
                let (smaller, larger) =
                    if front.len() <= back.len() { (front, back) } else { (back, front) };
                self.states[smaller.clone()]
                    .iter()
                    .for_each(|&state| self.block_of[state] = self.blocks.len());
                self.blocks[block] = larger;
                self.blocks.push(smaller);
            }
        }
    }
}
