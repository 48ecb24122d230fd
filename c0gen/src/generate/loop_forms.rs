//! One counted loop, written with `for`, `while`, `do` or `repeat`.

use c0artifacts::ast::{BinaryOp, Expr, ExprKind, Statement, StatementKind};
use c0core::Feature;

use super::Generator;
use super::condition::COMPARISONS;
use super::value::{Slot, Value};
use crate::build;

pub struct CountedLoop {
    pub counter: Value,
    pub start: Expr,
    pub condition: Expr,
    pub step: i32,
    pub body: Vec<Statement>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    While,
    Do,
    Repeat,
    For,
}

impl Generator {
    /// A language without `for` gets a `while` for it.
    pub(super) fn write_loop(&mut self, counted: CountedLoop, form: Form) -> Vec<Statement> {
        if form == Form::For && self.has(Feature::For) {
            return self.for_loop(counted);
        }
        let CountedLoop { counter, start, condition, step, mut body } = counted;
        if form == Form::While && self.has(Feature::Break) && self.dice.percent(15) {
            // A `continue` must not skip the step.
            let skip = [
                build::evaluate(self.advance(&counter, step)),
                build::statement(StatementKind::Continue),
            ];
            let is_odd = counter
                .clone()
                .remainder(2.into(), self.has(Feature::Remainder))
                .test(BinaryOp::NotEqual, 0);
            body.insert(0, build::branch(is_odd.expr, build::sequence(skip.into()), None));
        }
        body.push(build::evaluate(self.advance(&counter, step)));
        let body = build::sequence(body).into();
        let kind = match form {
            Form::Do => StatementKind::Do { body, condition: condition.into() },
            Form::Repeat => StatementKind::Repeat { body, condition: opposite(condition).into() },
            Form::While | Form::For => StatementKind::While { condition: condition.into(), body },
        };
        vec![build::assign(counter.expr, start), build::statement(kind)]
    }

    fn for_loop(&mut self, counted: CountedLoop) -> Vec<Statement> {
        let CountedLoop { counter, start, condition, step, mut body } = counted;
        let mut init = vec![build::assignment(counter.expr.clone(), start)];
        let mut steps = vec![self.advance(&counter, step)];
        let (mut condition, mut statements) = (Some(condition), Vec::new());
        // A part of the header may be missing, or be a list.
        if !self.has(Feature::CountedFor) {
            match self.dice.count(0, 9) {
                0 => statements = init.drain(..).map(build::evaluate).collect(),
                1 if self.has(Feature::Break)
                    && let Some(test) = condition.take() =>
                {
                    let leave = build::statement(StatementKind::Break);
                    body.insert(0, build::branch(opposite(test), leave, None));
                }
                2 if self.has(Feature::ForLists)
                    && let Some(second) = self.writable(|slot| slot == Slot::INT) =>
                {
                    init.push(build::assignment(
                        second.value().expr,
                        build::int(self.int_constant()),
                    ));
                    let step = self.dice.between(1, 5);
                    steps.push(self.advance(&second.value(), step));
                }
                _ => {}
            }
        }
        statements.push(build::statement(StatementKind::For {
            init: init.into(),
            condition: condition.map(Box::new),
            step: steps.into(),
            body: build::sequence(body).into(),
        }));
        statements
    }

    fn advance(&mut self, counter: &Value, step: i32) -> Expr {
        let (target, op) =
            (counter.expr.clone(), if step < 0 { BinaryOp::Subtract } else { BinaryOp::Add });
        match step.abs() {
            _ if !self.has(Feature::Increment) || self.dice.percent(25) => {
                build::assignment(target, counter.clone().offset(step).expr)
            }
            1 => build::increment(target, op, self.dice.percent(70)),
            size => build::update(target, op, build::int(size)),
        }
    }
}

/// The comparison of integers that holds when this one does not.
fn opposite(mut comparison: Expr) -> Expr {
    use BinaryOp::*;
    let ExprKind::Binary { op, .. } = &mut comparison.kind else {
        unreachable!("it is a comparison")
    };
    let position = COMPARISONS.iter().position(|other| other == op).expect("it is a comparison");
    *op = [GreaterEqual, Greater, LessEqual, Less, NotEqual, Equal][position];
    comparison
}
