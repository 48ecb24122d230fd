//! Tests both ends of a range at once: `low <= x && x < high` is `x - low < high - low`, unsigned.

use c0core::rewrite;

use crate::analysis::Loops;
use crate::fold::Cursor;
use crate::ssa::{Binary, Block, Body, Cfg, Edge, Exit, Test, Value, World};

pub fn run(body: &mut Body, _: &World) -> bool {
    let (cfg, uses) = (Cfg::new(body), body.use_counts());
    let loops = Loops::new(body, &cfg);
    let mut changed = false;
    for &second in cfg.order() {
        let (&[edge], &[compare]) = (cfg.incoming(second), &body[second].insts[..]) else {
            continue;
        };
        let (Some((Test::Less, subject, first_limit)), Some((Test::Less, other, second_limit))) =
            (body.branch_test(edge.from), body.branch_test(second))
        else {
            continue;
        };
        // The first test passes by the slot that the second fails by.
        let slot = edge.slot as usize;
        let is_pair = subject == other && body[edge.sibling()] == body[second].edges[slot];
        let is_private = body[second].exit == Exit::Branch(compare)
            && uses[compare] == 1
            && body[second].params.is_empty()
            && body[edge].target == second;
        let (low, high) =
            if slot == 1 { (first_limit, second_limit) } else { (second_limit, first_limit) };
        if is_pair
            && is_private
            && let Some(inside) = merged_test(body, &loops, edge.from, subject, [low, high])
        {
            let [pass, fail]: [Edge; 2] =
                [1 - slot, slot].map(|slot| body[second].edges[slot].clone());
            body[edge.from].branch(inside, pass, fail);
            body[second] = Default::default();
            changed = true;
        }
    }
    changed
}

fn merged_test(
    body: &mut Body,
    loops: &Loops,
    block: Block,
    subject: Value,
    [low, high]: [Value; 2],
) -> Option<Value> {
    let mut cursor = Cursor::at(body, block);
    let width = match (cursor.body.as_int(low)?, cursor.body.as_int(high)) {
        (low, Some(high)) if low < high => {
            rewrite!("constant ends", cursor.int(high.wrapping_sub(low)))
        }
        // A negative limit lets nothing pass, as 0 does. That takes no time once it is hoisted.
        (0, None)
            if loops
                .innermost(block)
                .is_some_and(|id| loops.is_invariant(cursor.body, id, high)) =>
        {
            let is_negative = cursor.test(Test::Less, high, low);
            rewrite!("invariant end", cursor.select(is_negative, low, high))
        }
        _ => return None,
    };
    let offset = cursor.binary(Binary::Subtract, subject, low);
    Some(cursor.test(Test::Below, offset, width))
}
