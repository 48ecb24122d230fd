//! Builds into a function each argument that is the same constant in all of its calls, and drops the
//! parameters and results that are then of no use. A function whose address is taken keeps its own.

use c0artifacts::quads::{FunctionId, Type};
use c0core::rewrite;

use super::simplify;
use crate::analysis::calls::CallGraph;
use crate::ssa::{Block, Body, Exit, Kind, Module, Table, Value, World};

#[derive(Clone, Copy, PartialEq)]
enum Passed {
    Nothing,
    Always(Kind, Type),
    Varies,
}

pub fn run(module: &mut Module) {
    let calls = CallGraph::of(module);
    let functions = module.functions();
    let Module { bodies, world } = module;
    let mut passed: Table<FunctionId, Vec<Passed>> = bodies.ids().map(|_| Vec::new()).collect();
    let mut result_used = calls.address_taken.clone();
    for &id in &functions {
        let first = if calls.address_taken[id] { Passed::Varies } else { Passed::Nothing };
        passed[id] = vec![first; bodies[id].parameters().len()];
    }
    for &id in &functions {
        observe(&bodies[id], world, &mut passed, &mut result_used);
    }
    let mut kept: Table<FunctionId, Vec<bool>> = bodies.ids().map(|_| Vec::new()).collect();
    let mut changed = Table::filled(bodies.len(), false);
    for &id in functions.iter().filter(|&&id| !calls.address_taken[id]) {
        kept[id] = trim(&mut bodies[id], &passed[id]);
        changed[id] =
            kept[id].contains(&false) | (!result_used[id] && drop_result(&mut bodies[id]));
    }
    for &id in &functions {
        let body = &mut bodies[id];
        for inst in body.all_insts().collect::<Vec<_>>() {
            if let Kind::Call(callee) = body[inst].kind
                && kept[callee].contains(&false)
            {
                let mut keep = kept[callee].iter();
                body[inst].args.retain(|_| keep.next() == Some(&true));
                changed[id] = true;
            }
        }
        if changed[id] {
            simplify::run(body, world);
        }
    }
    world.summaries = Default::default();
}

fn observe(
    body: &Body,
    world: &World,
    passed: &mut Table<FunctionId, Vec<Passed>>,
    result_used: &mut Table<FunctionId, bool>,
) {
    body.for_all_uses(|value| {
        if let Kind::Call(callee) = body[value].kind {
            result_used[callee] = true;
        }
    });
    for inst in body.all_insts() {
        let Kind::Call(callee) = body[inst].kind else { continue };
        for (index, (&arg, so_far)) in body[inst].args.iter().zip(&mut passed[callee]).enumerate() {
            let this = match body[arg].kind {
                _ if callee == body.id && arg == body.parameters()[index] => continue,
                kind if world.is_in_frame(kind) => Passed::Varies,
                kind if kind.is_constant() => Passed::Always(kind, body[arg].ty),
                _ => Passed::Varies,
            };
            *so_far = if [Passed::Nothing, this].contains(so_far) { this } else { Passed::Varies };
        }
    }
}

/// Removes the parameters that are constant or unused, and tells which are kept.
fn trim(body: &mut Body, passed: &[Passed]) -> Vec<bool> {
    let uses = body.use_counts();
    let params = std::mem::take(&mut body[Block::ENTRY].params);
    let keep = |(&param, &passed): (&Value, &Passed)| {
        let constant = match passed {
            Passed::Always(kind, ty) => rewrite!("constant", body.constant(kind, ty)),
            _ if uses[param] == 0 => rewrite!("unused", body.zero(body[param].ty)),
            _ => {
                body[Block::ENTRY].params.push(param);
                return true;
            }
        };
        body.replace(param, constant);
        false
    };
    params.iter().zip(passed).map(keep).collect()
}

fn drop_result(body: &mut Body) -> bool {
    for block in body.blocks.values_mut().filter(|block| matches!(block.exit, Exit::Return(_))) {
        block.exit = Exit::Return(None);
    }
    body.result.take().is_some_and(|_| rewrite!("unused result", true))
}
