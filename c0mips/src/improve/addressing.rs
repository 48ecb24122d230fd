//! Moves an array's address out of a pointer and into the offsets of the accesses through it.
//!
//! With `p = array + x` used only as a base, `p = $gp + x` serves as well if each access adds the
//! difference. Then the array needs no register of its own. Far from `$gp`, the upper half of the
//! address takes its place, which is cheaper to make and is shared with nearby arrays.

use c0ir::quads::Type;

use crate::flow::Flow;
use crate::machine::{Format, Inst, Opcode, Reg, fits_signed, split};

/// The least and the greatest offset of the accesses through a pointer.
#[derive(Clone, Copy)]
struct Offsets {
    least: i32,
    greatest: i32,
}

pub fn fold_bases(flow: &mut Flow) {
    let definitions = flow.sole_definitions();
    let offsets = offsets(flow);
    let constant = |value: Reg| {
        let definition = value.is_virtual().then(|| definitions[value.index()]).flatten()?;
        (definition.is_constant() && matches!(definition.op, Opcode::Li | Opcode::Addiu))
            .then_some(definition)
    };
    let mut shifts = vec![0; definitions.len()];
    let Flow { code, blocks, .. } = flow;
    for block in blocks.iter_mut() {
        let mut out = Vec::with_capacity(block.insts.len());
        for &(mut inst) in &block.insts {
            if inst.op == Opcode::Addu
                && definitions[inst.dst.index()].is_some()
                && let Some(Offsets { least, greatest }) = offsets[inst.dst.index()]
                && let Some((array, index)) =
                    (constant(inst.a).zip(Some(inst.b))).or(constant(inst.b).zip(Some(inst.a)))
                && let (high, low) = split(array.imm)
                && fits_signed(least + low)
                && fits_signed(greatest + low)
            {
                let mut base = array.a;
                if high != 0 {
                    base = code.new_register(Type::Int);
                    out.push(Inst::offset(base, array.a, high).at(inst.quad));
                }
                (inst.a, inst.b) = (index, base);
                shifts[inst.dst.index()] = low;
            }
            out.push(inst);
        }
        block.insts = out;
    }
    for inst in blocks.iter_mut().flat_map(|block| &mut block.insts) {
        if is_access(inst) && inst.a.is_virtual() {
            inst.imm += shifts[inst.a.index()];
        }
    }
}

fn is_access(inst: &Inst) -> bool {
    matches!(inst.op.format(), Format::Load | Format::Store)
}

/// The offsets of each value that is used as a base and as nothing else.
fn offsets(flow: &Flow) -> Vec<Option<Offsets>> {
    let mut other_uses = flow.use_counts();
    let mut offsets = vec![None; other_uses.len()];
    for inst in flow.insts().filter(|inst| is_access(inst) && inst.a.is_virtual()) {
        other_uses[inst.a.index()] -= 1;
        let known =
            offsets[inst.a.index()].get_or_insert(Offsets { least: inst.imm, greatest: inst.imm });
        *known =
            Offsets { least: known.least.min(inst.imm), greatest: known.greatest.max(inst.imm) };
    }
    offsets
        .into_iter()
        .zip(other_uses)
        .map(|(offsets, others)| offsets.filter(|_| others == 0))
        .collect()
}
