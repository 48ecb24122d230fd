//! Minimum cuts of a flow network, by augmenting paths.
//!
//! The work is bounded in proportion to the network's size. If it runs out, the cut is still a
//! cut, and only costs more than it might.

/// The capacity of an edge that may not be cut.
pub const UNCUTTABLE: u64 = u64::MAX / 2;
const BASE_WORK: usize = 10_000;
const WORK_PER_ARC: usize = 8;
const NO_ARC: u32 = u32::MAX;

#[derive(Clone, Copy, Default)]
struct Node {
    /// What it can still take from the source, and give to the sink.
    supply: u64,
    demand: u64,
    first_arc: u32,
    /// The last search that saw it, and the arc by which that search came.
    seen_in: u32,
    came_by: u32,
    /// Whether it is known that no more can flow from it to the sink.
    is_blocked: bool,
}

/// Arcs come in pairs: each is the reverse of the one whose position differs in the lowest bit.
#[derive(Clone, Copy)]
struct Arc {
    to: u32,
    next: u32,
    room: u64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Source,
    Sink,
}

#[derive(Default)]
pub struct Network {
    nodes: Vec<Node>,
    arcs: Vec<Arc>,
    queue: Vec<u32>,
    searches: u32,
}

impl Network {
    pub fn clear(&mut self) {
        self.nodes.clear();
        self.arcs.clear();
    }

    /// Adds a node with edges of these capacities from the source and to the sink.
    pub fn add_node(&mut self, supply: u64, demand: u64) -> usize {
        self.nodes.push(Node { supply, demand, first_arc: NO_ARC, ..Node::default() });
        self.nodes.len() - 1
    }

    pub fn add_supply(&mut self, node: usize, capacity: u64) {
        self.nodes[node].supply = self.nodes[node].supply.saturating_add(capacity);
    }

    pub fn add_edge(&mut self, from: usize, to: usize, capacity: u64) {
        for (from, to, room) in [(from, to, capacity), (to, from, 0)] {
            let next = std::mem::replace(&mut self.nodes[from].first_arc, self.arcs.len() as u32);
            self.arcs.push(Arc { to: to as u32, next, room });
        }
    }

    /// The side of each node in the minimum cut that lies nearest to `nearest`.
    pub fn cut(&mut self, nearest: Side) -> Vec<Side> {
        let mut work = BASE_WORK + WORK_PER_ARC * (self.arcs.len() + self.nodes.len());
        for start in 0..self.nodes.len() {
            while work > 0 && self.nodes[start].supply > 0 && !self.nodes[start].is_blocked {
                self.augment(start);
                work = work.saturating_sub(self.queue.len());
            }
        }
        self.reachable_from(nearest)
    }

    /// Sends what it can along a shortest path from `start` to the sink.
    fn augment(&mut self, start: usize) {
        let Some(end) = self.search(start) else {
            self.queue.iter().for_each(|&node| self.nodes[node as usize].is_blocked = true);
            return;
        };
        let mut amount = self.nodes[start].supply.min(self.nodes[end].demand);
        for is_measured in [false, true] {
            let mut node = end;
            while node != start {
                let arc = self.nodes[node].came_by as usize;
                if is_measured {
                    self.arcs[arc].room -= amount;
                    self.arcs[arc ^ 1].room += amount;
                } else {
                    amount = amount.min(self.arcs[arc].room);
                }
                node = self.arcs[arc ^ 1].to as usize;
            }
        }
        self.nodes[start].supply -= amount;
        self.nodes[end].demand -= amount;
    }

    fn search(&mut self, start: usize) -> Option<usize> {
        self.searches += 1;
        self.nodes[start].seen_in = self.searches;
        self.queue.clear();
        self.queue.push(start as u32);
        let mut done = 0;
        while let Some(&node) = self.queue.get(done) {
            let Node { demand, first_arc: mut arc, .. } = self.nodes[node as usize];
            if demand > 0 {
                return Some(node as usize);
            }
            while let Some(&Arc { to, next, room }) = self.arcs.get(arc as usize) {
                let target = &mut self.nodes[to as usize];
                if room > 0 && target.seen_in != self.searches && !target.is_blocked {
                    (target.seen_in, target.came_by) = (self.searches, arc);
                    self.queue.push(to);
                }
                arc = next;
            }
            done += 1;
        }
        None
    }

    /// Puts on `side` what is still joined to it by arcs with room, unless it is tied to the other.
    fn reachable_from(&mut self, side: Side) -> Vec<Side> {
        let (other, backwards) =
            if side == Side::Source { (Side::Sink, 0) } else { (Side::Source, 1) };
        let ends = |node: &Node| [node.supply, node.demand];
        let is_tied_to_other = |node: &Node| ends(node)[1 - backwards] > UNCUTTABLE / 2;
        let mut sides = vec![other; self.nodes.len()];
        self.queue.clear();
        self.queue.extend(
            (0..).zip(&self.nodes).filter(|(_, node)| ends(node)[backwards] > 0).map(|(at, _)| at),
        );
        while let Some(node) = self.queue.pop().map(|node| node as usize) {
            if sides[node] == side || is_tied_to_other(&self.nodes[node]) {
                continue;
            }
            sides[node] = side;
            let mut arc = self.nodes[node].first_arc as usize;
            while let Some(&Arc { to, next, .. }) = self.arcs.get(arc) {
                if self.arcs[arc ^ backwards].room > 0 {
                    self.queue.push(to);
                }
                arc = next as usize;
            }
        }
        sides
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_a_cut_as_cheap_as_any() {
        let mut random = fastrand::Rng::with_seed(1);
        for round in 0..1000 {
            let count = random.usize(1..8);
            let mut capacity = || random.u64(0..12).saturating_sub(6);
            let ends: Vec<_> = (0..count).map(|_| (capacity(), capacity())).collect();
            let edges: Vec<_> = (0..2 * count)
                .map(|_| (random.usize(..count), random.usize(..count), random.u64(1..6)))
                .collect();
            let cost = |is_source: &dyn Fn(usize) -> bool| {
                let nodes = ends.iter().enumerate();
                let crossing = edges.iter().filter(|edge| is_source(edge.0) && !is_source(edge.1));
                nodes.map(|(node, ends)| if is_source(node) { ends.1 } else { ends.0 }).sum::<u64>()
                    + crossing.map(|edge| edge.2).sum::<u64>()
            };
            let mut network = Network::default();
            ends.iter().for_each(|&(supply, demand)| _ = network.add_node(supply, demand));
            edges.iter().for_each(|&(from, to, capacity)| network.add_edge(from, to, capacity));
            let sides = network.cut([Side::Source, Side::Sink][round % 2]);
            let least = (0..1 << count).map(|set| cost(&|node| set >> node & 1 == 1)).min();
            assert_eq!(
                Some(cost(&|node| sides[node] == Side::Source)),
                least,
                "{ends:?} {edges:?}"
            );
        }
    }
}
