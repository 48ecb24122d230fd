//! Whether control can run off the end of a function.
//!
//! Every condition is taken to go both ways, unless it is a loop's and is a literal other than 0.
//! So the answer "no" is certain, and "yes" is only good enough for a warning.

use c0artifacts::ast::{Block, Case, Expr, ExprKind, Statement, StatementKind};

use super::expressions::without_parentheses;

pub fn can_reach_end(body: &Block, falls_through: bool) -> bool {
    // Most functions end in a `return`, and need no walk.
    !matches!(body.statements.last(), Some(Statement { kind: StatementKind::Return { .. }, .. }))
        && sequence(&body.statements, falls_through).at_end
}

/// The ways in which control can leave a statement, other than by `return`.
#[derive(Clone, Copy, Default)]
struct Exits {
    at_end: bool,
    by_break: bool,
    by_continue: bool,
}

impl Exits {
    fn at_end(at_end: bool) -> Exits {
        Exits { at_end, ..Exits::default() }
    }

    fn or(self, other: Exits) -> Exits {
        Exits {
            at_end: self.at_end || other.at_end,
            by_break: self.by_break || other.by_break,
            by_continue: self.by_continue || other.by_continue,
        }
    }
}

fn exits(statement: &Statement, falls_through: bool) -> Exits {
    let inner = |statement| exits(statement, falls_through);
    match &statement.kind {
        StatementKind::Return { .. } => Exits::default(),
        // What the parser could not read may have been a `return`.
        StatementKind::Expression { value } => {
            Exits::at_end(!matches!(value.kind, ExprKind::Error))
        }
        StatementKind::Empty
        | StatementKind::Read { .. }
        | StatementKind::Print { .. }
        | StatementKind::Declare { .. } => Exits::at_end(true),
        StatementKind::Break => Exits { by_break: true, ..Exits::default() },
        StatementKind::Continue => Exits { by_continue: true, ..Exits::default() },
        StatementKind::Block(block) => sequence(&block.statements, falls_through),
        StatementKind::If { then, otherwise, .. } => {
            inner(then).or(otherwise.as_deref().map_or(Exits::at_end(true), inner))
        }
        StatementKind::While { condition, body } => {
            Exits::at_end(can_fail(condition) || inner(body).by_break)
        }
        StatementKind::For { condition, body, .. } => {
            Exits::at_end(condition.as_deref().is_some_and(can_fail) || inner(body).by_break)
        }
        StatementKind::Do { body, condition } => {
            let body = inner(body);
            Exits::at_end(body.by_break || (body.at_end || body.by_continue) && can_fail(condition))
        }
        StatementKind::Repeat { body, condition } => {
            let (body, can_hold) = (inner(body), literal_truth(condition) != Some(false));
            Exits::at_end(body.by_break || (body.at_end || body.by_continue) && can_hold)
        }
        StatementKind::Switch { cases, .. } => switch(cases, falls_through),
    }
}

fn sequence(statements: &[Statement], falls_through: bool) -> Exits {
    let mut so_far = Exits::at_end(true);
    for statement in statements {
        if so_far.at_end {
            so_far = Exits { at_end: false, ..so_far }.or(exits(statement, falls_through));
        }
    }
    so_far
}

fn switch(cases: &[Case], falls_through: bool) -> Exits {
    let mut all = Exits::at_end(cases.iter().all(|case| case.label.is_some()));
    for (position, case) in cases.iter().enumerate() {
        let Exits { at_end, by_break, by_continue } = exits(&case.body, falls_through);
        let runs_on = falls_through && position + 1 < cases.len();
        all =
            all.or(Exits { at_end: by_break || at_end && !runs_on, by_break: false, by_continue });
    }
    all
}

fn can_fail(condition: &Expr) -> bool {
    literal_truth(condition) != Some(true) && condition.kind != ExprKind::Error
}

fn literal_truth(condition: &Expr) -> Option<bool> {
    match without_parentheses(condition).kind {
        ExprKind::Int { value } => Some(value != 0),
        ExprKind::Bool { value } => Some(value),
        _ => None,
    }
}
