//! Divides by an invariant with a multiplication, by a reciprocal that is found before the loops.
//!
//! For small positive numbers, `2^30 / d + 1` is exact enough while `|x| * d < 2^30`. The quotient
//! is the high word of its product with `4 * x`, which must not overflow either. Other numbers take
//! the 33-bit multiplier of Granlund and Montgomery, which a short loop works out.

use c0artifacts::quads::Type;
use c0core::rewrite;
use rustc_hash::FxHashMap;

use crate::analysis::{Frequency, Loops, Place, Ranges};
use crate::cost;
use crate::fold::Cursor;
use crate::ssa::Binary::{self, *};
use crate::ssa::{Block, Body, Edge, Heat, Interval, Kind, Test, Value, World};

const SCALE_BITS: i32 = 30;
/// What brings the scale up to a whole word.
const SPARE_BITS: i32 = 32 - SCALE_BITS;
/// About the instructions that the loop for a full multiplier runs.
const SETUP_INSTRUCTIONS: u32 = 200;
/// How many loops the search for the reciprocal leaves, at most.
const MAX_LEVELS: usize = 8;

struct Division {
    inst: Value,
    op: Binary,
    dividends: Interval,
    divisors: Interval,
    /// Where the reciprocal is found.
    preheader: Block,
}

#[derive(Clone, Copy)]
struct Reciprocal {
    multiplier: Value,
    /// Only a full multiplier has one.
    shift: Option<Value>,
    /// The divisor's.
    magnitude: Value,
    sign: Value,
}

pub fn run(body: &mut Body, world: &World) -> bool {
    let by_variable = |&inst: &Value| {
        let operands = body.as_binary(inst, Divide).or(body.as_binary(inst, Remainder));
        operands.is_some_and(|(_, divisor)| !body.is_constant(divisor))
    };
    let insts: Vec<Value> = body.all_insts().filter(by_variable).collect();
    if insts.is_empty() {
        return false;
    }
    let (cfg, loops) = Loops::prepare(body);
    let preheader = |inst: Value| {
        let around = loops.around(body[inst].block).take(MAX_LEVELS);
        let outermost = around.take_while(|&id| loops.is_invariant(body, id, body[inst].args[1]));
        Some((inst, loops.shape(&cfg, outermost.last()?).preheader()))
    };
    let invariant: Vec<(Value, Block)> = insts.into_iter().filter_map(preheader).collect();
    if invariant.is_empty() {
        return false;
    }
    let (ranges, frequency) =
        (Ranges::new(body, world, &cfg, &loops), Frequency::new(body, &loops));
    let plan = |(inst, preheader): (Value, Block)| {
        let Kind::Binary(op) = body[inst].kind else { return None };
        let dividends = ranges.at(body, body[inst].args[0], Place::In(body[inst].block));
        let divisors = ranges.at(body, body[inst].args[1], Place::In(preheader));
        let division = Division { inst, op, dividends, divisors, preheader };
        let runs = frequency.of(body[inst].block) / frequency.of(preheader);
        (!dividends.is_empty() && !divisors.is_empty() && division.pays(body, runs))
            .then_some(division)
    };
    let divisions: Vec<Division> = invariant.into_iter().filter_map(plan).collect();
    let mut found = FxHashMap::default();
    for division in &divisions {
        let divisor = body[division.inst].args[1];
        let reciprocal = *found
            .entry((division.preheader, divisor, division.is_small()))
            .or_insert_with(|| division.reciprocal(body, divisor));
        let result = Cursor::before(body, division.inst, |cursor| division.by(cursor, reciprocal));
        body.replace(division.inst, result);
    }
    !divisions.is_empty()
}

impl Division {
    fn is_small(&self) -> bool {
        self.divisors.low > 0
            && self.dividends.is_within(i32::MIN >> SPARE_BITS, i32::MAX >> SPARE_BITS)
            && u64::from(self.dividends.magnitude()) * (self.divisors.high as u64) < 1 << SCALE_BITS
    }

    /// Whether it pays, if it `runs` so often for each time that its reciprocal is found.
    fn pays(&self, body: &Body, runs: f64) -> bool {
        let (scaling, setup) = if self.is_small() { (1, 1) } else { (2, SETUP_INSTRUCTIONS) };
        let rounding = if self.dividends.low < 0 { 2 } else { 0 };
        let finish = match self.op {
            Divide if self.divisors.low < 0 => 2,
            Divide => 0,
            _ => body.weights.multiply + 1,
        };
        let cycles = cost::multiply_high(body) + scaling + rounding + finish;
        let saved = cost::divide(body).saturating_sub(cycles);
        f64::from(saved) * runs > f64::from(cost::divide(body) + setup)
    }

    fn reciprocal(&self, body: &mut Body, divisor: Value) -> Reciprocal {
        let mut cursor = Cursor::at(body, self.preheader);
        let (scale, zero) = (cursor.int(1 << SCALE_BITS), cursor.int(0));
        if self.is_small() {
            rewrite!("small");
            let floor = cursor.binary(Divide, scale, divisor);
            let multiplier = cursor.binary_by(Add, floor, 1);
            return Reciprocal { multiplier, shift: None, magnitude: divisor, sign: zero };
        }
        rewrite!("full");
        let sign =
            if self.divisors.low < 0 { cursor.binary_by(ShiftRight, divisor, 31) } else { zero };
        let magnitude = with_sign(&mut cursor, divisor, sign);
        let [multiplier, shift] = full_multiplier(body, self.preheader, magnitude);
        Reciprocal { multiplier, shift: Some(shift), magnitude, sign }
    }

    fn by(&self, cursor: &mut Cursor, reciprocal: Reciprocal) -> Value {
        let Reciprocal { multiplier, shift, magnitude, sign } = reciprocal;
        let dividend = cursor.body[self.inst].args[0];
        let mut quotient = if let Some(shift) = shift {
            let high = cursor.binary(MultiplyHigh, dividend, multiplier);
            let whole = cursor.binary(Add, high, dividend);
            cursor.binary(ShiftRight, whole, shift)
        } else {
            let scaled = cursor.binary_by(ShiftLeft, dividend, SPARE_BITS);
            cursor.binary(MultiplyHigh, scaled, multiplier)
        };
        if self.dividends.low < 0 {
            let own_sign = cursor.binary_by(ShiftRight, dividend, 31);
            quotient = cursor.binary(Subtract, quotient, own_sign);
        }
        if self.op == Divide {
            return with_sign(cursor, quotient, sign);
        }
        let product = cursor.binary(Multiply, quotient, magnitude);
        rewrite!("remainder", cursor.binary(Subtract, dividend, product))
    }
}

/// `value` if `sign` is 0, and its negative if that is -1.
fn with_sign(cursor: &mut Cursor, value: Value, sign: Value) -> Value {
    let flipped = cursor.binary(Xor, value, sign);
    cursor.binary(Subtract, flipped, sign)
}

/// Carries `2^30 / divisor` on by long division until it fills a word, after `block`. Gives the
/// multiplier less `2^32`, and the shift. The divisor is unsigned, and may be 0 if it is never used.
fn full_multiplier(body: &mut Body, block: Block, divisor: Value) -> [Value; 2] {
    let [round, after] = [(); 2].map(|()| body.add_block(block));
    body.move_exit(block, after);
    let mut cursor = Cursor::at(body, block);
    let [zero, one, two, scale] = [0, 1, 2, 1 << SCALE_BITS].map(|number| cursor.int(number));
    let is_tiny = cursor.test(Test::Below, divisor, two);
    let divisor = cursor.select(is_tiny, two, divisor);
    let [quotient, rest] = [Divide, Remainder].map(|op| cursor.binary(op, scale, divisor));
    let args = [quotient, rest, cursor.int(-SPARE_BITS)].into_iter().collect();
    cursor.body[block].jump(Edge { target: round, args });

    cursor.block = round;
    let [quotient, rest, shift] = [(); 3].map(|()| cursor.body.add_param(round, Type::Int));
    let doubled = cursor.binary(Add, rest, rest);
    let is_short = cursor.test(Test::Below, doubled, divisor);
    let (reduced, bit) =
        (cursor.binary(Subtract, doubled, divisor), cursor.binary(Xor, is_short, one));
    let next = [
        cursor.add_multiple(bit, quotient, 2),
        cursor.select(is_short, doubled, reduced),
        cursor.binary(Add, shift, one),
    ];
    let is_full = cursor.test(Test::Less, next[0], zero);
    let again = Edge { target: round, args: next.into_iter().collect() };
    cursor.body[round].branch(is_full, Edge::to(after), again);
    cursor.body[round].heat = Heat::Brief;

    // A divisor of 1 has the shift of 2, and the multiplier `2^32 + 1`.
    cursor.block = after;
    let multiplier = cursor.binary(Add, next[0], one);
    [cursor.select(is_tiny, one, multiplier), next[2]]
}
