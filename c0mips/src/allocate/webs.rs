//! Gives each web its own virtual register. A web is a set of definitions and the uses that they
//! reach; two webs of one variable share nothing, and so need not share a machine register.

use c0artifacts::graph::Partition;

use super::liveness::{Liveness, group_by_value};
use crate::flow::Flow;
use crate::machine::Reg;

/// Renames the values in both `flow` and `liveness`.
pub fn separate(flow: &mut Flow, liveness: &mut Liveness) {
    let mut webs = connect(flow, liveness);
    let mentions = liveness.mentions.iter_mut().map(|mention| &mut mention.value);
    let mut names = Vec::new();
    flow.code.steady.clear();
    let old_types = std::mem::take(&mut flow.code.types);
    for (member, value) in mentions.chain(&mut liveness.live_in.items).enumerate() {
        *value = match webs.find(member) {
            first if first < member => names[first],
            _ => flow.code.new_register(old_types[value.index()]),
        };
        names.push(*value);
    }
    liveness.mentions_of = group_by_value(&liveness.mentions, flow.code.types.len());

    let mut names = names.into_iter();
    let mut rename = |value: &mut Reg| *value = names.next().expect("each mention has a name");
    for inst in flow.blocks.iter_mut().flat_map(|block| &mut block.insts) {
        flow.code.change_uses(inst, &mut rename);
        flow.code.change_defs(inst, &mut rename);
    }
}

/// Partitions the mentions, followed by the entries of the live-in lists.
fn connect(flow: &Flow, liveness: &Liveness) -> Partition {
    let entries = |block: usize| {
        let members = liveness.live_in.range(block).map(|entry| liveness.mentions.len() + entry);
        members.zip(&liveness.live_in[block])
    };
    let mut webs = Partition::new(liveness.mentions.len() + liveness.live_in.items.len());
    let mut current = vec![0; flow.code.types.len()];
    for (block, body) in flow.blocks.iter().enumerate() {
        entries(block).for_each(|(member, value)| current[value.index()] = member);
        for member in liveness.mention_range(block) {
            let mention = liveness.mentions[member];
            let inst = &body.insts[(mention.point - liveness.start(block) - 1) as usize];
            if !mention.is_def || inst.op.reads_destination() {
                webs.join(member, current[mention.value.index()]);
            }
            current[mention.value.index()] = member;
        }
        for (member, value) in flow.successors(block).flat_map(entries) {
            webs.join(member, current[value.index()]);
        }
    }
    webs
}
