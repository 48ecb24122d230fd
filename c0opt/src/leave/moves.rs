//! Puts the copies of an edge, which all happen at once, in an order that loses no value.

use rustc_hash::FxHashMap;

use crate::ssa::Value;

/// Between the roots of two classes, or from a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move {
    pub to: Value,
    pub from: Value,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Move(Move),
    /// Puts a value aside, to break a cycle.
    Save(Value),
    /// Gives a variable the value that was put aside.
    Restore(Value),
}

pub fn sequence(moves: &[Move]) -> Vec<Step> {
    if moves.len() < 2 {
        return moves.iter().copied().map(Step::Move).collect();
    }
    let mut sources: FxHashMap<Value, Value> =
        moves.iter().map(|each| (each.to, each.from)).collect();
    let mut readers: FxHashMap<Value, u32> = FxHashMap::default();
    moves.iter().for_each(|each| *readers.entry(each.from).or_default() += 1);
    let mut steps = Vec::with_capacity(moves.len());
    // A variable that nothing still reads may be overwritten, which may free its source in turn.
    for each in moves {
        let mut to = each.to;
        while readers.get(&to).is_none_or(|&count| count == 0)
            && let Some(from) = sources.remove(&to)
        {
            steps.push(Step::Move(Move { to, from }));
            readers.entry(from).and_modify(|count| *count -= 1);
            to = from;
        }
    }
    // Only cycles are left.
    for first in moves.iter().map(|each| each.to) {
        steps.extend(sources.contains_key(&first).then_some(Step::Save(first)));
        let mut to = first;
        while let Some(from) = sources.remove(&to) {
            steps.push(if from == first {
                Step::Restore(to)
            } else {
                Step::Move(Move { to, from })
            });
            to = from;
        }
    }
    steps
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ssa::Id;

    #[test]
    fn every_shuffle_of_four_variables_is_carried_out() {
        for shuffle in 0..4 * 4 * 4 * 4 {
            let wanted: [usize; 4] = std::array::from_fn(|to| shuffle >> (2 * to) & 3);
            let changed = (0..4).filter(|&to| wanted[to] != to);
            let moves: Vec<Move> = changed
                .map(|to| Move { to: Value::new(to), from: Value::new(wanted[to]) })
                .collect();
            let (mut variables, mut aside) = ([0, 1, 2, 3], usize::MAX);
            for step in sequence(&moves) {
                match step {
                    Step::Move(Move { to, from }) => {
                        variables[to.index()] = variables[from.index()]
                    }
                    Step::Save(from) => aside = variables[from.index()],
                    Step::Restore(to) => variables[to.index()] = aside,
                }
            }
            assert_eq!(variables, wanted);
        }
    }
}
