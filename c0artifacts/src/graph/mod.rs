//! Directed graphs and the classic algorithms on them, for flow graphs and call graphs alike.
//! None recurses, and all are close to linear. The optimiser and the back end keep graphs of their
//! own, so most algorithms also take a function that gives the neighbours of a node.

mod components;
mod dominators;
mod forest;
mod groups;
mod liveness;
mod loops;
#[doc(hidden)]
pub mod moves;

pub use components::strongly_connected_components;
pub use dominators::Dominators;
pub use forest::Forest;
pub use loops::{Loop, Loops};
#[doc(hidden)]
pub use {
    dominators::dominator_tree,
    groups::{Groups, Partition},
    liveness::{LiveBlocks, flow_back},
    loops::{TRIPS, natural_loops},
};

/// A graph on the nodes `0..len`. Where an algorithm needs an entry, it is node 0.
#[derive(Clone, Debug)]
pub struct Graph {
    successors: Groups<u32>,
    predecessors: Groups<u32>,
}

impl Graph {
    /// Each node's neighbours keep the order of `edges`.
    pub fn new(len: usize, edges: impl IntoIterator<Item = (u32, u32)>) -> Self {
        let edges: Vec<_> = edges.into_iter().collect();
        Graph {
            successors: Groups::new(len, edges.iter().map(|&(from, to)| (from as usize, to))),
            predecessors: Groups::new(len, edges.iter().map(|&(from, to)| (to as usize, from))),
        }
    }

    pub fn len(&self) -> usize {
        self.successors.count()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn successors(&self, node: u32) -> &[u32] {
        &self.successors[node as usize]
    }

    pub fn predecessors(&self, node: u32) -> &[u32] {
        &self.predecessors[node as usize]
    }

    /// The nodes that the entry reaches, each before its successors except along a cycle.
    pub fn reverse_postorder(&self) -> Vec<u32> {
        let mut order = Vec::with_capacity(self.len());
        self.search(0..self.len().min(1) as u32, |_, _| {}, |node| order.push(node));
        order.reverse();
        order
    }

    /// Depth-first search from each root in turn. `enter` gets a node and the one it was reached from.
    pub fn search(
        &self,
        roots: impl Iterator<Item = u32>,
        enter: impl FnMut(u32, Option<u32>),
        leave: impl FnMut(u32),
    ) {
        depth_first(self.len(), roots, |node| self.successors(node).iter().copied(), enter, leave);
    }
}

/// [`Graph::search`], on any graph of `len` nodes.
#[doc(hidden)]
pub fn depth_first<After: Iterator<Item = u32>>(
    len: usize,
    roots: impl Iterator<Item = u32>,
    successors: impl Fn(u32) -> After,
    mut enter: impl FnMut(u32, Option<u32>),
    mut leave: impl FnMut(u32),
) {
    let (mut seen, mut path) = (vec![false; len], Vec::with_capacity(len));
    for root in roots {
        if !std::mem::replace(&mut seen[root as usize], true) {
            enter(root, None);
            path.push((root, successors(root)));
        }
        while let Some((node, rest)) = path.last_mut() {
            if let Some(next) = rest.find(|&next| !seen[next as usize]) {
                seen[next as usize] = true;
                enter(next, Some(*node));
                path.push((next, successors(next)));
            } else {
                leave(*node);
                path.pop();
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reverse_postorder_leaves_out_unreachable_nodes() {
        let graph = Graph::new(5, [(0, 2), (0, 1), (1, 3), (2, 3), (3, 0), (4, 3)]);
        assert_eq!(graph.reverse_postorder(), [0, 1, 2, 3]);
        assert_eq!(graph.predecessors(3), [1, 2, 4]);
    }

    #[test]
    fn a_forest_knows_ancestors() {
        let forest = Forest::new(&[None, Some(3), None, Some(0), Some(0)]);
        assert_eq!(forest.preorder(), [0, 3, 1, 4, 2]);
        assert_eq!(forest.subtree(3), [3, 1]);
        assert!(
            forest.contains(0, 1)
                && forest.contains(2, 2)
                && !forest.contains(3, 4)
                && !forest.contains(0, 2)
        );
        assert_eq!(forest.depth(1), 2);
    }
}
