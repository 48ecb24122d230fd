//! Dominators, by the iteration of Cooper, Harvey and Kennedy.

use super::{Forest, Graph};

const UNREACHED: u32 = u32::MAX;

/// `a` dominates `b` if every path from the entry to `b` passes through `a`.
#[derive(Clone, Debug)]
pub struct Dominators {
    tree: Forest,
}

impl Dominators {
    pub fn new(graph: &Graph) -> Self {
        let predecessors = |node| graph.predecessors(node).iter().copied();
        let parents = immediate_dominators(graph.len(), &graph.reverse_postorder(), predecessors);
        Dominators { tree: Forest::new(&parents) }
    }

    /// The closest other node that dominates `node`. The entry and unreachable nodes have none.
    pub fn immediate(&self, node: u32) -> Option<u32> {
        self.tree.parent(node)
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

/// The tree of the nodes in `order`, a reverse postorder of a graph of `len` nodes.
pub fn dominator_tree<Before: Iterator<Item = u32>>(
    len: usize,
    order: &[u32],
    predecessors: impl Fn(u32) -> Before,
) -> Forest {
    Forest::in_order(&immediate_dominators(len, order, predecessors), order)
}

fn immediate_dominators<Before: Iterator<Item = u32>>(
    len: usize,
    order: &[u32],
    predecessors: impl Fn(u32) -> Before,
) -> Vec<Option<u32>> {
    // From here on, nodes go by their positions in the order.
    let mut position = vec![UNREACHED; len];
    order.iter().zip(0..).for_each(|(&node, at)| position[node as usize] = at);
    let mut parents = vec![UNREACHED; order.len()];
    // The last join whose search passed each node. Without this, a join of many edges, such as
    // all the subscript checks of a long C1 function, would climb the same path for each.
    let mut climbed_for = vec![0; order.len()];
    let mut changed = true;
    while std::mem::take(&mut changed) {
        climbed_for.fill(0);
        for (join, &node) in order.iter().enumerate().skip(1) {
            let sources = || predecessors(node).map(|from| position[from as usize]);
            let mut parent = sources().min().expect("the entry reaches it");
            for mut source in sources().filter(|&source| source != UNREACHED) {
                while source > parent
                    && parents[source as usize] != UNREACHED
                    && std::mem::replace(&mut climbed_for[source as usize], join) != join
                {
                    source = parents[source as usize];
                }
                if source < parent {
                    parent = common_ancestor(&parents, parent, source);
                }
            }
            changed |= std::mem::replace(&mut parents[join], parent) != parent;
        }
    }
    let parent = |at: u32| order.get(*parents.get(at as usize)? as usize).copied();
    position.into_iter().map(parent).collect()
}

fn common_ancestor(parents: &[u32], mut a: u32, mut b: u32) -> u32 {
    while a != b {
        (a, b) = (a.min(b), parents[a.max(b) as usize]);
    }
    a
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
