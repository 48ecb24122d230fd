//! Moves arithmetic and loads down towards their uses, into blocks that run less often. Stores to
//! the frame go past an early return, which has no use for them.

use c0core::rewrite;

use super::blocks;
use crate::analysis::{Frequency, Loops};
use crate::cost;
use crate::ssa::{
    Access, Block, Body, Cfg, EdgeId, Effects, Exit, Kind, Storage, Table, Value, World,
};

/// Work on an edge may cost a jump, so an edge must be this unlikely, or the work costly.
const MAX_EDGE_CHANCE: f64 = 0.3;
/// A block must run at most this share of the times to be worth the move.
const MAX_SHARE: f64 = 0.95;
/// How many blocks between a definition and its uses are considered.
const MAX_STEPS: usize = 16;

pub fn run(body: &mut Body, world: &World) -> bool {
    split_unlikely_edges(body);
    let cfg = Cfg::new(body);
    cfg.order().iter().for_each(|&block| sink_stores(body, world, &cfg, block));
    let loops = Loops::new(body, &cfg);
    let frequency = Frequency::new(body, &loops);
    // The nearest block that dominates all the uses of each value. Uses are seen before definitions.
    let mut needed_in: Table<Value, Option<Block>> = Table::filled(body.insts.len(), None);
    let mut has_moved = Table::filled(body.insts.len(), false);
    let mut arrivals: Table<Block, Vec<Value>> = Table::filled(body.blocks.len(), Vec::new());
    for &block in cfg.order().iter().rev() {
        let need = |needed_in: &mut Table<Value, Option<Block>>,
                    body: &Body,
                    value: Value,
                    user: Block| {
            if !body.is_constant(value) && body[value].kind != Kind::Parameter {
                needed_in[value] =
                    Some(needed_in[value].map_or(user, |other| cfg.common_dominator(other, user)));
            }
        };
        body[block].exit_uses().for_each(|value| need(&mut needed_in, body, value, block));
        let mut later = Effects::default();
        for inst in std::mem::take(&mut body[block].insts).into_iter().rev() {
            let kind = body[inst].kind;
            let path = std::iter::successors(needed_in[inst], |&at| Some(cfg.dominator(at)));
            let may_go = |&at: &Block| match kind {
                Kind::Load(access) => {
                    !later.writes.meets(world.places(access))
                        && matches!(cfg.incoming(at), [edge] if edge.from == block)
                }
                _ => {
                    kind.is_arithmetic()
                        && loops.innermost(at).is_none_or(|id| loops.contains(id, block))
                }
            };
            let candidates = path.take_while(|&at| at != block).take(MAX_STEPS).filter(may_go);
            let best = candidates.min_by(|&a, &b| frequency.of(a).total_cmp(&frequency.of(b)));
            let target = best
                .filter(|&best| frequency.of(best) < MAX_SHARE * frequency.of(block))
                .unwrap_or(block);
            match kind {
                _ if target == block => {}
                Kind::Load(_) => rewrite!("load"),
                _ => rewrite!("arithmetic"),
            }
            later |= world.effects_of(kind);
            if !matches!(kind, Kind::Assume(_)) {
                body[inst].args.iter().for_each(|&arg| need(&mut needed_in, body, arg, target));
            }
            has_moved[inst] = target != block;
            arrivals[target].push(inst);
        }
    }
    for &block in cfg.order() {
        for &inst in arrivals[block].iter().rev() {
            // An assumption does not hold its argument back, and is lost if that goes.
            if !matches!(body[inst].kind, Kind::Assume(_)) || !has_moved[body[inst].args[0]] {
                body.place(block, inst);
            }
        }
    }
    // The edges that got no work are whole again, and no value has become simpler.
    blocks::tidy(body, &cfg)
}

fn sink_stores(body: &mut Body, world: &World, cfg: &Cfg, block: Block) {
    let (Exit::Branch(_), [yes, no]) = (body[block].exit, &body[block].edges[..]) else { return };
    let only_returns = |target: Block| {
        matches!(body[target].exit, Exit::Return(_))
            && body[target].insts.iter().all(|&inst| body[inst].kind.is_arithmetic())
    };
    let onward = match [yes.target, no.target] {
        [end, onward] | [onward, end] if only_returns(end) => onward,
        _ => return,
    };
    if cfg.incoming(onward).len() > 1 {
        return;
    }
    let (mut later, mut moved) = (Effects::default(), Vec::new());
    for &inst in body[block].insts.iter().rev() {
        match body[inst].kind {
            Kind::Store(access @ Access { object: Some(id), .. })
                if world.objects[id].storage == Storage::Frame
                    && !later.touches(world.places(access)) =>
            {
                moved.push(rewrite!("store", inst));
            }
            kind => later |= world.effects_of(kind),
        }
    }
    moved.iter().for_each(|&inst| body[inst].block = onward);
    body.retain_insts(block, |body, inst| body[inst].block == block);
    body[onward].insts.splice(0..0, moved.into_iter().rev());
}

fn split_unlikely_edges(body: &mut Body) {
    let cfg = Cfg::new(body);
    let frequency = Frequency::new(body, &Loops::new(body, &cfg));
    let branches = cfg.order().iter().filter(|&&block| matches!(body[block].exit, Exit::Branch(_)));
    let edges = branches.flat_map(|&block| body.edge_ids(block));
    let unlikely: Vec<EdgeId> = edges
        .filter(|&edge| {
            let is_costly = |&arg: &Value| {
                body[arg].kind.is_arithmetic() && cost::of(body, arg) > body.weights.multiply
            };
            let args = &body[edge].args;
            (!args.is_empty() && frequency.chance(body, edge) < MAX_EDGE_CHANCE)
                || (args.iter().any(is_costly) && !cfg.retreats(edge.from, body[edge].target))
        })
        .collect();
    for edge in unlikely {
        body.split_edge(edge);
    }
}
