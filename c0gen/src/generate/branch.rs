//! `if` and `switch`.

use c0artifacts::ast::{BinaryOp, Case, Expr, Statement, StatementKind, Type};
use c0core::{Feature, Span};

use super::Generator;
use super::range::Range;
use super::scope::{Access, Scalar};
use super::value::{Slot, Value};
use crate::build;

impl Generator {
    pub(super) fn branch(&mut self, lines: usize) -> Option<Vec<Statement>> {
        let depth = self.depth();
        let condition = self.condition(depth).expr;
        let has_else = self.has(Feature::Else) && self.dice.percent(50);
        let lines = if has_else { lines / 2 } else { lines };
        let then = build::sequence(self.inner_statements(lines));
        let otherwise = has_else.then(|| build::sequence(self.inner_statements(lines)));
        Some(vec![build::branch(condition, then, otherwise)])
    }

    /// Statements that are safe only thanks to the test around them, and so must not be hoisted.
    pub(super) fn guarded(&mut self, lines: usize) -> Option<Vec<Statement>> {
        if self.dice.percent(40) {
            return self.split_range(lines);
        }
        let is_floating = self.wants_floating();
        let depth = self.depth();
        let value = if is_floating { self.floating(depth) } else { self.integer(depth) };
        let value = self.as_int(value);
        let low = self.dice.pick(&[0, 0, 1, -5]);
        let high = self.dice.pick(&[3, 9, 200, 100_000]);
        let ty = if is_floating { value.ty } else { Type::Int };
        let held = self.hold(Slot { ty, range: Range::new(low, high) });
        let mut body = self.inner_statements(lines);
        if let Some(target) = self.writable(|slot| slot == Slot::INT) {
            let used = if low > 0 && !is_floating {
                self.integer(0).over(held.clone())
            } else {
                held.clone()
            };
            body.insert(0, build::assign(target.value().expr, used.expr));
        }
        self.release(&held);
        let above = held.clone().test(BinaryOp::GreaterEqual, low);
        let below = held.clone().test(BinaryOp::LessEqual, high);
        let body = build::sequence(body);
        let guard = match self.has_logic() {
            true => build::branch(above.test(BinaryOp::And, below).expr, body, None),
            false => build::branch(above.expr, build::branch(below.expr, body, None), None),
        };
        Some(vec![build::assign(held.expr, value.expr), guard])
    }

    /// `if (i < 3)`, whose branches each rely on their part of a counter's range.
    fn split_range(&mut self, lines: usize) -> Option<Vec<Statement>> {
        let whole = self.scalar(|scalar| {
            let Slot { ty, range } = scalar.slot;
            scalar.access == Access::Fixed && ty == Type::Int && range.width() > 0.0
        })?;
        let range = whole.slot.range;
        let cut = self.constant_in(Range { low: range.low + 1.0, ..range });
        let (below, above) =
            (Range::new(range.low as i32, cut - 1), Range::new(cut, range.high as i32));
        let (op, bound, parts) = self.dice.pick(&[
            (BinaryOp::Less, cut, [below, above]),
            (BinaryOp::LessEqual, cut - 1, [below, above]),
            (BinaryOp::Greater, cut - 1, [above, below]),
            (BinaryOp::GreaterEqual, cut, [above, below]),
        ]);
        let arm = |this: &mut Self, part| {
            this.scope.add(Scalar { slot: Slot::int(part), ..whole });
            build::sequence(this.inner_statements(lines / 2))
        };
        let then = arm(self, parts[0]);
        let otherwise = self.has(Feature::Else).then(|| arm(self, parts[1]));
        self.scope.add(whole);
        Some(vec![build::branch(whole.value().test(op, bound).expr, then, otherwise)])
    }

    pub(super) fn switch(&mut self, lines: usize) -> Option<Vec<Statement>> {
        let count = self.dice.count(1, lines.min(12) + 1);
        let (value, labels) = match self.has(Feature::Char) && self.dice.percent(self.mix.chars) {
            true => self.char_cases(count),
            false => self.int_cases(count),
        };
        if !self.has(Feature::Switch) {
            return self.else_chain(value, labels);
        }
        let mut labels: Vec<_> = labels.into_iter().map(Some).collect();
        let falls_through = self.has(Feature::FallThrough);
        if self.has(Feature::RequiredDefault) || self.dice.percent(65) {
            let first = if falls_through { 0 } else { labels.len() };
            labels.insert(self.dice.count(first, labels.len()), None);
        }
        let outside = self.frame.position;
        self.frame.position.may_break = falls_through;
        let case = |label| {
            let mut body = self.inner_statements(lines / count / 2);
            if falls_through && self.dice.percent(60) {
                body.push(build::statement(StatementKind::Break));
            }
            Case { label, body: build::sequence(body), span: Span::UNKNOWN }
        };
        let cases = labels.into_iter().map(case).collect();
        self.frame.position = outside;
        Some(vec![build::statement(StatementKind::Switch { value: value.expr.into(), cases })])
    }

    /// What stands for a `switch` in the dialects that lack one.
    fn else_chain(&mut self, value: Value, labels: Vec<Expr>) -> Option<Vec<Statement>> {
        if !self.has(Feature::Else) {
            return None;
        }
        let held = self.hold(Slot::int(value.range));
        let mut chain = None;
        for label in labels {
            let matches = held.clone().test(BinaryOp::Equal, self.as_int(value.slot().read(label)));
            chain =
                Some(build::branch(matches.expr, build::sequence(self.inner_statements(1)), chain));
        }
        self.release(&held);
        Some(vec![build::assign(held.expr, self.as_int(value).expr), chain?])
    }

    fn char_cases(&mut self, count: usize) -> (Value, Vec<Expr>) {
        let value = self.character(Slot::any(Type::Char), 1);
        (value, self.distinct(count, |this| this.char_literal().expr))
    }

    /// Labels that are dense or sparse, anywhere among the ints, and a value that meets them.
    fn int_cases(&mut self, count: usize) -> (Value, Vec<Expr>) {
        let stride = self.dice.pick(&[1, 1, 1, 1, 2, 7, 1000]);
        let steps = (count + count / 3) as i32;
        let lowest = if self.has(Feature::SignedLabels) || !self.has(Feature::Switch) {
            self.lowest_literal()
        } else {
            0
        };
        let first = self.int_constant().clamp(lowest, i32::MAX - steps * stride);
        let labels =
            self.distinct(count, |this| build::int(first + stride * this.dice.between(0, steps)));
        let step = self.integer_in(Range::new(-1, steps + 1), 1);
        let value = match stride {
            _ if self.dice.percent(15) => self.integer(1),
            1 => step.offset(first),
            _ => step.times(stride).offset(first),
        };
        (self.as_int(value), labels)
    }

    fn distinct(&mut self, tries: usize, make: impl Fn(&mut Self) -> Expr) -> Vec<Expr> {
        let mut labels = Vec::new();
        for _ in 0..tries {
            let label = make(self);
            if !labels.contains(&label) {
                labels.push(label);
            }
        }
        labels
    }
}
