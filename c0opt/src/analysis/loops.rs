//! The natural loops of a function, and how they nest.
//!
//! A loop is a header with the blocks that reach one of its back edges without passing it. A cycle
//! with two ways in is no loop here: it is compiled correctly, but no loop pass improves it.

use std::ops::{Index, Range};

use c0artifacts::graph::natural_loops;

use crate::ssa::{Block, Body, Cfg, EdgeId, Exit, Id, LoopId, Table, Value, World};

pub struct Loops {
    loops: Table<LoopId, Loop>,
    innermost: Table<Block, Option<LoopId>>,
    order: Vec<Block>,
    position: Table<Block, u32>,
}

pub struct Loop {
    pub header: Block,
    pub parent: Option<LoopId>,
    /// 1 for an outermost loop.
    pub depth: u32,
    /// 0 for an innermost loop.
    pub height: u32,
    /// Its blocks' positions in `Loops::order`.
    span: Range<u32>,
}

/// A loop with one way in and one way round.
#[derive(Clone, Copy)]
pub struct LoopShape {
    pub id: LoopId,
    pub header: Block,
    /// The only edge of the preheader.
    pub entry: EdgeId,
    /// The edge from the latch to the header.
    pub back: EdgeId,
}

impl Loops {
    pub fn new(body: &Body, cfg: &Cfg) -> Loops {
        let headers = cfg.order().iter().filter(|&&block| cfg.starts_cycle(block));
        let dominates = |a, b| cfg.dominates(Block::from_node(a), Block::from_node(b));
        let (found, innermost) = natural_loops(
            body.blocks.len(),
            headers.map(|header| header.node()),
            |node| cfg.sources(node),
            dominates,
        );
        let id = |number: Option<u32>| number.map(|number| LoopId::new(number as usize));
        let loops = found.iter().map(|each| {
            let header = Block::from_node(each.header);
            Loop { header, parent: id(each.parent), depth: 1, height: 0, span: 0..0 }
        });
        let mut loops = Loops {
            loops: loops.collect(),
            innermost: innermost.into_iter().map(id).collect(),
            order: vec![Block::ENTRY; cfg.order().len()],
            position: Table::filled(body.blocks.len(), u32::MAX),
        };
        loops.measure();
        loops.arrange(cfg);
        loops
    }

    /// Gives every loop a preheader and a single back edge, and then analyses the function.
    pub fn prepare(body: &mut Body) -> (Cfg, Loops) {
        let mut cfg = Cfg::new(body);
        let blocks_before = body.blocks.len();
        for &header in cfg.order().iter().filter(|&&block| cfg.starts_cycle(block)) {
            let edges = cfg.incoming(header).iter().copied();
            let (back, entries): (Vec<_>, Vec<_>) =
                edges.partition(|edge| cfg.dominates(header, edge.from));
            if back.len() > 1 {
                body.join_edges(&back, header);
            }
            if !back.is_empty() && (entries.len() > 1 || body[entries[0].from].exit != Exit::Jump) {
                body.join_edges(&entries, header);
            }
        }
        if body.blocks.len() > blocks_before {
            cfg = Cfg::new(body);
        }
        let loops = Loops::new(body, &cfg);
        (cfg, loops)
    }

    /// Inner loops come before those around them.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = LoopId> + use<> {
        self.loops.ids()
    }

    pub fn len(&self) -> usize {
        self.loops.len()
    }

    /// The shapes of the loops, inner ones first. The function must have been prepared.
    pub fn shapes<'a>(&'a self, cfg: &'a Cfg) -> impl DoubleEndedIterator<Item = LoopShape> + 'a {
        self.ids().map(|id| self.shape(cfg, id))
    }

    pub fn shape(&self, cfg: &Cfg, id: LoopId) -> LoopShape {
        let header = self[id].header;
        let edges = cfg.incoming(header);
        debug_assert_eq!(edges.len(), 2, "the loops have been prepared");
        LoopShape { id, header, entry: edges[0], back: edges[1] }
    }

    /// The reachable blocks in a reverse postorder that keeps those of each loop together.
    pub fn order(&self) -> &[Block] {
        &self.order
    }

    pub fn position(&self, block: Block) -> usize {
        self.position[block] as usize
    }

    /// The blocks of a loop and of those within it, the header first.
    pub fn blocks(&self, id: LoopId) -> &[Block] {
        &self.order[self[id].span.start as usize..self[id].span.end as usize]
    }

    pub fn innermost(&self, block: Block) -> Option<LoopId> {
        self.innermost.get(block).copied().flatten()
    }

    /// The loop of which `block` is the header.
    pub fn headed_by(&self, block: Block) -> Option<LoopId> {
        self.innermost(block).filter(|&id| self[id].header == block)
    }

    /// The loops around a block, innermost first.
    pub fn around(&self, block: Block) -> impl Iterator<Item = LoopId> {
        std::iter::successors(self.innermost(block), |&id| self[id].parent)
    }

    pub fn depth(&self, block: Block) -> u32 {
        self.innermost(block).map_or(0, |id| self[id].depth)
    }

    /// Blocks that were made after the analysis are in no loop.
    pub fn contains(&self, id: LoopId, block: Block) -> bool {
        self.position.get(block).is_some_and(|position| self[id].span.contains(position))
    }

    /// Whether `value` is defined outside the loop.
    pub fn is_invariant(&self, body: &Body, id: LoopId, value: Value) -> bool {
        !self.contains(id, body[value].block)
    }

    pub fn exits(&self, body: &Body, id: LoopId) -> Vec<EdgeId> {
        let edges = self.blocks(id).iter().flat_map(|&block| body.edge_ids(block));
        edges.filter(|&edge| !self.contains(id, body[edge].target)).collect()
    }

    pub fn insts(&self, body: &Body, id: LoopId) -> Vec<Value> {
        self.blocks(id).iter().flat_map(|&block| body[block].insts.iter().copied()).collect()
    }

    /// A block such that it and its dominators surely run once the loop has been entered. There is
    /// none if a call in the loop may stop the program.
    pub fn last_sure_block(
        &self,
        body: &Body,
        world: &World,
        cfg: &Cfg,
        shape: LoopShape,
    ) -> Option<Block> {
        let mut sure = shape.latch();
        for &block in self.blocks(shape.id) {
            let mut kinds = body[block].insts.iter().map(|&inst| body[inst].kind);
            if kinds.any(|kind| kind.is_call() && world.effects_of(kind).observable) {
                return None;
            }
            if body[block].successors().any(|target| !self.contains(shape.id, target)) {
                sure = cfg.common_dominator(sure, block);
            }
        }
        Some(sure)
    }

    /// Finds the height of each loop, and its size as the end of its span.
    fn measure(&mut self) {
        self.innermost.values().flatten().for_each(|&id| self.loops[id].span.end += 1);
        for id in self.ids() {
            if let Some(parent) = self[id].parent {
                self.loops[parent].span.end += self[id].span.end;
                self.loops[parent].height = self[parent].height.max(self[id].height + 1);
            }
        }
    }

    /// Gives each loop, whose span so far holds only its size, a stretch of the order.
    fn arrange(&mut self, cfg: &Cfg) {
        let mut next_outside = 0;
        let mut next_inside: Table<LoopId, u32> = Table::filled(self.loops.len(), 0);
        for &block in cfg.order() {
            let headed = self.headed_by(block);
            let (outer, size) = match headed {
                Some(id) => (self[id].parent, self[id].span.end),
                None => (self.innermost[block], 1),
            };
            let next = outer.map_or(&mut next_outside, |outer| &mut next_inside[outer]);
            let position = *next;
            *next += size;
            self.position[block] = position;
            self.order[position as usize] = block;
            if let Some(id) = headed {
                self.loops[id].span = position..position + size;
                self.loops[id].depth = outer.map_or(1, |outer| self[outer].depth + 1);
                next_inside[id] = position + 1;
            }
        }
    }
}

impl Index<LoopId> for Loops {
    type Output = Loop;

    fn index(&self, id: LoopId) -> &Loop {
        &self.loops[id]
    }
}

impl LoopShape {
    pub fn preheader(self) -> Block {
        self.entry.from
    }

    pub fn latch(self) -> Block {
        self.back.from
    }
}
