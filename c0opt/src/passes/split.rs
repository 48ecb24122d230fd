//! Splits a loop that compares its counter with an invariant into two loops that do not.
//!
//! The counter rises by 1 without wrapping, so the test has one outcome up to some iteration and the
//! other from there on. A copy of the loop runs the first stretch, and the original the rest.
//! Further rounds take out further tests, such as those for both edges of a row.

use c0artifacts::quads::{Comparison, Type};
use c0core::rewrite;

use super::simplify;
use crate::analysis::induction::CountedLoop;
use crate::analysis::{LoopShape, Loops, Place, Ranges};
use crate::fold::Cursor;
use crate::ssa::{
    Binary, Block, Body, Cfg, Edge, EdgeId, Exit, Heat, Kind, Test, Value, World, variables,
};

const MAX_SIZE: usize = 80;
const MAX_ROUNDS: usize = 3;
/// A stretch that ends this near 0, or starts this near the limit, is not worth more work.
const MAX_BRIEF_THRESHOLD: i32 = 8;

struct Plan {
    shape: LoopShape,
    counted: CountedLoop,
    /// The block that makes the test.
    block: Block,
    condition: Value,
    /// The first stretch lasts while `tested`, the counter plus `offset`, stands in `comparison` to
    /// `threshold`. With `<` the condition holds there, and with `<=` it does not.
    tested: Value,
    offset: i32,
    comparison: Comparison,
    threshold: Value,
}

pub fn run(body: &mut Body, world: &World) -> bool {
    for _ in 0..MAX_ROUNDS {
        let (cfg, loops) = Loops::prepare(body);
        let mut plans: Vec<Plan> =
            loops.shapes(&cfg).filter_map(|shape| Plan::new(body, &cfg, &loops, shape)).collect();
        if !plans.is_empty() {
            let ranges = Ranges::new(body, world, &cfg, &loops);
            plans.retain(|plan| plan.is_monotonic(body, &ranges));
        }
        if plans.is_empty() {
            break;
        }
        let bounds: Vec<_> = plans
            .iter()
            .map(|plan| plan.bound(&mut Cursor::at(body, plan.shape.preheader())))
            .collect();
        for (plan, (has_first_stretch, bound)) in plans.iter().zip(bounds) {
            plan.split(body, loops.blocks(plan.shape.id), has_first_stretch, bound);
        }
        variables::rename(body);
        simplify::run(body, world);
    }
    false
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
            let (tested, comparison, threshold) = match loops.is_invariant(body, shape.id, right) {
                true => (left, Comparison::Less, right),
                false => (right, Comparison::LessEqual, left),
            };
            let (condition, offset) =
                (body[block].exit.operand()?, body.difference(tested, counted.counter.param)?);
            let stays = body[block].successors().all(|target| loops.contains(shape.id, target));
            (stays
                && cfg.dominates(block, shape.latch())
                && loops.is_invariant(body, shape.id, threshold))
            .then_some(Plan {
                shape,
                counted,
                block,
                condition,
                tested,
                offset,
                comparison,
                threshold,
            })
        })
    }

    /// Whether the counter starts within its limit, and nothing that is compared can wrap.
    fn is_monotonic(&self, body: &Body, ranges: &Ranges) -> bool {
        let CountedLoop { counter, limit, comparison, .. } = self.counted;
        let (is_strict, entry) = (comparison == Comparison::Less, Place::On(self.shape.entry));
        let threshold = ranges.at(body, self.threshold, entry);
        ranges.is_at_most(body, counter.start, limit, -i64::from(is_strict), entry)
            && (is_strict || !ranges.may_wrap(body, counter.next, Place::In(self.shape.latch())))
            && !ranges.may_wrap(body, self.tested, Place::In(self.block))
            && [threshold.low, threshold.high]
                .iter()
                .all(|end| end.checked_sub(self.offset).is_some())
    }

    /// Whether there is a first stretch, and if so the limit for its loop. The choice between the two
    /// limits is made first, so that an adjustment by 1 that is chosen has not wrapped.
    fn bound(&self, cursor: &mut Cursor) -> (Value, Value) {
        let CountedLoop { counter, limit, comparison, .. } = self.counted;
        let (is_sooner, adjustment) = match (self.comparison, comparison) {
            (Comparison::Less, Comparison::LessEqual) => {
                rewrite!("< in a loop by <=", (Test::LessEqual, -1))
            }
            (Comparison::LessEqual, Comparison::Less) => {
                rewrite!("<= in a loop by <", (Test::Less, 1))
            }
            _ => rewrite!("the loop's own test", (Test::Less, 0)),
        };
        let threshold = cursor.binary_by(Binary::Subtract, self.threshold, self.offset);
        let is_sooner = cursor.test(is_sooner, threshold, limit);
        let adjusted = cursor.binary_by(Binary::Add, threshold, adjustment);
        (
            cursor.compare(self.comparison, counter.start, threshold),
            cursor.select(is_sooner, adjusted, limit),
        )
    }

    fn split(&self, body: &mut Body, blocks: &[Block], has_first_stretch: Value, bound: Value) {
        let LoopShape { header, entry, back, .. } = self.shape;
        let copies = body.clone_blocks(blocks);
        let holds_first = self.comparison == Comparison::Less;
        for &block in blocks {
            if body[block].exit == Exit::Branch(self.condition) {
                body[copies[&block]].exit = Exit::Branch(body.int(holds_first.into()));
                body[block].exit = Exit::Branch(body.int((!holds_first).into()));
            }
        }
        let (test, args) =
            Test::from_comparison(self.counted.comparison, self.counted.tested, bound);
        let (first, latch) = (copies[&header], copies[&back.from]);
        let condition = Cursor::at(body, latch).append(Kind::Compare(test), Type::Int, &args);
        body.go_round_first(EdgeId { from: latch, ..back }, condition, first, header);
        let skip = body[entry].clone();
        body.guard(
            entry.from,
            &[has_first_stretch],
            Edge { target: first, args: skip.args.clone() },
            &skip,
        );
        if body.as_int(self.threshold).is_some_and(|threshold| threshold <= MAX_BRIEF_THRESHOLD) {
            body[first].heat = Heat::Brief;
        } else if let Some(gap) = body.difference(self.counted.limit, self.threshold)
            && gap <= MAX_BRIEF_THRESHOLD
        {
            body[header].heat = Heat::Brief;
        }
    }
}
