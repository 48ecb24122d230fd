//! Makes globals of the variables that nested functions use, wherever that is sound.
//!
//! A function that is never active twice has only one set of variables at a time, so they may as
//! well have fixed places. If that covers every captured variable, no function needs an
//! environment, and a function passed as an argument is only an address.

use std::collections::{BTreeMap, BTreeSet};

use c0artifacts::quads::{
    FunctionId, Global, GlobalId, LocalId, Op, Operand, Program, Quad, Shape,
};

use super::StaticRoom;
use crate::analysis::calls::CallGraph;

type Captured = (FunctionId, LocalId);

/// Tells whether no captured variable is left. Only then may a global hold a reference to an array
/// or a function, which no valid program's does.
pub fn make_static(program: &mut Program, calls: &CallGraph, room: &mut StaticRoom) -> bool {
    let captured = captured_variables(program);
    let shape = |&(owner, local): &Captured| program[owner].locals[local.index()].shape;
    let mut chosen: Vec<Captured> = (captured.iter().copied())
        .filter(|variable| {
            let is_array = matches!(shape(variable), Shape::Array(..));
            !calls.recursive[variable.0] && (!is_array || room.take(shape(variable)))
        })
        .collect();
    let is_all = chosen.len() == captured.len();
    if !is_all {
        chosen.retain(|variable| matches!(shape(variable), Shape::Scalar(_) | Shape::Array(..)));
    }
    if !chosen.is_empty() {
        move_to_globals(program, &chosen);
    }
    is_all
}

fn captured_variables(program: &Program) -> BTreeSet<Captured> {
    let nested = program.functions.iter().filter(|function| function.parent.is_some());
    let operands = nested.flat_map(|function| &function.quads).flat_map(Quad::operands);
    operands
        .filter_map(|operand| match operand {
            Operand::Outer(owner, local) => Some((owner, local)),
            _ => None,
        })
        .collect()
}

fn move_to_globals(program: &mut Program, variables: &[Captured]) {
    let mut globals = BTreeMap::new();
    for &(owner, local) in variables {
        let variable = program[owner].locals[local.index()];
        globals.insert((owner, local), Operand::Global(GlobalId::new(program.globals.len())));
        let name = variable.name.unwrap_or_else(|| "captured".into());
        program.globals.push(Global { name, shape: variable.shape, values: Vec::new() });
    }
    for id in program.function_ids() {
        let function = &mut program.functions[id.index()];
        for operand in function.quads.iter_mut().flat_map(Quad::operands_mut) {
            let variable = match *operand {
                Operand::Local(local) => (id, local),
                Operand::Outer(owner, local) => (owner, local),
                _ => continue,
            };
            *operand = globals.get(&variable).copied().unwrap_or(*operand);
        }
        let parameters = globals.range((id, LocalId(0))..(id, LocalId(function.parameter_count)));
        let copies = parameters.map(|(&(_, local), &global)| {
            Quad::new(Op::Copy, Operand::Local(local), Operand::None, global, function.span)
        });
        function.quads.splice(0..0, copies);
    }
}
