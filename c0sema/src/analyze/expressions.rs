//! Literals, operators and conditions.

use c0artifacts::ast::{self, UnaryOp};
use c0artifacts::tree::{BinaryOp, Expr, ExprKind, Type};
use c0core::real::Real;
use c0core::{Diagnostic, Feature, Span};

use super::Analyzer;
use super::conversions::{Destination, common_type};
use crate::codes;

impl Analyzer {
    /// An expression whose value is used. It is a scalar, and never `void`.
    pub(super) fn value(&mut self, written: &ast::Expr) -> Option<Expr> {
        let span = written.span;
        let literal = |kind, ty| Some(Expr { kind, ty, span });
        match &written.kind {
            &ast::ExprKind::Int { value } => literal(ExprKind::Int { value }, Type::Int),
            &ast::ExprKind::Char { value } => match u8::try_from(value) {
                Ok(code) => literal(ExprKind::Int { value: code.into() }, Type::Char),
                Err(_) => self.impossible(span, "a character's code is at most 255"),
            },
            &ast::ExprKind::Float { value } => {
                literal(ExprKind::Real { value: Real::from(value.get() as f32) }, Type::Float)
            }
            &ast::ExprKind::Double { value } => literal(ExprKind::Real { value }, Type::Double),
            &ast::ExprKind::Bool { value } => {
                literal(ExprKind::Int { value: value.into() }, Type::Bool)
            }
            &ast::ExprKind::Name { name } | &ast::ExprKind::Call { name, .. } => {
                match self.as_call(written) {
                    Some(call) => self.valued_call(call),
                    None => self.variable(name, span),
                }
            }
            ast::ExprKind::Index { name, indices } => self.array_element(*name, indices, span),
            ast::ExprKind::Paren { value } => {
                let inner = self.value(value)?;
                let inner = if self.has(Feature::Mixing) && inner.ty == Type::Char {
                    inner.promoted()
                } else {
                    inner
                };
                Some(Expr { span, ..inner })
            }
            ast::ExprKind::Unary { op, operand } => self.unary(*op, operand, span),
            ast::ExprKind::Binary { op, left, right } => {
                let (left, right) = (self.value(left), self.value(right));
                self.binary(*op, left?, right?, span)
            }
            ast::ExprKind::Assign { target, value } => self.assignment(target, value, span),
            ast::ExprKind::Update { op, target, value } => {
                self.update(*op, target, Some(value), false, span)
            }
            ast::ExprKind::Increment { op, target, postfix } => {
                self.update(*op, target, None, *postfix, span)
            }
            ast::ExprKind::Cast { ty, value } => self.cast(*ty, value, span),
            ast::ExprKind::String { .. } if self.has(Feature::Putf) => {
                self.fail(Diagnostic::error(
                    codes::NOT_A_VALUE,
                    span,
                    "a string can only be the format of `putf`",
                ))
            }
            ast::ExprKind::String { .. } => self.impossible(span, "a string can only be printed"),
            ast::ExprKind::List { .. } => {
                self.impossible(span, "a list can only be an array's initialiser")
            }
            ast::ExprKind::Error => None,
        }
    }

    /// An expression that is evaluated for its effect alone, and so may call a `void` function.
    pub(super) fn effect(&mut self, written: &ast::Expr) -> Option<Expr> {
        let written = without_parentheses(written);
        match self.as_call(written) {
            Some(call) => self.call(call),
            None => self.value(written),
        }
    }

    /// The condition of an `if` or a loop. With `mixing` it wants an `int`, or two to compare.
    pub(super) fn condition(&mut self, written: &ast::Expr) -> Option<Box<Expr>> {
        let destination = Destination::Condition { whole: written.span };
        let condition = match &written.kind {
            ast::ExprKind::Binary { op, left, right } if op.is_logical() => {
                let [left, right] = [left, right].map(|side| self.condition(side));
                self.binary(*op, *left?, *right?, written.span)?
            }
            ast::ExprKind::Binary { op, left, right } if op.is_comparison() => {
                let sides = [self.value(left), self.value(right)];
                if let Some(side) = sides.iter().flatten().find(|side| side.ty == Type::Char) {
                    self.check_mixing(side, Type::Int, destination);
                }
                let [left, right] = sides;
                self.binary(*op, left?, right?, written.span)?
            }
            _ => {
                let value = self.value(written)?;
                self.check_mixing(&value, Type::Int, destination);
                value
            }
        };
        Some(Box::new(condition))
    }

    fn unary(&mut self, op: UnaryOp, operand: &ast::Expr, span: Span) -> Option<Expr> {
        let operand = self.value(operand)?;
        let ty = operand.ty;
        let result = match op {
            UnaryOp::Complement => {
                let all_bits = Expr { kind: ExprKind::Int { value: -1 }, ty: Type::Int, span };
                self.binary(BinaryOp::BitXor, operand.promoted(), all_bits, span)?
            }
            UnaryOp::Plus => Expr { span, ..operand.promoted() },
            UnaryOp::Minus => {
                let operand = Box::new(operand.promoted());
                Expr { ty: operand.ty, kind: ExprKind::Negate { operand }, span }
            }
            UnaryOp::Not => {
                return Some(Expr {
                    ty: Type::Int,
                    kind: ExprKind::Not { operand: Box::new(operand) },
                    span,
                });
            }
        };
        Some(if self.has(Feature::ExactTypes) { result.converted(ty) } else { result })
    }

    fn cast(&mut self, ty: Type, operand: &ast::Expr, span: Span) -> Option<Expr> {
        let operand = self.value(operand);
        if ty == Type::Void {
            let message = "a value cannot be cast to `void`";
            return self.fail(Diagnostic::error(codes::VOID_VALUE, span, message));
        }
        Some(Expr { span, ..operand?.converted(ty) })
    }

    fn binary(
        &mut self,
        op: BinaryOp,
        mut left: Expr,
        mut right: Expr,
        span: Span,
    ) -> Option<Expr> {
        let (common, first) = (self.operation_type(op, &left, &right)?, left.ty);
        let is_exact = self.has(Feature::ExactTypes) && !op.is_logical();
        if is_exact && right.ty != first {
            self.check_mixing(&right, first, Destination::Operand);
            return None;
        }
        if !op.is_logical() {
            (left, right) = (left.converted(common), right.converted(common));
        }
        let kind = ExprKind::Binary { op, left: Box::new(left), right: Box::new(right) };
        let result = Expr { kind, ty: if op.is_arithmetic() { common } else { Type::Int }, span };
        Some(if is_exact && op.is_arithmetic() { result.converted(first) } else { result })
    }

    /// The type in which an operator works on these operands.
    pub(super) fn operation_type(
        &mut self,
        op: BinaryOp,
        left: &Expr,
        right: &Expr,
    ) -> Option<Type> {
        match [left, right].into_iter().find(|it| op.needs_integers() && it.ty.is_floating()) {
            Some(operand) => self.fail(
                Diagnostic::error(
                    codes::FLOATING_OPERAND,
                    operand.span,
                    "this operator takes only integers",
                )
                .label(format!("this is a `{}`", operand.ty.keyword())),
            ),
            None => Some(common_type(left.ty, right.ty)),
        }
    }
}

pub fn without_parentheses(mut written: &ast::Expr) -> &ast::Expr {
    while let ast::ExprKind::Paren { value } = &written.kind {
        written = value;
    }
    written
}
