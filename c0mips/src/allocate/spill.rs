//! Places the stores and loads of evicted values where they run least often.
//!
//! Every path from an eviction to a use needs a load, and every path from a definition to where
//! the value leaves its register needs a store. The cheapest way to break a set of paths is a
//! minimum cut, with frequencies as capacities. That one rule splits a live range around a loop
//! that does not use it, reloads after a rare call rather than before each use, and saves `$ra`
//! only on the paths that call. A constant is never stored: its load is to make it again.

use c0artifacts::graph::Groups;

use super::cut::{Network, Side, UNCUTTABLE};
use super::evict::Eviction;
use super::liveness::Liveness;
use crate::flow::Flow;
use crate::frame::Frame;
use crate::machine::{Inst, Opcode, Reg};

/// Capacities are whole numbers: a frequency of 1 is this many.
const SCALE: f32 = 65536.0;
/// Code on an edge that had none may cost a jump too.
const EMPTY_EDGE_FACTOR: f32 = 1.5;
/// Keeps rounding from pulling code away from its instruction and onto edges.
const EDGE_FACTOR: f32 = 1.01;

/// In the order in which they happen at one point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Use,
    Eviction,
    Def,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Event {
    point: u32,
    kind: Kind,
    block: u32,
}

/// What is done just before a point. Stores come first, since they free registers.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Action {
    Store,
    Load,
    /// Drops the instruction at the point.
    Remove,
}

pub struct Edit {
    point: u32,
    action: Action,
    inst: Inst,
}

/// A block in which the value in hand is live or mentioned.
struct Visit {
    block: usize,
    events: std::ops::Range<usize>,
    is_live_in: bool,
    /// Whether the value is in a register at the start of the block.
    is_loaded: bool,
}

pub struct Spiller<'a> {
    flow: &'a Flow,
    liveness: &'a Liveness,
    recipes: &'a [Option<Inst>],
    frame: Frame,
    edits: Vec<Edit>,
    network: Network,
    /// For each block, its position in `visits`, if it is there.
    positions: Vec<usize>,
    // Of the value in hand:
    events: Vec<Event>,
    visits: Vec<Visit>,
    load: Inst,
    store: Option<Inst>,
}

impl<'a> Spiller<'a> {
    pub fn new(flow: &'a Flow, liveness: &'a Liveness, recipes: &'a [Option<Inst>]) -> Self {
        Spiller {
            flow,
            liveness,
            recipes,
            frame: flow.code.frame.clone(),
            edits: Vec::new(),
            network: Network::default(),
            positions: vec![0; flow.blocks.len()],
            events: Vec::new(),
            visits: Vec::new(),
            load: Inst::bare(Opcode::Reload, 0),
            store: None,
        }
    }

    /// Keeps values in memory except while an instruction is using them.
    pub fn everywhere(mut self, values: &[Reg]) -> (Frame, Vec<Edit>) {
        for &value in values {
            self.take_up(value);
            for mention in self.liveness.of(value) {
                match (mention.is_def, self.store) {
                    (false, _) => self.edit(mention.point, Action::Load),
                    (true, Some(_)) => self.edit(mention.point + 1, Action::Store),
                    (true, None) => self.edit(mention.point, Action::Remove),
                }
            }
        }
        (self.frame, self.edits)
    }

    pub fn around(mut self, evictions: &[Eviction]) -> (Frame, Vec<Edit>) {
        let count = self.recipes.len();
        let evictions =
            Groups::new(count, evictions.iter().map(|each| (each.value.index(), *each)));
        let live_in = (0..self.flow.blocks.len()).flat_map(|block| {
            self.liveness.live_in[block].iter().map(move |value| (value.index(), block as u32))
        });
        let live_blocks =
            Groups::new(count, live_in.filter(|&(value, _)| !evictions[value].is_empty()));
        for index in (0..count).filter(|&index| !evictions[index].is_empty()) {
            let value = Reg::virtual_at(index);
            self.take_up(value);
            self.gather_events(value, &evictions[index]);
            self.gather_visits(&live_blocks[index]);
            self.place_loads();
            if self.store.is_some() {
                self.place_stores();
            }
        }
        (self.frame, self.edits)
    }

    fn take_up(&mut self, value: Reg) {
        (self.load, self.store) = match self.recipes[value.index()] {
            Some(recipe) => (recipe, None),
            None => {
                let depth = self.frame.add_slot(self.flow.code.type_of(value));
                let store = Inst::store(Opcode::Spill, value, Reg::ZERO, depth);
                (Inst::immediate(Opcode::Reload, value, Reg::ZERO, depth), Some(store))
            }
        };
    }

    /// A constant loses its definition, so that the cut may choose the best place for that too.
    fn gather_events(&mut self, value: Reg, evictions: &[Eviction]) {
        self.events.clear();
        for mention in self.liveness.of(value) {
            let kind = match (mention.is_def, self.store) {
                (false, _) => Kind::Use,
                (true, Some(_)) => Kind::Def,
                (true, None) => {
                    self.edit(mention.point, Action::Remove);
                    Kind::Eviction
                }
            };
            self.events.push(Event { point: mention.point, kind, block: mention.block });
        }
        let kind = Kind::Eviction;
        self.events.extend(evictions.iter().map(|&Eviction { point, block, .. }| Event {
            point,
            kind,
            block,
        }));
        self.events.sort();
    }

    fn gather_visits(&mut self, live_blocks: &[u32]) {
        self.visits.clear();
        for &block in live_blocks {
            self.add_visit(block as usize, true);
        }
        let mut start = 0;
        while let Some(&Event { block, .. }) = self.events.get(start) {
            let end = start
                + self.events[start..].iter().take_while(|event| event.block == block).count();
            let position = self
                .position(block as usize)
                .unwrap_or_else(|| self.add_visit(block as usize, false));
            self.visits[position].events = start..end;
            start = end;
        }
    }

    fn add_visit(&mut self, block: usize, is_live_in: bool) -> usize {
        self.positions[block] = self.visits.len();
        self.visits.push(Visit { block, events: 0..0, is_live_in, is_loaded: false });
        self.visits.len() - 1
    }

    fn position(&self, block: usize) -> Option<usize> {
        let position = self.positions[block];
        self.visits.get(position).is_some_and(|visit| visit.block == block).then_some(position)
    }

    fn kinds(&self, visit: usize) -> impl DoubleEndedIterator<Item = Kind> {
        self.events[self.visits[visit].events.clone()].iter().map(|event| event.kind)
    }

    /// The edges along which the value is live, as pairs of positions in `visits`.
    fn edges(&self) -> Vec<(usize, usize)> {
        let entered = self.visits.iter().enumerate().filter(|(_, visit)| visit.is_live_in);
        let edges = entered.flat_map(|(to, visit)| {
            self.flow.predecessors(visit.block).map(move |before| (self.positions[before], to))
        });
        edges.collect()
    }

    /// Node `n` is the start of visit `n`. On the source's side the value is only in memory.
    fn place_loads(&mut self) {
        self.network.clear();
        for visit in 0..self.visits.len() {
            let first = self.kinds(visit).next();
            match first {
                Some(Kind::Use) => self.network.add_node(0, self.block_capacity(visit)),
                Some(_) => self.network.add_node(UNCUTTABLE, 0),
                None => self.network.add_node(0, 0),
            };
        }
        let edges = self.edges();
        for &(from, to) in &edges {
            let (last, capacity) = (self.kinds(from).next_back(), self.edge_capacity(from, to));
            match last {
                Some(Kind::Eviction) => self.network.add_supply(to, capacity),
                Some(_) => {}
                None => self.network.add_edge(from, to, capacity),
            }
        }
        for (visit, side) in self.network.cut(Side::Sink).into_iter().enumerate() {
            self.visits[visit].is_loaded = side == Side::Sink;
            let mut is_loaded = side == Side::Sink;
            for event in self.visits[visit].events.clone() {
                let Event { point, kind, .. } = self.events[event];
                if kind == Kind::Use && !is_loaded {
                    self.edit(point, Action::Load);
                }
                is_loaded = kind != Kind::Eviction;
            }
        }
        for (from, to) in edges {
            let last = self.kinds(from).next_back();
            let leaves_loaded =
                last.map_or(self.visits[from].is_loaded, |last| last != Kind::Eviction);
            if self.visits[to].is_loaded && !leaves_loaded {
                self.edit_edge(from, to, Action::Load);
            }
        }
    }

    /// On the source's side the slot is out of date. A block that ends with a definition has a
    /// second node for its end.
    fn place_stores(&mut self) {
        self.network.clear();
        let count = self.visits.len();
        for visit in 0..count {
            let first = self.kinds(visit).find(|&kind| kind != Kind::Use);
            self.network.add_node(
                0,
                match first {
                    _ if !self.visits[visit].is_loaded => UNCUTTABLE,
                    Some(Kind::Eviction) => self.block_capacity(visit),
                    _ => 0,
                },
            );
        }
        let ends: Vec<Option<usize>> = (0..count).map(|visit| self.end_node(visit)).collect();
        let edges = self.edges();
        for &(from, to) in &edges {
            if let Some(end) = ends[from] {
                self.network.add_edge(end, to, self.edge_capacity(from, to));
            }
        }
        let sides = self.network.cut(Side::Source);
        let is_stale = |node: usize| sides[node] == Side::Source;
        for (visit, end) in ends.iter().enumerate() {
            self.store_within(visit, is_stale(visit), end.is_some_and(is_stale));
        }
        for (from, to) in edges {
            if ends[from].is_some_and(is_stale) && !is_stale(to) {
                self.edit_edge(from, to, Action::Store);
            }
        }
    }

    /// The node for the end of a visit, unless the slot is sure to be up to date there.
    fn end_node(&mut self, visit: usize) -> Option<usize> {
        let last = self.kinds(visit).rfind(|&kind| kind != Kind::Use);
        match last {
            Some(Kind::Def) => Some(self.network.add_node(self.block_capacity(visit), 0)),
            Some(_) => None,
            None => Some(visit),
        }
    }

    fn store_within(&mut self, visit: usize, starts_stale: bool, may_end_stale: bool) {
        let mut stale_since = starts_stale.then(|| self.liveness.start(self.visits[visit].block));
        for event in self.visits[visit].events.clone() {
            match self.events[event] {
                Event { kind: Kind::Def, point, .. } => stale_since = Some(point),
                Event { kind: Kind::Eviction, .. } => self.store_after(stale_since.take()),
                Event { kind: Kind::Use, .. } => {}
            }
        }
        self.store_after(stale_since.filter(|_| !may_end_stale));
    }

    fn store_after(&mut self, point: Option<u32>) {
        if let Some(point) = point {
            self.edit(point + 1, Action::Store);
        }
    }

    fn block_capacity(&self, visit: usize) -> u64 {
        (self.flow.blocks[self.visits[visit].block].frequency * SCALE) as u64
    }

    fn edge_capacity(&self, from: usize, to: usize) -> u64 {
        let (from, to) = (self.visits[from].block, self.visits[to].block);
        let host = &self.flow.blocks[if self.flow.is_join(to) { from } else { to }];
        let factor = if host.insts.is_empty() { EMPTY_EDGE_FACTOR } else { EDGE_FACTOR };
        (host.frequency * factor * SCALE) as u64
    }

    fn edit_edge(&mut self, from: usize, to: usize, action: Action) {
        let (from, to) = (self.visits[from].block, self.visits[to].block);
        let point = if self.flow.is_join(to) {
            self.liveness.end(from)
        } else {
            self.liveness.start(to) + 1
        };
        self.edit(point, action);
    }

    fn edit(&mut self, point: u32, action: Action) {
        let inst = self.store.filter(|_| action == Action::Store).unwrap_or(self.load);
        self.edits.push(Edit { point, action, inst });
    }
}

/// An edit before the start of a block goes at the end of the block before it.
pub fn apply(flow: &mut Flow, (frame, mut edits): (Frame, Vec<Edit>)) {
    flow.code.frame = frame;
    edits.sort_by_key(|edit| (edit.point, edit.action));
    let mut edits = edits.into_iter().peekable();
    let mut start = 0;
    for block in &mut flow.blocks {
        let end = start + 1 + block.insts.len() as u32;
        if edits.peek().is_some_and(|edit| edit.point <= end) {
            let old = std::mem::take(&mut block.insts);
            for (index, point) in (start + 1..=end).enumerate() {
                let mut kept = old.get(index).copied();
                let quad = kept.or(old.last().copied()).map(|inst| inst.quad);
                while let Some(Edit { action, inst, .. }) =
                    edits.next_if(|edit| edit.point == point)
                {
                    match action {
                        Action::Remove => kept = None,
                        _ => block.insts.push(inst.at(quad.unwrap_or(inst.quad))),
                    }
                }
                block.insts.extend(kept);
            }
        }
        start = end;
    }
}
