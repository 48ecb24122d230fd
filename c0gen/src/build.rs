//! Short ways to make nodes of the AST, none of which has a place in a source.

use c0artifacts::ast::*;
use c0core::{Name, Span};

pub fn expr(kind: ExprKind) -> Expr {
    Expr { kind, span: Span::UNKNOWN }
}

pub fn int(value: i32) -> Expr {
    expr(ExprKind::Int { value })
}

pub fn name(name: Name) -> Expr {
    expr(ExprKind::Name { name })
}

pub fn element(name: Name, indices: Vec<Expr>) -> Expr {
    expr(ExprKind::Index { name, indices: indices.into() })
}

pub fn call(name: Name, arguments: Vec<Expr>) -> Expr {
    expr(ExprKind::Call { name, arguments: arguments.into() })
}

pub fn unary(op: UnaryOp, operand: Expr) -> Expr {
    expr(ExprKind::Unary { op, operand: operand.into() })
}

pub fn binary(left: Expr, op: BinaryOp, right: Expr) -> Expr {
    expr(ExprKind::Binary { op, left: left.into(), right: right.into() })
}

pub fn assignment(target: Expr, value: Expr) -> Expr {
    expr(ExprKind::Assign { target: target.into(), value: value.into() })
}

pub fn update(target: Expr, op: BinaryOp, value: Expr) -> Expr {
    expr(ExprKind::Update { op, target: target.into(), value: value.into() })
}

pub fn increment(target: Expr, op: BinaryOp, postfix: bool) -> Expr {
    expr(ExprKind::Increment { op, target: target.into(), postfix })
}

pub fn cast(ty: Type, value: Expr) -> Expr {
    expr(ExprKind::Cast { ty, value: value.into() })
}

pub fn parenthesized(value: Expr) -> Expr {
    expr(ExprKind::Paren { value: value.into() })
}

pub fn string(value: impl Into<String>) -> Expr {
    expr(ExprKind::String { value: value.into() })
}

pub fn statement(kind: StatementKind) -> Statement {
    Statement { kind, span: Span::UNKNOWN }
}

pub fn evaluate(value: Expr) -> Statement {
    statement(StatementKind::Expression { value })
}

pub fn assign(target: Expr, value: Expr) -> Statement {
    evaluate(assignment(target, value))
}

pub fn give_back(value: Option<Expr>) -> Statement {
    statement(StatementKind::Return { value })
}

pub fn block(declarations: Vec<Declaration>, statements: Vec<Statement>) -> Block {
    Block { declarations, statements, end_span: Span::UNKNOWN }
}

/// The statements as one, with braces unless there is just one.
pub fn sequence(mut statements: Vec<Statement>) -> Statement {
    match statements.len() {
        1 => statements.remove(0),
        _ => statement(StatementKind::Block(block(Vec::new(), statements))),
    }
}

pub fn branch(condition: Expr, then: Statement, otherwise: Option<Statement>) -> Statement {
    let (condition, then) = (condition.into(), then.into());
    statement(StatementKind::If { condition, then, otherwise: otherwise.map(Box::new) })
}

pub fn repeat_while(condition: Expr, body: Vec<Statement>) -> Statement {
    statement(StatementKind::While { condition: condition.into(), body: sequence(body).into() })
}

pub fn declaration(name: Name, ty: Type, kind: DeclarationKind) -> Declaration {
    Declaration { kind, name, ty, name_span: Span::UNKNOWN, span: Span::UNKNOWN }
}

pub fn variable(name: Name, ty: Type, value: Option<Expr>) -> Declaration {
    declaration(name, ty, DeclarationKind::Variable { dimensions: Vec::new(), value })
}

pub fn parameter(name: Name, ty: Type, kind: ParameterKind) -> Parameter {
    Parameter { kind, name, ty, span: Span::UNKNOWN }
}

pub fn procedure(name: Name, ty: Type, body: Block) -> Declaration {
    declaration(name, ty, DeclarationKind::Function { parameters: Vec::new(), body })
}
