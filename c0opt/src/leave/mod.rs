//! Translates the SSA form back into quadruples.

mod coalesce;
mod conditions;
mod function;
mod lifetimes;
mod updates;

use c0artifacts::quads::{FunctionId, Global, GlobalId, Operand, Program};

use crate::analysis::calls::CallGraph;
use crate::ssa::{Module, ObjectId, Storage, Table, World};

/// The numbers that functions and objects have among the quadruples.
struct Directory<'a> {
    world: &'a World,
    functions: Table<FunctionId, FunctionId>,
    /// A global is listed once something uses it.
    objects: Table<ObjectId, Option<GlobalId>>,
    globals: Vec<Global>,
}

pub fn leave(mut module: Module) -> Program {
    let reachable = CallGraph::of(&module).reachable;
    let kept: Vec<FunctionId> = reachable.ids().filter(|&id| reachable[id]).collect();
    let mut functions = Table::filled(module.bodies.len(), module.world.main);
    for (position, &id) in kept.iter().enumerate() {
        functions[id] = FunctionId::new(position);
    }
    let world = &module.world;
    let objects = Table::filled(world.objects.len(), None);
    let mut directory = Directory { world, functions, objects, globals: Vec::new() };
    let functions = kept
        .iter()
        .map(|&id| function::translate(module.bodies[id].take(), &mut directory))
        .collect();
    let main = directory.functions[world.main];
    Program { globals: directory.globals, functions, main, level: world.level }
}

impl Directory<'_> {
    /// The operand for an object, unless it lies in a frame.
    fn global(&mut self, id: ObjectId) -> Option<Operand> {
        let object = &self.world.objects[id];
        (object.storage != Storage::Frame).then(|| {
            Operand::Global(*self.objects[id].get_or_insert_with(|| {
                let name = object.name.unwrap_or_else(|| "array".into());
                self.globals.push(Global {
                    name,
                    shape: object.shape,
                    values: object.values.clone(),
                });
                GlobalId::new(self.globals.len() - 1)
            }))
        })
    }
}
