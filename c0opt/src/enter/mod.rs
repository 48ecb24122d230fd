//! Translates quadruples into the SSA form.

mod captured;
mod function;

use c0artifacts::quads::{Function, FunctionId, Op, Operand, Program, Shape, Type};
use c0core::Weights;

use crate::analysis::calls::{CallGraph, Calls};
use crate::analysis::effects;
use crate::ssa::{Body, Module, Object, Signature, Storage, Table, World};

/// The most bytes of local arrays that move among the globals. Frames share the stack, but static
/// arrays all need room at once.
const MAX_STATIC_BYTES: u64 = 256 << 10;

/// Hands out room for static arrays.
struct StaticRoom(u64);

impl StaticRoom {
    fn take(&mut self, shape: Shape) -> bool {
        self.0.checked_sub(shape.size()).map(|left| self.0 = left).is_some()
    }
}

pub fn enter(mut program: Program, level: u8, weights: Weights) -> Module {
    let calls = call_graph(&program);
    let global_count = program.globals.len();
    let mut room = StaticRoom(MAX_STATIC_BYTES);
    if !captured::make_static(&mut program, &calls, &mut room) {
        program = c0artifacts::quads::flatten(program);
    }
    let objects = program.globals.iter().enumerate().map(|(index, global)| {
        let storage = if index < global_count { Storage::Global } else { Storage::Static };
        let shape = scalar_type(global.shape).map_or(global.shape, Shape::Scalar);
        Object { values: global.values.clone(), ..Object::new(Some(global.name), shape, storage) }
    });
    let mut world = World {
        main: program.main,
        objects: objects.collect(),
        escaped: Default::default(),
        effects: Table::default(),
        indirect_effects: Default::default(),
        signatures: program.functions.iter().map(signature).collect(),
        summaries: Default::default(),
        level,
    };
    let mut bodies = Table::default();
    for id in program.function_ids() {
        let Function { name, span, result, .. } = program[id];
        let mut body = Body::new(id, name, span, result, weights);
        if calls.reachable[id] {
            let room = (!calls.recursive[id]).then_some(&mut room);
            function::translate(&program, &mut body, &mut world, room);
        }
        program.functions[id.index()].quads = Vec::new();
        bodies.push(body);
    }
    let mut module = Module { bodies, world };
    effects::summarise(&mut module, &calls);
    module
}

/// The type of the value that a variable holds. A reference to an array or a function is its address.
fn scalar_type(shape: Shape) -> Option<Type> {
    match shape {
        Shape::Scalar(ty) => Some(ty),
        Shape::ArrayRef(_) | Shape::Closure(_) => Some(Type::Int),
        Shape::Array(..) => None,
    }
}

fn signature(function: &Function) -> Signature {
    let parameters = function.parameters().iter().filter_map(|local| scalar_type(local.shape));
    Signature { parameters: parameters.collect(), result: function.result }
}

fn call_graph(program: &Program) -> CallGraph {
    let calls_of = |function: &Function| {
        let mut calls = Calls::default();
        for quad in &function.quads {
            match (quad.op, quad.a) {
                (Op::Call, Operand::Function(callee)) => calls.direct.push(callee),
                (Op::Call, _) => calls.indirect = true,
                (_, Operand::Function(passed)) => calls.addresses.push(passed),
                _ => {}
            }
        }
        calls
    };
    let calls: Table<FunctionId, Calls> = program.functions.iter().map(calls_of).collect();
    CallGraph::new(&calls, program.main)
}
