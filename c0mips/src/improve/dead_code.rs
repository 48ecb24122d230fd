//! Removes instructions whose results nothing reads.

use crate::flow::Flow;

pub fn remove(flow: &mut Flow) {
    let mut uses = flow.use_counts();
    let Flow { code, blocks, .. } = flow;
    // Backwards, so that a chain of useless instructions goes in one sweep.
    for block in blocks.iter_mut().rev() {
        block.insts.reverse();
        block.insts.retain(|inst| {
            let is_dead = inst.dst.is_virtual() && uses[inst.dst.index()] == 0;
            if is_dead {
                code.for_each_use(inst, |value| uses[value.index()] -= 1);
            }
            !is_dead
        });
        block.insts.reverse();
    }
}
