//! Lets a recursive function keep parameters across its own calls without saving them.
//!
//! Suppose that the function never assigns a parameter, and that each of its calls of itself
//! passes it on in the same place, as it is or plus a constant. If the function promises to return
//! with that register as it found it, then after each call the parameter is still there, give or
//! take the constant. That costs an instruction at most, in place of a store and a load.

use c0core::rewrite;

use crate::flow::Flow;
use crate::machine::{Binding, Inst, Opcode, Reg, fits_signed};

pub fn hand_back_parameters(flow: &mut Flow) {
    let calls: Vec<usize> =
        flow.insts().filter(|inst| flow.code.is_recursive_call(inst)).map(Inst::index).collect();
    if calls.is_empty() {
        return;
    }
    let definitions = flow.sole_definitions();
    let mut recoveries = vec![Vec::new(); flow.code.transfers.len()];
    for parameter in flow.code.transfers[0].outputs.clone() {
        let step = |&call: &usize| {
            let inputs = &flow.code.transfers[call].inputs;
            let argument = inputs.iter().find(|input| input.register == parameter.register)?.value;
            step(parameter.value, argument, &definitions)
        };
        let steps: Option<Vec<i32>> = calls.iter().map(step).collect();
        let Some(steps) = steps.filter(|_| definitions[parameter.value.index()].is_some()) else {
            continue;
        };
        if !is_read_after_call(flow, parameter.value) {
            continue;
        }
        for (&call, step) in calls.iter().zip(steps) {
            let mut value = parameter.value;
            if step != 0 {
                rewrite!("stepped parameter");
                value = flow.code.new_register(flow.code.type_of(value));
                recoveries[call].push(Inst::offset(parameter.value, value, -step));
            }
            flow.code.transfers[call].outputs.push(Binding { value, ..parameter });
        }
        rewrite!("parameter");
        flow.code.steady.push(parameter.value);
        let returns: Vec<usize> =
            flow.insts().filter(|inst| inst.op == Opcode::Return).map(Inst::index).collect();
        returns.into_iter().for_each(|exit| flow.code.transfers[exit].inputs.push(parameter));
    }
    for block in &mut flow.blocks {
        let with_recoveries = block.insts.iter().flat_map(|inst| {
            let after = if inst.op == Opcode::Call { &recoveries[inst.index()][..] } else { &[] };
            std::iter::once(*inst).chain(after.iter().map(|recovery| recovery.at(inst.quad)))
        });
        block.insts = with_recoveries.collect();
    }
}

/// What must be added to `parameter` to give `argument`.
fn step(parameter: Reg, argument: Reg, definitions: &[Option<Inst>]) -> Option<i32> {
    if argument == parameter {
        return Some(0);
    }
    let sum = argument.is_virtual().then(|| definitions[argument.index()]).flatten()?;
    (sum.op == Opcode::Addiu && sum.a == parameter && fits_signed(-sum.imm)).then_some(sum.imm)
}

/// Whether anything is gained: some read of `value` can follow a call of the function itself.
fn is_read_after_call(flow: &Flow, value: Reg) -> bool {
    let reads = |insts: &[Inst]| {
        let mut found = false;
        insts.iter().for_each(|inst| flow.code.for_each_use(inst, |used| found |= used == value));
        found
    };
    let (mut found, mut later) = (false, Vec::new());
    for block in &flow.blocks {
        if let Some(call) = block.insts.iter().position(|inst| flow.code.is_recursive_call(inst)) {
            found |= reads(&block.insts[call + 1..]);
            later.extend_from_slice(&block.successors);
        }
    }
    flow.graph.search(
        later.into_iter(),
        |block, _| found |= reads(&flow.blocks[block as usize].insts),
        |_| {},
    );
    found
}
