//! The control-flow graph of a function: its reachable blocks, their predecessors and dominators.
//!
//! Nearly every pass builds one, so unlike `c0artifacts::graph` it reads the function in place, names
//! edges and not only blocks, and finds dominators only if it is asked for them.

use std::cell::OnceCell;

use crate::ssa::{BasicBlock, Block, Body, EdgeId, Exit, Id, Table};

const UNREACHABLE: u32 = u32::MAX;

/// A snapshot: it says nothing of blocks and edges that are made later.
pub struct Cfg {
    order: Vec<Block>,
    position: Table<Block, u32>,
    /// The edges into block `b` are `edges[starts[b]..starts[b + 1]]`, in the order of their sources.
    starts: Vec<u32>,
    edges: Vec<EdgeId>,
    tree: OnceCell<DominatorTree>,
}

struct DominatorTree {
    nodes: Table<Block, Node>,
    preorder: Vec<Block>,
}

#[derive(Clone, Copy, Default)]
struct Node {
    parent: Block,
    /// Its position in the preorder; its subtree takes `size` positions from there.
    first: u32,
    size: u32,
}

impl Cfg {
    pub fn new(body: &Body) -> Cfg {
        let order = reverse_postorder(body);
        let mut position = Table::filled(body.blocks.len(), UNREACHABLE);
        let mut starts = vec![0; body.blocks.len() + 1];
        for (number, &block) in order.iter().enumerate() {
            position[block] = number as u32;
            body[block].successors().for_each(|target| starts[target.index()] += 1);
        }
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut edges = vec![EdgeId::default(); total as usize];
        for &block in order.iter().rev() {
            for (slot, edge) in body[block].edges.iter().enumerate() {
                starts[edge.target.index()] -= 1;
                edges[starts[edge.target.index()] as usize] = EdgeId::new(block, slot);
            }
        }
        Cfg { order, position, starts, edges, tree: OnceCell::new() }
    }

    /// The reachable blocks in reverse postorder: each comes after its dominators.
    pub fn order(&self) -> &[Block] {
        &self.order
    }

    pub fn incoming(&self, block: Block) -> &[EdgeId] {
        &self.edges[self.starts[block.index()] as usize..self.starts[block.index() + 1] as usize]
    }

    /// An edge, and then those before it for as long as there is only one way to come.
    pub fn straight_path_to(&self, edge: EdgeId) -> impl Iterator<Item = EdgeId> {
        std::iter::successors(Some(edge), |edge| match *self.incoming(edge.from) {
            [only] => Some(only),
            _ => None,
        })
    }

    /// Whether an edge goes back in the order. Every cycle has one that does.
    pub fn retreats(&self, from: Block, to: Block) -> bool {
        self.position[from] >= self.position[to]
    }

    /// Whether a retreating edge leads to `block`, as one does to the header of a loop.
    pub fn starts_cycle(&self, block: Block) -> bool {
        self.incoming(block).last().is_some_and(|edge| self.retreats(edge.from, block))
    }

    pub fn has_cycle(&self) -> bool {
        self.order.iter().any(|&block| self.starts_cycle(block))
    }

    /// Empties the blocks that cannot be reached, so that scans of the whole body miss them.
    pub fn clear_unreachable(&self, body: &mut Body) {
        for block in self.position.ids() {
            if self.position[block] == UNREACHABLE && body[block].exit != Exit::None {
                body[block] = BasicBlock::default();
            }
        }
    }

    /// The immediate dominator. That of the entry is the entry.
    pub fn dominator(&self, block: Block) -> Block {
        self.tree().nodes[block].parent
    }

    /// Whether every path to `block` passes through `ancestor`, which may be `block` itself.
    pub fn dominates(&self, ancestor: Block, block: Block) -> bool {
        let nodes = &self.tree().nodes;
        nodes[block].first.wrapping_sub(nodes[ancestor].first) < nodes[ancestor].size
    }

    pub fn common_dominator(&self, a: Block, b: Block) -> Block {
        let (mut earlier, later) = if self.retreats(a, b) { (b, a) } else { (a, b) };
        while !self.dominates(earlier, later) {
            earlier = self.dominator(earlier);
        }
        earlier
    }

    /// The dominator tree in preorder. Unless the graph is irreducible, each block also comes
    /// after the sources of all its edges that do not retreat.
    pub fn preorder(&self) -> &[Block] {
        &self.tree().preorder
    }

    pub fn preorder_position(&self, block: Block) -> u32 {
        self.tree().nodes[block].first
    }

    fn tree(&self) -> &DominatorTree {
        self.tree.get_or_init(|| self.build_tree())
    }

    fn build_tree(&self) -> DominatorTree {
        let parents = self.immediate_dominators();
        let mut nodes = Table::filled(self.position.len(), Node::default());
        for (number, &block) in self.order.iter().enumerate().rev() {
            let parent = self.order[parents[number] as usize];
            nodes[block] = Node { parent, first: 0, size: nodes[block].size + 1 };
            if number > 0 {
                nodes[parent].size += nodes[block].size;
            }
        }
        let mut next_child = vec![1; self.order.len()];
        let mut preorder = vec![Block::ENTRY; self.order.len()];
        for (number, &block) in self.order.iter().enumerate().skip(1) {
            let first = next_child[parents[number] as usize];
            next_child[parents[number] as usize] += nodes[block].size;
            next_child[number] = first + 1;
            nodes[block].first = first;
            preorder[first as usize] = block;
        }
        DominatorTree { nodes, preorder }
    }

    /// Cooper, Harvey and Kennedy's iteration, on positions in the order.
    fn immediate_dominators(&self) -> Vec<u32> {
        let mut parents = vec![UNREACHABLE; self.order.len()];
        parents[0] = 0;
        // The last join whose search passed each block. A join of many edges climbs no path twice.
        let mut climbed_for = vec![0; self.order.len()];
        let mut changed = true;
        while std::mem::take(&mut changed) {
            climbed_for.fill(0);
            for (number, &block) in self.order.iter().enumerate().skip(1) {
                let mut parent = self.position[self.incoming(block)[0].from];
                for edge in &self.incoming(block)[1..] {
                    let mut source = self.position[edge.from];
                    while source > parent
                        && parents[source as usize] != UNREACHABLE
                        && std::mem::replace(&mut climbed_for[source as usize], number) != number
                    {
                        source = parents[source as usize];
                    }
                    if source < parent {
                        parent = common_ancestor(&parents, parent, source);
                    }
                }
                changed |= std::mem::replace(&mut parents[number], parent) != parent;
            }
        }
        parents
    }
}

fn common_ancestor(parents: &[u32], mut a: u32, mut b: u32) -> u32 {
    while a != b {
        if a > b {
            a = parents[a as usize];
        } else {
            b = parents[b as usize];
        }
    }
    a
}

fn reverse_postorder(body: &Body) -> Vec<Block> {
    let mut seen = Table::filled(body.blocks.len(), false);
    let mut order = Vec::with_capacity(body.blocks.len());
    let mut stack = Vec::with_capacity(body.blocks.len());
    stack.push((Block::ENTRY, 0));
    while let Some((block, taken)) = stack.last_mut() {
        let Some(edge) = body[*block].edges.get(*taken) else {
            order.push(*block);
            stack.pop();
            continue;
        };
        *taken += 1;
        if !std::mem::replace(&mut seen[edge.target], true) {
            stack.push((edge.target, 0));
        }
    }
    order.reverse();
    order
}
