//! Finds the branches whose labels are too far away. Each is written as a short branch over a jump.

use crate::machine::{Code, Inst, Opcode};

/// In instructions. SPIM sends a branch that goes much further to the wrong address.
const REACH: u32 = 8000;

/// The most words that an instruction takes on any simulator, once it has been made to reach.
fn most_words(inst: &Inst) -> u32 {
    match inst.op {
        Opcode::Label => 0,
        Opcode::Li | Opcode::FunctionAddress | Opcode::TableAddress => 2,
        op => 1 + u32::from(op.has_target()),
    }
}

/// Whether every branch reaches in a function of so many instructions.
pub fn always_reach(count: usize) -> bool {
    2 * count < REACH as usize
}

struct Branch {
    position: usize,
    label: usize,
    word: u32,
}

/// Their positions, in order.
pub fn far_branches(code: &Code) -> Vec<usize> {
    if always_reach(code.insts.len()) {
        return Vec::new();
    }
    let (mut label_words, mut branches) = (vec![0; code.label_count as usize], Vec::new());
    let mut word = 0;
    for (position, inst) in code.insts.iter().enumerate() {
        if inst.op == Opcode::Label {
            label_words[inst.index()] = word;
        } else if inst.op.has_target() && inst.op != Opcode::Jump {
            branches.push(Branch { position, label: inst.index(), word });
        }
        word += most_words(inst);
    }
    branches.retain(|branch| label_words[branch.label].abs_diff(branch.word) > REACH);
    branches.into_iter().map(|branch| branch.position).collect()
}
