//! Takes the first iteration out of a small search that starts at a constant, inside another loop.
//!
//! Many searches end at once. In the copy the counter is a constant, so its addresses are too, and
//! its loads can often leave the outer loop.

use c0core::rewrite;

use super::unroll_fully::peel;
use crate::analysis::induction::CountedLoop;
use crate::analysis::{LoopShape, Loops};
use crate::ssa::{Body, EdgeId, Heat, World, variables};

const MAX_SIZE: usize = 24;

pub fn run(body: &mut Body, _: &World) -> bool {
    let (cfg, loops) = Loops::prepare(body);
    let searches: Vec<LoopShape> =
        loops.shapes(&cfg).filter(|&shape| is_small_search(body, &loops, shape)).collect();
    searches.iter().for_each(|&shape| rewrite!("search", peel(body, &loops, shape, 1)));
    if !searches.is_empty() {
        variables::rename(body);
    }
    !searches.is_empty()
}

fn is_small_search(body: &Body, loops: &Loops, shape: LoopShape) -> bool {
    let ends_early =
        |edge: &EdgeId| edge.from != shape.latch() && !body.is_dead_end(body[*edge].target);
    loops[shape.id].height == 0
        && loops[shape.id].depth > 1
        && body[shape.header].heat != Heat::Cold
        && body.size_of(loops.blocks(shape.id)) <= MAX_SIZE
        && CountedLoop::find(body, loops, shape)
            .is_some_and(|counted| body.is_constant(counted.counter.start))
        && loops.exits(body, shape.id).iter().any(ends_early)
}
