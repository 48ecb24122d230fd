//! Cutting instructions into blocks, and putting the blocks in order.

use c0artifacts::graph::{Dominators, Graph, Loops};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::{Block, graph_of};
use crate::machine::{Code, Inst, Opcode};

/// Takes the instructions out of `code`, and drops those that cannot be reached.
pub fn blocks(code: &mut Code) -> Vec<Block> {
    let mut blocks = cut(code);
    copy_returns(&mut blocks, code);
    split_edges(&mut blocks);
    let order = order(&blocks);
    let mut renumbered = vec![0; blocks.len()];
    (0..).zip(&order).for_each(|(new, &old)| renumbered[old as usize] = new);
    let ordered = order.iter().map(|&old| {
        let mut block = std::mem::take(&mut blocks[old as usize]);
        block.successors.iter_mut().for_each(|next| *next = renumbered[*next as usize]);
        block
    });
    ordered.collect()
}

fn cut(code: &mut Code) -> Vec<Block> {
    let insts = std::mem::take(&mut code.insts);
    let ends_block = |inst: &Inst| inst.op.has_target() || inst.op.ends_flow();
    let is_label = |inst: &Inst| inst.op == Opcode::Label;
    let runs =
        || insts.chunk_by(|last, next| !ends_block(last) && (is_label(last) || !is_label(next)));
    let mut labelled = vec![0; code.label_count as usize];
    for (index, run) in (0..).zip(runs()) {
        run.iter()
            .take_while(|inst| is_label(inst))
            .for_each(|label| labelled[label.index()] = index);
    }
    let blocks = (1..).zip(runs()).map(|(following, run)| {
        let last = run[run.len() - 1];
        let successors = match last.op {
            Opcode::Jump => smallvec![labelled[last.index()]],
            Opcode::JumpTable => {
                let (mut successors, mut positions) = (SmallVec::new(), FxHashMap::default());
                for label in &mut code.tables[last.index()].labels {
                    let (block, count) = (labelled[*label as usize], positions.len() as u32);
                    *label = *positions.entry(block).or_insert(count);
                    if *label == count {
                        successors.push(block);
                    }
                }
                successors
            }
            op if op.has_target() => smallvec![labelled[last.index()], following],
            op if op.ends_flow() => smallvec![],
            _ => smallvec![following],
        };
        let body = &run[run.iter().take_while(|inst| is_label(inst)).count()..];
        let insts = body[..body.len() - usize::from(last.op == Opcode::Jump)].to_vec();
        Block { insts, successors, frequency: 0.0 }
    });
    blocks.collect()
}

/// Gives a block that jumps to a bare return its own, so that its values can go straight to their
/// registers and a call before it can become a jump.
fn copy_returns(blocks: &mut [Block], code: &mut Code) {
    for index in (0..blocks.len()).rev() {
        if let ([next], None) = (&blocks[index].successors[..], blocks[index].terminator())
            && let [exit @ Inst { op: Opcode::Return, .. }] = blocks[*next as usize].insts[..]
        {
            code.transfers.push(code.transfers[exit.index()].clone());
            blocks[index].insts.push(Inst { imm: code.transfers.len() as i32 - 1, ..exit });
            blocks[index].successors.clear();
        }
    }
}

fn split_edges(blocks: &mut Vec<Block>) {
    let mut arrivals = vec![0_u32; blocks.len()];
    blocks
        .iter()
        .flat_map(|block| &block.successors)
        .for_each(|&next| arrivals[next as usize] += 1);
    for index in 0..blocks.len() {
        if blocks[index].terminator().is_none() {
            continue;
        }
        for position in 0..blocks[index].successors.len() {
            let next = blocks[index].successors[position];
            if arrivals[next as usize] > 1 {
                blocks[index].successors[position] = blocks.len() as u32;
                blocks.push(Block { successors: smallvec![next], ..Block::default() });
            }
        }
    }
}

/// A reverse postorder. The search leaves a loop as soon as it can, so that what follows a loop is
/// finished first and stands after the whole of it.
fn order(blocks: &[Block]) -> Vec<u32> {
    let graph = graph_of(blocks);
    let loops = Loops::new(&graph, &Dominators::new(&graph));
    let edges = (0..).zip(blocks).flat_map(|(from, block)| {
        let mut successors = block.successors.clone();
        successors.sort_by_key(|&to| loops.depth(to));
        successors.into_iter().map(move |to| (from, to))
    });
    Graph::new(blocks.len(), edges).reverse_postorder()
}
