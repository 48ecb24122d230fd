//! A guess at how often each block runs for one call of its function, from the shape of the code.

use super::Loops;
use crate::ssa::{Block, Body, EdgeId, Exit, Heat, Kind, LoopId, Table, Test, Value};

const TRIPS: f64 = c0artifacts::graph::TRIPS as f64;
const BRIEF_TRIPS: f64 = 4.0;
const MAX_SEARCH_BLOCKS: usize = 3;
/// Keeps the figures finite however deep loops nest.
const MAX_FREQUENCY: f64 = 1e30;

/// The odds of a branch's edge, against 1 for an edge of which nothing is known.
const ODDS_OF_FAILURE: f64 = 0.001;
const ODDS_OF_LEAVING_LOOP: f64 = 1.0 / (TRIPS - 1.0);
const ODDS_OF_ENTERING_LOOP: f64 = 4.0;
const ODDS_OF_EQUALITY: f64 = 0.5;
const ODDS_OF_RECORD: f64 = 0.12;
const ODDS_OF_NEGATIVE: f64 = 0.25;

pub struct Frequency {
    blocks: Table<Block, f64>,
    /// The chance that a branch takes its first edge.
    chances: Table<Block, f64>,
}

/// Flow along an edge that leaves a loop, held back until all of the loop's exits are known.
#[derive(Clone, Copy)]
struct Outflow {
    target: Block,
    amount: f64,
}

impl Frequency {
    pub fn new(body: &Body, loops: &Loops) -> Frequency {
        let count = body.blocks.len();
        let mut frequency =
            Frequency { blocks: Table::filled(count, 0.0), chances: Table::filled(count, 0.5) };
        let mut outflows: Table<LoopId, Vec<Outflow>> = Table::filled(loops.len(), Vec::new());
        let mut inflows: Table<LoopId, f64> = Table::filled(loops.len(), 0.0);
        frequency.blocks[Block::ENTRY] = 1.0;
        for &block in loops.order() {
            if let Some(id) = loops.headed_by(block) {
                inflows[id] = frequency.blocks[block];
                let trips = if body[block].heat == Heat::Brief || is_search(body, loops, id) {
                    BRIEF_TRIPS
                } else {
                    TRIPS
                };
                frequency.blocks[block] = (inflows[id] * trips).min(MAX_FREQUENCY);
            }
            if let Exit::Branch(_) = body[block].exit {
                let [yes, no] = [0, 1].map(|slot| odds(body, loops, EdgeId::new(block, slot)));
                frequency.chances[block] = yes / (yes + no);
            }
            for edge in body.edge_ids(block) {
                let flow =
                    Outflow { target: body[edge].target, amount: frequency.edge(body, edge) };
                frequency.send(loops, loops.innermost(block), block, flow, &mut outflows);
            }
            // As much leaves a loop as enters it.
            for id in loops.around(block).take_while(|&id| loops.blocks(id).last() == Some(&block))
            {
                let flows = std::mem::take(&mut outflows[id]);
                let total: f64 = flows.iter().map(|flow| flow.amount).sum();
                for mut flow in flows {
                    flow.amount = flow.amount / total.max(f64::MIN_POSITIVE) * inflows[id];
                    frequency.send(loops, loops[id].parent, block, flow, &mut outflows);
                }
            }
        }
        frequency
    }

    pub fn of(&self, block: Block) -> f64 {
        self.blocks[block]
    }

    pub fn edge(&self, body: &Body, edge: EdgeId) -> f64 {
        self.blocks[edge.from] * self.chance(body, edge)
    }

    /// The chance that a block, once it runs, takes this edge.
    pub fn chance(&self, body: &Body, edge: EdgeId) -> f64 {
        match body[edge.from].exit {
            Exit::Branch(_) if edge.slot == 0 => self.chances[edge.from],
            Exit::Branch(_) => 1.0 - self.chances[edge.from],
            _ => 1.0 / body[edge.from].edges.len() as f64,
        }
    }

    fn send(
        &mut self,
        loops: &Loops,
        within: Option<LoopId>,
        from: Block,
        flow: Outflow,
        outflows: &mut Table<LoopId, Vec<Outflow>>,
    ) {
        match within {
            Some(id) if !loops.contains(id, flow.target) => outflows[id].push(flow),
            _ if loops.position(flow.target) > loops.position(from) => {
                self.blocks[flow.target] += flow.amount;
            }
            _ => {}
        }
    }
}

/// Whether a small loop has several ways out.
fn is_search(body: &Body, loops: &Loops, id: LoopId) -> bool {
    let targets = loops.blocks(id).iter().flat_map(|&block| body[block].successors());
    loops.blocks(id).len() <= MAX_SEARCH_BLOCKS
        && targets
            .filter(|&target| !loops.contains(id, target) && !body.is_dead_end(target))
            .count()
            > 1
}

fn odds(body: &Body, loops: &Loops, edge: EdgeId) -> f64 {
    let target = body[edge].target;
    let turns_cold = body[target].heat == Heat::Cold && body[edge.from].heat != Heat::Cold;
    if turns_cold || matches!(body[target].exit, Exit::Stop(status) if status != 0) {
        return ODDS_OF_FAILURE;
    }
    if loops.innermost(edge.from).is_some_and(|id| !loops.contains(id, target)) {
        return ODDS_OF_LEAVING_LOOP;
    }
    let enters =
        |next: Block| loops.headed_by(next).is_some_and(|id| !loops.contains(id, edge.from));
    if enters(target) || (body[target].exit == Exit::Jump && enters(body[target].edges[0].target)) {
        return ODDS_OF_ENTERING_LOOP;
    }
    match body.branch_test(edge.from).filter(|_| edge.slot == 0) {
        Some((Test::Equal, ..)) => ODDS_OF_EQUALITY,
        Some((Test::Less, _, right)) if body.as_int(right) == Some(0) => ODDS_OF_NEGATIVE,
        _ if sets_record(body, edge) => ODDS_OF_RECORD,
        _ => 1.0,
    }
}

/// Whether an edge replaces a running least or greatest value by the value that has just beaten it.
fn sets_record(body: &Body, edge: EdgeId) -> bool {
    let Some((Test::Less, left, right)) = body.branch_test(edge.from) else { return false };
    let (own, other) = (&body[edge], &body[edge.sibling()]);
    let is_running = |value: Value| body[value].kind == Kind::Parameter;
    let is_update = |(&new, &old): (&Value, &Value)| {
        [(left, right), (right, left)].contains(&(new, old)) && is_running(old) && !is_running(new)
    };
    own.target == other.target && own.args.iter().zip(&other.args).any(is_update)
}
