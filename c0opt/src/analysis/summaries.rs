//! Finds the ranges that cross functions.
//!
//! They start as small as they could be and grow until every call, return and store in the program
//! agrees with them. They describe what the program computes, so they stay true as it is optimised.

use c0artifacts::quads::{Element, Operand};

use super::calls::CallGraph;
use super::{Loops, Place, Ranges};
use crate::ssa::{
    Body, Cfg, Exit, Growing, Interval, Kind, Module, Object, Storage, Summaries, Table, World,
};

const MAX_ROUNDS: usize = 10;

/// Finds `World::summaries` afresh.
pub fn summarise(module: &mut Module) {
    let calls = CallGraph::of(module);
    let Module { bodies, world } = module;
    let parameters = |body: &Body| {
        let range = if calls.address_taken[body.id] { Interval::FULL } else { Interval::EMPTY };
        vec![Growing::new(range); if body.is_deleted() { 0 } else { body.parameters().len() }]
    };
    world.summaries = Summaries {
        contents: world.objects.values().map(initial_contents).map(Growing::new).collect(),
        parameters: bodies.values().map(parameters).collect(),
        results: Table::filled(bodies.len(), Growing::new(Interval::EMPTY)),
    };
    let graphs: Vec<(&Body, Cfg, Loops)> = (calls.callees_first().rev())
        .map(|id| {
            let cfg = Cfg::new(&bodies[id]);
            let loops = Loops::new(&bodies[id], &cfg);
            (&bodies[id], cfg, loops)
        })
        .collect();
    for _ in 0..MAX_ROUNDS {
        let mut through_pointers = Interval::EMPTY;
        for (body, cfg, loops) in &graphs {
            settle(world.summaries.parameters[body.id].iter_mut());
            let ranges = Ranges::new(body, world, cfg, loops);
            observe(body, &ranges, world, &mut through_pointers);
        }
        let Summaries { contents, parameters, results } = &mut world.summaries;
        for id in world.objects.ids().filter(|&id| world.objects[id].escapes) {
            contents[id].see(through_pointers);
        }
        if !settle(
            contents
                .values_mut()
                .chain(results.values_mut())
                .chain(parameters.values_mut().flatten()),
        ) {
            return;
        }
    }
    world.summaries = Summaries::default();
}

fn settle<'a>(ranges: impl Iterator<Item = &'a mut Growing>) -> bool {
    ranges.fold(false, |grew, growing| growing.settle() | grew)
}

fn initial_contents(object: &Object) -> Interval {
    if object.storage == Storage::Frame || object.element() != Element::Int {
        return Interval::FULL;
    }
    let is_padded = (object.values.len() as u64 * 4) < object.shape.size();
    let numbers = object.values.iter().map(|value| match *value {
        Operand::Int(number) => Interval::exactly(number),
        _ => Interval::FULL,
    });
    numbers.chain(is_padded.then_some(Interval::exactly(0))).fold(Interval::EMPTY, Interval::join)
}

/// Notes what one function passes, returns and stores.
fn observe(body: &Body, ranges: &Ranges, world: &mut World, through_pointers: &mut Interval) {
    let summaries = &mut world.summaries;
    for &block in ranges.cfg.order().iter().filter(|&&block| ranges.is_reached(block)) {
        let range = |value| ranges.at(body, value, Place::In(block));
        for &inst in &body[block].insts {
            match body[inst].kind {
                Kind::Call(callee) => {
                    let parameters = summaries.parameters[callee].iter_mut();
                    parameters
                        .zip(&body[inst].args)
                        .for_each(|(growing, &arg)| growing.see(range(arg)));
                }
                Kind::Store(access) => {
                    let is_int = access.element == Element::Int;
                    let stored = if is_int { range(body[inst].args[1]) } else { Interval::FULL };
                    match access.object {
                        Some(object) => summaries.contents[object].see(stored),
                        None => *through_pointers = through_pointers.join(stored),
                    }
                }
                _ => {}
            }
        }
        if let Exit::Return(Some(value)) = body[block].exit {
            summaries.results[body.id].see(range(value));
        }
    }
}
