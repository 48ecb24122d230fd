//! A function's instructions as a flow graph.
//!
//! The graph keeps its shape until registers have been allocated. Each block comes after its
//! dominators, the blocks of a loop stand together, and there is room for code on every edge: a
//! block that ends in a branch leads only to blocks that have no other predecessor.

mod build;
mod frequency;

use c0artifacts::graph::{Dominators, Graph, Loops};
use smallvec::SmallVec;

use crate::machine::{Code, Inst};

#[derive(Clone, Debug, Default)]
pub struct Block {
    /// No labels and no plain jumps: those are made anew when the blocks are laid out.
    pub insts: Vec<Inst>,
    /// After a branch, where it goes if it is taken and if it is not. After an indexed jump, the
    /// labels of the table are positions in this list.
    pub successors: SmallVec<[u32; 2]>,
    /// How often it is thought to run for each call of the function.
    pub frequency: f32,
}

impl Block {
    /// The last instruction, if it decides where control goes.
    pub fn terminator(&self) -> Option<&Inst> {
        self.insts.last().filter(|last| last.op.has_target() || last.op.ends_flow())
    }

    /// Adds an instruction at the end, but before the terminator.
    pub fn append(&mut self, inst: Inst) {
        self.insts.insert(self.insts.len() - usize::from(self.terminator().is_some()), inst);
    }
}

#[derive(Clone)]
pub struct Flow {
    /// All but the instructions, which are in the blocks.
    pub code: Code,
    pub blocks: Vec<Block>,
    pub graph: Graph,
    pub dominators: Dominators,
    pub loops: Loops,
    /// The last block of each loop.
    pub loop_ends: Vec<u32>,
}

impl Flow {
    pub fn new(mut code: Code) -> Flow {
        let blocks = build::blocks(&mut code);
        let graph = graph_of(&blocks);
        let dominators = Dominators::new(&graph);
        let loops = Loops::new(&graph, &dominators);
        let mut loop_ends: Vec<u32> =
            loops.all().iter().map(|each| each.latches.iter().copied().fold(0, u32::max)).collect();
        for (inner, each) in loops.all().iter().enumerate() {
            if let Some(outer) = each.parent {
                loop_ends[outer as usize] = loop_ends[outer as usize].max(loop_ends[inner]);
            }
        }
        let mut flow = Flow { code, blocks, graph, dominators, loops, loop_ends };
        frequency::estimate(&mut flow);
        flow
    }

    pub fn predecessors(&self, block: usize) -> impl ExactSizeIterator<Item = usize> + Clone {
        self.graph.predecessors(block as u32).iter().map(|&block| block as usize)
    }

    pub fn successors(&self, block: usize) -> impl ExactSizeIterator<Item = usize> + Clone {
        self.graph.successors(block as u32).iter().map(|&block| block as usize)
    }

    /// Whether several edges meet at `block`. If so, code on an edge goes at the end of the block
    /// that it leaves; if not, at the start of this one.
    pub fn is_join(&self, block: usize) -> bool {
        self.predecessors(block).len() > 1
    }

    /// The loops around a block, from the innermost.
    pub fn loops_around(&self, block: usize) -> impl Iterator<Item = u32> {
        let innermost = self.loops.innermost(block as u32);
        std::iter::successors(innermost, |&id| self.loops.all()[id as usize].parent)
    }

    pub fn header(&self, id: u32) -> usize {
        self.loops.all()[id as usize].header as usize
    }

    /// For each value that has just one definition, that instruction.
    pub fn sole_definitions(&self) -> Vec<Option<Inst>> {
        let mut definitions = vec![None; self.code.types.len()];
        let mut is_defined = vec![false; self.code.types.len()];
        for inst in self.insts() {
            self.code.for_each_def(inst, |value| {
                let is_first = !std::mem::replace(&mut is_defined[value.index()], true);
                definitions[value.index()] = is_first.then_some(*inst);
            });
        }
        definitions
    }

    pub fn use_counts(&self) -> Vec<u32> {
        self.code.use_counts(self.insts())
    }

    pub fn insts(&self) -> impl Iterator<Item = &Inst> {
        self.blocks.iter().flat_map(|block| &block.insts)
    }
}

fn graph_of(blocks: &[Block]) -> Graph {
    let edges = (0..)
        .zip(blocks)
        .flat_map(|(from, block)| block.successors.iter().map(move |&to| (from, to)));
    Graph::new(blocks.len(), edges)
}
