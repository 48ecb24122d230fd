//! Looks at every access to each global and array in the whole program.
//!
//! Stores of constants become initial values where nothing can tell, an object that is never stored
//! to becomes a constant, and one that is never read loses its stores. An object that one function
//! uses alone, and only at constant places, becomes that function's variables.

use std::collections::BTreeMap;

use c0artifacts::quads::{FunctionId, Operand, Type};
use c0core::rewrite;
use rustc_hash::FxHashMap;

use super::promote::use_variable;
use super::simplify;
use crate::analysis::calls::CallGraph;
use crate::analysis::effects;
use crate::fold::Cursor;
use crate::ssa::{
    Access, Block, Body, Effects, Exit, Kind, Module, Object, ObjectId, Places, Storage, Table,
    Value, World, variables,
};

/// The most elements of one array that become variables.
const MAX_VARIABLES: usize = 32;
/// The last element that gets an initial value: all before it must be written out too.
const MAX_INITIALISED: usize = 4096;
/// The most loads and stores that are added to pass variables in and out of one function.
const MAX_TRANSFERS: usize = 256;

#[derive(Clone, Default)]
struct Usage {
    is_read: bool,
    is_written: bool,
    /// The functions that use it: none, one, or the first two.
    users: Vec<FunctionId>,
    /// Whether some access is at an index that is not constant.
    is_indexed: bool,
    /// Whether some element may be given two different values.
    varies: bool,
    /// The constants that are stored to it, by index.
    stored: BTreeMap<usize, Operand>,
}

pub fn run(module: &mut Module) {
    let calls = CallGraph::of(module);
    effects::summarise(module, &calls);
    let main = module.world.main;
    let mut changed = Table::filled(module.bodies.len(), false);
    if !calls.recursive[main] {
        changed[main] = initialise_from_main(&mut module.bodies[main], &mut module.world);
    }
    let usages = usages(module);
    let mut is_unneeded = Table::filled(usages.len(), false);
    for id in usages.ids() {
        is_unneeded[id] = settle(&mut module.world.objects[id], &usages[id]);
    }
    for id in module.functions() {
        let (body, world) = (&mut module.bodies[id], &module.world);
        changed[id] |= drop_accesses(body, world, &is_unneeded);
        changed[id] |= localise(body, world, &usages, calls.recursive[id]);
        if changed[id] {
            simplify::run(body, world);
        }
    }
    effects::summarise(module, &calls);
}

/// The object and the element that an access reaches, if both are constant.
fn fixed_element(body: &Body, world: &World, inst: Value) -> Option<(ObjectId, usize)> {
    let (id, offset) = body.fixed_address(inst)?;
    Some((id, world.objects[id].index_of(body[inst].kind.access()?.element, offset)?))
}

fn set_initial(object: &mut Object, index: usize, value: Operand) {
    let zero = Operand::zero(object.element().value_type());
    if object.initial(index) != value {
        object.values.resize(object.values.len().max(index + 1), zero);
        object.values[index] = value;
    }
}

/// Main's first stores of constants might as well have happened before it started.
fn initialise_from_main(main: &mut Body, world: &mut World) -> bool {
    let mut earlier = Effects::default();
    let before = main[Block::ENTRY].insts.len();
    main.retain_insts(Block::ENTRY, |body, inst| {
        if let (Kind::Store(_), Some((id, index @ ..MAX_INITIALISED))) =
            (body[inst].kind, fixed_element(body, world, inst))
            && let Some(value) = body.as_number(body[inst].args[1])
            && world.objects[id].storage != Storage::Frame
            && !earlier.touches(Places::only(id))
        {
            rewrite!("initial value");
            set_initial(&mut world.objects[id], index, value);
            world.objects[id].storage = Storage::Global;
            return false;
        }
        earlier |= world.effects_of(body[inst].kind);
        true
    });
    main[Block::ENTRY].insts.len() < before
}

fn usages(module: &Module) -> Table<ObjectId, Usage> {
    let world = &module.world;
    let mut usages = Table::filled(world.objects.len(), Usage::default());
    let mut through_pointers = Usage::default();
    for body in module.bodies.values() {
        for inst in body.all_insts() {
            let Some(access) = body[inst].kind.access() else { continue };
            let usage = access.object.map_or(&mut through_pointers, |id| &mut usages[id]);
            let index = fixed_element(body, world, inst).map(|(_, index)| index);
            usage.is_indexed |= index.is_none();
            if usage.users.len() < 2 && !usage.users.contains(&body.id) {
                usage.users.push(body.id);
            }
            let Some(value) = body.stored(inst) else {
                usage.is_read = true;
                continue;
            };
            usage.is_written = true;
            usage.varies |= match (index, body.as_number(value)) {
                (Some(index @ ..MAX_INITIALISED), Some(value)) => {
                    *usage.stored.entry(index).or_insert(value) != value
                }
                _ => true,
            };
        }
    }
    for id in usages.ids().filter(|&id| world.objects[id].escapes) {
        usages[id].is_read |= through_pointers.is_read;
        usages[id].is_written |= through_pointers.is_written;
        usages[id].is_indexed |= through_pointers.is_indexed;
        usages[id].varies |= through_pointers.varies;
    }
    usages
}

/// Makes the object a constant if it can be. Tells whether its stores are not needed.
fn settle(object: &mut Object, usage: &Usage) -> bool {
    let keeps_initial =
        || usage.stored.iter().all(|(&index, &value)| object.initial(index) == value);
    // Before its store a local's element holds anything at all, which may as well be the same.
    let is_table = match object.storage {
        Storage::Global => keeps_initial(),
        Storage::Static => true,
        Storage::Frame => object.shape.size() <= MAX_INITIALISED as u64,
    };
    if !usage.varies && is_table {
        usage.stored.iter().for_each(|(&index, &value)| set_initial(object, index, value));
        (object.storage, object.is_constant) = (Storage::Global, true);
    }
    match (usage.is_written, object.is_constant, usage.is_read) {
        (true, true, _) => rewrite!("table", true),
        (true, _, false) => rewrite!("never read", true),
        _ => false,
    }
}

/// Drops needless stores. Tells whether it did, or whether a load may now be folded.
fn drop_accesses(body: &mut Body, world: &World, is_unneeded: &Table<ObjectId, bool>) -> bool {
    let mut changed = false;
    for block in body.blocks.ids() {
        body.retain_insts(block, |body, inst| {
            let is_dropped = matches!(body[inst].kind, Kind::Store(Access { object: Some(id), .. }) if is_unneeded[id]);
            changed |= is_dropped || body.fixed_address(inst).is_some_and(|(id, _)| world.objects[id].is_constant);
            !is_dropped
        });
    }
    changed
}

fn localise(
    body: &mut Body,
    world: &World,
    usages: &Table<ObjectId, Usage>,
    is_recursive: bool,
) -> bool {
    let runs_once = body.id == world.main && !is_recursive;
    let returns: Vec<Block> =
        body.blocks.ids().filter(|&block| matches!(body[block].exit, Exit::Return(_))).collect();
    let mut cells: FxHashMap<(ObjectId, usize), Option<Value>> = FxHashMap::default();
    let (mut transfers, mut prologue) = (0, Vec::new());
    for inst in body.all_insts().collect::<Vec<_>>() {
        let Some((id, index)) = fixed_element(body, world, inst) else { continue };
        let (object, usage) = (&world.objects[id], &usages[id]);
        let is_small =
            object.shape.size() <= MAX_VARIABLES as u64 * u64::from(object.element().size());
        let is_private = !is_recursive || (object.storage == Storage::Frame && !object.escapes);
        if usage.is_indexed
            || usage.users != [body.id]
            || object.is_constant
            || !is_small
            || !is_private
        {
            continue;
        }
        let variable = *cells.entry((id, index)).or_insert_with(|| {
            let is_kept = !runs_once && object.storage != Storage::Frame;
            transfers += if is_kept { 1 + returns.len() } else { 0 };
            // A global that the function may not even touch is better left to be loaded at need.
            if is_kept && (transfers > MAX_TRANSFERS || object.storage == Storage::Global) {
                return None;
            }
            let variable = body.add_variable(object.element().value_type());
            body[variable].name = object.name;
            let initial = match is_kept {
                true => rewrite!(
                    "variable kept between calls",
                    pass_in_and_out(body, inst, variable, &returns, &mut prologue)
                ),
                false => rewrite!("variable", body.number(object.initial(index))?),
            };
            prologue.push(body.create_assignment(Block::ENTRY, variable, initial));
            Some(variable)
        });
        if let Some(variable) = variable {
            use_variable(body, inst, variable);
        }
    }
    let changed = !prologue.is_empty();
    if changed {
        body[Block::ENTRY].insts.splice(0..0, prologue);
        variables::rename(body);
    }
    changed
}

/// Stores a variable where `like` accesses memory, at every return, and gives a load from there for
/// the entry. If that load proves dead, the next run of the pass drops the stores.
fn pass_in_and_out(
    body: &mut Body,
    like: Value,
    variable: Value,
    returns: &[Block],
    prologue: &mut Vec<Value>,
) -> Value {
    let (address, access) =
        (body[like].args[0], body[like].kind.access().expect("it is an access"));
    for &block in returns {
        Cursor::at(body, block).append(Kind::Store(access), Type::Int, &[address, variable]);
    }
    let load = body.create(Block::ENTRY, Kind::Load(access), body[variable].ty, &[address]);
    prologue.push(load);
    load
}
