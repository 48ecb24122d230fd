//! Replaces a loop that runs a small, constant number of times by that many copies of its body.
//!
//! The count is found by stepping the loop's counters alone. The copies are only peeled off in front
//! of the loop, which is sound whatever the count; `simplify` then finds that the loop is never reached.

use c0core::rewrite;
use rustc_hash::FxHashMap;

use super::simplify;
use crate::analysis::{LoopShape, Loops};
use crate::ssa::{Binary, Block, Body, Cfg, EdgeId, Exit, Heat, Kind, Value, World, variables};

const MAX_TRIPS: usize = 32;
/// The most code that one loop may become: if it runs only once, if it may run often, and if
/// unrolling also makes a divisor constant.
const MAX_SIZE_ONCE: usize = 40;
const MAX_SIZE: usize = 200;
const MAX_SIZE_DIVIDING: usize = 480;
/// A function may always grow by this much, and otherwise by half.
const MIN_GROWTH: usize = 1200;
/// How deep a nest of loops is unrolled.
const MAX_ROUNDS: usize = 3;

pub fn run(body: &mut Body, world: &World) -> bool {
    let mut growth_left = MIN_GROWTH.max(body.size() / 2);
    for _ in 0..MAX_ROUNDS {
        let (cfg, loops) = Loops::prepare(body);
        let mut plans = Vec::new();
        for shape in loops.shapes(&cfg).filter(|shape| loops[shape.id].height == 0) {
            if let Some((trips, size)) = plan(body, world, &cfg, &loops, shape)
                && let Some(left) = growth_left.checked_sub(size)
            {
                growth_left = left;
                rewrite!("loop");
                plans.push((shape, trips));
            }
        }
        if plans.is_empty() {
            break;
        }
        plans.iter().for_each(|&(shape, trips)| peel(body, &loops, shape, trips));
        variables::rename(body);
        simplify::run(body, world);
    }
    false
}

/// Puts copies of the first iterations in front of a loop, and leaves the function out of SSA form.
pub fn peel(body: &mut Body, loops: &Loops, shape: LoopShape, iterations: usize) {
    let mut way_in = shape.entry;
    for _ in 0..iterations {
        let copies = body.clone_blocks(loops.blocks(shape.id));
        body[way_in].target = copies[&shape.header];
        way_in = EdgeId { from: copies[&shape.latch()], ..shape.back };
        body[way_in].target = shape.header;
    }
}

/// The number of copies and their size, if the loop is worth unrolling.
fn plan(
    body: &Body,
    world: &World,
    cfg: &Cfg,
    loops: &Loops,
    shape: LoopShape,
) -> Option<(usize, usize)> {
    let blocks = loops.blocks(shape.id);
    let size = body.size_of(blocks);
    if size > MAX_SIZE || body[shape.header].heat == Heat::Cold {
        return None;
    }
    let mut stepper = Stepper { body, blocks, known: FxHashMap::default() };
    let trips = stepper.count_trips(cfg, loops, shape)?;
    let is_known = |value: &Value| stepper.known.contains_key(value);
    let insts = loops.insts(body, shape.id);
    let folded = insts.iter().filter(|inst| is_known(inst)).count();
    let divides = |&inst: &Value| {
        matches!(body[inst].kind, Kind::Binary(Binary::Divide | Binary::Remainder))
            && is_known(&body[inst].args[1])
    };
    let runs_once = body.id == world.main && loops[shape.id].depth == 1;
    let limit = match insts.iter().any(divides) {
        _ if runs_once
            || insts.iter().any(|&inst| body[inst].kind.is_call() || body[inst].kind.is_io()) =>
        {
            MAX_SIZE_ONCE
        }
        true => MAX_SIZE_DIVIDING,
        false => MAX_SIZE,
    };
    let total = trips * size.saturating_sub(folded + 1);
    (trips == 1 || total <= limit).then_some((trips, total))
}

/// Evaluates the instructions of a loop that depend on constants alone.
struct Stepper<'a> {
    body: &'a Body,
    blocks: &'a [Block],
    known: FxHashMap<Value, i32>,
}

impl Stepper<'_> {
    fn count_trips(&mut self, cfg: &Cfg, loops: &Loops, shape: LoopShape) -> Option<usize> {
        let body = self.body;
        let mut edge = shape.entry;
        for trips in 1..=MAX_TRIPS {
            let passed = body[shape.header].params.iter().zip(&body[edge].args);
            self.known =
                passed.filter_map(|(&param, &arg)| Some((param, self.value(arg)?))).collect();
            let mut has_known_test = false;
            for &block in self.blocks {
                body[block].insts.iter().for_each(|&inst| self.evaluate(inst));
                let leaves =
                    |slot: usize| !loops.contains(shape.id, body[block].edges[slot].target);
                if let Exit::Branch(condition) = body[block].exit
                    && let Some(outcome) = self.value(condition)
                    && cfg.dominates(block, shape.latch())
                {
                    if leaves(usize::from(outcome == 0)) {
                        return Some(trips);
                    }
                    has_known_test |= leaves(usize::from(outcome != 0));
                }
            }
            edge = has_known_test.then_some(shape.back)?;
        }
        None
    }

    fn value(&self, value: Value) -> Option<i32> {
        self.body.as_int(value).or_else(|| self.known.get(&value).copied())
    }

    fn evaluate(&mut self, inst: Value) {
        let operands =
            || Some((self.value(self.body[inst].args[0])?, self.value(self.body[inst].args[1])?));
        let result = match self.body[inst].kind {
            Kind::Binary(op) => operands().and_then(|(a, b)| op.apply(a, b)),
            Kind::Compare(test) => operands().map(|(a, b)| test.holds(a, b).into()),
            _ => None,
        };
        self.known.extend(result.map(|number| (inst, number)));
    }
}
