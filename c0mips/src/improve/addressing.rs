//! Moves an array's address out of a pointer and into the offsets of the accesses through it.
//!
//! If `p = array + x` is used only as a base, or to make other such pointers, then `p = $gp + x`
//! serves as well provided that each access adds the difference. The array then needs no register
//! of its own. Far from `$gp`, the upper half of the address takes its place, which is cheaper to
//! make and is shared with nearby arrays.

use c0artifacts::quads::Type;
use c0core::rewrite;

use crate::flow::Flow;
use crate::machine::{Format, Inst, Opcode, Reg, fits_signed, split};

/// A sum that starts from an array's address, and every pointer that is made from it.
#[derive(Clone, Copy)]
struct Family {
    array: Inst,
    /// The uses of its members that could not make up for a change, or have not been seen yet.
    other_uses: u32,
}

struct Families {
    all: Vec<Family>,
    /// For each value, its position in `all`.
    of: Vec<Option<usize>>,
}

pub fn fold_bases(flow: &mut Flow) {
    let families = Families::find(flow);
    let Flow { code, blocks, .. } = flow;
    let mut is_started = vec![false; families.all.len()];
    let foldable = |value: Reg| {
        families.position(value).filter(|&family| families.all[family].other_uses == 0)
    };
    for block in blocks {
        let mut out = Vec::with_capacity(block.insts.len());
        for &(mut inst) in &block.insts {
            if let Some(family) = foldable(inst.a).filter(|_| is_access(&inst)) {
                inst.imm += split(families.all[family].array.imm).1;
            } else if let Some(family) = foldable(inst.dst)
                && !std::mem::replace(&mut is_started[family], true)
            {
                rewrite!("base in the offsets");
                let array = families.all[family].array;
                let (high, mut base) = (split(array.imm).0, array.a);
                if high != 0 {
                    rewrite!("far base");
                    base = code.new_register(Type::Int);
                    out.push(Inst::offset(base, array.a, high).at(inst.quad));
                }
                *if inst.a == array.dst { &mut inst.a } else { &mut inst.b } = base;
            }
            out.push(inst);
        }
        block.insts = out;
    }
}

impl Families {
    fn find(flow: &Flow) -> Families {
        let (definitions, uses) = (flow.sole_definitions(), flow.use_counts());
        let definition =
            |value: Reg| value.is_virtual().then(|| definitions[value.index()]).flatten();
        let address = |value: Reg| {
            definition(value)
                .filter(|inst| inst.is_constant() && matches!(inst.op, Opcode::Li | Opcode::Addiu))
        };
        let mut families = Families { all: Vec::new(), of: vec![None; definitions.len()] };
        for inst in flow.insts() {
            let parent = families
                .position(inst.a)
                .or(families.position(inst.b).filter(|_| inst.op == Opcode::Addu));
            if is_access(inst) {
                if let Some(family) = parent.map(|parent| &mut families.all[parent]) {
                    family.other_uses -=
                        u32::from(fits_signed(inst.imm + split(family.array.imm).1));
                }
            } else if matches!(inst.op, Opcode::Addu | Opcode::Subu | Opcode::Addiu)
                && definition(inst.dst).is_some()
            {
                let count = uses[inst.dst.index()];
                if let Some(parent) = parent {
                    families.all[parent].other_uses += count;
                    families.all[parent].other_uses -= 1;
                    families.of[inst.dst.index()] = Some(parent);
                } else if let Some(array) =
                    address(inst.a).or(address(inst.b).filter(|_| inst.op == Opcode::Addu))
                {
                    families.of[inst.dst.index()] = Some(families.all.len());
                    families.all.push(Family { array, other_uses: count });
                }
            }
        }
        families
    }

    fn position(&self, value: Reg) -> Option<usize> {
        value.is_virtual().then(|| self.of[value.index()]).flatten()
    }
}

fn is_access(inst: &Inst) -> bool {
    matches!(inst.op.format(), Format::Load | Format::Store)
}
