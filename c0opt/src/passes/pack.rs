//! Lays small arrays end to end in one object. They are then constant distances apart, so one
//! address or one pointer, with different offsets, reaches `a[i]` and `b[i]` alike.
//!
//! Accesses to them can no longer be told apart, so this comes after the passes on memory.

use c0artifacts::quads::{Element, Operand, Shape};
use c0core::{Name, rewrite};

use super::simplify::{self, MAX_OFFSET};
use crate::analysis::calls::CallGraph;
use crate::analysis::effects;
use crate::ssa::{Body, Kind, Module, Object, ObjectId, Storage, Table, World};

/// The longest array with initial values that is packed: the gaps between such must be written out.
const MAX_INITIALISED_BYTES: u64 = 1024;
/// How many of its members' names a pack bears.
const MAX_NAMES: usize = 3;

#[derive(Clone, Copy)]
struct Slot {
    pack: ObjectId,
    offset: i32,
}

pub fn run(module: &mut Module) {
    let mut is_indexed = Table::filled(module.world.objects.len(), false);
    for body in module.bodies.values() {
        let indexed = body.all_insts().filter(|&inst| body.fixed_address(inst).is_none());
        indexed
            .filter_map(|inst| body[inst].kind.access()?.object)
            .for_each(|id| is_indexed[id] = true);
    }
    let world = &mut module.world;
    let mut slots = Table::filled(world.objects.len(), None);
    for element in [Element::Char, Element::Int, Element::Float, Element::Double] {
        let fits = |&id: &ObjectId| is_indexed[id] && is_packable(&world.objects[id], element);
        let mut arrays: Vec<ObjectId> = is_indexed.ids().filter(fits).collect();
        arrays.sort_by_key(|&id| {
            (world.objects[id].values.is_empty(), world.objects[id].shape.size())
        });
        let mut rest = &arrays[..];
        while !rest.is_empty() {
            // Each member must start within reach of the first.
            let mut end = 0;
            let starts_near = |&&id: &&ObjectId| {
                let start = end;
                end += world.objects[id].shape.size();
                start <= MAX_OFFSET as u64
            };
            let members;
            (members, rest) = rest.split_at(rest.iter().take_while(starts_near).count());
            if members.len() > 1 {
                rewrite!("arrays");
                merge(world, members, &mut slots);
            }
        }
    }
    if slots.values().any(Option::is_some) {
        for body in module.bodies.values_mut().filter(|body| !body.is_deleted()) {
            if redirect(body, &slots) {
                simplify::run(body, world);
            }
        }
        effects::summarise(module, &CallGraph::of(module));
    }
}

fn is_packable(object: &Object, element: Element) -> bool {
    matches!(object.shape, Shape::Array(found, _) if found == element)
        && object.storage != Storage::Frame
        && object.shape.size()
            <= if object.values.is_empty() { MAX_OFFSET as u64 } else { MAX_INITIALISED_BYTES }
}

fn merge(world: &mut World, members: &[ObjectId], slots: &mut Table<ObjectId, Option<Slot>>) {
    let element = world.objects[members[0]].element();
    let names: Vec<&str> = members
        .iter()
        .filter_map(|&id| world.objects[id].name)
        .map(Name::as_str)
        .take(MAX_NAMES)
        .collect();
    let name = (!names.is_empty()).then(|| Name::new(&names.join("_")));
    let pack = world.objects.push(Object::new(name, Shape::Array(element, 0), Storage::Global));
    let mut length = 0;
    for &id in members {
        slots[id] = Some(Slot { pack, offset: (length * element.size()) as i32 });
        let Object { shape, values, escapes, .. } = world.objects[id].clone();
        let packed = &mut world.objects[pack];
        if !values.is_empty() {
            packed.values.resize(length as usize, Operand::zero(element.value_type()));
            packed.values.extend(values);
        }
        length += shape.size() as u32 / element.size();
        packed.shape = Shape::Array(element, length);
        packed.escapes |= escapes;
    }
}

fn redirect(body: &mut Body, slots: &Table<ObjectId, Option<Slot>>) -> bool {
    let mut changed = false;
    for value in body.insts.ids() {
        if let Kind::Address(id, offset) = body[value].kind
            && let Some(slot) = slots[id]
        {
            let address = body.constant(
                Kind::Address(slot.pack, slot.offset.wrapping_add(offset)),
                body[value].ty,
            );
            body.replace(value, address);
            changed = true;
        } else if let Some(Some(id)) =
            body[value].kind.access_mut().map(|access| &mut access.object)
        {
            *id = slots[*id].map_or(*id, |slot| slot.pack);
        }
    }
    changed
}
