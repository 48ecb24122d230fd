//! Splits a loop that compares its counter with an invariant into two loops that do not.
//!
//! The counter rises by 1 without wrapping, so the test has one outcome up to some iteration and the
//! other from there on. A copy of the loop runs the first stretch, and the original the rest.

use c0ir::quads::{Comparison, Type};

use crate::analysis::induction::CountedLoop;
use crate::analysis::{Cfg, LoopShape, Loops, Place, Ranges};
use crate::fold::Cursor;
use crate::ssa::{
    Binary, Block, Body, Edge, EdgeId, Exit, Heat, Kind, Test, Value, World, variables,
};

const MAX_SIZE: usize = 48;

struct Plan {
    shape: LoopShape,
    counted: CountedLoop,
    /// The edge that the first stretch takes.
    early: EdgeId,
    /// The first stretch lasts while the counter stands in this relation to `threshold`.
    comparison: Comparison,
    threshold: Value,
}

pub fn run(body: &mut Body, world: &World) -> bool {
    let (cfg, loops) = Loops::prepare(body);
    let mut plans: Vec<Plan> =
        loops.shapes(&cfg).filter_map(|shape| Plan::new(body, &cfg, &loops, shape)).collect();
    if !plans.is_empty() {
        let ranges = Ranges::new(body, world, &cfg, &loops);
        plans.retain(|plan| plan.rises_to_limit(body, &ranges));
    }
    let bounds: Vec<_> = plans
        .iter()
        .map(|plan| plan.bound(&mut Cursor::at(body, plan.shape.preheader())))
        .collect();
    for (plan, (has_first_stretch, bound)) in plans.iter().zip(bounds) {
        plan.split(body, loops.blocks(plan.shape.id), has_first_stretch, bound);
    }
    if !plans.is_empty() {
        variables::rename(body);
    }
    !plans.is_empty()
}

impl Plan {
    fn new(body: &Body, cfg: &Cfg, loops: &Loops, shape: LoopShape) -> Option<Plan> {
        let blocks = loops.blocks(shape.id);
        if loops[shape.id].height > 0
            || body[shape.header].heat != Heat::Unknown
            || body.size_of(blocks) > MAX_SIZE
        {
            return None;
        }
        let counted = CountedLoop::find(body, loops, shape).filter(|counted| {
            let is_rising = matches!(counted.comparison, Comparison::Less | Comparison::LessEqual);
            is_rising
                && !counted.is_unsigned
                && counted.offset == 0
                && body.as_int(counted.counter.step) == Some(1)
        })?;
        blocks.iter().find_map(|&block| {
            let (Test::Less, left, right) = body.branch_test(block)? else { return None };
            let (slot, comparison, threshold) = match counted.counter.param {
                counter if counter == left => (0, Comparison::Less, right),
                counter if counter == right => (1, Comparison::LessEqual, left),
                _ => return None,
            };
            let stays = body[block].successors().all(|target| loops.contains(shape.id, target));
            (stays
                && cfg.dominates(block, shape.latch())
                && loops.is_invariant(body, shape.id, threshold))
            .then_some(Plan {
                shape,
                counted,
                early: EdgeId::new(block, slot),
                comparison,
                threshold,
            })
        })
    }

    /// Whether the counter starts within its limit, and never wraps.
    fn rises_to_limit(&self, body: &Body, ranges: &Ranges) -> bool {
        let CountedLoop { counter, limit, comparison, .. } = self.counted;
        let is_strict = comparison == Comparison::Less;
        ranges.is_at_most(
            body,
            counter.start,
            limit,
            -i64::from(is_strict),
            Place::On(self.shape.entry),
        ) && (is_strict || !ranges.may_wrap(body, counter.next, Place::In(self.shape.latch())))
    }

    /// Whether there is a first stretch, and if so the limit for its loop. The choice between the two
    /// limits is made first, so that an adjustment by 1 that is chosen has not wrapped.
    fn bound(&self, cursor: &mut Cursor) -> (Value, Value) {
        let CountedLoop { counter, limit, comparison, .. } = self.counted;
        let (is_sooner, adjustment) = match (self.comparison, comparison) {
            (Comparison::Less, Comparison::LessEqual) => (Test::LessEqual, -1),
            (Comparison::LessEqual, Comparison::Less) => (Test::Less, 1),
            _ => (Test::Less, 0),
        };
        let is_sooner = cursor.test(is_sooner, self.threshold, limit);
        let adjusted = cursor.binary_by(Binary::Add, self.threshold, adjustment);
        (
            cursor.compare(self.comparison, counter.start, self.threshold),
            cursor.select(is_sooner, adjusted, limit),
        )
    }

    fn split(&self, body: &mut Body, blocks: &[Block], has_first_stretch: Value, bound: Value) {
        let LoopShape { header, entry, back, .. } = self.shape;
        let copies = body.clone_blocks(blocks);
        for (block, slot) in
            [(copies[&self.early.from], self.early.slot), (self.early.from, 1 - self.early.slot)]
        {
            body[block].exit = Exit::Branch(body.int((slot == 0).into()));
        }
        let (test, args) =
            Test::from_comparison(self.counted.comparison, self.counted.tested, bound);
        let latch = copies[&back.from];
        let condition = Cursor::at(body, latch).append(Kind::Compare(test), Type::Int, &args);
        body.go_round_first(EdgeId { from: latch, ..back }, condition, copies[&header], header);
        let skip = body[entry].clone();
        body.guard(
            entry.from,
            &[has_first_stretch],
            Edge { target: copies[&header], args: skip.args.clone() },
            &skip,
        );
    }
}
