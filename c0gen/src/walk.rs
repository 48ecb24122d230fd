//! Visits the parts of a program, outer ones first and the main function before those it calls.

use c0artifacts::ast::*;
use c0core::Name;

/// A part that a visitor may change. What it leaves there is visited in turn.
pub enum Part<'a> {
    Declarations(&'a mut Vec<Declaration>),
    Declaration(&'a mut Declaration),
    Statements(&'a mut Vec<Statement>),
    Statement(&'a mut Statement),
    Expr(&'a mut Expr),
}

type Visitor<'a> = dyn FnMut(Part) + 'a;

pub fn program(program: &mut Program, visit: &mut Visitor) {
    statements(&mut program.statements, visit);
    declarations(&mut program.declarations, visit);
}

pub fn block(block: &mut Block, visit: &mut Visitor) {
    statements(&mut block.statements, visit);
    declarations(&mut block.declarations, visit);
}

fn declarations(list: &mut Vec<Declaration>, visit: &mut Visitor) {
    visit(Part::Declarations(list));
    list.iter_mut().rev().for_each(|each| declaration(each, visit));
}

fn declaration(this: &mut Declaration, visit: &mut Visitor) {
    visit(Part::Declaration(this));
    match &mut this.kind {
        DeclarationKind::Const { value } | DeclarationKind::Variable { value, .. } => {
            expressions(value, visit)
        }
        DeclarationKind::Object { sizes, value, .. } => {
            expressions(sizes.iter_mut().chain(value), visit)
        }
        DeclarationKind::Function { body, .. } => block(body, visit),
        DeclarationKind::Prototype { .. } => {}
    }
}

fn statements(list: &mut Vec<Statement>, visit: &mut Visitor) {
    visit(Part::Statements(list));
    list.iter_mut().for_each(|each| statement(each, visit));
}

pub fn statement(this: &mut Statement, visit: &mut Visitor) {
    visit(Part::Statement(this));
    expressions(expressions_of(this), visit);
    match &mut this.kind {
        StatementKind::Block(inner) => block(inner, visit),
        StatementKind::Declare { declaration: inner } => declaration(inner, visit),
        _ => {}
    }
    bodies_of(this).into_iter().for_each(|body| statement(body, visit));
}

fn expressions<'a>(list: impl IntoIterator<Item = &'a mut Expr>, visit: &mut Visitor) {
    for expr in list {
        visit(Part::Expr(expr));
        expressions(operands_of(expr), visit);
    }
}

/// The statements that a branch, a loop or a switch controls.
pub fn bodies_of(statement: &mut Statement) -> Vec<&mut Statement> {
    use StatementKind::*;
    match &mut statement.kind {
        If { then, otherwise, .. } => {
            [then].into_iter().chain(otherwise).map(Box::as_mut).collect()
        }
        While { body, .. } | Do { body, .. } | Repeat { body, .. } | For { body, .. } => vec![body],
        Switch { cases, .. } => cases.iter_mut().map(|case| &mut case.body).collect(),
        _ => Vec::new(),
    }
}

/// The statement's own expressions, apart from the labels of a switch.
pub fn expressions_of(statement: &mut Statement) -> Vec<&mut Expr> {
    use StatementKind::*;
    match &mut statement.kind {
        Expression { value } | Return { value: Some(value) } => vec![value],
        If { condition, .. }
        | While { condition, .. }
        | Do { condition, .. }
        | Repeat { condition, .. } => vec![condition],
        For { init, condition, step, .. } => {
            init.iter_mut().chain(condition.as_deref_mut()).chain(step).collect()
        }
        Switch { value, .. } => vec![value],
        Read { targets: list } | Print { items: list } => list.iter_mut().collect(),
        Empty | Block(_) | Declare { .. } | Break | Continue | Return { value: None } => Vec::new(),
    }
}

pub fn operands_of(expr: &mut Expr) -> Vec<&mut Expr> {
    use ExprKind::*;
    match &mut expr.kind {
        Index { indices: list, .. } | Call { arguments: list, .. } => list.iter_mut().collect(),
        List { items } => items.iter_mut().collect(),
        Paren { value } | Cast { value, .. } | Unary { operand: value, .. } => vec![value],
        Binary { left, right, .. }
        | Assign { target: left, value: right }
        | Update { target: left, value: right, .. } => vec![left, right],
        Increment { target, .. } => vec![target],
        _ => Vec::new(),
    }
}

/// Visits every name, where it is declared and where it is used.
pub fn names(whole: &mut Program, mut visit: impl FnMut(&mut Name)) {
    program(whole, &mut |part| match part {
        Part::Expr(expr) => name_of(expr).into_iter().for_each(&mut visit),
        Part::Declaration(declaration) => {
            visit(&mut declaration.name);
            parameters_of(declaration).into_iter().flatten().for_each(|it| visit(&mut it.name));
        }
        _ => {}
    });
}

pub fn parameters_of(declaration: &mut Declaration) -> Option<&mut Vec<Parameter>> {
    match &mut declaration.kind {
        DeclarationKind::Function { parameters, .. }
        | DeclarationKind::Prototype { parameters } => Some(parameters),
        _ => None,
    }
}

/// The variable, array or function that an expression names.
pub fn name_of(expr: &mut Expr) -> Option<&mut Name> {
    match &mut expr.kind {
        ExprKind::Name { name } | ExprKind::Index { name, .. } | ExprKind::Call { name, .. } => {
            Some(name)
        }
        _ => None,
    }
}

pub fn mentions(expr: &Expr, wanted: Name) -> bool {
    use ExprKind::*;
    matches!(expr.kind, Name { name } | Index { name, .. } | Call { name, .. } if name == wanted)
}
