//! Makes the two sides of a copy stop overlapping, so that they can share a register.

use c0core::rewrite;

use crate::flow::Flow;
use crate::machine::Reg;

/// Replaces a variable that is only ever a copy of an unchanging global by that global.
pub fn of_steady_values(flow: &mut Flow) {
    if flow.code.steady.is_empty() {
        return;
    }
    let definitions = flow.sole_definitions();
    let steady = flow.code.steady.clone();
    for inst in flow.blocks.iter_mut().flat_map(|block| &mut block.insts) {
        flow.code.change_uses(inst, |value| {
            if let Some(copy) = definitions[value.index()]
                .filter(|copy| copy.op.is_copy() && steady.contains(&copy.a))
            {
                rewrite!("steady value");
                *value = copy.a;
            }
        });
    }
}

/// While both sides of a copy are unchanged, either can be read for the other. If the copy is used
/// only in this block its source is read, and it may become useless. Otherwise the copy is read,
/// and the source may die.
pub fn within_blocks(flow: &mut Flow) {
    let is_local = local_values(flow);
    // For each value, when it was last written, and what may stand in for it since when.
    let mut written = vec![0; is_local.len()];
    let mut stand_ins = vec![(Reg::ZERO, 0); is_local.len()];
    let mut now = 0;
    for block in &mut flow.blocks {
        let start = now;
        for inst in &mut block.insts {
            now += 1;
            let dst = inst.dst;
            flow.code.change_uses(inst, |value| {
                let (other, since) = stand_ins[value.index()];
                if since > start && written[value.index()].max(written[other.index()]) <= since {
                    rewrite!("other side");
                    *value = other;
                }
            });
            inst.dst = dst;
            flow.code.for_each_def(inst, |value| written[value.index()] = now);
            if inst.op.is_copy() && inst.a.is_virtual() {
                let (unwanted, wanted) =
                    if is_local[dst.index()] { (dst, inst.a) } else { (inst.a, dst) };
                stand_ins[unwanted.index()] = (wanted, now);
            }
        }
    }
}

/// Whether each value is written once, and mentioned in one block only.
fn local_values(flow: &Flow) -> Vec<bool> {
    let mut is_local: Vec<bool> = flow.sole_definitions().iter().map(Option::is_some).collect();
    let mut written_in = vec![usize::MAX; is_local.len()];
    for (index, block) in flow.blocks.iter().enumerate() {
        for inst in &block.insts {
            flow.code.for_each_use(inst, |value| {
                is_local[value.index()] &= written_in[value.index()] == index
            });
            flow.code.for_each_def(inst, |value| written_in[value.index()] = index);
        }
    }
    is_local
}
