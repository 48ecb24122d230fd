//! Drops, within each block, a store that is overwritten before anything can read it, and a store of
//! the value that has just been loaded from the same place.

use c0core::rewrite;

use crate::analysis::Linear;
use crate::ssa::{Access, Block, Body, Kind, Value, World};

/// How many earlier accesses are remembered.
const MAX_RECENT: usize = 48;

/// A load whose place has not been written since, or a store whose place has not been read.
struct Recent {
    inst: Value,
    access: Access,
    address: Linear,
    is_store: bool,
}

pub fn run(body: &mut Body, world: &World) -> bool {
    let mut changed = false;
    for block in body.blocks.ids() {
        let mut needless = needless_stores(body, world, block);
        needless.sort_unstable();
        body.retain_insts(block, |_, inst| needless.binary_search(&inst).is_err());
        changed |= !needless.is_empty();
    }
    changed
}

fn needless_stores(body: &Body, world: &World, block: Block) -> Vec<Value> {
    let (mut needless, mut recent) = (Vec::new(), Vec::<Recent>::new());
    for &inst in &body[block].insts {
        let kind = body[inst].kind;
        let Some(access) = kind.access() else {
            recent.retain(|earlier| !world.effects_of(kind).touches(world.places(earlier.access)));
            continue;
        };
        let (address, is_store) = (Linear::address(body, inst), matches!(kind, Kind::Store(_)));
        let is_same = |earlier: &&Recent| {
            is_store && earlier.address == address && earlier.access.element == access.element
        };
        if recent.iter().filter(is_same).any(|earlier| earlier.inst == body[inst].args[1]) {
            rewrite!("same value");
            needless.push(inst);
            continue;
        }
        if let Some(at) = recent.iter().position(|earlier| earlier.is_store && is_same(&earlier)) {
            needless.push(rewrite!("overwritten", recent.remove(at).inst));
        }
        // If a store puts a loaded word anywhere, the word's own place holds it still.
        let keeps = |earlier: &Recent| {
            body.stored(inst) == Some(earlier.inst) && earlier.access.element == access.element
        };
        recent.retain(|earlier| {
            earlier.is_store == is_store
                || keeps(earlier)
                || !world.may_share_object(access, earlier.access)
                || address.is_apart(access.element, &earlier.address, earlier.access.element)
        });
        if recent.len() == MAX_RECENT {
            recent.remove(0);
        }
        recent.push(Recent { inst, access, address, is_store });
    }
    needless
}
