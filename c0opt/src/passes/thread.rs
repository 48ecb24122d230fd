//! Jump threading: where the way into a block decides its branch, that edge gets a copy of the
//! block that does not branch. Flags, and the 0 or 1 of an inlined test, disappear this way.
//!
//! The header of a loop is never threaded, since that could give the loop a second way in.

use c0core::rewrite;
use rustc_hash::FxHashSet;

use super::simplify;
use crate::ssa::{Block, Body, Cfg, EdgeId, Exit, Table, Test, Value, World, variables};

/// The largest block that is copied.
const MAX_SIZE: usize = 10;
const MAX_ROUNDS: usize = 4;
/// Threading along a chain of tests makes a ladder, each join of which needs a parameter for every
/// variable before it. So one round makes no more threads than this, if they could form one.
const MAX_CHAINED: usize = 24;
/// How far back a branch on the same condition is looked for.
const MAX_LOOK_BACK: usize = 4;

/// A test in a block, as it stands at the end of an edge into that block.
#[derive(Clone, Copy)]
pub struct Question {
    pub edge: EdgeId,
    pub test: Test,
    pub left: Value,
    pub right: Value,
}

pub struct Thread {
    block: Block,
    /// The edges into it that make it take the edge in `slot`.
    edges: Vec<EdgeId>,
    slot: usize,
}

pub fn run(body: &mut Body, world: &World) -> bool {
    for _ in 0..MAX_ROUNDS {
        let cfg = Cfg::new(body);
        let threads = find(body, &cfg, |question| answer(body, &cfg, question));
        if !apply(body, threads) {
            break;
        }
        simplify::run(body, world);
    }
    false
}

/// Answers from constants, or from the branches just before the edge.
fn answer(body: &Body, cfg: &Cfg, question: Question) -> Option<bool> {
    let Question { edge, test, left, right } = question;
    if let (Some(a), Some(b)) = (body.as_int(left), body.as_int(right)) {
        return Some(test.holds(a, b));
    }
    let mut path = cfg.straight_path_to(edge).take(MAX_LOOK_BACK);
    let same = path.find(|edge| body.branch_test(edge.from) == Some((test, left, right)));
    same.map(|edge| edge.slot == 0).or((left == right).then(|| test.holds(0, 0)))
}

pub fn find(body: &Body, cfg: &Cfg, answer: impl Fn(Question) -> Option<bool>) -> Vec<Thread> {
    let (mut threads, mut chained) = (Vec::new(), 0);
    let mut is_threaded = Table::filled(body.blocks.len(), false);
    for &block in cfg.order() {
        let edges = cfg.incoming(block);
        if edges.len() < 2 || cfg.starts_cycle(block) || body.block_size(block) > MAX_SIZE {
            continue;
        }
        let Some((test, left, right)) = body.branch_test(block) else { continue };
        let mut decided = [Vec::new(), Vec::new()];
        for &edge in edges {
            let (Some(left), Some(right)) = (body.before(edge, left), body.before(edge, right))
            else {
                break;
            };
            if let Some(holds) = answer(Question { edge, test, left, right }) {
                decided[usize::from(!holds)].push(edge);
            }
        }
        is_threaded[block] = decided.iter().any(|edges| !edges.is_empty());
        if is_threaded[block] && (is_threaded[cfg.dominator(block)] || edges.len() > 2) {
            chained += 1;
            if chained > MAX_CHAINED {
                continue;
            }
        }
        let groups = decided.into_iter().enumerate().filter(|(_, edges)| !edges.is_empty());
        threads.extend(groups.map(|(slot, edges)| Thread { block, edges, slot }));
    }
    threads
}

/// A later branch on a threaded block's test would come to test a flag, which tells nothing of the
/// operands. So one that compares with a constant makes the comparison again.
fn repeat_shared_tests(body: &mut Body, threads: &[Thread]) {
    let tests: FxHashSet<Value> =
        threads.iter().filter_map(|thread| body[thread.block].exit.operand()).collect();
    for block in body.blocks.ids().filter(|_| !tests.is_empty()) {
        if let Exit::Branch(test) = body[block].exit
            && tests.contains(&test)
            && body[test].block != block
            && body.as_int_test(test).is_some_and(|(_, _, right)| body.is_constant(right))
        {
            let again = body.insts.push(body[test].clone());
            body.place(block, again);
            body[block].exit = Exit::Branch(again);
        }
    }
}

pub fn apply(body: &mut Body, threads: Vec<Thread>) -> bool {
    repeat_shared_tests(body, &threads);
    // Later blocks first, so that a copy takes over the edges that have been threaded onwards.
    for Thread { block, edges, slot } in threads.iter().rev() {
        rewrite!("branch");
        let copy = body.clone_block(*block);
        body[copy].keep_edge(*slot);
        edges.iter().for_each(|&edge| body[edge].target = copy);
    }
    if !threads.is_empty() {
        variables::rename(body);
    }
    !threads.is_empty()
}
