//! Moves arithmetic out of the loops that do not change its operands.
//!
//! What cannot fault moves whenever it then runs less often. A division by a variable moves only if
//! the loop was sure to reach it. Loads are hoisted by `promote`.

use c0core::rewrite;

use crate::analysis::{Frequency, Loops};
use crate::cost;
use crate::ssa::{Block, Body, LoopId, Table, Value, World};

/// How many loops an instruction leaves at once, at most.
const MAX_LEVELS: usize = 8;

pub fn run(body: &mut Body, world: &World) -> bool {
    let (cfg, loops) = Loops::prepare(body);
    let frequency = Frequency::new(body, &loops);
    let mut sure_blocks: Table<LoopId, Option<Option<Block>>> = Table::filled(loops.len(), None);
    // Only main can keep a value across a call without saving a register for it.
    let mut has_call = Table::filled(loops.len(), false);
    for inst in body.all_insts().filter(|&inst| body[inst].kind.is_call() && body.id != world.main)
    {
        loops.around(body[inst].block).take(MAX_LEVELS).for_each(|id| has_call[id] = true);
    }
    let mut destination = |body: &Body, inst: Value| {
        let mut best = body[inst].block;
        for id in loops.around(best).take(MAX_LEVELS) {
            if !body[inst].args.iter().all(|&arg| loops.is_invariant(body, id, arg)) {
                break;
            }
            let shape = loops.shape(&cfg, id);
            let mut sure = || {
                *sure_blocks[id]
                    .get_or_insert_with(|| loops.last_sure_block(body, world, &cfg, shape))
            };
            if !body.is_speculable(inst) && !sure().is_some_and(|sure| cfg.dominates(best, sure)) {
                break;
            }
            let saved = f64::from(cost::of(body, inst))
                * (frequency.of(best) - frequency.of(shape.preheader()));
            if saved > if has_call[id] { cost::saved_register(body) } else { 0.0 } {
                best = match body.is_speculable(inst) {
                    true => rewrite!("safe", shape.preheader()),
                    false => rewrite!("sure to run", shape.preheader()),
                };
            }
        }
        best
    };
    let mut changed = false;
    for &block in loops.order().iter().filter(|&&block| loops.depth(block) > 0) {
        for inst in std::mem::take(&mut body[block].insts) {
            let target =
                if body[inst].kind.is_arithmetic() { destination(body, inst) } else { block };
            changed |= target != block;
            body.place(target, inst);
        }
    }
    changed
}
