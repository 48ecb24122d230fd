//! Replaces a load by a value that an earlier load or store of the same address has at hand.
//!
//! The search goes backwards from the load, through joins and round loops. Where it crosses a block's
//! parameters it rewrites the address in terms of the arguments, and so finds that `a[i - 1]` is the
//! last iteration's `a[i]`. If the value is missing only on paths that run seldom, it is loaded there.

use c0artifacts::quads::Element;
use c0core::rewrite;
use smallvec::SmallVec;

use crate::analysis::{Frequency, Linear, Loops};
use crate::fold::Cursor;
use crate::ssa::{Access, Binary, Block, Body, Cfg, EdgeId, Kind, Table, Value, World, variables};

/// How many accesses, calls and edges the search for one load may look at.
const MAX_STEPS: u32 = 64;
/// The new loads may run at most this share of the times that the old one did.
const MAX_SHARE: f64 = 0.8;

/// A load, a store or a call.
struct Event {
    inst: Value,
    kind: Kind,
    address: Linear,
}

#[derive(Clone, Copy, PartialEq)]
enum Finding {
    /// This load or store has the value.
    Holds(Value),
    /// The search must go on before the block.
    Through,
    Lost,
}

/// A block in which the search has looked for an address.
struct Node {
    block: Block,
    address: Linear,
    finding: Finding,
    /// For each edge into a block that the search went through, the node of its source.
    sources: SmallVec<[Source; 2]>,
    /// Whether the value is at hand on some path to here.
    is_useful: bool,
    /// For a second address in one block, the edge that needs it.
    only_on: Option<EdgeId>,
}

struct Source {
    edge: EdgeId,
    address: Linear,
    node: Option<usize>,
}

/// A load to be put on an edge once all searches are over.
struct Insertion {
    edge: EdgeId,
    address: Linear,
    access: Access,
    variable: Value,
}

struct Search<'a> {
    world: &'a World,
    cfg: &'a Cfg,
    frequency: Frequency,
    events: Table<Block, Vec<Event>>,
    /// The first stands for the part of the load's block before the load.
    nodes: Vec<Node>,
    insertions: Vec<Insertion>,
    /// Edges, and the variables and values that are to be assigned on them.
    assignments: Vec<(EdgeId, Value, Value)>,
    access: Access,
    steps: u32,
}

pub fn run(body: &mut Body, world: &World) -> bool {
    let (cfg, loops) = Loops::prepare(body);
    let mut search = Search {
        world,
        cfg: &cfg,
        frequency: Frequency::new(body, &loops),
        events: body.blocks.ids().map(|block| events(body, block)).collect(),
        nodes: Vec::new(),
        insertions: Vec::new(),
        assignments: Vec::new(),
        access: Access { object: None, element: Element::Int, offset: 0 },
        steps: 0,
    };
    let mut changed = false;
    for &block in cfg.order() {
        for position in 0..search.events[block].len() {
            changed |= search.replace_load(body, block, position);
        }
    }
    insert_loads(body, search.insertions);
    for (edge, variable, value) in search.assignments {
        rewrite!("second address in a block");
        let block = body.block_on(edge);
        body.assign(block, variable, value);
    }
    if changed {
        variables::rename(body);
    }
    changed
}

fn events(body: &Body, block: Block) -> Vec<Event> {
    let event = |&inst: &Value| {
        let kind = body[inst].kind;
        let address = match kind {
            Kind::Load(_) | Kind::Store(_) => Linear::address(body, inst),
            _ if kind.is_call() => Linear::default(),
            _ => return None,
        };
        Some(Event { inst, kind, address })
    };
    body[block].insts.iter().filter_map(event).collect()
}

/// What memory holds after a load or a store, and for a stored char the mask of the bits that it keeps.
fn held(body: &mut Body, access: Value) -> (Value, Option<Value>) {
    match body[access].kind {
        Kind::Store(Access { element, .. }) => {
            (body[access].args[1], (element == Element::Char).then(|| body.int(0xff)))
        }
        _ => (access, None),
    }
}

/// The same as one value, which is at hand at the end of the access's block.
fn value_of(body: &mut Body, access: Value) -> Value {
    let (value, mask) = held(body, access);
    mask.map_or(value, |mask| Cursor::at(body, body[access].block).binary(Binary::And, value, mask))
}

fn insert_loads(body: &mut Body, insertions: Vec<Insertion>) {
    for Insertion { edge, address, access, variable } in insertions {
        rewrite!("load on an edge");
        let block = body.block_on(edge);
        let mut cursor = Cursor::at(body, block);
        let address = cursor.linear(&address);
        let value = cursor.append(Kind::Load(access), access.element.value_type(), &[address]);
        body.assign(block, variable, value);
    }
}

impl Search<'_> {
    fn replace_load(&mut self, body: &mut Body, block: Block, position: usize) -> bool {
        let Event { inst, kind: Kind::Load(access), ref address, .. } =
            self.events[block][position]
        else {
            return false;
        };
        let address = address.clone();
        (self.access, self.steps) = (Access { offset: 0, ..access }, MAX_STEPS);
        match self.scan(body, block, position, &address) {
            Finding::Holds(source) => match held(body, source) {
                (value, None) => rewrite!("in the block", body.rewrite(inst, Kind::Copy, &[value])),
                (value, Some(mask)) => {
                    rewrite!(
                        "stored char",
                        body.rewrite(inst, Kind::Binary(Binary::And), &[value, mask])
                    )
                }
            },
            Finding::Through => {
                self.explore(body, block, address);
                let Some(variable) = self.gather(body) else { return false };
                rewrite!("across blocks");
                body.rewrite(inst, Kind::Copy, &[variable]);
            }
            Finding::Lost => return false,
        }
        true
    }

    /// Looks back through the first `end` events of a block.
    fn scan(&mut self, body: &Body, block: Block, end: usize, address: &Linear) -> Finding {
        for event in self.events[block][..end].iter().rev() {
            self.steps = self.steps.saturating_sub(1);
            let is_lost = match event.kind {
                Kind::Load(other) | Kind::Store(other)
                    if event.address == *address && other.element == self.access.element =>
                {
                    return Finding::Holds(event.inst);
                }
                Kind::Load(_) => false,
                Kind::Store(other) => {
                    self.world.may_share_object(self.access, other)
                        && !address.is_apart(self.access.element, &event.address, other.element)
                }
                // Only main can keep a value across a call without saving a register for it.
                call => {
                    let effects = self.world.effects_of(call);
                    body.id != self.world.main
                        || effects.observable
                        || effects.writes.meets(self.world.places(self.access))
                }
            };
            if is_lost || self.steps == 0 {
                return Finding::Lost;
            }
        }
        let is_computed_here =
            |value: Value| body[value].block == block && body[value].kind != Kind::Parameter;
        self.steps = self.steps.saturating_sub(self.cfg.incoming(block).len() as u32);
        let ends = block == Block::ENTRY
            || self.steps == 0
            || address.terms.iter().any(|term| is_computed_here(term.value));
        if ends { Finding::Lost } else { Finding::Through }
    }

    /// Fills `nodes`, breadth first. The end of each block stands for one address at most.
    fn explore(&mut self, body: &Body, start: Block, address: Linear) {
        let node = |block, address, finding| Node {
            block,
            address,
            finding,
            sources: SmallVec::new(),
            only_on: None,
            is_useful: matches!(finding, Finding::Holds(_)),
        };
        self.nodes.clear();
        self.nodes.push(node(start, address, Finding::Through));
        let mut next = 0;
        while let Some(&Node { block, finding, .. }) = self.nodes.get(next) {
            for &edge in self.cfg.incoming(block).iter().filter(|_| finding == Finding::Through) {
                let address = translate(body, &self.nodes[next].address, edge);
                let known =
                    (1..self.nodes.len()).find(|&index| self.nodes[index].block == edge.from);
                let index = known.unwrap_or_else(|| {
                    let finding =
                        match self.scan(body, edge.from, self.events[edge.from].len(), &address) {
                            Finding::Through if edge.from == start => Finding::Lost,
                            finding => finding,
                        };
                    self.nodes.push(node(edge.from, address.clone(), finding));
                    self.nodes.len() - 1
                });
                let mut found = (self.nodes[index].address == address).then_some(index);
                if found.is_none()
                    && let finding @ Finding::Holds(_) =
                        self.scan(body, edge.from, self.events[edge.from].len(), &address)
                {
                    found = Some(self.nodes.len());
                    self.nodes.push(Node {
                        only_on: Some(edge),
                        ..node(edge.from, address.clone(), finding)
                    });
                }
                self.nodes[next].sources.push(Source { edge, address, node: found });
            }
            next += 1;
        }
        while let Some(index) = (0..self.nodes.len()).rfind(|&index| {
            let node = &self.nodes[index];
            !node.is_useful && node.sources.iter().any(|source| self.useful(source).is_some())
        }) {
            self.nodes[index].is_useful = true;
        }
    }

    fn useful(&self, source: &Source) -> Option<usize> {
        source.node.filter(|&index| self.nodes[index].is_useful)
    }

    /// A variable that holds the value at the load, if completing it on every path pays.
    fn gather(&mut self, body: &mut Body) -> Option<Value> {
        let start = self.nodes.first().filter(|start| start.is_useful)?;
        let useful = || self.nodes.iter().filter(|node| node.is_useful);
        let gaps = || {
            useful().flat_map(|node| &node.sources).filter(|source| self.useful(source).is_none())
        };
        let cost: f64 = gaps().map(|gap| self.frequency.edge(body, gap.edge)).sum();
        if cost > MAX_SHARE * self.frequency.of(start.block)
            || !gaps().all(|gap| self.may_load_on(body, gap))
        {
            return None;
        }
        let variable = body.add_variable(self.access.element.value_type());
        for node in useful() {
            if let (Finding::Holds(access), None) = (node.finding, node.only_on) {
                let value = value_of(body, access);
                body.assign(node.block, variable, value);
            }
        }
        let insertion = |gap: &Source| Insertion {
            edge: gap.edge,
            address: gap.address.clone(),
            access: self.access,
            variable,
        };
        let insertions: Vec<Insertion> = gaps().map(insertion).collect();
        let on_edge = |node: &Node| match node.finding {
            Finding::Holds(access) => Some((node.only_on?, variable, value_of(body, access))),
            _ => None,
        };
        let assignments: Vec<_> = useful().filter_map(on_edge).collect();
        self.assignments.extend(assignments);
        self.insertions.extend(insertions);
        Some(variable)
    }

    /// Whether a load on this edge cannot fault: the program has made it already, or surely will.
    fn may_load_on(&self, body: &Body, gap: &Source) -> bool {
        let start = &self.nodes[0];
        gap.address.is_always_valid(self.world, self.access.element)
            || (gap.address == start.address && self.cfg.dominates(start.block, gap.edge.from))
            || self.leads_to_load(body, gap.edge, &mut { MAX_STEPS })
    }

    /// Whether every path along `edge` reaches the load through blocks that the search has seen.
    fn leads_to_load(&self, body: &Body, edge: EdgeId, steps: &mut u32) -> bool {
        let target = body[edge].target;
        let passes = |node: &Node| node.block == target && node.finding == Finding::Through;
        let is_followed = |onward: EdgeId| {
            let mut sources = self.nodes.iter().flat_map(|node| &node.sources);
            sources.any(|source| source.edge == onward && source.node.is_some())
        };
        *steps = steps.saturating_sub(1);
        target == self.nodes[0].block
            || (*steps > 0
                && self.nodes.iter().any(passes)
                && body
                    .edge_ids(target)
                    .all(|onward| is_followed(onward) && self.leads_to_load(body, onward, steps)))
    }
}

/// The same address, in terms of the values before an edge.
fn translate(body: &Body, address: &Linear, edge: EdgeId) -> Linear {
    let target = body[edge].target;
    let mut before = address.without(|value| body[value].block == target);
    for term in address.terms.iter().filter(|term| body[term.value].block == target) {
        let index = body.parameter_index(term.value).expect("the search stops at other values");
        before.add_expanded(body, body[edge].args[index], term.factor);
    }
    before
}
