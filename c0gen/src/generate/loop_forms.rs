//! One counted loop, written with `for`, `while` or `do`.

use c0artifacts::ast::{Expr, Statement, StatementKind};
use c0core::{Family, Feature};

use super::Generator;
use super::value::{Slot, Value};
use crate::build;

pub struct CountedLoop {
    pub counter: Value,
    pub start: Expr,
    pub condition: Expr,
    pub step: i32,
    pub body: Vec<Statement>,
}

impl CountedLoop {
    pub fn into_while(mut self) -> Vec<Statement> {
        self.body.push(build::evaluate(advance(&self.counter, self.step)));
        vec![
            build::assign(self.counter.expr, self.start),
            build::repeat_while(self.condition, self.body),
        ]
    }

    pub fn into_do(mut self) -> Vec<Statement> {
        self.body.push(build::evaluate(advance(&self.counter, self.step)));
        let (body, condition) = (build::sequence(self.body).into(), self.condition.into());
        vec![
            build::assign(self.counter.expr, self.start),
            build::statement(StatementKind::Do { body, condition }),
        ]
    }
}

impl Generator {
    /// A `for` loop, or the same with `while` in a dialect that has none.
    pub(super) fn for_loop(&mut self, counted: CountedLoop) -> Vec<Statement> {
        if !self.has(Feature::For) {
            return counted.into_while();
        }
        let CountedLoop { counter, start, condition, step, mut body } = counted;
        let mut init = vec![build::assignment(counter.expr.clone(), start)];
        let mut steps = vec![advance(&counter, step)];
        let (mut condition, mut statements) = (Some(condition), Vec::new());
        // In basic C0, a part of the header may be missing, or be a list.
        if self.family() == Family::Basic {
            match self.dice.count(0, 9) {
                0 => statements = init.drain(..).map(build::evaluate).collect(),
                1 if let Some(test) = condition.take() => {
                    let [stay, leave] =
                        [StatementKind::Empty, StatementKind::Break].map(build::statement);
                    body.insert(0, build::branch(test, stay, Some(leave)));
                }
                2 if let Some(second) = self.writable(|slot| slot == Slot::INT) => {
                    init.push(build::assignment(
                        second.value().expr,
                        build::int(self.int_constant()),
                    ));
                    steps.push(advance(&second.value(), self.dice.between(1, 5)));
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
}

fn advance(counter: &Value, step: i32) -> Expr {
    build::assignment(counter.expr.clone(), counter.clone().offset(step).expr)
}
