//! Removes copies, and the instructions and parameters that nothing needs.
//!
//! Values are dead until an effect or an exit is found to need them, so a cycle of values that only
//! feed one another goes too. An assumption needs nothing, and goes with its argument.

use crate::ssa::{Block, Body, Cfg, Kind, Table, Value};

/// Gives the function's graph, which it leaves as it is.
pub fn remove_dead(body: &mut Body) -> Cfg {
    let cfg = Cfg::new(body);
    cfg.clear_unreachable(body);
    let mut marker = Marker { live: Table::filled(body.insts.len(), false), pending: Vec::new() };
    let mut slots = Table::filled(body.insts.len(), 0);
    for &block in cfg.order() {
        resolve_copies(body, block);
        body[block].params.iter().zip(0..).for_each(|(&param, slot)| slots[param] = slot);
        let effects =
            body[block].insts.iter().copied().filter(|&inst| body[inst].kind.has_effect());
        effects.chain(body[block].exit.operand()).for_each(|value| marker.mark(value));
    }
    while let Some(value) = marker.pending.pop() {
        body[value].args.iter().for_each(|&arg| marker.mark(arg));
        if matches!(body[value].kind, Kind::Parameter) {
            let edges = cfg.incoming(body[value].block);
            edges.iter().for_each(|&edge| marker.mark(body[edge].args[slots[value] as usize]));
        }
    }
    let live = marker.live;
    for &block in cfg.order() {
        body.retain_insts(block, |body, inst| {
            live[inst] || (matches!(body[inst].kind, Kind::Assume(_)) && live[body[inst].args[0]])
        });
    }
    body.retain_params(|param| live[param]);
    cfg
}

fn resolve_copies(body: &mut Body, block: Block) {
    for position in 0..body[block].insts.len() {
        body.resolve_args(body[block].insts[position]);
    }
    body.resolve_exit(block);
}

struct Marker {
    live: Table<Value, bool>,
    pending: Vec<Value>,
}

impl Marker {
    fn mark(&mut self, value: Value) {
        if !std::mem::replace(&mut self.live[value], true) {
            self.pending.push(value);
        }
    }
}
