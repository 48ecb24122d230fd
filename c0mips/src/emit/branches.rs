//! Branches to distant labels, which become a short branch over a jump.

use crate::machine::{Code, Inst, Opcode};

/// In instructions. SPIM sends a branch that goes much further to the wrong address.
const REACH: usize = 8000;

/// The most words that an instruction takes on any simulator, once it has been made to reach.
fn most_words(inst: &Inst) -> usize {
    match inst.op {
        Opcode::Label => 0,
        Opcode::Li | Opcode::FunctionAddress | Opcode::TableAddress => 2,
        op => 1 + usize::from(op.has_target()),
    }
}

/// Whether every branch reaches in a function of so many instructions.
pub fn always_reach(count: usize) -> bool {
    2 * count < REACH
}

pub fn make_branches_reach(code: &mut Code) {
    if always_reach(code.insts.len()) {
        return;
    }
    let mut label_places = vec![0; code.label_count as usize];
    let mut place = 0;
    for inst in &code.insts {
        if inst.op == Opcode::Label {
            label_places[inst.index()] = place;
        }
        place += most_words(inst);
    }
    place = 0;
    let mut out = Vec::with_capacity(code.insts.len());
    for inst in std::mem::take(&mut code.insts) {
        let is_far = inst.op.has_target() && label_places[inst.index()].abs_diff(place) > REACH;
        match is_far.then(|| inst.op.inverted()).flatten() {
            Some(op) => {
                let near = code.new_label();
                let jump = Inst::bare(Opcode::Jump, inst.imm).at(inst.quad);
                out.extend([Inst { op, imm: near, ..inst }, jump, Inst::bare(Opcode::Label, near)]);
            }
            None => out.push(inst),
        }
        place += most_words(&inst);
    }
    code.insts = out;
}
