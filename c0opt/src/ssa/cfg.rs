//! The control-flow graph of a function: its reachable blocks, their predecessors and dominators.
//!
//! Nearly every pass builds one, so it reads the function in place, and finds dominators only if it
//! is asked for them.

use std::cell::OnceCell;

use c0artifacts::graph::{Forest, Groups, depth_first, dominator_tree};

use super::{BasicBlock, Block, Body, EdgeId, Exit, Id, Table};

const UNREACHABLE: u32 = u32::MAX;

/// A snapshot: it says nothing of blocks and edges that are made later.
pub struct Cfg {
    order: Vec<Block>,
    position: Table<Block, u32>,
    /// The edges into each block, in the order of their sources.
    incoming: Groups<EdgeId>,
    tree: OnceCell<Forest>,
}

impl Cfg {
    pub fn new(body: &Body) -> Cfg {
        let (count, mut order) = (body.blocks.len(), Vec::with_capacity(body.blocks.len()));
        let successors = |node| body[Block::from_node(node)].successors().map(Block::node);
        let finish = |node| order.push(Block::from_node(node));
        depth_first(count, [Block::ENTRY.node()].into_iter(), successors, |_, _| {}, finish);
        order.reverse();
        let mut position = Table::filled(count, UNREACHABLE);
        order.iter().zip(0..).for_each(|(&block, number)| position[block] = number);
        let edges = order.iter().flat_map(|&block| {
            let slots = body[block].edges.iter().enumerate().rev();
            slots.map(move |(slot, edge)| (edge.target.index(), EdgeId::new(block, slot)))
        });
        Cfg { incoming: Groups::new(count, edges), order, position, tree: OnceCell::new() }
    }

    /// The reachable blocks in reverse postorder: each comes after its dominators.
    pub fn order(&self) -> &[Block] {
        &self.order
    }

    pub fn incoming(&self, block: Block) -> &[EdgeId] {
        &self.incoming[block.index()]
    }

    /// The predecessors of a block, for the algorithms on graphs.
    pub fn sources(&self, node: u32) -> impl Iterator<Item = u32> {
        self.incoming[node as usize].iter().map(|edge| edge.from.node())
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
        self.tree().parent(block.node()).map_or(Block::ENTRY, Block::from_node)
    }

    /// Whether every path to `block` passes through `ancestor`, which may be `block` itself.
    pub fn dominates(&self, ancestor: Block, block: Block) -> bool {
        self.tree().contains(ancestor.node(), block.node())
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
    pub fn preorder(&self) -> impl Iterator<Item = Block> {
        self.tree().preorder().iter().copied().map(Block::from_node)
    }

    pub fn preorder_position(&self, block: Block) -> u32 {
        self.tree().position(block.node())
    }

    fn tree(&self) -> &Forest {
        self.tree.get_or_init(|| {
            let order: Vec<u32> = self.order.iter().map(|block| block.node()).collect();
            dominator_tree(self.position.len(), &order, |node| self.sources(node))
        })
    }
}
