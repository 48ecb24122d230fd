//! Takes a test that cannot change during a loop out of it. If it only chooses between invariants,
//! the choice is made before the loop. Otherwise each outcome gets a loop of its own.

use c0core::rewrite;
use rustc_hash::FxHashMap;

use super::{hoist, select, simplify};
use crate::analysis::{Frequency, LoopShape, Loops};
use crate::ssa::{Block, Body, Edge, Exit, Heat, Value, World, variables};

const MAX_SIZE: usize = 60;
/// The test must be made in at least this share of the iterations.
const MIN_SHARE: f64 = 0.4;
const MAX_ROUNDS: usize = 3;
/// A function may always grow by this much, and otherwise by a quarter.
const MIN_GROWTH: usize = 240;

pub fn run(body: &mut Body, world: &World) -> bool {
    if select::convert_invariant(body, world) && hoist::run(body, world) {
        simplify::run(body, world);
    }
    let mut growth_left = MIN_GROWTH.max(body.size() / 4);
    for _ in 0..MAX_ROUNDS {
        let (cfg, loops) = Loops::prepare(body);
        let frequency = Frequency::new(body, &loops);
        let mut plans = Vec::new();
        for shape in loops
            .shapes(&cfg)
            .filter(|shape| loops[shape.id].height == 0 && body[shape.header].heat != Heat::Cold)
        {
            let blocks = loops.blocks(shape.id);
            let invariant_test = |&block: &Block| match body[block].exit {
                Exit::Branch(condition)
                    if frequency.of(block) >= MIN_SHARE * frequency.of(shape.header) =>
                {
                    loops.is_invariant(body, shape.id, condition).then_some(condition)
                }
                _ => None,
            };
            let size = body.size_of(blocks);
            if let Some(condition) =
                blocks.iter().find_map(invariant_test).filter(|_| size <= MAX_SIZE.min(growth_left))
            {
                growth_left -= size;
                rewrite!("loop");
                plans.push((shape, condition));
            }
        }
        if plans.is_empty() {
            break;
        }
        // With the test in front of them, `simplify` knows its outcome in each of the two loops.
        plans
            .into_iter()
            .for_each(|(shape, condition)| drop(fork(body, &loops, shape, &[condition])));
        variables::rename(body);
        simplify::run(body, world);
    }
    false
}

/// Copies a loop, to be run in its place unless all of `conditions` hold. Gives the copy of each
/// block, and leaves the function out of SSA form.
pub fn fork(
    body: &mut Body,
    loops: &Loops,
    shape: LoopShape,
    conditions: &[Value],
) -> FxHashMap<Block, Block> {
    let copies = body.clone_blocks(loops.blocks(shape.id));
    let entry = body[shape.entry].clone();
    let other = body.add_block(shape.preheader());
    body[other].jump(Edge { target: copies[&shape.header], args: entry.args.clone() });
    body.guard(shape.preheader(), conditions, entry, &Edge::to(other));
    copies
}
