//! Natural loops and how they nest.
//!
//! An edge to a node that dominates its source closes a loop, whose body is what reaches that
//! source without passing the header. A cycle with two entries has no such edge, and is no loop.

use super::{Dominators, Forest, Graph};

/// How often a loop is guessed to go round, where nothing is known of it.
pub const TRIPS: u8 = 10;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Loop {
    pub header: u32,
    /// The nodes with an edge back to the header.
    pub latches: Vec<u32>,
    /// The loop directly around it, by its position in [`Loops::all`].
    pub parent: Option<u32>,
}

#[derive(Clone, Debug)]
pub struct Loops {
    loops: Vec<Loop>,
    nesting: Forest,
    innermost: Vec<Option<u32>>,
}

impl Loops {
    pub fn new(graph: &Graph, dominators: &Dominators) -> Self {
        let is_reachable = |node: &u32| dominators.is_reachable(*node);
        let predecessors = |node| graph.predecessors(node).iter().copied().filter(is_reachable);
        let order = dominators.tree().preorder().iter().copied().filter(is_reachable);
        let dominates = |a, b| dominators.dominates(a, b);
        let (loops, innermost) = natural_loops(graph.len(), order, predecessors, dominates);
        let nesting = Forest::new(&loops.iter().map(|each| each.parent).collect::<Vec<_>>());
        Loops { loops, nesting, innermost }
    }

    /// Every loop, each before those around it.
    pub fn all(&self) -> &[Loop] {
        &self.loops
    }

    /// The tree of loops, by their positions in [`Loops::all`].
    pub fn nesting(&self) -> &Forest {
        &self.nesting
    }

    /// The smallest loop that holds `node`.
    pub fn innermost(&self, node: u32) -> Option<u32> {
        self.innermost[node as usize]
    }

    /// How many loops hold `node`.
    pub fn depth(&self, node: u32) -> u32 {
        self.innermost(node).map_or(0, |id| self.nesting.depth(id) + 1)
    }

    /// Whether the loop `id` holds `node`, directly or in an inner loop.
    pub fn contains(&self, id: u32, node: u32) -> bool {
        self.innermost(node).is_some_and(|inner| self.nesting.contains(id, inner))
    }
}

/// The loops of a graph of `len` nodes, inner ones first, and the innermost loop of each node.
/// `order` has the nodes that may be headers, each after those that dominate it.
pub fn natural_loops<Before: Iterator<Item = u32>>(
    len: usize,
    order: impl DoubleEndedIterator<Item = u32>,
    predecessors: impl Fn(u32) -> Before,
    dominates: impl Fn(u32, u32) -> bool,
) -> (Vec<Loop>, Vec<Option<u32>>) {
    let (mut loops, mut innermost) = (Vec::<Loop>::new(), vec![None; len]);
    // For each loop, one further out that is already known; itself if there is none.
    let (mut enclosing, mut pending) = (Vec::new(), Vec::new());
    for header in order.rev() {
        pending.extend(predecessors(header).filter(|&from| dominates(header, from)));
        if pending.is_empty() {
            continue;
        }
        let id = loops.len() as u32;
        loops.push(Loop { header, latches: pending.clone(), parent: None });
        enclosing.push(id);
        innermost[header as usize] = Some(id);
        while let Some(node) = pending.pop() {
            match innermost[node as usize].map(|inner| outermost(&mut enclosing, inner)) {
                Some(inner) if inner == id => {}
                Some(inner) => {
                    (loops[inner as usize].parent, enclosing[inner as usize]) = (Some(id), id);
                    pending.extend(predecessors(loops[inner as usize].header));
                }
                None => {
                    innermost[node as usize] = Some(id);
                    pending.extend(predecessors(node));
                }
            }
        }
    }
    (loops, innermost)
}

fn outermost(enclosing: &mut [u32], mut id: u32) -> u32 {
    while enclosing[id as usize] != id {
        // Skipping a level on the way keeps later walks short.
        enclosing[id as usize] = enclosing[enclosing[id as usize] as usize];
        id = enclosing[id as usize];
    }
    id
}

#[cfg(test)]
mod tests {
    use super::*;

    fn depths(len: u32, edges: &[(u32, u32)]) -> Vec<u32> {
        let graph = Graph::new(len as usize, edges.iter().copied());
        let loops = Loops::new(&graph, &Dominators::new(&graph));
        (0..len).map(|node| loops.depth(node)).collect()
    }

    #[test]
    fn loops_nest() {
        let edges = [(0, 1), (1, 2), (2, 3), (3, 3), (3, 2), (2, 4), (4, 1), (1, 5), (6, 2)];
        assert_eq!(depths(7, &edges), [0, 1, 2, 3, 1, 0, 0]);
    }

    #[test]
    fn a_cycle_with_two_entries_is_no_loop() {
        assert_eq!(depths(3, &[(0, 1), (0, 2), (1, 2), (2, 1)]), [0, 0, 0]);
    }
}
