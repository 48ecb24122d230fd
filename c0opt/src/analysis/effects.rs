//! What memory an instruction or a call may read and write.

use std::ops::{BitOr, BitOrAssign};

use c0artifacts::quads::Element;

use super::Linear;
use super::calls::CallGraph;
use crate::ssa::{Access, Body, Exit, Id, Kind, Module, ObjectId, Table, World};

/// A set of objects, of fixed size. In a large program several objects share a bit, which only
/// makes a set seem larger than it is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Places(u128);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Effects {
    pub reads: Places,
    pub writes: Places,
    /// Whether it may read input, write output or stop the program.
    pub observable: bool,
}

impl Places {
    pub fn only(object: ObjectId) -> Places {
        Places(1 << (object.index() % u128::BITS as usize))
    }

    pub fn meets(self, other: Places) -> bool {
        self.0 & other.0 != 0
    }
}

impl BitOr for Places {
    type Output = Places;

    fn bitor(self, other: Places) -> Places {
        Places(self.0 | other.0)
    }
}

impl BitOrAssign for Effects {
    fn bitor_assign(&mut self, other: Effects) {
        self.reads = self.reads | other.reads;
        self.writes = self.writes | other.writes;
        self.observable |= other.observable;
    }
}

impl Effects {
    /// Whether the same arguments always give the same result, and nothing else happens.
    pub fn is_pure(self) -> bool {
        self == Effects::default()
    }

    pub fn touches(self, places: Places) -> bool {
        (self.reads | self.writes).meets(places)
    }
}

impl World {
    pub fn places(&self, access: Access) -> Places {
        access.object.map_or(self.escaped, Places::only)
    }

    pub fn effects_of(&self, kind: Kind) -> Effects {
        match kind {
            Kind::Load(access) => Effects { reads: self.places(access), ..Effects::default() },
            Kind::Store(access) => Effects { writes: self.places(access), ..Effects::default() },
            Kind::Call(callee) => self.effects[callee],
            Kind::CallIndirect(_) => self.indirect_effects,
            _ => Effects { observable: kind.is_io(), ..Effects::default() },
        }
    }

    /// Whether an address is a constant one inside an object, so that reading it cannot fault.
    pub fn is_always_valid(&self, address: &Linear, element: Element) -> bool {
        address.terms.is_empty()
            && address.base.is_some_and(|id| self.objects[id].holds(element, address.constant))
    }

    /// Whether two accesses may be to the same object.
    pub fn may_share_object(&self, a: Access, b: Access) -> bool {
        match (a.object, b.object) {
            (Some(a), Some(b)) => a == b,
            (Some(known), None) | (None, Some(known)) => self.objects[known].escapes,
            (None, None) => true,
        }
    }
}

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
