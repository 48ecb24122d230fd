//! Making a value suit the place where it goes, in type and in range.

use c0artifacts::ast::{BinaryOp, Declaration, DeclarationKind, ParameterKind, Type};
use c0core::{Feature, Name};

use super::Generator;
use super::expression::cast;
use super::range::Range;
use super::value::{Slot, Value};
use crate::{build, port, transfer};

/// The function that turns any floating value into an `int` without a fault.
const DIGEST: &str = "digest";
/// It keeps three decimals of the values that are smaller than this.
const DIGEST_LIMIT: f64 = 2e6;
const DIGEST_COST: u64 = 8;

impl Generator {
    /// A value that may be assigned to `slot`, passed to it or returned in it.
    pub(super) fn value_for(&mut self, slot: Slot, depth: u32) -> Value {
        let converts = self.converts_to_char();
        let value = match slot.ty {
            Type::Char if !converts || self.dice.percent(40) => return self.character(slot, depth),
            Type::Bool if self.dice.percent(50) => self.condition(depth),
            Type::Float | Type::Double if self.dice.percent(85) => self.floating(depth),
            Type::Int | Type::Char if self.dice.percent(25) && self.wants_floating() => {
                self.floating(depth)
            }
            Type::Int if slot.range != Range::INT => self.integer_in(slot.range, depth),
            _ => self.integer(depth),
        };
        self.suited(value, slot)
    }

    /// An expression of type `char`, as strictly as extended C0 means that.
    pub(super) fn character(&mut self, slot: Slot, depth: u32) -> Value {
        let found = match self.dice.count(0, 3) {
            0 => None,
            1 if depth > 0 => self.call_giving(depth - 1, |ty| ty == Type::Char),
            _ => self.stored(|ty| ty == Type::Char),
        };
        found.filter(|value| value.range.within(slot.range)).unwrap_or_else(|| self.char_literal())
    }

    /// Adjusts a value so that converting it to the slot's type leaves it in the slot's range.
    pub(super) fn suited(&mut self, value: Value, slot: Slot) -> Value {
        if slot.ty.is_floating() || value.ty.is_floating() && value.range.within(slot.range) {
            return value;
        }
        let value = if value.ty.is_floating() { self.truncated(value) } else { value };
        match slot.ty {
            Type::Bool => value,
            Type::Char if slot.range == Range::BYTE => value,
            _ => self.fitted(value, slot.range),
        }
    }

    /// An `int` in `range`.
    pub(super) fn integer_in(&mut self, range: Range, depth: u32) -> Value {
        let fits = |slot: Slot| !slot.ty.is_floating() && slot.range.width() <= range.width();
        let value = match self.dice.count(0, 9) {
            choice if choice < 2 || range.width() == 0.0 => self.constant_in(range).into(),
            2..=4 if let Some(scalar) = self.scalar(|scalar| fits(scalar.slot)) => {
                self.as_operand(scalar.value())
            }
            2..=7 if let Some(scalar) = self.scalar(|scalar| !scalar.slot.ty.is_floating()) => {
                let is_signed = scalar.slot.range.low < 0.0;
                let modulus = range.width() / if is_signed { 2.0 } else { 1.0 } + 1.0;
                self.frame.charge(3);
                self.as_operand(scalar.value())
                    .remainder((modulus as i32).into(), self.has(Feature::Remainder))
            }
            _ => self.integer(depth),
        };
        self.fitted(value, range)
    }

    /// Divides an integer until it spans no more than `range`, then shifts it into that.
    pub(super) fn fitted(&mut self, mut value: Value, range: Range) -> Value {
        while value.range.width() > range.width() {
            let ratio = (value.range.width() / range.width().max(0.5)).ceil();
            value = value.over((ratio as i32).max(2));
        }
        if !value.range.within(range) {
            let (least, most) = (range.low - value.range.low, range.high - value.range.high);
            let shift = if least > 0.0 { least } else { most };
            // A shift too large for an int wraps, and so does the sum.
            let shifted = Range { low: value.range.low + shift, high: value.range.high + shift };
            value = Value { range: shifted, ..value.offset(shift as i64 as i32) };
        }
        self.as_int(value)
    }

    /// Not every language takes a `char` for an `int` as it stands.
    pub(super) fn as_int(&self, value: Value) -> Value {
        match value.ty {
            Type::Char if self.has(Feature::Mixing) || self.has(Feature::ExactTypes) => {
                Slot::int(value.range).read(transfer::widened(self.options.dialect, value.expr))
            }
            _ => value,
        }
    }

    /// With `exact-types`, not even arithmetic does.
    pub(super) fn as_operand(&self, value: Value) -> Value {
        if self.has(Feature::ExactTypes) { self.as_int(value) } else { value }
    }

    /// An `int` that depends on a floating value.
    pub(super) fn truncated(&mut self, value: Value) -> Value {
        if self.has(Feature::Casts) && value.range.within(Range::INT) {
            return cast(Slot::int(value.range.truncated()), value);
        }
        if self.frame.declares_globals {
            // Among the globals, no function has been declared yet.
            return self.int_constant().into();
        }
        self.frame.charge(DIGEST_COST);
        self.uses_digest = true;
        Slot::INT.read(build::call(self.digest_name(), vec![value.expr]))
    }

    fn digest_name(&self) -> Name {
        port::legal_name(self.options.dialect, DIGEST)
    }

    /// The definition of the function that [`Self::truncated`] calls.
    pub(super) fn digest_function(&self) -> Declaration {
        let (name, limit) = (port::legal_name(self.options.dialect, "x"), self.real(DIGEST_LIMIT));
        let value = Slot::any(limit.ty).named(name);
        let give = |value: Value| build::give_back(Some(value.expr));
        let when =
            |op, right: Value, then| build::branch(value.clone().test(op, right).expr, then, None);
        let scaled = give(value.clone().times(1000));
        let above_floor = when(BinaryOp::Greater, self.negated(limit.clone()), scaled);
        let statements = vec![
            when(BinaryOp::Less, limit, above_floor),
            when(BinaryOp::Greater, 0.into(), give(1.into())),
            give(2.into()),
        ];
        let parameters = vec![build::parameter(name, value.ty, ParameterKind::Variable)];
        let body = build::block(Vec::new(), statements);
        build::declaration(
            self.digest_name(),
            Type::Int,
            DeclarationKind::Function { parameters, body },
        )
    }
}
