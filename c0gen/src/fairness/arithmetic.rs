//! The tree's operators, in terms of the quadruples'. Each gives `None` for a fault.

use c0artifacts::quads::evaluate::{self, Number};
use c0artifacts::quads::{self, Op};
use c0artifacts::tree::{BinaryOp, Expr, ExprKind, Type};

pub fn holds(condition: Number) -> bool {
    condition.to_double() != 0.0
}

pub fn convert(value: Number, ty: Type) -> Option<Number> {
    match value.convert(quads::Type::of(ty)?)? {
        Number::Int(code) if ty == Type::Char => Some(Number::Int(code & 0xff)),
        number => Some(number),
    }
}

/// The value of a negation, a `!` or a conversion, given that of its operand.
pub fn unary(expr: &Expr, operand: Number) -> Option<Number> {
    match expr.kind {
        ExprKind::Negate { .. } => Some(operand.negate()),
        ExprKind::Not { .. } => Some(Number::Int((!holds(operand)).into())),
        _ => convert(operand, expr.ty),
    }
}

pub fn binary(op: BinaryOp, left: Number, right: Number) -> Option<Number> {
    match op {
        BinaryOp::And => Some(Number::Int((holds(left) && holds(right)).into())),
        BinaryOp::Or => Some(Number::Int((holds(left) || holds(right)).into())),
        _ => evaluate::binary(Op::from_name(op.symbol())?, left, right),
    }
}
