//! Tidies the control-flow graph: skips empty blocks, and merges blocks that always run in a row.

use crate::ssa::{Block, Body, Cfg, Edge, EdgeId, Exit, Table, Value};

/// Tells whether values may now simplify further. There must be no unreachable blocks.
pub fn tidy(body: &mut Body, cfg: &Cfg) -> bool {
    let mut entries: Table<Block, u32> = Table::filled(body.blocks.len(), 0);
    cfg.order().iter().for_each(|&block| entries[block] = cfg.incoming(block).len() as u32);
    let escaping = escaping_parameters(body, cfg);
    let mut unsettled = false;
    // Backwards, so that a chain of empty blocks has been shortened before an edge into it is seen.
    for &block in cfg.order().iter().rev() {
        for edge in body.edge_ids(block) {
            let target = body[edge].target;
            if body[target].insts.is_empty() && !escaping[target] {
                skip_empty(body, cfg, edge, &mut entries);
            }
        }
        let edges = &body[block].edges;
        if edges.len() > 1 && edges.iter().all(|edge| *edge == edges[0]) {
            entries[edges[0].target] -= edges.len() as u32 - 1;
            body[block].keep_edge(0);
            unsettled = true;
        }
    }
    for &block in cfg.order() {
        while entries[block] > 0 || block == Block::ENTRY {
            match body[block].edges[..] {
                [Edge { target, .. }]
                    if body[block].exit == Exit::Jump
                        && entries[target] == 1
                        && target != block =>
                {
                    entries[target] = 0;
                    unsettled |= !body[target].params.is_empty();
                    absorb(body, block, target);
                }
                _ => break,
            }
        }
        if entries[block] == 0 && block != Block::ENTRY {
            body[block] = Default::default();
        }
    }
    unsettled
}

/// The empty blocks whose parameters other blocks use, so that no edge may go round them.
fn escaping_parameters(body: &Body, cfg: &Cfg) -> Table<Block, bool> {
    let mut escaping = Table::filled(body.blocks.len(), false);
    let has_only_params =
        |&block: &Block| body[block].insts.is_empty() && !body[block].params.is_empty();
    if cfg.order()[1..].iter().any(has_only_params) {
        for &block in cfg.order() {
            let args = body[block].insts.iter().flat_map(|&inst| body[inst].args.iter().copied());
            for value in args.chain(body[block].exit_uses()) {
                escaping[body[value].block] |= body[value].block != block;
            }
        }
    }
    escaping
}

/// Makes an edge into an empty block do what that block does.
fn skip_empty(body: &mut Body, cfg: &Cfg, edge: EdgeId, entries: &mut Table<Block, u32>) {
    let empty = body[edge].target;
    let passed = |body: &Body, value: Value| body.before(edge, value).unwrap_or(value);
    match body[empty].exit {
        Exit::Jump if !is_kept_for_loop(body, cfg, empty) => {
            let Edge { target, args } = &body[empty].edges[0];
            let onward =
                Edge { target: *target, args: args.iter().map(|&arg| passed(body, arg)).collect() };
            entries[empty] -= 1;
            // The last edge to go round the block takes the place of the block's own.
            entries[onward.target] += u32::from(entries[empty] > 0);
            body[edge] = onward;
        }
        Exit::Return(result) if body[edge.from].exit == Exit::Jump => {
            body[edge.from].exit = Exit::Return(result.map(|value| passed(body, value)));
            body[edge.from].edges.clear();
            entries[empty] -= 1;
        }
        _ => {}
    }
}

/// Whether an empty block is a header, a preheader, or the join of several back edges. The loop
/// passes would only make it again.
fn is_kept_for_loop(body: &Body, cfg: &Cfg, block: Block) -> bool {
    let target = body[block].edges[0].target;
    let is_lone_latch = cfg.retreats(block, target) && cfg.incoming(block).len() == 1;
    cfg.starts_cycle(block) || (cfg.starts_cycle(target) && !is_lone_latch)
}

fn absorb(body: &mut Body, block: Block, next: Block) {
    let args = std::mem::take(&mut body[block].edges[0].args);
    for (param, arg) in std::mem::take(&mut body[next].params).into_iter().zip(args) {
        body.replace(param, arg);
        body.place(block, param);
    }
    for inst in std::mem::take(&mut body[next].insts) {
        body.place(block, inst);
    }
    body.move_exit(next, block);
}
