//! Puts moves that are meant to happen all at once in an order that loses no value.

use std::hash::Hash;

use rustc_hash::FxHashMap;

/// What to do with one of the moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Move,
    /// Puts its source aside, to break a cycle. Only one value is ever aside.
    Save,
    /// Gives its destination the value that was put aside.
    Restore,
}

/// `ends` gives a move's destination and its source, which differ. No two have one destination.
pub fn sequence<Move, Place: Copy + Eq + Hash>(
    moves: &[Move],
    ends: impl Fn(&Move) -> (Place, Place),
) -> Vec<(Step, &Move)> {
    if moves.len() < 2 {
        return moves.iter().map(|each| (Step::Move, each)).collect();
    }
    let mut left: FxHashMap<Place, &Move> = moves.iter().map(|each| (ends(each).0, each)).collect();
    let mut readers: FxHashMap<Place, u32> = FxHashMap::default();
    moves.iter().for_each(|each| *readers.entry(ends(each).1).or_default() += 1);
    let mut steps = Vec::with_capacity(moves.len());
    // A place that nothing still reads may be overwritten, which may free its source in turn.
    for (mut place, _) in moves.iter().map(&ends) {
        while readers.get(&place).is_none_or(|&count| count == 0)
            && let Some(each) = left.remove(&place)
        {
            steps.push((Step::Move, each));
            place = ends(each).1;
            readers.entry(place).and_modify(|count| *count -= 1);
        }
    }
    // Only cycles are left. The last move of each reads what its first has overwritten.
    for (first, _) in moves.iter().map(&ends) {
        let first = left.remove(&first);
        let cycle: Vec<_> =
            std::iter::successors(first, |each| left.remove(&ends(each).1)).collect();
        if let Some((&last, others)) = cycle.split_last() {
            steps.push((Step::Save, last));
            steps.extend(others.iter().map(|&each| (Step::Move, each)));
            steps.push((Step::Restore, last));
        }
    }
    steps
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_shuffle_of_four_variables_is_carried_out() {
        for shuffle in 0..4 * 4 * 4 * 4 {
            let wanted: [usize; 4] = std::array::from_fn(|to| shuffle >> (2 * to) & 3);
            let changed = (0..4).filter(|&to| wanted[to] != to);
            let moves: Vec<_> = changed.map(|to| (to, wanted[to])).collect();
            let (mut variables, mut aside) = ([0, 1, 2, 3], usize::MAX);
            for (step, &(to, from)) in sequence(&moves, |&ends| ends) {
                match step {
                    Step::Move => variables[to] = variables[from],
                    Step::Save => aside = variables[from],
                    Step::Restore => variables[to] = aside,
                }
            }
            assert_eq!(variables, wanted);
        }
    }
}
