//! What branches and assumptions say about values in the blocks that they dominate.

use c0artifacts::quads::Comparison;
use smallvec::SmallVec;

use crate::ssa::{Binary, Block, Body, Cfg, EdgeId, Id, Interval, Kind, Value};

/// How many facts about a value are looked at in one place, the nearest first.
const MAX_FACTS: usize = 8;
/// How many blocks back from a join a branch is looked for.
const MAX_LOOK_BACK: usize = 3;

/// A point in a function at which facts hold.
#[derive(Clone, Copy, Debug)]
pub enum Place {
    In(Block),
    On(EdgeId),
}

#[derive(Clone, Copy, Debug)]
pub enum Fact {
    Within(Interval),
    Compared(Relation),
    /// The subject plus `addend` lies in this range.
    SumWithin {
        addend: Value,
        range: Interval,
    },
    /// `sum`, which is the subject plus `addend`, has been compared.
    SumCompared {
        addend: Value,
        sum: Value,
        relation: Relation,
    },
    /// Every way into a join has bounded it. The number is a position in `Facts::joins`.
    Joined(u32),
}

#[derive(Clone, Copy, Debug)]
pub struct Relation {
    pub comparison: Comparison,
    pub other: Value,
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
    /// The blocks and subjects of the `Joined` facts, in the preorder.
    pub joins: Vec<(Block, Value)>,
}

impl Facts {
    pub fn new(body: &Body, cfg: &Cfg) -> Facts {
        let (mut entries, mut joins) = (Vec::new(), Vec::new());
        for block in cfg.preorder() {
            let mut note =
                |subject, fact| entries.push(Entry { subject, block, fact, outer: None });
            if let [edge] = *cfg.incoming(block) {
                edge_facts(body, edge, &mut note);
            } else if let Some(subject) = bounded_on_every_way(body, cfg, block) {
                note(subject, Fact::Joined(joins.len() as u32));
                joins.push((block, subject));
            }
            assumptions(body, block, &mut note);
        }
        entries.sort_by_key(|entry| entry.subject);
        let mut facts = Facts { entries, starts: Vec::with_capacity(body.insts.len() + 1), joins };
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

    /// A quick test that spares most values the search.
    pub fn may_know(&self, value: Value, place: Place) -> bool {
        let has_entries = matches!(self.starts.get(value.index()..value.index() + 2), Some([start, end]) if start < end);
        has_entries || matches!(place, Place::On(_))
    }

    /// The facts about `value` that hold at `place`, the nearest first.
    #[inline]
    pub fn about(&self, body: &Body, cfg: &Cfg, value: Value, place: Place) -> SmallVec<[Fact; 6]> {
        let mut found = SmallVec::new();
        let block = match place {
            Place::In(block) => block,
            Place::On(edge) if body[edge.from].edges.len() == 1 => edge.from,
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
            for at in std::iter::successors(nearest, |&at| self.entries[at as usize].outer)
                .take(MAX_FACTS)
            {
                found.push(self.entries[at as usize].fact);
            }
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
        let relation = Relation { comparison, other };
        if !body.is_constant(compared) {
            note(compared, Fact::Compared(relation));
        }
        if let Some((subject, addend)) = body.as_binary(compared, Binary::Add) {
            note(subject, Fact::SumCompared { addend, sum: compared, relation });
        }
    }
}

/// A value that both ways into a join have just tested, or used as an index. After a loop that fills
/// an array, this is how its limit is known to be no more than the array's length.
fn bounded_on_every_way(body: &Body, cfg: &Cfg, join: Block) -> Option<Value> {
    let &[first, second] = cfg.incoming(join) else { return None };
    let bounded = |edge: EdgeId| {
        let mut path = cfg.straight_path_to(edge).take(MAX_LOOK_BACK);
        let branch = path.find_map(|edge| Some((edge.from, body.branch_test(edge.from)?)));
        let mut found: SmallVec<[(Block, Value); 8]> = branch
            .into_iter()
            .flat_map(|(block, (_, left, right))| [(block, left), (block, right)])
            .collect();
        let assumptions = body[edge.from]
            .insts
            .iter()
            .filter(|&&inst| matches!(body[inst].kind, Kind::Assume(_)));
        found.extend(assumptions.take(MAX_FACTS).map(|&inst| (edge.from, body[inst].args[0])));
        found
    };
    let others = bounded(second);
    let is_shared = |&(block, value): &(Block, Value)| {
        !body.is_constant(value) && others.iter().any(|other| other.1 == value && other.0 != block)
    };
    bounded(first)
        .into_iter()
        .find(is_shared)
        .filter(|_| !cfg.starts_cycle(join))
        .map(|(_, value)| value)
}

/// A faulty program may do anything, so an assumption holds from the start of its block, provided
/// that no call, which might never return, stands before it.
fn assumptions(body: &Body, block: Block, note: &mut impl FnMut(Value, Fact)) {
    for &inst in body[block].insts.iter().take_while(|&&inst| !body[inst].kind.is_call()) {
        let Kind::Assume(range) = body[inst].kind else { continue };
        note(body[inst].args[0], Fact::Within(range));
        let Some((a, b)) = body.as_binary(body[inst].args[0], Binary::Add) else { continue };
        for (subject, addend) in [(a, b), (b, a)] {
            // Its range must be known by the start of the block.
            if body[addend].block != block || body[addend].kind == Kind::Parameter {
                note(subject, Fact::SumWithin { addend, range });
            }
        }
    }
}
