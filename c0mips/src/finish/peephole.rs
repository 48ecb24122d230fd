//! Tidies the blocks once copying has joined some of them.
//!
//! Where paths met, a value had to be moved or set to a constant on each of them. In a copy only
//! one path arrives, so what follows can often read the source directly, and the move is dead.

use c0artifacts::graph::{Groups, flow_back};
use c0core::rewrite;

use super::layout::Node;
use crate::machine::{Code, Inst, MACHINE_REGISTERS, Opcode, Reg, RegSet, fits_signed};

/// How far back from a move to look for the instruction that made its source.
const WINDOW: usize = 24;

pub fn tidy(nodes: &mut [Node], code: &Code) {
    nodes.iter_mut().for_each(|node| propagate(&mut node.insts, code));
    let live_out = live_out(nodes, code);
    nodes.iter_mut().zip(live_out).for_each(|(node, live)| sweep(&mut node.insts, live, code));
}

/// Reads the source of a move instead of its destination, and an immediate instead of a constant.
fn propagate(insts: &mut [Inst], code: &Code) {
    // The registers that still hold what a move or `li` put there, and those instructions.
    let mut known = RegSet::EMPTY;
    let mut setters = [Inst::bare(Opcode::Nop, 0); MACHINE_REGISTERS];
    for inst in insts {
        let setter = |register: Reg| known.contains(register).then(|| setters[register.number()]);
        for operand in [&mut inst.a, &mut inst.b] {
            if let Some(copy) =
                setter(*operand).filter(|setter| setter.imm == 0 && inst.op != Opcode::CallIndirect)
            {
                rewrite!("source of a move");
                *operand = copy.a;
            }
        }
        if inst.op == Opcode::Addu {
            let constant = |register| {
                setter(register)
                    .filter(|setter| setter.op == Opcode::Li && fits_signed(setter.imm))
                    .map(|setter| setter.imm)
            };
            *inst = match (inst.a, inst.b, constant(inst.a), constant(inst.b)) {
                (other, Reg::ZERO, ..) | (Reg::ZERO, other, ..) => {
                    rewrite!("sum with 0", Inst::unary(Opcode::Move, inst.dst, other))
                }
                (other, _, _, Some(value)) | (_, other, Some(value), _) => {
                    rewrite!("sum with a constant", Inst::offset(inst.dst, other, value))
                }
                _ => *inst,
            }
            .at(inst.quad);
        }
        let written = code.written_by(inst);
        known = (known - written)
            .filter(|register| !written.contains(setters[register.number()].a))
            .collect();
        let is_setter = inst.op == Opcode::Li || inst.op == Opcode::Move && inst.a != inst.dst;
        if is_setter && RegSet::INTEGER.contains(inst.dst) {
            known.insert(inst.dst);
            setters[inst.dst.number()] = *inst;
        }
    }
}

fn live_out(nodes: &[Node], code: &Code) -> Vec<RegSet> {
    let edges = nodes
        .iter()
        .zip(0..)
        .flat_map(|(node, from)| node.edges.iter().map(move |edge| (edge.to, from)));
    let predecessors = Groups::new(nodes.len(), edges);
    let through = |node: &Node, live| {
        node.insts.iter().rfold(live, |live, inst| live_before(inst, live, code))
    };
    let mut live_out = vec![RegSet::EMPTY; nodes.len()];
    let mut live_in: Vec<RegSet> = nodes.iter().map(|node| through(node, RegSet::EMPTY)).collect();
    let gains = |before: u32, after: u32| {
        let (at, live) = (before as usize, live_out[before as usize] | live_in[after as usize]);
        std::mem::replace(&mut live_out[at], live) != live
            && std::mem::replace(&mut live_in[at], through(&nodes[at], live)) != live_in[at]
    };
    let mut pending = (0..nodes.len() as u32).collect();
    flow_back(&mut pending, |at| predecessors[at as usize].iter().copied(), gains);
    live_out
}

fn is_dead(inst: &Inst, live: RegSet) -> bool {
    (RegSet::ALL - live).contains(inst.dst) || inst.op.is_copy() && inst.dst == inst.a
}

fn live_before(inst: &Inst, live: RegSet, code: &Code) -> RegSet {
    if is_dead(inst, live) { live } else { (live - code.written_by(inst)) | code.read_by(inst) }
}

/// Drops dead instructions, and does in place of a move the work that made its source.
fn sweep(insts: &mut Vec<Inst>, mut live: RegSet, code: &Code) {
    let mut kept = Vec::with_capacity(insts.len());
    while let Some(mut inst) = insts.pop() {
        if inst.op == Opcode::Move
            && !live.contains(inst.a)
            && let Some(position) = movable_definition(insts, inst.a, code)
        {
            rewrite!("work in place of a move");
            inst = Inst { dst: inst.dst, ..insts.remove(position) };
        }
        if !is_dead(&inst, live) {
            live = live_before(&inst, live, code);
            kept.push(inst);
        }
    }
    insts.extend(kept.into_iter().rev());
}

/// The instruction that makes `register`, if it could as well come after all of `insts`.
fn movable_definition(insts: &[Inst], register: Reg, code: &Code) -> Option<usize> {
    use Opcode::*;
    let mut changed = RegSet::EMPTY;
    for (position, inst) in insts.iter().enumerate().rev().take(WINDOW) {
        if inst.dst == register {
            let is_pure =
                matches!(inst.op, Addu | Subu | Addiu | Sll | Sra | Srl | Andi | Li | Move);
            let is_free =
                RegSet::INTEGER.contains(register) && (code.read_by(inst) & changed).is_empty();
            return (is_pure && is_free).then_some(position);
        }
        changed |= code.written_by(inst);
        if (changed | code.read_by(inst)).contains(register) {
            break;
        }
    }
    None
}
