//! Orders the blocks so that few jumps run.
//!
//! A branch costs the same whether it is taken or not, so all that matters is that each block be
//! followed by one of its successors. Blocks are linked into chains, the costliest jump first.
//! Where a frequent jump is left, it is replaced by a copy of the short block that it leads to.

use std::cmp::Reverse;

use c0artifacts::graph::Partition;
use c0core::rewrite;
use smallvec::SmallVec;

use super::peephole;
use crate::flow::Flow;
use crate::machine::{Code, Inst, Opcode};

const COPYING_ROUNDS: usize = 3;
/// The longest block that is copied to save a jump in a loop, and elsewhere.
const MAX_COPIED_IN_LOOP: usize = 40;
const MAX_COPIED: usize = 8;
/// Jumps that are less frequent than this are left alone, and from this on they count as in a loop.
const RARE: f32 = 0.004;
const LOOPING: f32 = 1.5;
/// Copies may add this many instructions, and half as many as the function has.
const BASE_GROWTH: usize = 100;

#[derive(Clone, Copy)]
pub struct Edge {
    pub to: usize,
    frequency: f32,
}

#[derive(Clone, Default)]
pub struct Node {
    pub insts: Vec<Inst>,
    pub edges: SmallVec<[Edge; 2]>,
    /// Whether it can fall into a successor: it ends in a branch, or in nothing.
    falls: bool,
}

pub fn lay_out(flow: Flow) -> Code {
    let (mut nodes, mut code) = nodes(flow);
    let mut growth = BASE_GROWTH + nodes.iter().map(|node| node.insts.len()).sum::<usize>() / 2;
    let mut chains = Chains::link(&nodes);
    for _ in 0..COPYING_ROUNDS {
        if !copy_targets(&mut nodes, &chains, &mut growth) {
            break;
        }
        chains = Chains::link(&nodes);
    }
    merge_straight_runs(&mut nodes, chains.arrivals);
    peephole::tidy(&mut nodes, &code);
    write(&nodes, &Chains::link(&nodes).order(), &mut code);
    code
}

/// The blocks, with edges that go past the empty ones.
fn nodes(flow: Flow) -> (Vec<Node>, Code) {
    let mut destinations: Vec<usize> = (0..flow.blocks.len()).collect();
    for (index, block) in flow.blocks.iter().enumerate().rev() {
        if let ([], [next]) = (&block.insts[..], &block.successors[..]) {
            destinations[index] = destinations[*next as usize];
        }
    }
    // An edge back to an empty block was followed before that block's own was.
    let destinations: Vec<usize> = destinations.iter().map(|&next| destinations[next]).collect();
    let frequencies: Vec<f32> = flow.blocks.iter().map(|block| block.frequency).collect();
    let nodes = flow.blocks.into_iter().map(|mut block| {
        let branches = block.terminator().is_some();
        let edge = |&next: &u32| Edge {
            to: destinations[next as usize],
            frequency: if branches { frequencies[next as usize] } else { block.frequency },
        };
        let mut edges: SmallVec<[Edge; 2]> = block.successors.iter().map(edge).collect();
        let falls = block.terminator().is_none_or(|last| !last.op.ends_flow());
        if falls && branches && edges[0].to == edges[1].to {
            block.insts.pop();
            edges = [Edge { frequency: block.frequency, ..edges[0] }].into_iter().collect();
        }
        Node { insts: block.insts, edges, falls }
    });
    (nodes.collect(), flow.code)
}

struct Chains {
    /// The number of edges into each node; 0 if it cannot be reached.
    arrivals: Vec<u32>,
    following: Vec<Option<usize>>,
    is_fallen_into: Vec<bool>,
}

impl Chains {
    fn link(nodes: &[Node]) -> Chains {
        let arrivals = arrivals(nodes);
        let mut falling: Vec<usize> =
            (0..nodes.len()).filter(|&at| arrivals[at] > 0 && nodes[at].falls).collect();
        // A branch with a successor all to itself has no rival, and can wait.
        falling.sort_by_cached_key(|&at| {
            let edges = &nodes[at].edges;
            let can_wait = edges.len() > 1 && edges.iter().any(|edge| arrivals[edge.to] == 1);
            (can_wait, edges.iter().map(|edge| Reverse(edge.frequency.to_bits())).max())
        });
        let mut chains = Chains {
            arrivals,
            following: vec![None; nodes.len()],
            is_fallen_into: vec![false; nodes.len()],
        };
        let mut linked = Partition::new(nodes.len());
        for from in falling {
            let mut edges = nodes[from].edges.clone();
            edges.sort_by_key(|edge| (chains.arrivals[edge.to], edge.to));
            let mut open = edges
                .iter()
                .map(|edge| edge.to)
                .filter(|&to| to != 0 && !chains.is_fallen_into[to]);
            if let Some(to) = open.find(|&to| linked.join(from, to)) {
                chains.following[from] = Some(to);
                chains.is_fallen_into[to] = true;
            }
        }
        chains
    }

    fn order(&self) -> Vec<usize> {
        let heads = (0..self.arrivals.len())
            .filter(|&at| self.arrivals[at] > 0 && !self.is_fallen_into[at]);
        heads.flat_map(|head| std::iter::successors(Some(head), |&at| self.following[at])).collect()
    }
}

fn arrivals(nodes: &[Node]) -> Vec<u32> {
    let mut arrivals = vec![0; nodes.len()];
    let mut pending = vec![0];
    while let Some(node) = pending.pop() {
        arrivals[node] += 1;
        if arrivals[node] == 1 {
            pending.extend(nodes[node].edges.iter().map(|edge| edge.to));
        }
    }
    arrivals
}

/// Replaces jumps by copies of their targets, and says whether it did.
fn copy_targets(nodes: &mut Vec<Node>, chains: &Chains, growth: &mut usize) -> bool {
    let is_jump =
        |&at: &usize| chains.arrivals[at] > 0 && nodes[at].falls && chains.following[at].is_none();
    let mut jumps: Vec<(usize, usize)> =
        (0..nodes.len()).filter(is_jump).map(|at| (at, jumping_edge(&nodes[at]))).collect();
    jumps.sort_by_key(|&(from, edge)| Reverse(nodes[from].edges[edge].frequency.to_bits()));
    let count = nodes.len();
    for (from, edge) in jumps {
        let Edge { to, frequency } = nodes[from].edges[edge];
        let size = nodes[to].insts.len();
        let limit = if frequency >= LOOPING { MAX_COPIED_IN_LOOP } else { MAX_COPIED };
        if frequency < RARE
            || size > limit.min(*growth)
            || nodes[to].edges.len() > MAX_COPIED_IN_LOOP
            || to == from
        {
            continue;
        }
        rewrite!("copy for a jump");
        *growth -= size;
        let mut copy = nodes[to].clone();
        let total: f32 = copy.edges.iter().map(|edge| edge.frequency).sum();
        let share = if frequency < total { frequency / total } else { 1.0 };
        copy.edges.iter_mut().for_each(|edge| edge.frequency *= share);
        nodes[to].edges.iter_mut().for_each(|edge| edge.frequency *= 1.0 - share);
        nodes[from].edges[edge].to = nodes.len();
        nodes.push(copy);
    }
    nodes.len() > count
}

/// Joins each node to the one before it, if that is the only way in and the only way on.
fn merge_straight_runs(nodes: &mut [Node], arrivals: Vec<u32>) {
    for at in (0..nodes.len()).filter(|&at| arrivals[at] > 0) {
        while let [Edge { to, .. }] = nodes[at].edges[..]
            && nodes[at].falls
            && arrivals[to] == 1
        {
            let next = std::mem::take(&mut nodes[to]);
            nodes[at].insts.extend(next.insts);
            (nodes[at].edges, nodes[at].falls) = (next.edges, next.falls);
        }
    }
}

/// The edge that takes a jump if a node falls into none of its successors: the rarer one.
fn jumping_edge(node: &Node) -> usize {
    usize::from(node.edges.len() > 1 && node.edges[1].frequency <= node.edges[0].frequency)
}

fn write(nodes: &[Node], order: &[usize], code: &mut Code) {
    let mut is_target = vec![false; nodes.len()];
    let mut is_table_done = vec![false; code.tables.len()];
    let mut out = Vec::new();
    for (position, &at) in order.iter().enumerate() {
        let (node, next) = (&nodes[at], order.get(position + 1).copied());
        out.push(Inst::bare(Opcode::Label, at as i32));
        out.extend(&node.insts);
        let last = out.len() - 1;
        if node.falls {
            let onward = node
                .edges
                .iter()
                .position(|edge| Some(edge.to) == next)
                .unwrap_or(jumping_edge(node));
            if node.edges.len() > 1 {
                let (branch, taken) = (&mut out[last], node.edges[1 - onward].to);
                branch.op = branch.op.inverted().filter(|_| onward == 0).unwrap_or(branch.op);
                branch.imm = taken as i32;
                is_target[taken] = true;
            }
            let to = node.edges[onward].to;
            if Some(to) != next {
                out.push(Inst::bare(Opcode::Jump, to as i32).at(out[last].quad));
                is_target[to] = true;
            }
        } else if out[last].op == Opcode::JumpTable
            && !std::mem::replace(&mut is_table_done[out[last].index()], true)
        {
            for label in &mut code.tables[out[last].index()].labels {
                *label = node.edges[*label as usize].to as u32;
                is_target[*label as usize] = true;
            }
        }
    }
    out.retain(|inst| inst.op != Opcode::Label || is_target[inst.index()]);
    code.tables
        .iter_mut()
        .zip(is_table_done)
        .filter(|(_, is_done)| !is_done)
        .for_each(|(table, _)| table.labels.clear());
    code.insts = out;
    code.label_count = nodes.len() as u32;
}
