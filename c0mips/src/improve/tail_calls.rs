//! Turns a call that is followed by a return into a jump, so that the callee returns instead.

use c0core::rewrite;

use crate::flow::Flow;
use crate::machine::{Binding, Inst, Opcode, Reg, Transfer};

pub fn make_jumps(flow: &mut Flow) {
    // The frame is gone before the callee starts, so it must hold nothing that the callee uses.
    if flow.code.frame.has_arrays() {
        return;
    }
    for block in &mut flow.blocks {
        let [.., call @ Inst { op: Opcode::Call, .. }, exit @ Inst { op: Opcode::Return, .. }] =
            block.insts[..]
        else {
            continue;
        };
        let passes_on_stack = block.insts.iter().any(|inst| inst.a == Reg::SP);
        let transfers = &mut flow.code.transfers;
        if !passes_on_stack
            && let Some(jump) = merge(&transfers[call.index()], &transfers[exit.index()], exit.a)
        {
            rewrite!("jump");
            transfers[call.index()] = jump;
            block.insts.truncate(block.insts.len() - 2);
            block.insts.push(Inst { op: Opcode::TailCall, ..call });
        }
    }
}

/// Whatever the return would pass, the callee must either produce or leave alone.
fn merge(call: &Transfer, exit: &Transfer, return_address: Reg) -> Option<Transfer> {
    let mut jump = call.clone();
    for input in exit.inputs.iter().filter(|input| !call.outputs.contains(input)) {
        let is_result = call.outputs.iter().any(|output| output.value == input.value);
        if is_result || call.disturbed().contains(input.register) {
            return None;
        }
        jump.inputs.push(*input);
    }
    jump.inputs.push(Binding::new(Reg::RA, return_address));
    jump.clobbers = call.destroyed();
    jump.outputs.clear();
    Some(jump)
}
