//! Divides by constants without the divider, wherever that takes fewer cycles. At level 2 it
//! first has `reciprocal` do the same for invariants.
//!
//! `x / d` is the high word of `x * m`, shifted, where `m / 2^(32 + shift)` is just above `1 / d`
//! (Granlund and Montgomery). The smaller `x` is known to be, the less exact `m` need be, and the
//! more often the shift falls away. A dividend that is not negative needs no rounding towards 0.

use c0core::rewrite;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{reciprocal, simplify};
use crate::analysis::{Loops, Place, Ranges};
use crate::cost;
use crate::fold::Cursor;
use crate::ssa::Binary::{self, *};
use crate::ssa::{Block, Body, Cfg, Interval, Kind, Test, Value, World};

/// How many blocks back a test of the dividend's low bits is looked for.
const MAX_LOOK_BACK: usize = 3;
/// The share of dividends that are guessed to be negative.
const NEGATIVE_SHARE: f64 = 0.25;

pub fn run(body: &mut Body, world: &World) -> bool {
    if world.level > 1 && reciprocal::run(body, world) {
        simplify::run(body, world);
    }
    let divides =
        |&inst: &Value| body.as_binary(inst, Divide).or(body.as_binary(inst, Remainder)).is_some();
    let insts: Vec<Value> = body.all_insts().filter(divides).collect();
    if insts.is_empty() {
        return false;
    }
    let cfg = Cfg::new(body);
    let ranges = Ranges::new(body, world, &cfg, &Loops::new(body, &cfg));
    let operands = |&inst: &Value| {
        let range =
            |index: usize| ranges.at(body, body[inst].args[index], Place::In(body[inst].block));
        (inst, [0, 1].map(range).map(|range| if range.is_empty() { Interval::FULL } else { range }))
    };
    let operands: FxHashMap<Value, [Interval; 2]> = insts.iter().map(operands).collect();
    let quotients: FxHashSet<_> =
        insts.iter().filter_map(|&inst| body.as_binary_by(inst, Divide)).collect();
    let mut cursor = Cursor::at(body, Block::ENTRY);
    let mut changed = false;
    for &block in cfg.order() {
        changed |= cursor.rewrite_block(block, |cursor, inst| {
            let &[range, divisors] = operands.get(&inst)?;
            if let Some(bits) = cursor.body.as_shifted_one(cursor.body[inst].args[1])
                && let (Kind::Binary(op), 1..) = (cursor.body[inst].kind, divisors.low)
            {
                let dividend = cursor.body[inst].args[0];
                rewrite!("by 1 << n");
                return Some(by_shifted_one(cursor, op, dividend, bits, range.low < 0));
            }
            let Some((op, dividend, divisor)) = division(cursor.body, inst) else {
                if range.low > i32::MIN || divisors.low > -1 || divisors.high < -1 {
                    rewrite!("cannot overflow");
                    let is_quotient = cursor.body[inst].kind == Kind::Binary(Divide);
                    cursor.body[inst].kind =
                        Kind::Binary(if is_quotient { PlainDivide } else { PlainRemainder });
                }
                return None;
            };
            let task = Division { dividend, range, divisor: divisor.abs() };
            let quotient = match task.power() {
                Some(bits) if op == Divide && task.is_exact(cursor.body, &cfg, block) => {
                    rewrite!("exact shift", cursor.binary_by(ShiftRight, dividend, bits))
                }
                _ if world.level > 1 && task.is_better_by_sign(cursor.body, op) => return None,
                None if cost::divide(cursor.body) <= cost::multiply_high(cursor.body) => {
                    return None;
                }
                _ if op == Divide => task.quotient(cursor),
                _ => return task.remainder(cursor, quotients.contains(&(dividend, divisor))),
            };
            Some(if divisor < 0 { cursor.negate(quotient) } else { quotient })
        });
    }
    changed
}

/// The parts of a division or a remainder by a constant.
pub fn division(body: &Body, inst: Value) -> Option<(Binary, Value, i32)> {
    let Kind::Binary(op @ (Divide | Remainder)) = body[inst].kind else { return None };
    let (dividend, divisor) = body.as_binary_by(inst, op)?;
    (divisor.checked_abs()? > 1).then_some((op, dividend, divisor))
}

/// The quotient or the remainder by `2^bits`, which is taken to be positive.
pub fn by_shifted_one(
    cursor: &mut Cursor,
    op: Binary,
    dividend: Value,
    bits: Value,
    is_signed: bool,
) -> Value {
    let one = cursor.int(1);
    let divisor = cursor.binary(ShiftLeft, one, bits);
    let mask = cursor.binary(Subtract, divisor, one);
    let sign = if is_signed { cursor.binary_by(ShiftRight, dividend, 31) } else { cursor.int(0) };
    let bias = cursor.binary(And, mask, sign);
    let biased = cursor.binary(Add, dividend, bias);
    if op == Divide {
        return cursor.binary(ShiftRight, biased, bits);
    }
    let low_bits = cursor.binary(And, biased, mask);
    cursor.binary(Subtract, low_bits, bias)
}

#[derive(Clone, Copy)]
struct Division {
    dividend: Value,
    range: Interval,
    /// At least 2.
    divisor: i32,
}

struct Reciprocal {
    multiplier: u32,
    shift: i32,
}

impl Division {
    fn is_signed(self) -> bool {
        self.range.low < 0
    }

    fn power(self) -> Option<i32> {
        (self.divisor.count_ones() == 1).then_some(self.divisor.trailing_zeros() as i32)
    }

    /// Whether `block` runs only if the bits that a shift would drop are 0.
    fn is_exact(self, body: &Body, cfg: &Cfg, block: Block) -> bool {
        let &[edge] = cfg.incoming(block) else { return false };
        cfg.straight_path_to(edge).take(MAX_LOOK_BACK).any(|edge| {
            let Some((Test::Equal, bits, zero)) = body.branch_test(edge.from) else { return false };
            edge.slot == 0
                && body.as_int(zero) == Some(0)
                && body.as_binary_by(bits, And) == Some((self.dividend, self.divisor - 1))
        })
    }

    /// Whether `signs` will do it in fewer cycles, with a branch.
    fn is_better_by_sign(self, body: &Body, op: Binary) -> bool {
        let Some(bits) = self.power().filter(|_| self.is_signed()) else { return false };
        let rounding = 2.0 + f64::from(u8::from(op == Remainder));
        let bias = 1.0 + f64::from(u8::from(!self.top_bits_are_sign(bits)));
        1.0 + body.weights.jump + NEGATIVE_SHARE * rounding < bias + rounding
    }

    fn top_bits_are_sign(self, bits: i32) -> bool {
        bits == 1 || self.range.magnitude() < 1 << (32 - bits)
    }

    /// The one with the least shift whose error, times any dividend, stays below one unit.
    fn reciprocal(self) -> Reciprocal {
        let (divisor, largest) = (self.divisor as u128, u128::from(self.range.magnitude()));
        let attempt = |shift: i32| {
            let unit = 1u128 << (32 + shift);
            let multiplier = unit / divisor + 1;
            ((multiplier * divisor - unit) * largest < unit)
                .then_some(Reciprocal { multiplier: multiplier as u32, shift })
        };
        (0..32).find_map(attempt).expect("a shift of log2(divisor) is always enough")
    }

    /// What makes a shift round a negative dividend towards 0: `divisor - 1` for it, and 0 for others.
    fn bias(self, cursor: &mut Cursor, bits: i32) -> Value {
        let sign = cursor.binary_by(
            ShiftRight,
            self.dividend,
            if self.top_bits_are_sign(bits) { 0 } else { 31 },
        );
        cursor.binary_by(ShiftRightUnsigned, sign, 32 - bits)
    }

    fn quotient(self, cursor: &mut Cursor) -> Value {
        if let Some(bits) = self.power() {
            let bias = if self.is_signed() { self.bias(cursor, bits) } else { cursor.int(0) };
            let biased = cursor.binary(Add, self.dividend, bias);
            return rewrite!("quotient by 2^n", cursor.binary_by(ShiftRight, biased, bits));
        }
        let Reciprocal { multiplier, shift } = self.reciprocal();
        if !self.is_signed() {
            let high = cursor.binary_by(MultiplyHighUnsigned, self.dividend, multiplier as i32);
            return rewrite!(
                "unsigned quotient",
                cursor.binary_by(ShiftRightUnsigned, high, shift)
            );
        }
        let mut high = cursor.binary_by(MultiplyHigh, self.dividend, multiplier as i32);
        if (multiplier as i32) < 0 {
            high = rewrite!("33-bit multiplier", cursor.binary(Add, high, self.dividend));
        }
        let floor = cursor.binary_by(ShiftRight, high, shift);
        let sign = cursor.binary_by(ShiftRight, self.dividend, 31);
        rewrite!("signed quotient", cursor.binary(Subtract, floor, sign))
    }

    fn remainder(self, cursor: &mut Cursor, has_quotient: bool) -> Option<Value> {
        let Division { dividend, range, divisor } = self;
        match self.power() {
            Some(_) if !self.is_signed() => {
                return rewrite!("mask", Some(cursor.binary_by(And, dividend, divisor - 1)));
            }
            Some(bits) => {
                let bias = self.bias(cursor, bits);
                let biased = cursor.binary(Add, dividend, bias);
                let low_bits = cursor.binary_by(And, biased, divisor - 1);
                return rewrite!(
                    "signed remainder by 2^n",
                    Some(cursor.binary(Subtract, low_bits, bias))
                );
            }
            None if has_quotient => {}
            None if !self.is_signed() && range.high / 2 < divisor => {
                let is_small = cursor.test_by(Test::Less, dividend, divisor);
                let reduced = cursor.binary_by(Subtract, dividend, divisor);
                return rewrite!(
                    "one subtraction",
                    Some(cursor.select(is_small, dividend, reduced))
                );
            }
            None => {
                let Reciprocal { multiplier, shift } = self.reciprocal();
                let rounding =
                    if self.is_signed() { 2 + u32::from((multiplier as i32) < 0) } else { 0 };
                let by_quotient = cost::multiply_high(cursor.body)
                    + u32::from(shift > 0)
                    + rounding
                    + cost::of_product(cursor.body, divisor)
                    + 1;
                if !self.is_signed()
                    && shift == 0
                    && cursor.body.weights.multiply + cost::multiply_high(cursor.body) < by_quotient
                {
                    // The low word of the product is the fraction, which scales up to the remainder (Lemire).
                    let fraction = cursor.binary_by(Multiply, dividend, multiplier as i32);
                    rewrite!("remainder from the fraction");
                    return Some(cursor.binary_by(MultiplyHighUnsigned, fraction, divisor));
                }
                if by_quotient >= cost::divide(cursor.body) {
                    return None;
                }
            }
        }
        let quotient = self.quotient(cursor);
        rewrite!(
            "remainder from the quotient",
            Some(cursor.add_multiple(dividend, quotient, -divisor))
        )
    }
}
