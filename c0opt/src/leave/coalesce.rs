//! Lets values share a variable, so that passing one to another takes no copy.
//!
//! Values may share if they are never live at once. The copies that would run most are tried first.

use std::collections::BTreeMap;
use std::ops::Range;

use super::lifetimes::Lifetimes;
use crate::analysis::Frequency;
use crate::ssa::{Block, Body, Cfg, Exit, Id, Kind, Table, Value};

/// A copy on one edge of a branch may also cost a jump.
const BRANCH_COPY_WEIGHT: f64 = 2.0;

pub struct Classes {
    /// A forest, whose roots stand for the classes.
    parents: Table<Value, Value>,
    /// For a root, where its class is live: the end of each stretch, by its start.
    live: Table<Value, BTreeMap<u32, u32>>,
    blocks: Table<Block, Range<u32>>,
}

struct Affinity {
    values: [Value; 2],
    weight: f64,
}

impl Classes {
    pub fn new(body: &Body, cfg: &Cfg, order: &[Block], frequency: &Frequency) -> Classes {
        let mut affinities = affinities(body, order, frequency);
        let mut wanted = Table::filled(body.insts.len(), false);
        order.iter().flat_map(|&block| &body[block].params).for_each(|&param| wanted[param] = true);
        affinities
            .iter()
            .flat_map(|affinity| affinity.values)
            .for_each(|value| wanted[value] = true);
        let Lifetimes { blocks, values } = Lifetimes::new(body, cfg, order, &wanted);
        let mut live = Table::filled(body.insts.len(), BTreeMap::new());
        for (value, stretches) in values {
            live[value] =
                stretches.into_iter().map(|stretch| (stretch.start, stretch.end)).collect();
        }
        let mut classes = Classes { parents: body.insts.ids().collect(), live, blocks };
        affinities.sort_by(|a, b| b.weight.total_cmp(&a.weight));
        affinities.iter().for_each(|affinity| classes.try_merge(affinity.values));
        classes
    }

    /// The value that stands for the class of `value`.
    pub fn root(&self, mut value: Value) -> Value {
        while self.parents[value] != value {
            value = self.parents[value];
        }
        value
    }

    /// Whether the variable of a class may hold something of use at the start of a block.
    pub fn may_be_live_into(&self, root: Value, block: Block) -> bool {
        let start = self.blocks[block].start;
        self.live[root].is_empty() || self.overlaps(root, start..start + 1)
    }

    fn overlaps(&self, root: Value, stretch: Range<u32>) -> bool {
        self.live[root]
            .range(..stretch.end)
            .next_back()
            .is_some_and(|(_, &end)| end > stretch.start)
    }

    fn try_merge(&mut self, values: [Value; 2]) {
        let mut roots = values.map(|value| self.root(value));
        roots.sort_by_key(|&root| (self.live[root].len(), root.index()));
        let [small, large] = roots;
        let clashes = |(&start, &end): (&u32, &u32)| self.overlaps(large, start..end);
        if small != large && !self.live[small].is_empty() && !self.live[small].iter().any(clashes) {
            let stretches = std::mem::take(&mut self.live[small]);
            self.live[large].extend(stretches);
            self.parents[small] = large;
        }
    }
}

fn affinities(body: &Body, order: &[Block], frequency: &Frequency) -> Vec<Affinity> {
    let mut found = Vec::new();
    let mut note = |target: Value, source: Value, weight: f64| {
        found.extend(
            (!body.is_constant(source)).then_some(Affinity { values: [target, source], weight }),
        );
    };
    for &block in order {
        for &inst in body[block].insts.iter().filter(|&&inst| body[inst].kind == Kind::Select) {
            // Less than a parameter, since either of the two will do.
            body[inst].args[1..].iter().for_each(|&arg| note(inst, arg, frequency.of(block) / 4.0));
        }
        let scale = if body[block].exit == Exit::Jump { 1.0 } else { BRANCH_COPY_WEIGHT };
        for edge in body.edge_ids(block) {
            for (&param, &arg) in body[body[edge].target].params.iter().zip(&body[edge].args) {
                note(param, arg, scale * frequency.edge(body, edge));
            }
        }
    }
    found
}
