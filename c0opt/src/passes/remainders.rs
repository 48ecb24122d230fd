//! Finds remainders by comparison.
//!
//! - That of a loop's counter is a second counter, which starts again when it gets to the divisor.
//! - A sum of remainders, as in `(total + term) % m`, is seldom as much as twice the divisor. So
//!   the division waits until one subtraction has proved too little.

use c0artifacts::quads::Type;
use c0core::rewrite;

use crate::analysis::induction::Counter;
use crate::analysis::{Frequency, Linear, LoopShape, Loops, Place, Ranges};
use crate::cost;
use crate::fold::Cursor;
use crate::ssa::Binary::{Add, Divide, Remainder, Subtract};
use crate::ssa::{Binary, Body, Cfg, Edge, Heat, Kind, Test, Value, World};

/// From here up, a number of which nothing is known is guessed to be below the divisor.
const LARGE_DIVISOR: i32 = 1000;
/// How many joins back a remainder is looked for.
const MAX_JOINS: u32 = 3;
/// The instructions that step a second counter.
const STEP_CYCLES: f64 = 3.0;

enum Way {
    /// The dividend is the loop's counter plus `offset`.
    Count {
        shape: LoopShape,
        counter: Counter,
        offset: i32,
    },
    Subtract,
}

struct Finder<'a> {
    body: &'a Body,
    cfg: &'a Cfg,
    loops: &'a Loops,
    ranges: Ranges<'a>,
    frequency: Frequency,
}

pub fn run(body: &mut Body, world: &World) -> bool {
    let is_costly = |&inst: &Value| {
        body.as_binary(inst, Remainder).is_some_and(|(_, divisor)| {
            body.as_int(divisor).is_none_or(|number| number > 0 && number.count_ones() > 1)
        })
    };
    let mut insts: Vec<Value> = body.all_insts().filter(is_costly).collect();
    if insts.is_empty() {
        return false;
    }
    // A remainder comes cheaply beside its quotient.
    let quotients: rustc_hash::FxHashSet<_> =
        body.all_insts().filter_map(|inst| body.as_binary(inst, Divide)).collect();
    insts.retain(|&inst| !quotients.contains(&(body[inst].args[0], body[inst].args[1])));
    let (cfg, loops) = Loops::prepare(body);
    let (ranges, frequency) =
        (Ranges::new(body, world, &cfg, &loops), Frequency::new(body, &loops));
    let finder = Finder { body, cfg: &cfg, loops: &loops, ranges, frequency };
    let way = |inst| finder.counted(inst).or_else(|| finder.is_near(inst).then_some(Way::Subtract));
    let mut ways: Vec<(Value, Way)> =
        insts.into_iter().filter_map(|inst| Some((inst, way(inst)?))).collect();
    // Counting needs the loops' edges as they were, and subtracting splits blocks.
    ways.sort_by_key(|(_, way)| matches!(way, Way::Subtract));
    for (inst, way) in &ways {
        match *way {
            Way::Count { shape, counter, offset } => count(body, *inst, shape, counter, offset),
            Way::Subtract => subtract_first(body, *inst),
        }
    }
    !ways.is_empty()
}

impl Finder<'_> {
    fn counted(&self, inst: Value) -> Option<Way> {
        let Finder { body, loops, .. } = *self;
        let (dividend, divisor) = body.as_binary(inst, Remainder)?;
        let (param, offset) = body.split_offset(dividend);
        let shape = loops.shape(self.cfg, loops.headed_by(body[param].block)?);
        let counter = Counter::find(body, loops, shape, body.parameter_index(param)?)?;
        // A counter that wrapped would be negative.
        let values = self.ranges.of(body, param);
        let is_natural = values.low >= 0 && values.shifted(offset.into()).low >= 0;
        let share = self.frequency.of(body[inst].block) / self.frequency.of(shape.header);
        (is_natural
            && !values.is_empty()
            && loops.contains(shape.id, body[inst].block)
            && body.as_int(counter.step) == Some(1)
            && body[shape.header].heat == Heat::Unknown
            && loops.is_invariant(body, shape.id, divisor)
            && self.ranges.at(body, divisor, Place::On(shape.entry)).low > 0
            && share * cost::remainder(body, divisor) > 2.0 * STEP_CYCLES)
            .then_some(Way::Count { shape, counter, offset })
    }

    /// Whether the dividend is likely to be below twice the divisor, and the guess worth its tests.
    fn is_near(&self, inst: Value) -> bool {
        let body = self.body;
        let (dividend, divisor, block) = (body[inst].args[0], body[inst].args[1], body[inst].block);
        let range = |value| self.ranges.at(body, value, Place::In(block));
        let known = body.as_int(divisor);
        let needs_no_guess =
            known.is_some_and(|it| range(dividend).low >= 0 && range(dividend).high / 2 < it);
        let tests = 3.0 + 2.0 * body.weights.jump;
        if needs_no_guess
            || body[block].heat == Heat::Cold
            || cost::remainder(body, divisor) < tests + 2.0
        {
            return false;
        }
        let sum = Linear::of(body, dividend);
        let is_large = known.is_some_and(|number| number >= LARGE_DIVISOR);
        let is_reduced = |value| {
            self.is_remainder(value, divisor, MAX_JOINS)
                || (is_large && matches!(body[value].kind, Kind::Load(_) | Kind::Call(_)))
        };
        let is_small = |value: Value| match body[value].kind {
            _ if known.is_some_and(|number| range(value).is_within(0, number)) => true,
            Kind::Binary(Binary::Multiply | Binary::ShiftLeft) => false,
            _ => is_large || value == divisor,
        };
        let has_divisor =
            known == Some(sum.constant) || sum.terms.iter().any(|it| it.value == divisor);
        (sum.terms.len() > 1 || sum.constant != 0)
            && (0..=known.unwrap_or(1)).contains(&sum.constant)
            && sum.terms.iter().any(|term| is_reduced(term.value))
            && sum.terms.iter().all(|term| {
                (term.factor == 1 || (term.factor == -1 && has_divisor))
                    && (is_reduced(term.value) || is_small(term.value))
            })
    }

    /// Whether `value` is a remainder by `divisor`, on some way to it.
    fn is_remainder(&self, value: Value, divisor: Value, joins: u32) -> bool {
        let body = self.body;
        match body.parameter_index(value) {
            Some(index) if joins > 0 => (self.cfg.incoming(body[value].block).iter().rev().take(4))
                .any(|&edge| self.is_remainder(body[edge].args[index], divisor, joins - 1)),
            _ => body.as_binary(value, Remainder).is_some_and(|(_, other)| other == divisor),
        }
    }
}

fn count(body: &mut Body, inst: Value, shape: LoopShape, counter: Counter, offset: i32) {
    rewrite!("counter");
    let divisor = body[inst].args[1];
    let remainder = body.add_param(shape.header, Type::Int);
    let mut cursor = Cursor::at(body, shape.preheader());
    let start = cursor.binary_by(Add, counter.start, offset);
    let first = cursor.binary(Remainder, start, divisor);
    cursor.block = shape.latch();
    let (stepped, zero) = (cursor.binary_by(Add, remainder, 1), cursor.int(0));
    let is_whole = cursor.test(Test::Equal, stepped, divisor);
    let next = cursor.select(is_whole, zero, stepped);
    body[shape.entry].args.push(first);
    body[shape.back].args.push(next);
    body.replace(inst, remainder);
}

fn subtract_first(body: &mut Body, inst: Value) {
    rewrite!("subtraction first");
    let (dividend, divisor, block) = (body[inst].args[0], body[inst].args[1], body[inst].block);
    let after = body.split_before(inst);
    let [once, divide] = [(); 2].map(|()| body.add_block(block));
    let mut cursor = Cursor::at(body, block);
    // The tests are unsigned, and nothing may pass them if the divisor is negative.
    let (is_negative, zero) = (cursor.test_by(Test::Less, divisor, 0), cursor.int(0));
    let limit = cursor.select(is_negative, zero, divisor);
    let is_below = cursor.test(Test::Below, dividend, limit);
    cursor.body[block].branch(is_below, Edge::passing(after, dividend), Edge::to(once));
    cursor.block = once;
    let reduced = cursor.binary(Subtract, dividend, limit);
    // A sum that has wrapped to a negative number may come back into the range.
    let may_wrap = cursor.body.as_int(divisor).is_none_or(|number| number > 1 << 30);
    let tested = if may_wrap {
        let sign = cursor.binary_by(Binary::ShiftRight, dividend, 31);
        cursor.binary(Binary::Or, reduced, sign)
    } else {
        reduced
    };
    let is_enough = cursor.test(Test::Below, tested, limit);
    cursor.body[once].branch(is_enough, Edge::passing(after, reduced), Edge::to(divide));
    cursor.block = divide;
    let remainder = cursor.binary(Remainder, dividend, divisor);
    body[divide].jump(Edge::passing(after, remainder));
    body[divide].heat = Heat::Cold;
    let result = body.add_param(after, Type::Int);
    body.replace(inst, result);
}
