//! Directed graphs and the classic algorithms on them, for flow graphs and call graphs alike.
//! None recurses, and all are close to linear.

mod components;
mod dominators;
mod loops;

pub use components::strongly_connected_components;
pub use dominators::Dominators;
pub use loops::{Loop, Loops};

/// A graph on the nodes `0..len`. Where an algorithm needs an entry, it is node 0.
#[derive(Clone, Debug)]
pub struct Graph {
    successors: Adjacency,
    predecessors: Adjacency,
}

impl Graph {
    /// Each node's neighbours keep the order of `edges`.
    pub fn new(len: usize, edges: impl IntoIterator<Item = (u32, u32)>) -> Self {
        let edges: Vec<_> = edges.into_iter().collect();
        Graph {
            successors: Adjacency::new(len, edges.iter().copied()),
            predecessors: Adjacency::new(len, edges.iter().map(|&(from, to)| (to, from))),
        }
    }

    pub fn len(&self) -> usize {
        self.successors.starts.len() - 1
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn successors(&self, node: u32) -> &[u32] {
        self.successors.of(node)
    }

    pub fn predecessors(&self, node: u32) -> &[u32] {
        self.predecessors.of(node)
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
        mut enter: impl FnMut(u32, Option<u32>),
        mut leave: impl FnMut(u32),
    ) {
        let mut seen = vec![false; self.len()];
        let mut path = Vec::new();
        for root in roots {
            if !std::mem::replace(&mut seen[root as usize], true) {
                enter(root, None);
                path.push((root, self.successors(root).iter()));
            }
            while let Some((node, rest)) = path.last_mut() {
                if let Some(&next) = rest.find(|&&next| !seen[next as usize]) {
                    seen[next as usize] = true;
                    enter(next, Some(*node));
                    path.push((next, self.successors(next).iter()));
                } else {
                    leave(*node);
                    path.pop();
                }
            }
        }
    }
}

/// All neighbour lists, end to end in one vector.
#[derive(Clone, Debug)]
struct Adjacency {
    starts: Vec<u32>,
    targets: Vec<u32>,
}

impl Adjacency {
    fn new(len: usize, edges: impl DoubleEndedIterator<Item = (u32, u32)> + Clone) -> Self {
        let mut starts = vec![0; len + 1];
        edges.clone().for_each(|(from, _)| starts[from as usize] += 1);
        for node in 1..=len {
            starts[node] += starts[node - 1];
        }
        // Each entry is now the end of its list; filling backwards moves it to the start.
        let mut targets = vec![0; starts[len] as usize];
        for (from, to) in edges.rev() {
            starts[from as usize] -= 1;
            targets[starts[from as usize] as usize] = to;
        }
        Adjacency { starts, targets }
    }

    fn of(&self, node: u32) -> &[u32] {
        &self.targets[self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize]
    }
}

/// A forest, numbered so that "is an ancestor of" takes constant time.
#[derive(Clone, Debug)]
pub struct Forest {
    children: Graph,
    preorder: Vec<u32>,
    /// For each node, the positions in `preorder` of itself and its descendants.
    extent: Vec<std::ops::Range<u32>>,
    depth: Vec<u32>,
}

impl Forest {
    /// `parents` must have no cycle.
    pub fn new(parents: &[Option<u32>]) -> Self {
        let len = parents.len();
        let children = Graph::new(
            len,
            parents.iter().zip(0..).filter_map(|(parent, node)| Some(((*parent)?, node))),
        );
        let (mut preorder, mut extent, mut depth) =
            (Vec::with_capacity(len), vec![0..0; len], vec![0; len]);
        let enter = |node: u32, parent: Option<u32>| {
            depth[node as usize] = parent.map_or(0, |parent| depth[parent as usize] + 1);
            extent[node as usize] = preorder.len() as u32..preorder.len() as u32 + 1;
            preorder.push(node);
        };
        children.search(
            (0..len as u32).filter(|&node| parents[node as usize].is_none()),
            enter,
            |_| {},
        );
        for &node in preorder.iter().rev() {
            if let Some(parent) = parents[node as usize] {
                extent[parent as usize].end =
                    extent[parent as usize].end.max(extent[node as usize].end);
            }
        }
        Forest { children, preorder, extent, depth }
    }

    /// Whether `node` is `ancestor` or lies below it.
    pub fn contains(&self, ancestor: u32, node: u32) -> bool {
        self.extent[ancestor as usize].contains(&self.extent[node as usize].start)
    }

    pub fn children(&self, node: u32) -> &[u32] {
        self.children.successors(node)
    }

    /// Every node, each followed by its descendants.
    pub fn preorder(&self) -> &[u32] {
        &self.preorder
    }

    /// `node` and its descendants, in preorder.
    pub fn subtree(&self, node: u32) -> &[u32] {
        let extent = &self.extent[node as usize];
        &self.preorder[extent.start as usize..extent.end as usize]
    }

    /// 0 for a root.
    pub fn depth(&self, node: u32) -> u32 {
        self.depth[node as usize]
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
