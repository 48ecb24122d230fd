//! The instructions for moves between registers that are meant to happen all at once.

use c0artifacts::graph::moves::{Step, sequence};
use c0artifacts::quads::Type;

use crate::frame::Frame;
use crate::machine::{Inst, Opcode, Reg, RegSet};

#[derive(Clone, Copy, Debug)]
pub struct Move {
    pub to: Reg,
    pub from: Reg,
    pub ty: Type,
}

/// No two moves may have the same destination. `spare` holds nothing that is needed afterwards.
pub fn shuffle(moves: &mut Vec<Move>, spare: RegSet, frame: &mut Frame, out: &mut Vec<Inst>) {
    let spare = spare - moves.iter().map(|each| each.to).collect();
    moves.retain(|each| each.to != each.from);
    let mut restore = None;
    for (step, &Move { to, from, ty }) in sequence(moves, |each| (each.to, each.from)) {
        let copy = |to, from| Inst::unary(Opcode::copy(ty), to, from);
        match step {
            Step::Move => out.push(copy(to, from)),
            Step::Save if let Some(aside) = (spare & RegSet::for_type(ty)).preferred() => {
                out.push(copy(aside, from));
                restore = Some(copy(to, aside));
            }
            Step::Save => {
                let depth = frame.add_slot(ty);
                out.push(Inst::store(Opcode::store(ty.element()), from, Reg::SLOTS, depth));
                restore = Some(Inst::immediate(Opcode::load(ty.element()), to, Reg::SLOTS, depth));
            }
            Step::Restore => out.extend(restore.take()),
        }
    }
    moves.clear();
}
