//! The tree's operators, in terms of the quadruples'. Each gives `None` for a fault.

use super::{BinaryOp, Expr, ExprKind, Type};
use crate::quads::evaluate::{self, Number};
use crate::quads::{self, Op};

pub fn holds(condition: Number) -> bool {
    condition.to_double() != 0.0
}

pub fn convert(value: Number, ty: Type) -> Option<Number> {
    if ty == Type::Bool {
        return Some(Number::Int(holds(value).into()));
    }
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

impl Expr {
    /// The literal with this value, which has the type `ty`.
    pub fn literal(value: Number, ty: Type, span: c0core::Span) -> Expr {
        let kind = match value {
            Number::Int(value) => ExprKind::Int { value },
            floating => ExprKind::Real { value: floating.to_double().into() },
        };
        Expr { kind, ty, span }
    }
}
