//! Loop counters, and the tests on them that end loops.

use c0artifacts::quads::Comparison;

use super::{LoopShape, Loops};
use crate::ssa::{Binary, Body, EdgeId, Test, Value};

/// A parameter of a loop's header to which every iteration adds the same amount.
#[derive(Clone, Copy)]
pub struct Counter {
    pub param: Value,
    pub start: Value,
    /// Invariant in the loop, and not the constant 0.
    pub step: Value,
    /// Its value in the next iteration.
    pub next: Value,
}

/// A loop that goes round while `tested` stands in `comparison` to `limit` at its latch.
#[derive(Clone, Copy)]
pub struct CountedLoop {
    pub counter: Counter,
    /// The counter's next value plus `offset`.
    pub tested: Value,
    pub offset: i32,
    pub comparison: Comparison,
    pub is_unsigned: bool,
    /// Invariant in the loop.
    pub limit: Value,
    pub exit: EdgeId,
}

impl Counter {
    pub fn find(body: &Body, loops: &Loops, shape: LoopShape, index: usize) -> Option<Counter> {
        let (param, next) = (body[shape.header].params[index], body[shape.back].args[index]);
        let (a, b) = body.as_binary(next, Binary::Add)?;
        let step = (a == param).then_some(b).or((b == param).then_some(a))?;
        let start = body[shape.entry].args[index];
        let moves = loops.is_invariant(body, shape.id, step) && body.as_int(step) != Some(0);
        moves.then_some(Counter { param, start, step, next })
    }
}

impl CountedLoop {
    pub fn find(body: &Body, loops: &Loops, shape: LoopShape) -> Option<CountedLoop> {
        let (test, left, right) = body.branch_test(shape.latch())?;
        let exit = shape.back.sibling();
        if loops.contains(shape.id, body[exit].target) {
            return None;
        }
        let comparison = test.comparison().unwrap_or(Comparison::Less);
        let comparison = if shape.back.slot == 0 { comparison } else { comparison.negated() };
        let sides = [(left, comparison, right), (right, comparison.swapped(), left)];
        let (tested, comparison, limit) =
            sides.into_iter().find(|side| loops.is_invariant(body, shape.id, side.2))?;
        (0..body[shape.header].params.len()).find_map(|index| {
            let counter = Counter::find(body, loops, shape, index)?;
            let offset = body.difference(tested, counter.next)?;
            Some(CountedLoop {
                counter,
                tested,
                offset,
                comparison,
                is_unsigned: test == Test::Below,
                limit,
                exit,
            })
        })
    }
}
