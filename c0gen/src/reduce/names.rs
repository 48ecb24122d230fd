//! Edits that get rid of a name everywhere at once, where no one step would leave a valid program.
//!
//! They go by spelling and ignore scopes. When that changes the meaning, the program is judged by
//! its new meaning, like any other candidate.

use c0artifacts::ast::*;
use c0core::Name;
use rustc_hash::FxHashSet;

use crate::build;
use crate::walk::{self, Part};

/// Every declaration but that of `main`.
pub fn declarations(program: &mut Program, main: Name) -> Vec<Declaration> {
    let mut found = Vec::new();
    walk::program(program, &mut |part| match part {
        Part::Declaration(declaration) if declaration.name != main => {
            found.push(declaration.clone())
        }
        _ => {}
    });
    found
}

fn retain_declarations(program: &mut Program, mut keep: impl FnMut(&Declaration) -> bool) {
    walk::program(program, &mut |part| match part {
        Part::Declarations(list) => list.retain(&mut keep),
        Part::Statements(list) => {
            list.retain(|it| !matches!(&it.kind, StatementKind::Declare { declaration } if !keep(declaration)));
        }
        _ => {}
    });
}

/// Deletes the declarations that nothing uses, and then those that only they used.
pub fn delete_unused(program: &mut Program, main: Name) {
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        let mut used = FxHashSet::default();
        walk::program(program, &mut |part| {
            if let Part::Expr(expr) = part {
                used.extend(walk::name_of(expr).copied());
            }
        });
        retain_declarations(program, |declaration| {
            let is_used = declaration.name == main || used.contains(&declaration.name);
            has_changed |= !is_used;
            is_used
        });
    }
}

/// What could stand for every use of a name: a literal, or a value that it is given.
pub fn stand_ins(program: &mut Program, declaration: &Declaration) -> Vec<Expr> {
    let mut values = Vec::from_iter(declaration.value().cloned());
    walk::program(program, &mut |part| match part {
        Part::Expr(Expr { kind: ExprKind::Assign { target, value }, .. }) => {
            values.extend(walk::mentions(target, declaration.name).then(|| (**value).clone()));
        }
        Part::Statement(Statement { kind: StatementKind::Read { targets }, .. }) => {
            let is_read = targets.iter().any(|target| walk::mentions(target, declaration.name));
            values.extend(is_read.then(|| build::int(crate::options::INPUT_VALUE)));
        }
        _ => {}
    });
    let literal = match declaration.ty {
        Type::Char => build::expr(ExprKind::Char { value: 'a' }),
        _ => build::int(1),
    };
    values.pop().into_iter().chain([literal]).collect()
}

/// Deletes a name's declaration and the statements that assign or call it, and puts `stand_in`
/// for its other uses.
pub fn replace(program: &mut Program, name: Name, stand_in: &Expr) {
    let mut own_uses = 0;
    let mut probe = build::evaluate(stand_in.clone());
    walk::statement(&mut probe, &mut |part| {
        own_uses += usize::from(matches!(part, Part::Expr(expr) if walk::mentions(expr, name)));
    });
    if own_uses > 0 {
        return;
    }
    retain_declarations(program, |declaration| declaration.name != name);
    walk::program(program, &mut |part| match part {
        Part::Statement(statement) if only_concerns(statement, name) => {
            statement.kind = StatementKind::Empty;
        }
        Part::Expr(expr) if walk::mentions(expr, name) => *expr = stand_in.clone(),
        _ => {}
    });
    super::edits::flatten(program);
}

fn only_concerns(statement: &Statement, name: Name) -> bool {
    match &statement.kind {
        StatementKind::Expression { value } => match &value.kind {
            ExprKind::Assign { target, .. }
            | ExprKind::Update { target, .. }
            | ExprKind::Increment { target, .. } => walk::mentions(target, name),
            _ => walk::mentions(value, name),
        },
        StatementKind::Read { targets } => targets.iter().all(|it| walk::mentions(it, name)),
        _ => false,
    }
}

/// Deletes a function's parameter, and its argument in every call.
pub fn delete_parameter(program: &mut Program, function: Name, position: usize) {
    walk::program(program, &mut |part| match part {
        Part::Declaration(declaration) if declaration.name == function => {
            if let Some(parameters) =
                walk::parameters_of(declaration).filter(|it| position < it.len())
            {
                parameters.remove(position);
            }
        }
        Part::Expr(Expr { kind: ExprKind::Call { name, arguments }, .. })
            if *name == function && position < arguments.len() =>
        {
            *arguments = [&arguments[..position], &arguments[position + 1..]].concat().into();
        }
        _ => {}
    });
}

/// Makes `main` give no result, so that it needs no `return`.
pub fn make_main_void(program: &mut Program, main: Name) {
    for main in program.declarations.iter_mut().filter(|it| it.name == main) {
        if let DeclarationKind::Function { body, .. } = &mut main.kind {
            body.statements.retain(|it| !matches!(it.kind, StatementKind::Return { .. }));
            main.ty = Type::Void;
        }
    }
}

/// Moves a function's body into the main function, in front of the first statement that calls it,
/// or else of all.
pub fn inline(program: &mut Program, function: &Declaration, main: Name) {
    let DeclarationKind::Function { parameters, mut body } = function.kind.clone() else { return };
    retain_declarations(program, |declaration| declaration.name != function.name);
    let is_return = |last: &mut Statement| matches!(last.kind, StatementKind::Return { .. });
    let result = match body.statements.pop_if(is_return) {
        Some(Statement { kind: StatementKind::Return { value }, .. }) => value,
        _ => None,
    };
    let (declarations, statements) =
        match program.declarations.iter().position(|it| it.name == main) {
            Some(main) if program.statements.is_empty() => {
                match &mut program.declarations[main].kind {
                    DeclarationKind::Function { body, .. } => {
                        (&mut body.declarations, &mut body.statements)
                    }
                    _ => return,
                }
            }
            _ => (&mut program.declarations, &mut program.statements),
        };
    let take_call =
        |(place, statement)| Some((place, take_call(statement, function.name, &result)?));
    let (place, arguments) =
        statements.iter_mut().enumerate().find_map(take_call).unwrap_or_default();
    let mut passing = Vec::new();
    for (parameter, argument) in parameters.iter().zip(arguments) {
        declarations.push(build::variable(parameter.name, parameter.ty, None));
        passing.push(build::assign(build::name(parameter.name), argument));
    }
    declarations.extend(body.declarations);
    statements.splice(place..place, passing.into_iter().chain(body.statements));
    super::edits::flatten(program);
}

/// Replaces a statement's call of `function` by its `result`, and gives the call's arguments.
fn take_call(
    statement: &mut Statement,
    function: Name,
    result: &Option<Expr>,
) -> Option<Box<[Expr]>> {
    let is_whole = matches!(&statement.kind, StatementKind::Expression {
        value: Expr { kind: ExprKind::Call { name, .. }, .. } } if *name == function);
    let mut taken = None;
    walk::statement(statement, &mut |part| {
        if let Part::Expr(expr) = part
            && let ExprKind::Call { name, arguments } = &mut expr.kind
            && *name == function
            && taken.is_none()
        {
            taken = Some(std::mem::take(arguments));
            *expr = result.clone().unwrap_or(build::int(0));
        }
    });
    if is_whole {
        statement.kind = StatementKind::Empty;
    }
    taken
}
