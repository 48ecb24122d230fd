//! Replaces calls by the bodies of their callees, and deletes the functions that nothing reaches.
//!
//! Callees are finished first, so that their sizes are true. A function with arrays in its frame
//! stays a function: two of its activations must not share them.

use c0artifacts::quads::FunctionId;
use c0core::rewrite;

use super::simplify;
use crate::analysis::calls::CallGraph;
use crate::analysis::{Frequency, Loops};
use crate::ssa::{Block, Body, Cfg, Edge, Exit, Id, Kind, Module, Table, Value, World};

/// No larger than the call and the return that it saves.
const TINY: usize = 8;
/// The largest callee, by the number of times that the call is guessed to run.
const SIZE_LIMITS: [(f64, usize); 3] = [(40.0, 160), (4.0, 60), (0.0, 16)];
/// A callee with loops spends its time in them, so it gains less.
const LOOPING_DISCOUNT: usize = 3;
/// The largest callee that is copied so that the arrays and functions that it is passed become known.
const MAX_SPECIALISED: usize = 250;
const MAX_SOLE_CALLEE: usize = 1500;
/// Bounds how often code is copied along a chain of functions that are each called once.
const MAX_DEPTH: u32 = 12;
const MAX_CALLER: usize = 4000;
/// The program may always grow by this much, and otherwise by half.
const MIN_GROWTH: usize = 1200;
/// How often a recursive function is guessed to run for each call from outside.
const RECURSION_WEIGHT: f64 = 30.0;

pub fn run(module: &mut Module) {
    let calls = CallGraph::of(module);
    let total: usize = module.bodies.values().map(Body::size).sum();
    let mut inliner = Inliner {
        weights: weights(module, &calls),
        callees: module.bodies.ids().map(|_| None).collect(),
        depths: Table::filled(module.bodies.len(), 0),
        growth_left: MIN_GROWTH.max(total / 2),
        calls: &calls,
    };
    for id in calls.callees_first() {
        let mut body = module.bodies[id].take();
        inliner.inline_into(&mut body, module);
        if calls.sites[id] > 0 {
            inliner.callees[id] = Callee::of(&body, &module.world);
        }
        module.bodies[id] = body;
    }
    let reachable = CallGraph::of(module).reachable;
    module
        .bodies
        .values_mut()
        .filter(|body| !reachable[body.id])
        .for_each(|body| drop(body.take()));
}

/// A function that may be inlined.
pub struct Callee {
    order: Vec<Block>,
    pub size: usize,
    has_loop: bool,
    calls_itself: bool,
    /// Whether it uses an array or a function that its caller may know.
    is_generic: bool,
}

impl Callee {
    pub fn of(body: &Body, world: &World) -> Option<Callee> {
        let cfg = Cfg::new(body);
        (!uses_frame(body, world)).then(|| Callee {
            order: cfg.order().to_vec(),
            size: body.size(),
            has_loop: cfg.has_cycle(),
            is_generic: body.all_insts().any(|inst| {
                let kind = body[inst].kind;
                matches!(kind, Kind::CallIndirect(_))
                    || kind.access().is_some_and(|access| access.object.is_none())
            }),
            calls_itself: body.all_insts().any(|inst| body[inst].kind == Kind::Call(body.id)),
        })
    }
}

pub fn uses_frame(body: &Body, world: &World) -> bool {
    let mut found = false;
    body.for_all_uses(|value| found |= world.is_in_frame(body[value].kind));
    found
}

struct Inliner<'a> {
    calls: &'a CallGraph,
    weights: Table<FunctionId, f64>,
    callees: Table<FunctionId, Option<Callee>>,
    /// How many functions deep the inlining into each one goes.
    depths: Table<FunctionId, u32>,
    growth_left: usize,
}

impl Inliner<'_> {
    fn inline_into(&mut self, body: &mut Body, module: &mut Module) {
        let (mut size, mut changed) = (body.size(), false);
        let mut absorbed = Vec::new();
        let mut sites = call_sites(body);
        sites.sort_by(|a, b| b.frequency.total_cmp(&a.frequency));
        let mut chosen = Table::filled(body.insts.len(), false);
        for site in sites {
            let Some(callee) = &self.callees[site.callee] else { continue };
            let is_sole =
                self.calls.sites[site.callee] == 1 && !self.calls.address_taken[site.callee];
            let limit = if self.depths[site.callee] >= MAX_DEPTH {
                0
            } else if is_sole {
                MAX_SOLE_CALLEE
            } else {
                self.limit(body, &site, callee, module.world.level)
            };
            let is_tiny = callee.size <= TINY + body[site.call].args.len();
            if !callee.calls_itself
                && (is_tiny || (callee.size <= limit && size + callee.size <= MAX_CALLER))
            {
                self.growth_left -= if is_sole || is_tiny { 0 } else { callee.size };
                size += callee.size;
                self.depths[body.id] = self.depths[body.id].max(self.depths[site.callee] + 1);
                absorbed.extend(is_sole.then_some(site.callee));
                rewrite!("call");
                (chosen[site.call], changed) = (true, true);
            }
        }
        if changed {
            expand_calls(body, |call, id| {
                let callee = self.callees[id].as_ref().filter(|_| chosen[call])?;
                Some((&module.bodies[id], callee))
            });
            simplify::run(body, &module.world);
        }
        absorbed
            .into_iter()
            .filter(|&id| id != module.world.main)
            .for_each(|id| drop(module.bodies[id].take()));
    }

    /// The size of the largest callee that is worth a copy at this site.
    fn limit(&self, body: &Body, site: &Site, callee: &Callee, level: u8) -> usize {
        let weight = self.weights[body.id] * site.frequency;
        let by_weight =
            SIZE_LIMITS.iter().find(|limit| weight >= limit.0).map_or(0, |limit| limit.1);

        let limit = match callee.has_loop {
            _ if level < 2 => 0,
            true if callee.is_generic => MAX_SPECIALISED,
            true => by_weight / LOOPING_DISCOUNT,
            false => by_weight,
        };
        limit.min(self.growth_left)
    }
}

struct Site {
    call: Value,
    callee: FunctionId,
    frequency: f64,
}

fn call_sites(body: &Body) -> Vec<Site> {
    let mut frequency = None;
    let site = |call: Value| {
        let Kind::Call(callee) = body[call].kind else { return None };
        let frequency = frequency
            .get_or_insert_with(|| Frequency::new(body, &Loops::new(body, &Cfg::new(body))));
        Some(Site { call, callee, frequency: frequency.of(body[call].block) })
    };
    body.all_insts().filter_map(site).collect()
}

/// How many times each function is guessed to run.
fn weights(module: &Module, calls: &CallGraph) -> Table<FunctionId, f64> {
    let mut weights = Table::filled(module.bodies.len(), 0.0);
    weights[module.world.main] = 1.0;
    for id in calls.callees_first().rev() {
        if calls.recursive[id] || calls.address_taken[id] {
            weights[id] = f64::max(weights[id], 1.0) * RECURSION_WEIGHT;
        }
        for site in call_sites(&module.bodies[id]).iter().filter(|site| site.callee != id) {
            weights[site.callee] =
                f64::min(weights[site.callee] + weights[id] * site.frequency, f32::MAX.into());
        }
    }
    weights
}

/// Inlines each call for which `choose` gives a function. The calls in the copies are left alone.
pub fn expand_calls<'a>(
    body: &mut Body,
    choose: impl Fn(Value, FunctionId) -> Option<(&'a Body, &'a Callee)>,
) {
    for mut block in body.blocks.ids() {
        for inst in std::mem::take(&mut body[block].insts) {
            let chosen = if let Kind::Call(id) = body[inst].kind { choose(inst, id) } else { None };
            match chosen {
                Some((source, callee)) => block = expand(body, block, inst, source, callee),
                None => body.place(block, inst),
            }
        }
    }
}

/// Ends `block` with the callee's code, and gives the block that carries on. The call becomes that
/// block's parameter.
fn expand(body: &mut Body, block: Block, call: Value, source: &Body, callee: &Callee) -> Block {
    let after = body.add_block(block);
    body.move_exit(block, after);
    let (first_copy, span) = (body.insts.len(), body[call].span);
    let entry = body.import(source, &callee.order);
    let args = std::mem::take(&mut body[call].args);
    body[block].span = span;
    // The library has no source, so its code counts for the line that calls it.
    if source.span.line == 0 {
        (first_copy..body.insts.len()).for_each(|copy| body[Value::new(copy)].span = span);
        (entry.index()..body.blocks.len()).for_each(|copy| body[Block::new(copy)].span = span);
    }
    body[block].jump(Edge { target: entry, args });
    if source.result.is_some() {
        body[call].kind = Kind::Parameter;
        body[call].block = after;
        body[after].params.push(call);
    }
    for copy in (entry.index()..body.blocks.len()).map(Block::new) {
        if let Exit::Return(result) = body[copy].exit {
            body[copy].jump(Edge { target: after, args: result.into_iter().collect() });
        }
    }
    after
}
