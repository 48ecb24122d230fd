//! Dominators, by the Semi-NCA algorithm.
//!
//! The simpler iterative algorithm is quadratic when many blocks jump to one, as all the subscript
//! checks of a long C1 function do.

use super::{Forest, Graph};

const UNREACHED: u32 = u32::MAX;

/// `a` dominates `b` if every path from the entry to `b` passes through `a`.
#[derive(Clone, Debug)]
pub struct Dominators {
    immediate: Vec<Option<u32>>,
    tree: Forest,
}

impl Dominators {
    pub fn new(graph: &Graph) -> Self {
        // From here on, nodes go by their numbers in a depth-first preorder.
        let (mut number, mut nodes, mut parent) =
            (vec![UNREACHED; graph.len()], Vec::new(), Vec::new());
        let enter = |node: u32, from: Option<u32>| {
            parent.push(from.map_or(0, |from| number[from as usize] as usize));
            number[node as usize] = nodes.len() as u32;
            nodes.push(node);
        };
        graph.search(0..graph.len().min(1) as u32, enter, |_| {});

        let mut paths = Paths {
            ancestor: parent.clone(),
            lowest: (0..nodes.len()).collect(),
            pending: Vec::new(),
        };
        let mut semidominator = vec![0; nodes.len()];
        for node in (1..nodes.len()).rev() {
            let predecessors =
                graph.predecessors(nodes[node]).iter().map(|&from| number[from as usize]);
            let candidates = predecessors
                .filter(|&from| from != UNREACHED)
                .map(|from| paths.lowest(from as usize, node));
            semidominator[node] = candidates.fold(parent[node], usize::min);
            paths.lowest[node] = semidominator[node];
        }

        // The immediate dominator is the nearest common ancestor of the parent and the semidominator.
        let (mut dominator, mut immediate) = (parent, vec![None; graph.len()]);
        for node in 1..nodes.len() {
            while dominator[node] > semidominator[node] {
                dominator[node] = dominator[dominator[node]];
            }
            immediate[nodes[node] as usize] = Some(nodes[dominator[node]]);
        }
        Dominators { tree: Forest::new(&immediate), immediate }
    }

    /// The closest other node that dominates `node`. The entry and unreachable nodes have none.
    pub fn immediate(&self, node: u32) -> Option<u32> {
        self.immediate[node as usize]
    }

    /// Every node dominates itself.
    pub fn dominates(&self, dominator: u32, node: u32) -> bool {
        self.tree.contains(dominator, node)
    }

    pub fn is_reachable(&self, node: u32) -> bool {
        self.dominates(0, node)
    }

    /// The tree of immediate dominators, in which each unreachable node stands alone.
    pub fn tree(&self) -> &Forest {
        &self.tree
    }
}

/// Paths up the search tree, compressed as they are walked.
struct Paths {
    ancestor: Vec<usize>,
    /// The lowest semidominator from a node up to, but not including, its `ancestor`.
    lowest: Vec<usize>,
    pending: Vec<usize>,
}

impl Paths {
    /// The lowest semidominator among `node` and those of its ancestors that come after `current`;
    /// or `node` itself if it does not.
    fn lowest(&mut self, node: usize, current: usize) -> usize {
        let mut top = node;
        while top > current && self.ancestor[top] > current {
            self.pending.push(top);
            top = self.ancestor[top];
        }
        while let Some(below) = self.pending.pop() {
            self.lowest[below] = self.lowest[below].min(self.lowest[top]);
            self.ancestor[below] = self.ancestor[top];
            top = below;
        }
        self.lowest[node]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_definition_on_random_graphs() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let len = random.u32(1..12);
            let edges: Vec<_> =
                (0..random.u32(0..25)).map(|_| (random.u32(0..len), random.u32(0..len))).collect();
            let graph = Graph::new(len as usize, edges.iter().copied());
            let dominators = Dominators::new(&graph);
            for removed in 0..len {
                let without = Graph::new(
                    len as usize,
                    edges.iter().copied().filter(|edge| edge.0 != removed),
                );
                let reached = without.reverse_postorder();
                for node in graph.reverse_postorder() {
                    assert_eq!(
                        dominators.dominates(removed, node),
                        node == removed || !reached.contains(&node),
                        "{edges:?}"
                    );
                }
            }
        }
    }
}
