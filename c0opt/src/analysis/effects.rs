//! Finds what memory each function may read and write.

use std::ops::BitOr;

use super::calls::CallGraph;
use crate::ssa::{Body, Effects, Exit, Module, Places, Table, World};

/// Brings `World::escaped` and `World::effects` up to date.
pub fn summarise(module: &mut Module, calls: &CallGraph) {
    let Module { bodies, world } = module;
    let escaping = world.objects.ids().filter(|&id| world.objects[id].escapes);
    world.escaped = escaping.map(Places::only).fold(Places::default(), Places::bitor);
    world.effects = Table::filled(bodies.len(), Effects::default());
    world.indirect_effects = Effects::default();
    // A function whose address is taken comes no later than any that calls through an address.
    for group in &calls.groups {
        let mut effects = Effects::default();
        group.iter().for_each(|&function| effects |= own_effects(&bodies[function], world));
        group.iter().for_each(|&function| world.effects[function] = effects);
        if group.iter().any(|&function| calls.address_taken[function]) {
            world.indirect_effects |= effects;
        }
    }
}

fn own_effects(body: &Body, world: &World) -> Effects {
    let observable = body.blocks.values().any(|block| matches!(block.exit, Exit::Stop(_)));
    let mut effects = Effects { observable, ..Effects::default() };
    body.all_insts().for_each(|inst| effects |= world.effects_of(body[inst].kind));
    effects
}
