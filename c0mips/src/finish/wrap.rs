//! Shrink-wrapping: `$sp` moves only on the paths where it has to.
//!
//! Nothing but a call writes below `$sp`, so stack slots can be used without pushing the frame.
//! It is pushed for the blocks that call or that take an array's address, and for those between
//! two such blocks; so it is never pushed or popped inside a loop.

use crate::flow::{Block, Flow};
use crate::frame::push_reaching;
use crate::machine::{Inst, Opcode, Reg};

pub fn place_frame(flow: &mut Flow) {
    let frame = &flow.code.frame;
    if frame.size() == 0 && !flow.insts().any(|inst| inst.a == Reg::SP) {
        return;
    }
    let is_framed = framed_blocks(flow);
    let adjust = |out: &mut Vec<Inst>, was_framed: bool, is_framed: bool| {
        let change = frame.size() * (i32::from(was_framed) - i32::from(is_framed));
        if change != 0 {
            push_reaching(out, Inst::offset(Reg::SP, Reg::SP, change));
        }
    };
    for block in 0..flow.blocks.len() {
        let (old, framed) = (&flow.blocks[block], is_framed[block]);
        let mut out = Vec::with_capacity(old.insts.len() + 2);
        if !flow.is_join(block) {
            adjust(&mut out, flow.predecessors(block).any(|before| is_framed[before]), framed);
        }
        for &(mut inst) in &old.insts {
            if inst.a == Reg::SLOTS {
                inst.imm = frame.slot_offset(inst.imm) - if framed { 0 } else { frame.size() };
                inst.a = Reg::SP;
            } else if matches!(inst.op, Opcode::Return | Opcode::TailCall) {
                adjust(&mut out, framed, false);
            }
            push_reaching(&mut out, inst);
        }
        if let Some(join) = flow.successors(block).find(|&next| flow.is_join(next)) {
            adjust(&mut out, framed, is_framed[join]);
        }
        flow.blocks[block].insts = out;
    }
}

fn framed_blocks(flow: &Flow) -> Vec<bool> {
    let needs_frame = |block: &Block| {
        let is_call = |inst: &Inst| matches!(inst.op, Opcode::Call | Opcode::CallIndirect);
        block.insts.iter().any(|inst| is_call(inst) || inst.a == Reg::SP || inst.b == Reg::SP)
    };
    let mut pending: Vec<u32> =
        (0..).zip(&flow.blocks).filter(|(_, block)| needs_frame(block)).map(|(at, _)| at).collect();
    let mut is_after = vec![false; flow.blocks.len()];
    flow.graph.search(pending.iter().copied(), |block, _| is_after[block as usize] = true, |_| {});
    let mut is_framed = vec![false; flow.blocks.len()];
    while let Some(block) = pending.pop() {
        if is_after[block as usize] && !std::mem::replace(&mut is_framed[block as usize], true) {
            pending.extend(flow.graph.predecessors(block));
        }
    }
    is_framed
}
