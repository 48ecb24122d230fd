//! Constants, with a taste for the values at which code generators go wrong.

use c0artifacts::ast::{BinaryOp, ExprKind, Type, UnaryOp};
use c0core::Feature;

use super::Generator;
use super::range::Range;
use super::value::{Slot, Value};
use crate::build;
use crate::print::can_quote;

const COMMON_DIVISORS: [i32; 16] = [1, 2, 2, 3, 4, 5, 6, 7, 8, 10, 10, 16, 100, 256, 1000, 10007];
const COMMON_REALS: [f64; 10] = [0.0, 1.0, 2.0, 0.5, 0.25, 0.1, 1.5, 3.0, 10.0, 0.3];
/// Where a `float` runs out of digits, an `int` out of range, or `%f` out of places.
const EDGE_REALS: [f64; 7] = [16777217.0, 2147483648.0, 1e10, 1e-7, 0.0000005, 0.9999995, 1e20];

impl Generator {
    pub(super) fn int_constant(&mut self) -> i32 {
        if !self.dice.percent(self.mix.edge_values) {
            let limit = self.dice.pick(&[3, 9, 9, 30, 1000]);
            return self.dice.between(-limit / 3, limit);
        }
        // The limits of a byte, of an instruction's immediate field, and of an int.
        let any_bit = self.dice.between(0, 31);
        let power = 1i32 << self.dice.pick(&[8, 15, 16, 31, 31, any_bit, any_bit]);
        let near = power.wrapping_add(self.dice.between(-1, 1));
        let any = self.dice.between(i32::MIN, i32::MAX);
        self.dice.pick(&[near, near, near.wrapping_neg(), any])
    }

    pub(super) fn constant_in(&mut self, range: Range) -> i32 {
        let (low, high) = (range.low as i32, range.high as i32);
        let (usual, inside) = (self.int_constant(), self.dice.between(low, high));
        if range.has(usual) { usual } else { self.dice.pick(&[low, high, inside, inside]) }
    }

    pub(super) fn constant_divisor(&mut self) -> i32 {
        match self.int_constant() {
            0 => 1,
            // In C, the lowest int over -1 is a fault.
            -1 if self.is_same_as_c() => 2,
            any if self.dice.percent(50) => any,
            _ => self.dice.pick(&COMMON_DIVISORS),
        }
    }

    pub(super) fn char_literal(&mut self) -> Value {
        let may_stand = |it: &char| can_quote(self.options.dialect, '\'', *it);
        let choices: Vec<char> = "+-*/_azAZ09mQ5!~#\";{'\\".chars().filter(may_stand).collect();
        Value::character(self.dice.pick(&choices))
    }

    /// A floating literal that is not negative.
    pub(super) fn real(&self, value: f64) -> Value {
        let range = Range::exactly(value).rounded();
        let (ty, kind) = match self.has(Feature::Double) {
            false => (Type::Float, ExprKind::Float { value: (value as f32).into() }),
            true => (Type::Double, ExprKind::Double { value: value.into() }),
        };
        Slot { ty, range }.read(build::expr(kind))
    }

    pub(super) fn real_literal(&mut self) -> Value {
        let value = match self.dice.percent(self.mix.edge_values / 2) {
            true => self.dice.pick(&EDGE_REALS),
            false if self.dice.percent(50) => self.dice.pick(&COMMON_REALS),
            false => f64::from(self.dice.between(1, 9999)) / self.dice.pick(&[8.0, 100.0, 1000.0]),
        };
        self.real(value)
    }

    /// A literal that suits a slot as it stands.
    pub(super) fn literal_for(&mut self, slot: Slot) -> Value {
        match slot.ty {
            Type::Char => self.char_literal(),
            Type::Float | Type::Double => self.real_literal(),
            Type::Bool => {
                let value = self.dice.percent(50);
                Slot { range: Range::exactly(i32::from(value)), ..slot }
                    .read(build::expr(ExprKind::Bool { value }))
            }
            _ => self.constant_in(slot.range).max(self.lowest_literal()).into(),
        }
    }

    /// The lowest `int` takes the literal 2147483648, unless there is room for an expression.
    pub(super) fn lowest_literal(&self) -> i32 {
        if self.is_fair() { -i32::MAX } else { i32::MIN }
    }

    pub(super) fn string(&mut self) -> String {
        // Some are special to an assembler, or to C's printf.
        const TEXTS: [&str; 10] =
            ["x=", " ", "value ", "a\\nb ", "100%s ", "#;: ", "it's\\", "/*,", "", "\"tab\tline\n"];
        let (dialect, is_format) = (self.options.dialect, self.has(Feature::FormatPrintf));
        // The formats of Beihang's SysY have no escape but `\n`, and no quotes.
        let is_banned = |it| is_format && "%'\"\\\t#".contains(it) || !can_quote(dialect, '"', it);
        let may_stand = |text: &&str| {
            !text.contains(is_banned) && (!text.is_empty() || dialect.has(Feature::EmptyString))
        };
        self.dice.pick(&TEXTS.into_iter().filter(may_stand).collect::<Vec<_>>()).to_owned()
    }

    pub(super) fn negated(&self, value: Value) -> Value {
        let slot = Value::from(0).apply(BinaryOp::Subtract, value.clone()).slot();
        match self.has_signs() {
            false => Value::from(0).minus(value),
            true => slot.read(build::unary(UnaryOp::Minus, value.expr)),
        }
    }
}
