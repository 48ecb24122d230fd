//! Moves the test of a loop from its top to its bottom, by copying it in front of the loop.
//!
//! An iteration then takes one branch in place of a branch and a jump, and the loop's body is known
//! to run once it is entered, which lets loads and divisions be hoisted out of it.

use c0core::rewrite;

use crate::analysis::{LoopShape, Loops};
use crate::ssa::{Block, Body, Cfg, Exit, World, variables};

/// The most code that is copied.
const MAX_SIZE: usize = 32;

pub fn run(body: &mut Body, _: &World) -> bool {
    let (cfg, loops) = Loops::prepare(body);
    let tests: Vec<_> = loops
        .shapes(&cfg)
        .filter_map(|shape| Some((shape, test_blocks(body, &cfg, &loops, shape)?)))
        .collect();
    for &(shape, test) in &tests {
        rewrite!("loop");
        let copies = body.clone_blocks(test);
        body[shape.entry].target = copies[&shape.header];
    }
    if !tests.is_empty() {
        variables::rename(body);
    }
    !tests.is_empty()
}

/// The blocks from the header to the first one that every iteration runs and that may end the loop.
fn test_blocks<'a>(
    body: &Body,
    cfg: &Cfg,
    loops: &'a Loops,
    shape: LoopShape,
) -> Option<&'a [Block]> {
    let may_leave = |block: Block| {
        let leaves = |target: Block| !loops.contains(shape.id, target) && !body.is_dead_end(target);
        matches!(body[block].exit, Exit::Branch(_)) && body[block].successors().any(leaves)
    };
    if may_leave(shape.latch()) {
        return None;
    }
    let (blocks, mut size) = (loops.blocks(shape.id), 0);
    for (position, &block) in blocks.iter().enumerate() {
        size += body.block_size(block);
        if size > MAX_SIZE || block == shape.latch() || loops.innermost(block) != Some(shape.id) {
            break;
        }
        if may_leave(block) && cfg.dominates(block, shape.latch()) {
            let further = blocks[position..]
                .windows(2)
                .take_while(|pair| continues_test(body, cfg, shape, pair[0], pair[1], may_leave));
            let whole = &blocks[..=position + further.count()];
            return Some(if body.size_of(whole) <= MAX_SIZE {
                whole
            } else {
                &blocks[..=position]
            });
        }
    }
    None
}

/// Whether `second` only tests the next part of a condition such as `a && b`, which `first` began.
fn continues_test(
    body: &Body,
    cfg: &Cfg,
    shape: LoopShape,
    first: Block,
    second: Block,
    may_leave: impl Fn(Block) -> bool,
) -> bool {
    second != shape.latch()
        && matches!(cfg.incoming(second), [edge] if edge.from == first)
        && may_leave(second)
        && body[second]
            .successors()
            .any(|target| body[first].successors().any(|other| other == target))
        && body[second].insts.iter().all(|&inst| !body[inst].kind.has_effect())
}
