//! Runs several iterations of a counted loop for each test of its counter.
//!
//! The unrolled loop goes in front of the original, and runs while a whole round of iterations is
//! left. The original finishes the rest. The steps of the counters fold into the offsets of accesses.

use c0artifacts::quads::{Comparison, Type};
use c0core::rewrite;

use crate::analysis::induction::CountedLoop;
use crate::analysis::{Frequency, LoopShape, Loops};
use crate::fold::Cursor;
use crate::ssa::{
    Binary, Block, Body, Cfg, Edge, EdgeId, Heat, Kind, Test, Value, World, variables,
};

/// The iterations in a round, for loops up to each size.
const FACTORS: [(usize, i32); 4] = [(4, 16), (11, 8), (26, 4), (40, 2)];
/// A function may always grow by this much, and otherwise by half.
const MIN_GROWTH: usize = 600;
/// A round of steps up to this size cannot wrap.
const MAX_STEP: i32 = 1 << 24;

struct Plan {
    shape: LoopShape,
    counted: CountedLoop,
    factor: i32,
}

/// How the unrolled loop knows that another round is left.
#[derive(Clone, Copy)]
enum Check {
    /// The counter has not reached this value, which is a whole number of rounds away.
    Differs(Value),
    /// The counter is still this far from the limit.
    Distance(i32),
    /// The counter passes the loop's own test against this nearer limit.
    Passes(Value),
}

pub fn run(body: &mut Body, _: &World) -> bool {
    let (cfg, loops) = Loops::prepare(body);
    let frequency = Frequency::new(body, &loops);
    let mut plans: Vec<Plan> =
        loops.shapes(&cfg).filter_map(|shape| Plan::new(body, &cfg, &loops, shape)).collect();
    plans.sort_by(|a, b| frequency.of(b.shape.header).total_cmp(&frequency.of(a.shape.header)));
    let mut growth_left = MIN_GROWTH.max(body.size() / 2);
    plans.retain(|plan| {
        let growth = body.size_of(loops.blocks(plan.shape.id)) * plan.factor as usize;
        growth_left.checked_sub(growth).map(|left| growth_left = left).is_some()
    });
    // Folding looks into definitions, so the guards are all built while the function is in SSA form.
    let guards: Vec<_> = plans
        .iter()
        .map(|plan| plan.guard(&mut Cursor::at(body, plan.shape.preheader())))
        .collect();
    for (plan, (conditions, check)) in plans.iter().zip(guards) {
        plan.unroll(body, loops.blocks(plan.shape.id), &conditions, check);
    }
    if !plans.is_empty() {
        variables::rename(body);
    }
    !plans.is_empty()
}

impl Plan {
    fn new(body: &Body, cfg: &Cfg, loops: &Loops, shape: LoopShape) -> Option<Plan> {
        if loops[shape.id].height > 0 || body[shape.header].heat != Heat::Unknown {
            return None;
        }
        let counted = CountedLoop::find(body, loops, shape)?;
        let size = body.size_of(loops.blocks(shape.id));
        let &(_, factor) = FACTORS.iter().find(|limit| size <= limit.0)?;
        let is_slow = |&inst: &Value| {
            body[inst].kind.is_call()
                || (body[inst].kind.is_io() && cfg.dominates(body[inst].block, shape.latch()))
        };
        // A loop that can end early is a search, and most searches are short.
        let ends_early =
            |&edge: &EdgeId| edge != counted.exit && !body.is_dead_end(body[edge].target);
        let moves_towards_limit = match (counted.comparison, body.as_int(counted.counter.step)) {
            (_, Some(step)) if step.unsigned_abs() > MAX_STEP as u32 => false,
            (Comparison::NotEqual, step) => step.is_some(),
            (Comparison::Less | Comparison::LessEqual, step) => step.is_none_or(|step| step > 0),
            (Comparison::Greater | Comparison::GreaterEqual, step) => {
                step.is_some_and(|step| step < 0)
            }
            (Comparison::Equal, _) => false,
        };
        (moves_towards_limit
            && !loops.insts(body, shape.id).iter().any(is_slow)
            && !loops.exits(body, shape.id).iter().any(ends_early))
        .then_some(Plan { shape, counted, factor })
    }

    /// The conditions for entering the unrolled loop, and its test.
    fn guard(&self, cursor: &mut Cursor) -> (Vec<Value>, Check) {
        let CountedLoop { counter, offset, comparison, limit, .. } = self.counted;
        // What the latch would have tested just before the first iteration.
        let first = cursor.binary_by(Binary::Add, counter.start, offset);
        if let (Comparison::NotEqual, Some(step)) = (comparison, cursor.body.as_int(counter.step)) {
            let (distance, round) = (self.distance(cursor, first), step.abs() * self.factor);
            let rest = match cursor.body.as_int(distance) {
                Some(distance) => cursor.int((distance as u32 % round as u32) as i32),
                None if round.count_ones() == 1 => {
                    cursor.binary_by(Binary::And, distance, round - 1)
                }
                None => {
                    let almost = cursor.int(round - 1);
                    return (
                        vec![cursor.test(Test::Below, almost, distance)],
                        Check::Distance(round),
                    );
                }
            };
            let stop = cursor.add_multiple(limit, rest, -step.signum());
            return (vec![cursor.test(Test::NotEqual, rest, distance)], Check::Differs(stop));
        }
        let nearer = cursor.add_multiple(limit, counter.step, 1 - self.factor);
        let mut conditions =
            vec![self.passes(cursor, first, nearer), self.passes(cursor, nearer, limit)];
        if !cursor.body.is_constant(counter.step) {
            rewrite!("variable step");
            let below = cursor.binary_by(Binary::Subtract, counter.step, 1);
            conditions.push(cursor.test_by(Test::Below, below, MAX_STEP));
        }
        (conditions, Check::Passes(nearer))
    }

    /// How far a value of the counter is from the limit.
    fn distance(&self, cursor: &mut Cursor, value: Value) -> Value {
        let CountedLoop { counter, limit, .. } = self.counted;
        let args = if cursor.body.as_int(counter.step) > Some(0) {
            [limit, value]
        } else {
            [value, limit]
        };
        cursor.binary(Binary::Subtract, args[0], args[1])
    }

    /// The loop's own test, on other operands.
    fn passes(&self, cursor: &mut Cursor, value: Value, limit: Value) -> Value {
        let (test, [a, b]) = Test::from_comparison(self.counted.comparison, value, limit);
        match (self.counted.is_unsigned, test) {
            (true, Test::Less) => cursor.test(Test::Below, a, b),
            (true, _) => {
                let fails = cursor.test(Test::Below, b, a);
                cursor.test_by(Test::Equal, fails, 0)
            }
            _ => cursor.test(test, a, b),
        }
    }

    fn unroll(&self, body: &mut Body, blocks: &[Block], conditions: &[Value], check: Check) {
        let LoopShape { header, entry, back, .. } = self.shape;
        let copies: Vec<_> = (0..self.factor).map(|_| body.clone_blocks(blocks)).collect();
        for pair in copies.windows(2) {
            let latch = pair[0][&back.from];
            body[latch].keep_edge(back.slot as usize);
            body[latch].edges[0].target = pair[1][&header];
        }
        let (first, latch) = (copies[0][&header], copies[copies.len() - 1][&back.from]);
        let condition = self.has_round_left(&mut Cursor::at(body, latch), check);
        body.go_round_first(EdgeId { from: latch, ..back }, condition, first, header);
        let skip = body[entry].clone();
        body.guard(entry.from, conditions, Edge { target: first, args: skip.args.clone() }, &skip);
        body[header].heat = Heat::Brief;
    }

    fn has_round_left(&self, cursor: &mut Cursor, check: Check) -> Value {
        // Folding must not look into the variable's first definition.
        let tested = cursor.append(Kind::Copy, Type::Int, &[self.counted.tested]);
        match check {
            Check::Differs(stop) => {
                rewrite!("to a whole round", cursor.test(Test::NotEqual, tested, stop))
            }
            Check::Passes(nearer) => {
                rewrite!("to a nearer limit", self.passes(cursor, tested, nearer))
            }
            Check::Distance(round) => {
                let (almost, distance) = (cursor.int(round - 1), self.distance(cursor, tested));
                rewrite!("by distance", cursor.test(Test::Below, almost, distance))
            }
        }
    }
}
