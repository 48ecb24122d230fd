//! Turns moves that are meant to happen all at once into a sequence.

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
    let mut reload = None;
    while !moves.is_empty() || reload.is_some() {
        let sources: RegSet = moves.iter().map(|each| each.from).collect();
        if let Some(position) = moves.iter().position(|each| !sources.contains(each.to)) {
            let Move { to, from, ty } = moves.swap_remove(position);
            out.push(Inst::unary(Opcode::copy(ty), to, from));
        } else if let Some(reload) = reload.take() {
            out.push(reload);
        } else {
            // Only cycles are left. Setting one value aside turns its cycle into a chain.
            let Move { to, from, ty } = moves[0];
            if let Some(aside) = ((spare - sources) & RegSet::for_type(ty)).preferred() {
                out.push(Inst::unary(Opcode::copy(ty), aside, from));
                moves[0].from = aside;
            } else {
                let depth = frame.add_slot(ty);
                out.push(Inst::store(Opcode::store(ty.element()), from, Reg::SLOTS, depth));
                reload = Some(Inst::immediate(Opcode::load(ty.element()), to, Reg::SLOTS, depth));
                moves.swap_remove(0);
            }
        }
    }
}
