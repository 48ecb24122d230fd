//! Constants and addresses that need a register: each is made once, outside the loops that use it.
//!
//! Hoisting is safe to overdo. If registers run short, a constant is the cheapest thing to evict,
//! and is then made again where that costs least.

use c0core::rewrite;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::flow::Flow;
use crate::machine::{Inst, Opcode, Reg};

/// A constant is hoisted or shared across no more blocks than this, which keeps lives short.
const MAX_DISTANCE: usize = 400;
/// How many of the latest places where a constant was made are tried for sharing.
const PLACES_TRIED: usize = 4;

/// Makes a constant where it is wanted, if it would only be copied there, and replaces those that
/// a fixed register holds already.
pub fn use_directly(flow: &mut Flow) {
    let definitions = flow.sole_definitions();
    let simple = |value: Reg| {
        let definition = value.is_virtual().then(|| definitions[value.index()]).flatten()?;
        let is_sum = matches!(definition.op, Opcode::Li | Opcode::Addiu);
        (is_sum && definition.is_constant() && definition.constant_cycles() == 1)
            .then_some(definition)
    };
    for input in flow.code.transfers.iter_mut().flat_map(|transfer| &mut transfer.inputs) {
        if let Some(constant) = simple(input.value) {
            rewrite!("constant argument");
            (input.value, input.offset) = (constant.a, constant.imm);
        }
    }
    for inst in flow.blocks.iter_mut().flat_map(|block| &mut block.insts) {
        if inst.op == Opcode::Move
            && let Some(constant) = simple(inst.a)
        {
            rewrite!("constant in place of a copy");
            *inst = Inst { dst: inst.dst, quad: inst.quad, ..constant };
        }
        for operand in [&mut inst.a, &mut inst.b] {
            if let Some(constant) = simple(*operand).filter(|constant| constant.imm == 0) {
                rewrite!("fixed register");
                *operand = constant.a;
            }
        }
    }
}

pub fn hoist_and_share(flow: &mut Flow) {
    let definitions = flow.sole_definitions();
    let mut names: Vec<Reg> = (0..definitions.len()).map(Reg::virtual_at).collect();
    let mut made: FxHashMap<_, SmallVec<[(usize, Reg); 2]>> = FxHashMap::default();
    for block in 0..flow.blocks.len() {
        let place = coldest_place(flow, block);
        let mut insts = std::mem::take(&mut flow.blocks[block].insts);
        insts.retain(|inst| {
            if !inst.is_constant() || definitions[inst.dst.index()].is_none() {
                return true;
            }
            let places = made.entry((inst.op, inst.a, inst.imm)).or_default();
            let serves = |&&(other, _): &&(usize, Reg)| {
                flow.dominators.dominates(other as u32, place as u32)
                    && place - other <= MAX_DISTANCE
            };
            if let Some(&(_, value)) = places.iter().rev().take(PLACES_TRIED).find(serves) {
                rewrite!("shared");
                names[inst.dst.index()] = value;
                return false;
            }
            places.push((place, inst.dst));
            if place != block {
                rewrite!("hoisted");
                flow.blocks[place].append(*inst);
            }
            place == block
        });
        flow.blocks[block].insts = insts;
    }
    for inst in flow.blocks.iter_mut().flat_map(|block| &mut block.insts) {
        flow.code.change_uses(inst, |value| *value = names[value.index()]);
    }
}

/// The least frequent of a block and the blocks just before the loops around it.
fn coldest_place(flow: &Flow, block: usize) -> usize {
    let near = flow
        .loops_around(block)
        .take_while(|&id| flow.loop_ends[id as usize] as usize - flow.header(id) <= MAX_DISTANCE);
    let before_loops = near.filter_map(|id| flow.dominators.immediate(flow.header(id) as u32));
    let places = std::iter::once(block).chain(before_loops.map(|place| place as usize));
    places.min_by_key(|&place| flow.blocks[place].frequency.to_bits()).unwrap_or(block)
}
