//! Ends loops with `!=` in place of `<`, where the counter is proved never to step past its limit.
//!
//! The machine branches on equality at once, but needs an `slt` first for an order. An equality also
//! survives scaling, which lets `pointers` drop the counter, and gives `unroll` an exact count.

use c0artifacts::quads::Type;
use c0core::rewrite;
use rustc_hash::FxHashMap;

use crate::analysis::{Loops, Place, Ranges};
use crate::fold::Cursor;
use crate::ssa::{Binary, Block, Body, Cfg, Exit, Heat, Interval, Kind, Test, Value, World};

/// A loop whose counter has no more values than this is too short to unroll.
const MAX_BRIEF_TRIPS: i64 = 20;

/// The ranges of the two operands of the test at the end of each block of a loop.
pub type TestRanges = FxHashMap<Block, [Interval; 2]>;

/// The test to make in place of `<` at the end of a block, once these are added to its operands.
struct Equality {
    block: Block,
    offsets: [i32; 2],
    test: Test,
}

pub fn run(body: &mut Body, world: &World) -> bool {
    let (cfg, loops) = Loops::prepare(body);
    if loops.len() > 0 {
        let ranges = Ranges::new(body, world, &cfg, &loops);
        convert(body, &cfg, &loops, &ranges);
    }
    loops.len() > 0
}

/// Afterwards `ranges` is still right for the values that it knows, but not for places.
pub fn convert(body: &mut Body, cfg: &Cfg, loops: &Loops, ranges: &Ranges) -> TestRanges {
    mark_brief_loops(body, cfg, loops, ranges);
    let mut known = TestRanges::default();
    let mut equalities = Vec::new();
    for &block in
        loops.order().iter().filter(|&&block| loops.depth(block) > 0 && ranges.is_reached(block))
    {
        if let Some((test, left, right)) = body.branch_test(block) {
            known
                .insert(block, [left, right].map(|value| ranges.at(body, value, Place::In(block))));
            equalities.extend(
                (test == Test::Less)
                    .then(|| equality(body, loops, ranges, block, [left, right]))
                    .flatten(),
            );
        }
    }
    for Equality { block, offsets, test } in equalities {
        let Some((_, left, right)) = body.branch_test(block) else { continue };
        let mut cursor = Cursor::at(body, block);
        let [left, right] = [(left, offsets[0]), (right, offsets[1])].map(|(value, offset)| {
            // The limit's new value belongs before the loop, where the limit is.
            let outermost = loops
                .around(block)
                .take_while(|&id| loops.is_invariant(cursor.body, id, value))
                .last();
            cursor.block = outermost.map_or(block, |id| loops.shape(cfg, id).preheader());
            if offset == 0 { value } else { cursor.binary_by(Binary::Add, value, offset) }
        });
        cursor.block = block;
        let condition = cursor.append(Kind::Compare(test), Type::Int, &[left, right]);
        body[block].exit = Exit::Branch(condition);
        known
            .entry(block)
            .and_modify(|pair| *pair = [0, 1].map(|side| pair[side].shifted(offsets[side].into())));
    }
    known
}

fn equality(
    body: &Body,
    loops: &Loops,
    ranges: &Ranges,
    block: Block,
    [left, right]: [Value; 2],
) -> Option<Equality> {
    let (id, place) = (loops.innermost(block)?, Place::In(block));
    if body[block].successors().all(|target| loops.contains(id, target) || body.is_dead_end(target))
    {
        return None;
    }
    if ranges.is_at_most(body, left, right, 0, place) {
        rewrite!("never past the limit");
        return Some(Equality { block, offsets: [0, 0], test: Test::NotEqual });
    }
    // `right` is at most one above `left`. Only the highest int, plus 1, would wrap round to meet it.
    let may_wrap = ranges.at(body, left, place).high == i32::MAX
        && ranges.at(body, right, place).low == i32::MIN;
    let offsets = match [left, right].map(|value| loops.is_invariant(body, id, value)) {
        [true, _] => [1, 0],
        [_, true] => [0, -1],
        _ => return None,
    };
    (!may_wrap && ranges.is_at_most(body, right, left, 1, place))
        .then(|| rewrite!("one past the limit", Equality { block, offsets, test: Test::Equal }))
}

fn mark_brief_loops(body: &mut Body, cfg: &Cfg, loops: &Loops, ranges: &Ranges) {
    for shape in loops.shapes(cfg) {
        if body[shape.header].heat == Heat::Unknown
            && ranges.max_trips(body, shape.back).is_some_and(|trips| trips <= MAX_BRIEF_TRIPS)
        {
            body[shape.header].heat = Heat::Brief;
        }
    }
}
