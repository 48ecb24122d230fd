//! Integer and floating expressions.

use c0artifacts::ast::{BinaryOp, Expr, ExprKind, Type, UnaryOp};
use c0core::Feature;

use super::Generator;
use super::range::Range;
use super::scope::{Access, Scalar};
use super::value::{Slot, Value};
use crate::build;

/// Makes an expression of about the given depth, if the dialect and the scope allow one of its kind.
type Production = fn(&mut Generator, u32) -> Option<Value>;

impl Generator {
    pub(super) fn depth(&mut self) -> u32 {
        self.dice.count(1, self.mix.expression_depth as usize) as u32
    }

    /// An `int` or a `char`.
    pub(super) fn integer(&mut self, depth: u32) -> Value {
        self.frame.charge(1);
        if depth == 0 {
            return self.integer_leaf();
        }
        let (has_bits, has_steps) = (self.has(Feature::Bitwise), self.has(Feature::Increment));
        let production = self.dice.weighted::<Production>(&[
            (40, Self::arithmetic),
            (self.mix.divisions, Self::quotient),
            (self.mix.divisions, |this, _| Some(this.any_remainder())),
            (self.mix.calls, |this, depth| this.call_giving(depth - 1, |ty| !ty.is_floating())),
            (self.mix.floats / 4, Self::truncation),
            (5, Self::decorated),
            (4, Self::truth_value),
            (3, |this, depth| this.inner_assignment(depth, false)),
            (15 * u32::from(has_bits), Self::bit_operation),
            (3 * u32::from(has_steps), Self::inner_update),
            (1, Self::tower),
            (2, |this, _| this.operands_may_have_effects().then(|| this.input_call())?),
            (8, |_, _| None),
        ]);
        let value = production(self, depth).unwrap_or_else(|| self.integer_leaf());
        self.as_operand(value)
    }

    fn integer_leaf(&mut self) -> Value {
        let literal = match self.dice.percent(25) {
            true if self.has(Feature::Char) && self.dice.percent(10) => Some(self.char_literal()),
            true => None,
            false => self.stored(|ty| !ty.is_floating()),
        };
        let value = literal.unwrap_or_else(|| self.int_constant().into());
        self.as_operand(value)
    }

    /// The value of a variable or an element.
    pub(super) fn stored(&mut self, wanted: impl Fn(Type) -> bool + Copy) -> Option<Value> {
        let element = self.wants_element().then(|| {
            self.table_element(wanted).or_else(|| self.element(|array| wanted(array.slot.ty)))
        });
        let scalar = |this: &mut Self| this.scalar(|scalar| wanted(scalar.slot.ty));
        element.flatten().or_else(|| Some(scalar(self)?.value()))
    }

    pub(super) fn scalar(&mut self, wanted: impl Fn(&Scalar) -> bool + Copy) -> Option<Scalar> {
        self.dice.pick_recent(self.scope.scalars.iter().filter(|scalar| wanted(scalar))).copied()
    }

    /// A variable or an element that may be assigned.
    pub(super) fn target(&mut self, wanted: impl Fn(Slot) -> bool + Copy) -> Option<Value> {
        let (level, is_pure) = (self.frame.level, self.frame.is_pure);
        let suits = move |slot, owner| wanted(slot) && (!is_pure || owner == level);
        let element = self.wants_element().then(|| self.element(|it| suits(it.slot, it.level)));
        element.flatten().or_else(|| Some(self.writable(wanted)?.value()))
    }

    pub(super) fn writable(&mut self, wanted: impl Fn(Slot) -> bool + Copy) -> Option<Scalar> {
        let frame = &self.frame;
        let candidates = self.scope.scalars.iter().filter(|scalar| {
            scalar.access == Access::Writable
                && frame.may_write(scalar.level)
                && wanted(scalar.slot)
        });
        self.dice.pick_recent(candidates).copied()
    }

    fn arithmetic(&mut self, depth: u32) -> Option<Value> {
        let op =
            self.dice.pick(&[BinaryOp::Add, BinaryOp::Add, BinaryOp::Subtract, BinaryOp::Multiply]);
        Some(self.integer(depth - 1).apply(op, self.integer(depth - 1)))
    }

    fn quotient(&mut self, depth: u32) -> Option<Value> {
        Some(self.integer(depth - 1).over(self.divisor(depth - 1)))
    }

    pub(super) fn divisor(&mut self, depth: u32) -> Value {
        let may_be_minus_one = !self.is_same_as_c();
        let is_safe = |Scalar { slot: Slot { ty, range }, .. }: &Scalar| {
            !ty.is_floating() && !range.has(0) && (may_be_minus_one || !range.has(-1))
        };
        match self.dice.count(0, 9) {
            0 | 1 if let Some(scalar) = self.scalar(is_safe) => self.as_operand(scalar.value()),
            // An odd number is not 0, even after it has wrapped.
            2 if may_be_minus_one => self.integer(depth).times(2).plus(1),
            3 => {
                let range =
                    self.dice.pick(&[Range::new(1, 9), Range::new(1, 999), Range::new(-20, -2)]);
                self.integer_in(range, depth)
            }
            _ => self.constant_divisor().into(),
        }
    }

    pub(super) fn any_remainder(&mut self) -> Value {
        self.quietly(|this| {
            let depth = u32::from(this.dice.percent(25));
            let (dividend, divisor) = (this.integer(depth), this.divisor(0));
            match this.dice.count(0, 9) {
                // It only looks like a remainder.
                0 => this.integer_leaf().minus(dividend.over(divisor.clone()).times(divisor)),
                1 => dividend.clone().minus(divisor.clone().times(dividend.over(divisor))),
                _ => dividend.remainder(divisor, this.has(Feature::Remainder)),
            }
        })
    }

    fn truncation(&mut self, depth: u32) -> Option<Value> {
        self.floating_type()?;
        let value = self.floating(depth - 1);
        Some(self.truncated(value))
    }

    /// An integer with a sign, a cast or needless parentheses.
    fn decorated(&mut self, depth: u32) -> Option<Value> {
        let value = self.integer(depth - 1);
        Some(match self.dice.count(0, 4) {
            0 if self.has_signs() => {
                Slot::int(value.range).read(build::unary(UnaryOp::Plus, value.expr))
            }
            1 if self.has(Feature::Casts) && self.has(Feature::Char) => {
                cast(Slot::any(Type::Char), value)
            }
            2 => self.as_int(value).parenthesized(),
            _ => self.negated(value),
        })
    }

    fn truth_value(&mut self, depth: u32) -> Option<Value> {
        self.has(Feature::ComparisonValues).then(|| self.condition(depth))
    }

    fn inner_assignment(&mut self, depth: u32, is_floating: bool) -> Option<Value> {
        self.operands_may_have_effects().then(|| self.assignment_operand(depth, is_floating))?
    }

    /// An assignment as an operand.
    pub(super) fn assignment_operand(&mut self, depth: u32, is_floating: bool) -> Option<Value> {
        if !self.has(Feature::AssignmentValues) {
            return None;
        }
        let target = self.target(|slot| slot.ty.is_floating() == is_floating)?;
        let value = self.value_for(target.slot(), depth - 1);
        Some(target.slot().read(build::assignment(target.expr, value.expr)))
    }

    /// `x++`, or `x += e` as an operand.
    fn inner_update(&mut self, depth: u32) -> Option<Value> {
        let target =
            self.operands_may_have_effects().then(|| self.target(|slot| slot == Slot::INT))??.expr;
        let op = self.dice.pick(&[BinaryOp::Add, BinaryOp::Subtract]);
        Some(Slot::INT.read(match self.has(Feature::AssignmentValues) && self.dice.percent(30) {
            true => build::update(target, op, self.integer(depth - 1).expr),
            false => build::increment(target, op, self.dice.percent(60)),
        }))
    }

    /// `a - (b + (c - ...))`, all of whose operands wait in registers for the last.
    fn tower(&mut self, depth: u32) -> Option<Value> {
        let height = if self.wants_pressure() { self.dice.count(10, 26) } else { 4 };
        let is_floating = self.floating_type().is_some() && self.dice.percent(self.mix.floats);
        let mut value = self.integer(depth - 1);
        for _ in 0..height {
            let op = self.dice.pick(&[BinaryOp::Add, BinaryOp::Subtract]);
            let operand = if is_floating { self.floating(0) } else { self.integer(0) };
            value = operand.times(self.dice.between(2, 9)).apply(op, value);
        }
        Some(if is_floating { self.truncated(value) } else { value })
    }

    /// A `float` or a `double`, in a dialect that has one.
    pub(super) fn floating(&mut self, depth: u32) -> Value {
        self.frame.charge(1);
        let production = self.dice.weighted::<Production>(&[
            (40, Self::floating_arithmetic),
            (self.mix.calls, |this, depth| this.call_giving(depth - 1, Type::is_floating)),
            (3, |this, depth| this.inner_assignment(depth, true)),
            (3, |this, depth| Some(this.floating(depth - 1)).map(|value| this.negated(value))),
            (8, |_, _| None),
        ]);
        let inner = if depth > 0 { production(self, depth) } else { None };
        inner
            .or_else(|| self.dice.percent(70).then(|| self.stored(Type::is_floating))?)
            .unwrap_or_else(|| self.real_literal())
    }

    fn floating_arithmetic(&mut self, depth: u32) -> Option<Value> {
        use BinaryOp::*;
        let op = self.dice.pick(&[Add, Add, Subtract, Subtract, Multiply, Divide]);
        let floating = self.floating(depth - 1);
        let other = match self.dice.count(0, 9) {
            0 => self.integer(depth - 1),
            1 if self.has(Feature::Casts) => cast(Slot::any(floating.ty), self.integer(depth - 1)),
            1..=3 => self.integer_in(Range::new(-99, 99), depth - 1),
            _ => self.floating(depth - 1),
        };
        let (left, right) =
            if self.dice.percent(70) { (floating, other) } else { (other, floating) };
        let is_unfair =
            op == Divide && self.is_fair() && right.range.has(0) && self.may_fold(&right.expr);
        Some(left.apply(if is_unfair { Multiply } else { op }, right))
    }

    /// Whether it may be made of literals and constants alone.
    pub(super) fn may_fold(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Name { name } => {
                self.scope.scalars.iter().any(|it| it.name == *name && it.access == Access::Fixed)
            }
            ExprKind::Index { name, .. } => self.scope.tables.iter().any(|it| it.name == *name),
            ExprKind::Call { .. }
            | ExprKind::Assign { .. }
            | ExprKind::Update { .. }
            | ExprKind::Increment { .. } => false,
            ExprKind::Binary { left, right, .. } => self.may_fold(left) && self.may_fold(right),
            ExprKind::Paren { value }
            | ExprKind::Cast { value, .. }
            | ExprKind::Unary { operand: value, .. } => self.may_fold(value),
            _ => true,
        }
    }
}

pub fn cast(slot: Slot, value: Value) -> Value {
    slot.read(build::cast(slot.ty, value.expr))
}
