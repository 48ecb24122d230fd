//! What branches and assumptions say about values in the blocks that they dominate.

use c0ir::quads::Comparison;
use smallvec::SmallVec;

use super::{Cfg, Interval};
use crate::ssa::{Binary, Block, Body, EdgeId, Id, Kind, Value};

/// How many facts about a value are looked at in one place, the nearest first.
const MAX_FACTS: usize = 8;

/// A point in a function at which facts hold.
#[derive(Clone, Copy, Debug)]
pub enum Place {
    In(Block),
    On(EdgeId),
}

#[derive(Clone, Copy, Debug)]
pub enum Fact {
    Within(Interval),
    /// `compared`, which is the subject plus `offset`, stands in `comparison` to `other`.
    Compared {
        compared: Value,
        offset: i32,
        comparison: Comparison,
        other: Value,
    },
}

struct Entry {
    subject: Value,
    /// It holds in the blocks that this one dominates.
    block: Block,
    fact: Fact,
    /// The nearest entry on the same subject that holds wherever this one does.
    outer: Option<u32>,
}

pub struct Facts {
    /// By subject, and then in the preorder of the dominator tree.
    entries: Vec<Entry>,
    /// Where the entries of each value start.
    starts: Vec<u32>,
}

impl Facts {
    pub fn new(body: &Body, cfg: &Cfg) -> Facts {
        let mut entries = Vec::new();
        for &block in cfg.preorder() {
            let mut note =
                |subject, fact| entries.push(Entry { subject, block, fact, outer: None });
            if let [edge] = *cfg.incoming(block) {
                edge_facts(body, edge, &mut note);
            }
            assumptions(body, block, &mut note);
        }
        entries.sort_by_key(|entry| entry.subject);
        let mut facts = Facts { entries, starts: Vec::with_capacity(body.insts.len() + 1) };
        for at in 0..facts.entries.len() {
            let Entry { subject, block, .. } = facts.entries[at];
            if facts.starts.len() > subject.index() {
                facts.entries[at].outer = facts.nearest(cfg, at as u32 - 1, block, usize::MAX);
            } else {
                facts.starts.resize(subject.index() + 1, at as u32);
            }
        }
        facts.starts.push(facts.entries.len() as u32);
        facts
    }

    /// The facts about `value` that hold at `place`.
    #[inline]
    pub fn about(&self, body: &Body, cfg: &Cfg, value: Value, place: Place) -> SmallVec<[Fact; 4]> {
        let mut found = SmallVec::new();
        let block = match place {
            Place::In(block) => block,
            Place::On(edge) => {
                edge_facts(body, edge, &mut |subject, fact| {
                    if subject == value {
                        found.push(fact);
                    }
                });
                edge.from
            }
        };
        let Some(&[start, end]) = self.starts.get(value.index()..value.index() + 2) else {
            return found;
        };
        let earlier = self.entries[start as usize..end as usize].partition_point(|entry| {
            cfg.preorder_position(entry.block) <= cfg.preorder_position(block)
        });
        if earlier > 0 {
            let nearest = self.nearest(cfg, start + earlier as u32 - 1, block, 4 * MAX_FACTS);
            let chain = std::iter::successors(nearest, |&at| self.entries[at as usize].outer);
            chain.take(MAX_FACTS).for_each(|at| found.push(self.entries[at as usize].fact));
        }
        found
    }

    /// The first entry that holds in `block`, from `start` outwards, within so many steps.
    fn nearest(&self, cfg: &Cfg, start: u32, block: Block, steps: usize) -> Option<u32> {
        std::iter::successors(Some(start), |&at| self.entries[at as usize].outer)
            .take(steps)
            .find(|&at| cfg.dominates(self.entries[at as usize].block, block))
    }
}

#[inline]
fn edge_facts(body: &Body, edge: EdgeId, note: &mut impl FnMut(Value, Fact)) {
    let Some((test, left, right)) = body.branch_test(edge.from) else { return };
    let Some(comparison) = test.comparison() else {
        if let Some(limit @ 1..) = body.as_int(right).filter(|_| edge.slot == 0) {
            note(left, Fact::Within(Interval { low: 0, high: limit - 1 }));
        }
        return;
    };
    let comparison = if edge.slot == 0 { comparison } else { comparison.negated() };
    for (compared, comparison, other) in
        [(left, comparison, right), (right, comparison.swapped(), left)]
    {
        if !body.is_constant(compared) {
            note(compared, Fact::Compared { compared, offset: 0, comparison, other });
            if let Some((subject, offset)) = body.as_binary_by(compared, Binary::Add) {
                note(subject, Fact::Compared { compared, offset, comparison, other });
            }
        }
    }
}

/// A faulty program may do anything, so an assumption holds from the start of its block, provided
/// that no call, which might never return, stands before it.
fn assumptions(body: &Body, block: Block, note: &mut impl FnMut(Value, Fact)) {
    for &inst in body[block].insts.iter().take_while(|&&inst| !body[inst].kind.is_call()) {
        if let Kind::Assume(range) = body[inst].kind {
            note(body[inst].args[0], Fact::Within(range));
        }
    }
}
