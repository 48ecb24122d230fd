//! Forests, such as the tree of dominators and the nesting of loops.

use std::sync::OnceLock;

use super::{Groups, depth_first};

/// A forest, numbered so that "is an ancestor of" takes constant time.
#[derive(Clone, Debug)]
pub struct Forest {
    nodes: Vec<Node>,
    preorder: Vec<u32>,
    children: OnceLock<Groups<u32>>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Node {
    parent: Option<u32>,
    /// Its position in the preorder; its subtree takes `size` positions from there.
    first: u32,
    size: u32,
    depth: u32,
}

impl Forest {
    /// `parents` must have no cycle.
    pub fn new(parents: &[Option<u32>]) -> Self {
        let (len, children) = (parents.len(), children(parents.iter().copied()));
        let roots = (0..len as u32).filter(|&node| parents[node as usize].is_none());
        let below = |node: u32| children[node as usize].iter().copied();
        let mut order = Vec::with_capacity(len);
        depth_first(len, roots, below, |node, _| order.push(node), |_| {});
        Forest::in_order(parents, &order)
    }

    /// Of the nodes in `order` alone, which has parents before their children. Siblings keep it.
    pub(super) fn in_order(parents: &[Option<u32>], order: &[u32]) -> Self {
        let mut nodes = vec![Node::default(); parents.len()];
        for &node in order.iter().rev() {
            nodes[node as usize].size += 1;
            if let Some(parent) = parents[node as usize] {
                nodes[parent as usize].size += nodes[node as usize].size;
            }
        }
        let (mut next_root, mut next_child) = (0, vec![0; parents.len()]);
        let mut preorder = vec![0; order.len()];
        for &node in order {
            let (parent, size) = (parents[node as usize], nodes[node as usize].size);
            let next = parent.map_or(&mut next_root, |parent| &mut next_child[parent as usize]);
            let first = std::mem::replace(next, *next + size);
            let depth = parent.map_or(0, |parent| nodes[parent as usize].depth + 1);
            nodes[node as usize] = Node { parent, first, size, depth };
            (next_child[node as usize], preorder[first as usize]) = (first + 1, node);
        }
        Forest { nodes, preorder, children: OnceLock::new() }
    }

    /// Whether `node` is `ancestor` or lies below it.
    pub fn contains(&self, ancestor: u32, node: u32) -> bool {
        let Node { first, size, .. } = self.nodes[ancestor as usize];
        self.position(node).wrapping_sub(first) < size
    }

    pub fn parent(&self, node: u32) -> Option<u32> {
        self.nodes[node as usize].parent
    }

    pub fn children(&self, node: u32) -> &[u32] {
        let parents = || children(self.nodes.iter().map(|node| node.parent));
        &self.children.get_or_init(parents)[node as usize]
    }

    /// Every node, each followed by its descendants.
    pub fn preorder(&self) -> &[u32] {
        &self.preorder
    }

    /// Where `node` stands in the preorder.
    pub fn position(&self, node: u32) -> u32 {
        self.nodes[node as usize].first
    }

    /// `node` and its descendants, in preorder.
    pub fn subtree(&self, node: u32) -> &[u32] {
        let Node { first, size, .. } = self.nodes[node as usize];
        &self.preorder[first as usize..][..size as usize]
    }

    /// 0 for a root.
    pub fn depth(&self, node: u32) -> u32 {
        self.nodes[node as usize].depth
    }
}

fn children(parents: impl ExactSizeIterator<Item = Option<u32>> + Clone) -> Groups<u32> {
    let len = parents.len();
    Groups::new(len, parents.zip(0..).filter_map(|(parent, node)| Some((parent? as usize, node))))
}
