//! Loops. Each has a counter that nothing else assigns, so the most trips it can make is known.

use c0artifacts::ast::{BinaryOp, Expr, Statement};
use c0core::Feature;

use super::Generator;
use super::loop_forms::{CountedLoop, Form};
use super::range::Range;
use super::value::{Slot, Value};
use crate::build;

const MAX_TRIPS: u64 = 40;
/// About the steps that a line of a loop's body takes.
const LINE_COST: u64 = 6;

/// A loop's header: `for (counter = start; counter op bound; counter = counter + step)`.
struct Plan {
    start: Value,
    op: BinaryOp,
    bound: Value,
    step: i32,
    /// The counter's values in the body.
    range: Range,
    trips: i32,
}

impl Generator {
    pub(super) fn any_loop(&mut self, lines: usize) -> Option<Vec<Statement>> {
        let is_kernel = self.dice.percent(45);
        let lines = if is_kernel { lines.min(self.dice.count(1, 5)) } else { lines };
        let affordable = self.frame.allowance() / (LINE_COST * (lines as u64 + 1));
        let trips = affordable.min(MAX_TRIPS) as i32;
        if trips < 2 {
            return None;
        }
        let outside = self.frame.position;
        self.frame.position.is_quiet |= is_kernel;
        let statements = match self.dice.count(0, 19) {
            0 if trips >= 10 => self.digit_loop(trips, lines),
            1 | 2 => self.relative_loop(trips.min(9), lines),
            choice => {
                let walk = (choice > 8).then(|| self.walk(trips)).flatten();
                let plan = walk.unwrap_or_else(|| match choice {
                    3 => self.wrapping_plan(trips.min(9)),
                    _ => self.counting_plan(trips),
                });
                self.planned_loop(plan, lines)
            }
        };
        self.frame.position = outside;
        Some(statements)
    }

    /// Over most of one dimension of an array, leaving room for `a[i - 1]` and `a[i + 1]`.
    fn walk(&mut self, trips: i32) -> Option<Plan> {
        let array = self.array(|array| array.length() > 2)?;
        let length = self.dice.pick(&array.dimensions);
        let [low, margin] =
            [(); 2].map(|()| self.dice.pick(&[0, 0, 1, 1, 2]).min((length - 1) / 2));
        self.frame.position.walked = Some(array.name);
        let stride = self.dice.pick(&[1, 1, 1, 1, 2, 3]);
        Some(self.plan_over(low, (length - 1 - margin).min(low + trips * stride - 1), stride))
    }

    fn counting_plan(&mut self, trips: i32) -> Plan {
        let stride = self.dice.pick(&[1, 1, 1, 1, 2, 3, 4, 7, 1000]);
        let most = if self.dice.percent(60) { trips.min(6) } else { trips };
        let span = self.dice.between(0, most * stride - 1);
        // Stepping past either end must not wrap.
        let (lowest, highest) = (i32::MIN + stride, i32::MAX - stride - span);
        let low = match self.dice.percent(self.mix.edge_values) {
            true => self.dice.pick(&[lowest, highest, -span / 2, i32::from(i16::MAX) - span / 2]),
            false => self.dice.pick(&[0, 0, 0, 1, 1, -3, 5]),
        };
        self.plan_over(low, low + span, stride)
    }

    /// Up or down, between ends that may be computed and may leave no trip to make.
    fn plan_over(&mut self, low: i32, high: i32, stride: i32) -> Plan {
        use BinaryOp::*;
        let rises = self.dice.percent(65);
        let (first, last, sign) = if rises { (low, high, 1) } else { (high, low, -1) };
        let (range, step) = (Range::new(low, high), sign * stride);
        let trips = (high - low) / stride + 1;
        if self.dice.percent(12) {
            let (start, bound) = (self.disguised(first), self.disguised(first + trips * step));
            return Plan { start, op: NotEqual, bound, step, range, trips };
        }
        let (op, beyond) = match (rises, self.dice.percent(60)) {
            (true, true) => (Less, 1),
            (true, false) => (LessEqual, 0),
            (false, true) => (GreaterEqual, 0),
            (false, false) => (Greater, -1),
        };
        let start =
            if self.dice.percent(25) { self.integer_in(range, 0) } else { self.disguised(first) };
        let bound = match self.dice.count(0, 19) {
            0 => self.disguised(first + beyond - sign),
            1..=5 => {
                // The bound is evaluated on every trip.
                self.frame.position.repeats *= trips as u64 + 1;
                let bound = self.integer_in(Range::new(low + beyond, high + beyond), 1);
                self.frame.position.repeats /= trips as u64 + 1;
                bound
            }
            _ => self.disguised(last + beyond),
        };
        Plan { start, op, bound, step, range, trips }
    }

    /// A counter that runs off one end of the ints and comes back at the other.
    fn wrapping_plan(&mut self, trips: i32) -> Plan {
        let step = self.dice.pick(&[1, 1, 2, 5]) * self.dice.pick(&[1, -1]);
        let (end, op) =
            if step > 0 { (i32::MAX, BinaryOp::Greater) } else { (i32::MIN, BinaryOp::Less) };
        let first = end - step * self.dice.between(0, trips - 1);
        let (op, bound) =
            self.dice.pick(&[(op, 0), (BinaryOp::NotEqual, first.wrapping_add(trips * step))]);
        Plan {
            start: self.disguised(first),
            op,
            bound: self.disguised(bound),
            step,
            range: Range::INT,
            trips,
        }
    }

    /// A constant, often computed from the input so that no compiler knows it.
    pub(super) fn disguised(&mut self, constant: i32) -> Value {
        if self.dice.percent(60) {
            return constant.into();
        }
        let value = self.input.clone().offset(constant.wrapping_sub(crate::options::INPUT_VALUE));
        Value { range: Range::exactly(constant), ..value }
    }

    /// From an unknown value to a little above it, where the bound itself may wrap.
    fn relative_loop(&mut self, trips: i32, lines: usize) -> Vec<Statement> {
        let value = match self.dice.percent(30) {
            true => self.dice.between(i32::MAX - trips - 2, i32::MAX).into(),
            false => self.value_for(Slot::INT, 1),
        };
        let start = self.hold(Slot::INT);
        let op = self.dice.pick(&[BinaryOp::Less, BinaryOp::NotEqual]);
        let bound = start.clone().plus(trips);
        let plan = Plan { start: start.clone(), op, bound, step: 1, range: Range::INT, trips };
        let mut statements = vec![build::assign(start.expr.clone(), value.expr)];
        statements.extend(self.planned_loop(plan, lines));
        self.release(&start);
        statements
    }

    /// `while (n != 0) { ...; n = n / 10; }`
    fn digit_loop(&mut self, trips: i32, lines: usize) -> Vec<Statement> {
        let base: i32 =
            if trips >= 32 { self.dice.pick(&[2, 3, 10]) } else { self.dice.pick(&[10, 16, -10]) };
        let (op, range) = self.dice.pick(&[
            (BinaryOp::NotEqual, Range::INT),
            (BinaryOp::Greater, Range::new(1, i32::MAX)),
        ]);
        let start = self.value_for(Slot::INT, 1);
        let number = self.hold(Slot::int(range));
        let mut body = self.loop_body(u32::MAX.ilog(base.unsigned_abs()) as i32 + 1, lines, false);
        self.release(&number);
        body.push(build::assign(number.expr.clone(), number.clone().over(base).expr));
        let condition = number.clone().test(op, 0).expr;
        vec![build::assign(number.expr, start.expr), build::repeat_while(condition, body)]
    }

    fn planned_loop(&mut self, plan: Plan, lines: usize) -> Vec<Statement> {
        let form = match self.dice.count(0, 9) {
            0 | 1 if self.has(Feature::Do) => Form::Do,
            0..=2 if self.has(Feature::Repeat) => Form::Repeat,
            0..=6 if self.has(Feature::For) => Form::For,
            _ => Form::While,
        };
        let counter = self.hold(Slot::int(plan.range));
        let mut body = self.loop_body(plan.trips, lines, form == Form::For);
        if plan.op != BinaryOp::NotEqual && plan.range != Range::INT && self.dice.percent(8) {
            // The way to leave a loop early in a dialect without `break`.
            let last = if plan.step > 0 { plan.range.high } else { plan.range.low };
            let finish = build::assign(counter.expr.clone(), build::int(last as i32));
            let reason = self.quietly(|this| this.condition(1));
            body.push(build::branch(reason.expr, finish, None));
        }
        let condition = self.loop_condition(&counter, plan.op, plan.bound, form);
        self.release(&counter);
        let counted =
            CountedLoop { counter, start: plan.start.expr, condition, step: plan.step, body };
        self.write_loop(counted, form)
    }

    fn loop_condition(&mut self, counter: &Value, op: BinaryOp, bound: Value, form: Form) -> Expr {
        use BinaryOp::*;
        let mirrored = [
            (Less, Greater),
            (Greater, Less),
            (LessEqual, GreaterEqual),
            (GreaterEqual, LessEqual),
        ];
        let test = match mirrored.into_iter().find(|&(plain, _)| plain == op) {
            Some((_, mirror)) if self.dice.percent(15) => bound.test(mirror, counter.clone()),
            _ => counter.clone().test(op, bound),
        };
        if self.has_logic() && form == Form::While && self.dice.percent(15) {
            // The second test runs only while the counter is in its range, so it may rely on that.
            return test.test(And, self.quietly(|this| this.conjunct(1))).expr;
        }
        test.expr
    }

    fn loop_body(&mut self, trips: i32, lines: usize, may_continue: bool) -> Vec<Statement> {
        let has_jumps = self.has(Feature::Break);
        let position = &mut self.frame.position;
        position.repeats *= trips as u64;
        (position.may_break, position.may_continue) = (has_jumps, has_jumps && may_continue);
        self.frame.charge(3);
        self.inner_statements(lines)
    }
}
