//! Simpler things to put in the place of a statement or an expression.
//!
//! These edits know nothing of types or scopes. Much of what they propose is invalid, which is
//! cheap to find out.

use c0artifacts::ast::*;
use c0core::Dialect;

use crate::{build, transfer, walk};

/// The boldest come first.
pub fn simpler_statements(mut statement: Statement, dialect: Dialect) -> Vec<Statement> {
    let mut simpler: Vec<Statement> =
        walk::bodies_of(&mut statement).into_iter().map(|it| it.clone()).collect();
    if !simpler.is_empty() {
        simpler.insert(0, build::statement(StatementKind::Empty));
        // The fault may be in the condition alone.
        let conditions = walk::expressions_of(&mut statement).into_iter().take(1);
        simpler.extend(conditions.map(|condition| print(condition.clone(), dialect)));
    }
    let variants = match &statement.kind {
        StatementKind::Block(Block { declarations, statements, .. }) if declarations.is_empty() => {
            statements.iter().filter(|_| statements.len() == 1).map(|it| it.kind.clone()).collect()
        }
        StatementKind::If { condition, then, otherwise: Some(otherwise) } => [then, otherwise]
            .map(|arm| build::branch((**condition).clone(), (**arm).clone(), None).kind)
            .into(),
        StatementKind::Switch { value, cases } => without_one(cases)
            .map(|cases| StatementKind::Switch { value: value.clone(), cases })
            .collect(),
        StatementKind::Print { items } => {
            without_one(items).map(|items| StatementKind::Print { items }).collect()
        }
        StatementKind::Read { targets } => {
            without_one(targets).map(|targets| StatementKind::Read { targets }).collect()
        }
        _ => Vec::new(),
    };
    simpler.extend(variants.into_iter().map(build::statement));
    simpler
}

pub fn simpler_expressions(mut expr: Expr) -> Vec<Expr> {
    let operands = walk::operands_of(&mut expr).into_iter().map(|operand| operand.clone());
    let operands: Vec<Expr> = operands.collect();
    let literals = match expr.kind {
        ExprKind::Int { value: 0..=9 } | ExprKind::Char { .. } | ExprKind::Assign { .. } => {
            Vec::new()
        }
        ExprKind::Int { value } => [0, 1, 2, value / 1000, value / 10].map(build::int).into(),
        ExprKind::String { .. } => ["s", "%d"].map(build::string).into(),
        ExprKind::List { ref items } => {
            return without_one(items).map(|items| build::expr(ExprKind::List { items })).collect();
        }
        _ => [0, 1].map(build::int).into(),
    };
    // An operand that is not a mere literal is likelier to keep the fault than a literal is.
    if operands.is_empty() { literals } else { operands.into_iter().chain(literals).collect() }
}

fn without_one<T: Clone>(items: &[T]) -> impl Iterator<Item = Vec<T>> {
    (0..items.len()).map(|gap| [&items[..gap], &items[gap + 1..]].concat())
}

fn print(value: Expr, dialect: Dialect) -> Statement {
    build::sequence(transfer::write(dialect, None, vec![(value, Type::Int)]))
}

/// Removes empty statements, and the braces around statements that declare nothing.
pub fn flatten(program: &mut Program) {
    fn declares(statement: &Statement) -> bool {
        matches!(statement.kind, StatementKind::Declare { .. })
    }
    fn flatten_into(flat: &mut Vec<Statement>, statements: Vec<Statement>) {
        for statement in statements {
            match statement.kind {
                StatementKind::Empty => {}
                StatementKind::Block(block)
                    if block.declarations.is_empty() && !block.statements.iter().any(declares) =>
                {
                    flatten_into(flat, block.statements);
                }
                _ => flat.push(statement),
            }
        }
    }
    walk::program(program, &mut |part| {
        if let walk::Part::Statements(list) = part {
            let statements = std::mem::take(list);
            flatten_into(list, statements);
        }
    });
}
