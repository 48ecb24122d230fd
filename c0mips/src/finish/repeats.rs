//! Removes an instruction that sets `$v0` or `$a0` to the constant that it holds already, as runs
//! of system calls would.

use c0core::rewrite;

use crate::flow::Flow;
use crate::machine::{Opcode, Reg};

const WATCHED: [Reg; 2] = [Reg::V0, Reg::A0];

/// For each watched register, the fixed register and the offset whose sum it holds.
type Known = [Option<(Reg, i32)>; WATCHED.len()];

pub fn remove(flow: &mut Flow) {
    let mut at_ends: Vec<Known> = Vec::with_capacity(flow.blocks.len());
    for block in 0..flow.blocks.len() {
        let arriving =
            flow.predecessors(block).map(|before| at_ends.get(before).copied().unwrap_or_default());
        let common = |one: Known, other: Known| {
            std::array::from_fn(|at| one[at].filter(|_| one[at] == other[at]))
        };
        let mut known = arriving.reduce(common).unwrap_or_default();
        flow.blocks[block].insts.retain(|inst| {
            let written = flow.code.written_by(inst);
            let is_constant =
                inst.op == Opcode::Li || inst.op == Opcode::Addiu && inst.a == Reg::GP;
            let value = is_constant.then_some((inst.a, inst.imm));
            let mut is_repeat = false;
            for (known, _) in
                known.iter_mut().zip(WATCHED).filter(|&(_, register)| written.contains(register))
            {
                is_repeat = value.is_some() && *known == value;
                *known = value;
            }
            if is_repeat {
                rewrite!("constant");
            }
            !is_repeat
        });
        at_ends.push(known);
    }
}
