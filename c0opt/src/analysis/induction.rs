//! Loop counters, and the tests on them that end loops.

use c0ir::quads::Comparison;

use super::{LoopShape, Loops};
use crate::ssa::{Body, EdgeId, Value};

/// A parameter of a loop's header to which every iteration adds the same constant.
#[derive(Clone, Copy)]
pub struct Counter {
    pub param: Value,
    pub start: Value,
    pub step: i32,
}

/// A loop that goes round while `counter + offset` stands in `comparison` to `limit`, as tested
/// at its latch.
#[derive(Clone, Copy)]
pub struct CountedLoop {
    pub counter: Counter,
    pub offset: i32,
    pub comparison: Comparison,
    /// Invariant in the loop.
    pub limit: Value,
    pub exit: EdgeId,
}

impl Counter {
    pub fn find(body: &Body, shape: LoopShape, param: Value) -> Option<Counter> {
        let index = body.parameter_index(param).filter(|_| body[param].block == shape.header)?;
        let (from, step) = body.split_offset(body[shape.back].args[index]);
        (from == param && step != 0).then(|| Counter {
            param,
            start: body[shape.entry].args[index],
            step,
        })
    }
}

impl CountedLoop {
    pub fn find(body: &Body, loops: &Loops, shape: LoopShape) -> Option<CountedLoop> {
        let (test, left, right) = body.branch_test(shape.latch())?;
        let exit = shape.back.sibling();
        if loops.contains(shape.id, body[exit].target) {
            return None;
        }
        let comparison = test.comparison()?;
        let comparison = if shape.back.slot == 0 { comparison } else { comparison.negated() };
        let sides = [(left, comparison, right), (right, comparison.swapped(), left)];
        sides.into_iter().find_map(|(tested, comparison, limit)| {
            let (param, offset) = body.split_offset(tested);
            let counter = Counter::find(body, shape, param)?;
            let counted = CountedLoop { counter, offset, comparison, limit, exit };
            loops.is_invariant(body, shape.id, limit).then_some(counted)
        })
    }
}
