//! Guesses how often each block runs.
//!
//! A loop turns a fixed number of times, and its exits share what entered it. Other branches go
//! both ways equally, unless one way enters a loop, is for negative numbers, or ends in a fault.

use super::Flow;
use crate::machine::Opcode;

const TURNS: f32 = c0artifacts::graph::TRIPS as f32;
/// On average a function calls itself once for each time that it is called, so a loop around such
/// a call cannot be long.
const RECURSIVE_TURNS: f32 = 3.0;
/// Loops deeper than this count as running once, which keeps the numbers in range.
const MAX_DEPTH: usize = 7;
const MIN_FREQUENCY: f32 = 1.0 / 1024.0;
/// How much likelier a number is to be positive than negative.
const SIGN_ODDS: f32 = 2.0;
/// How much likelier a branch is to enter a loop than to skip it.
const LOOP_ODDS: f32 = 4.0;

pub fn estimate(flow: &mut Flow) {
    let faulty = faulty_blocks(flow);
    let mut exits = vec![0.0_f32; flow.loops.all().len()];
    for block in 0..flow.blocks.len() {
        for next in flow.successors(block).filter(|&next| !faulty[next]) {
            loops_left(flow, block, next).for_each(|id| exits[id as usize] += 1.0);
        }
    }
    let turns = turns(flow);
    let mut arriving = vec![0.0_f32; flow.blocks.len()];
    arriving[0] = 1.0;
    for block in 0..flow.blocks.len() {
        let frequency = arriving[block].max(MIN_FREQUENCY) * turns[block];
        flow.blocks[block].frequency = frequency;

        let ways = flow.successors(block).len() as f32;
        let fixed_share = |next: usize| match loops_left(flow, block, next).last() {
            _ if faulty[next] && !faulty[block] => Some(0.0),
            Some(id) => {
                Some((arriving[flow.header(id)] / exits[id as usize]).min(frequency / ways))
            }
            None => None,
        };
        let odds = |next: usize| match flow
            .successors(next)
            .any(|header| header > next && turns[header] == TURNS)
        {
            true => LOOP_ODDS,
            false => odds_by_test(flow, block, next),
        };
        let shares: Vec<_> = flow.successors(block).map(|next| (next, fixed_share(next))).collect();
        let rest = frequency - shares.iter().filter_map(|&(_, share)| share).sum::<f32>();
        let open = shares.iter().filter(|(_, share)| share.is_none());
        let total_odds: f32 = open.map(|&(next, _)| odds(next)).sum();
        for (next, share) in shares.into_iter().filter(|&(next, _)| next > block) {
            arriving[next] += share.unwrap_or_else(|| rest * odds(next) / total_odds);
        }
    }
}

/// How often each block runs for each time that it is entered from above.
fn turns(flow: &Flow) -> Vec<f32> {
    let mut turns = vec![1.0; flow.blocks.len()];
    for each in
        flow.loops.all().iter().filter(|each| flow.loops.depth(each.header) as usize <= MAX_DEPTH)
    {
        turns[each.header as usize] = TURNS;
    }
    for (index, block) in flow.blocks.iter().enumerate() {
        if block.insts.iter().any(|inst| flow.code.is_recursive_call(inst)) {
            for header in flow.loops_around(index).take(MAX_DEPTH).map(|id| flow.header(id)) {
                turns[header] = RECURSIVE_TURNS.min(turns[header]);
            }
        }
    }
    turns
}

/// The blocks from which the program can only stop with a status of its own.
fn faulty_blocks(flow: &Flow) -> Vec<bool> {
    let mut faulty = vec![false; flow.blocks.len()];
    for (index, block) in flow.blocks.iter().enumerate().rev() {
        faulty[index] = match block.terminator() {
            Some(last) if block.successors.is_empty() => {
                last.op == Opcode::Halt && flow.code.transfers[last.index()].inputs.len() > 1
            }
            _ => flow.successors(index).all(|next| faulty[next]),
        };
    }
    faulty
}

/// The loops that an edge leaves, from the innermost.
fn loops_left(flow: &Flow, from: usize, to: usize) -> impl Iterator<Item = u32> {
    let around = flow.loops_around(from).take(MAX_DEPTH);
    around.take_while(move |&id| !flow.loops.contains(id, to as u32))
}

fn odds_by_test(flow: &Flow, block: usize, next: usize) -> f32 {
    let is_taken = flow.successors(block).next() == Some(next);
    match (flow.blocks[block].terminator().map(|branch| branch.op), is_taken) {
        (Some(Opcode::Bgez), true) | (Some(Opcode::Bltz), false) => SIGN_ODDS,
        _ => 1.0,
    }
}
