//! Expressions, strictly from left to right.
//!
//! A variable stands for itself as an operand, and so is read only when its operator runs. That is
//! too late in `g + f()` if `f` changes `g`. So each earlier operand is noted as [`Held`], and is
//! copied to a temporary after all if what followed it may have changed it.

use std::borrow::Borrow;

use c0artifacts::quads::evaluate::Number;
use c0artifacts::quads::{Op, Operand, Quad, Type};
use c0artifacts::tree::{self, BinaryOp, Expr, ExprKind, SymbolKind};
use c0core::Span;

use super::conditions::comparison;
use super::{Effects, Lowering, UNUSED, value_type};

/// An operand that waits while others are evaluated.
pub(super) struct Held {
    operand: Operand,
    ty: Type,
    span: Span,
    /// Where its copy would go.
    position: usize,
    effects: Effects,
}

impl Lowering<'_> {
    /// Evaluates an expression for its effects alone.
    pub(super) fn effect(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Call { symbol, arguments } => {
                let arguments = self.arguments(arguments);
                self.emit_call(self.place(*symbol), &arguments, UNUSED, expr.span);
            }
            ExprKind::Library { function, arguments } => {
                let arguments = self.arguments(arguments);
                self.call_library(function.name(), &arguments, UNUSED, expr.span);
            }
            ExprKind::Update { op, target, value, .. } => {
                _ = self.update(*op, target, value, false, expr.span)
            }
            _ => _ = self.value(expr),
        }
    }

    pub(super) fn value(&mut self, expr: &Expr) -> Operand {
        self.evaluate(expr, None)
    }

    /// Evaluates straight into `variable`, so that `x = a + b` is one quadruple.
    pub(super) fn value_into(&mut self, expr: &Expr, variable: Operand) {
        let start = self.body.function.quads.len();
        let value = self.evaluate(expr, Some(variable));
        if value != variable || self.body.function.quads.len() == start {
            self.emit(Op::Copy, value, UNUSED, variable, expr.span);
        }
    }

    /// The value of a literal or a named constant, perhaps converted or negated.
    pub(super) fn constant(&self, expr: &Expr) -> Option<Operand> {
        const MAX_WRAPPERS: u32 = 3;
        self.number(expr, MAX_WRAPPERS).map(Number::operand)
    }

    fn number(&self, expr: &Expr, wrappers: u32) -> Option<Number> {
        let ty = value_type(expr.ty);
        match &expr.kind {
            ExprKind::Int { value } => Some(Number::Int(*value)),
            ExprKind::Real { value } => Number::Double(value.get()).convert(ty),
            ExprKind::Name { symbol } => Number::of(self.place(*symbol)),
            ExprKind::Negate { operand } => {
                Some(self.number(operand, wrappers.checked_sub(1)?)?.negate())
            }
            ExprKind::Convert { operand } => {
                tree::evaluate::convert(self.number(operand, wrappers.checked_sub(1)?)?, expr.ty)
            }
            _ => None,
        }
    }

    /// Gives the operand that holds the value. If it takes a quadruple, that writes to `wish`.
    fn evaluate(&mut self, expr: &Expr, wish: Option<Operand>) -> Operand {
        let (op, a, b) = match &expr.kind {
            ExprKind::Int { value } => return Operand::Int(*value),
            ExprKind::Real { value } if expr.ty == tree::Type::Float => {
                return Operand::Float(*value);
            }
            ExprKind::Real { value } => return Operand::Double(*value),
            ExprKind::Name { symbol } => return self.place(*symbol),
            ExprKind::Negate { .. } | ExprKind::Convert { .. }
                if let Some(constant) = self.constant(expr) =>
            {
                return constant;
            }
            ExprKind::Assign { target, value } => return self.assign(target, value, expr.span),
            ExprKind::Call { symbol, arguments } => {
                let arguments = self.arguments(arguments);
                let result = self.destination(expr, wish);
                self.emit_call(self.place(*symbol), &arguments, result, expr.span);
                return result;
            }
            ExprKind::Binary { op, .. } if op.is_logical() => {
                let result = self.destination(expr, wish);
                self.truth_value(expr, result);
                return result;
            }
            ExprKind::Library { function, arguments } => {
                let (arguments, result) = (self.arguments(arguments), self.destination(expr, wish));
                self.call_library(function.name(), &arguments, result, expr.span);
                return result;
            }
            ExprKind::Update { op, target, value, postfix } => {
                return self.update(*op, target, value, *postfix, expr.span);
            }
            ExprKind::Convert { operand } if is_kept(operand.ty, expr.ty) => {
                return self.evaluate(operand, wish);
            }
            ExprKind::Convert { operand } => {
                let value = self.value(operand);
                self.conversion(value, operand.ty, expr.ty, expr.span)
            }
            ExprKind::Row { symbol, indices, checked } => {
                let offset = self.row_offset(expr, *symbol, indices, *checked);
                let address = self.temporary(Type::Int);
                self.emit(Op::Address, self.place(*symbol), offset, address, expr.span);
                return address;
            }
            ExprKind::Input if expr.ty == tree::Type::Bool => {
                let number = self.temporary(Type::Int);
                self.emit(Op::Read, UNUSED, UNUSED, number, expr.span);
                (Op::NotEqual, number, Operand::Int(0))
            }
            ExprKind::Index { symbol, indices, checked } => {
                (Op::Load, self.place(*symbol), self.flat_index(*symbol, indices, *checked))
            }
            ExprKind::Input if expr.ty == tree::Type::Char => (Op::ReadChar, UNUSED, UNUSED),
            ExprKind::Input => (Op::Read, UNUSED, UNUSED),
            ExprKind::Negate { operand } => (Op::Negate, self.value(operand), UNUSED),
            ExprKind::Not { operand } => {
                (Op::Equal, self.value(operand), Operand::zero(value_type(operand.ty)))
            }
            ExprKind::Binary { op, left, right } => {
                let (a, b) = self.operands(left, right);
                (binary_op(*op), a, b)
            }
        };
        let result = self.destination(expr, wish);
        self.emit(op, a, b, result, expr.span);
        result
    }

    fn destination(&mut self, expr: &Expr, wish: Option<Operand>) -> Operand {
        wish.unwrap_or_else(|| self.temporary(value_type(expr.ty)))
    }

    /// The last step in converting a value whose operand is not [kept](is_kept).
    pub(super) fn conversion(
        &mut self,
        mut value: Operand,
        from: tree::Type,
        to: tree::Type,
        span: Span,
    ) -> (Op, Operand, Operand) {
        match to {
            tree::Type::Bool => (Op::NotEqual, value, Operand::zero(value_type(from))),
            tree::Type::Char => {
                if from.is_floating() {
                    let floating = std::mem::replace(&mut value, self.temporary(Type::Int));
                    self.emit(Op::Convert, floating, UNUSED, value, span);
                }
                (Op::ToChar, value, UNUSED)
            }
            _ => (Op::Convert, value, UNUSED),
        }
    }

    pub(super) fn assign(&mut self, target: &Expr, value: &Expr, span: Span) -> Operand {
        match &target.kind {
            ExprKind::Index { symbol, indices, checked } => {
                let index = self.flat_index(*symbol, indices, *checked);
                let index = self.hold(index, Type::Int, target.span);
                let (value, index) = (self.value(value), self.release(index));
                self.emit(Op::Store, value, index, self.place(*symbol), span);
                value
            }
            _ => {
                let variable = self.value(target);
                self.value_into(value, variable);
                self.effects.assignments += 1;
                variable
            }
        }
    }

    pub(super) fn operands(&mut self, left: &Expr, right: &Expr) -> (Operand, Operand) {
        let first = self.value(left);
        let first = self.hold(first, value_type(left.ty), left.span);
        let second = self.value(right);
        (self.release(first), second)
    }

    pub(super) fn arguments(&mut self, arguments: &[impl Borrow<Expr>]) -> Vec<Operand> {
        let (mut held, arguments) =
            (Vec::with_capacity(arguments.len()), arguments.iter().map(Borrow::borrow));
        for argument in arguments.clone() {
            let operand = self.value(argument);
            held.push(self.hold(operand, value_type(argument.ty), argument.span));
        }
        // From the last, so that no copy moves the place of another.
        let release = |(held, argument): (Held, &Expr)| {
            if self.is_scalar(argument) { self.release(held) } else { held.operand }
        };
        let mut operands: Vec<_> = held.into_iter().zip(arguments).rev().map(release).collect();
        operands.reverse();
        operands
    }

    fn is_scalar(&self, argument: &Expr) -> bool {
        let ExprKind::Name { symbol } = argument.kind else { return true };
        matches!(self.tree[symbol].kind, SymbolKind::Const | SymbolKind::Variable)
    }

    pub(super) fn hold(&self, operand: Operand, ty: Type, span: Span) -> Held {
        Held { operand, ty, span, position: self.body.function.quads.len(), effects: self.effects }
    }

    /// An operand with the value that the held one had.
    pub(super) fn release(&mut self, held: Held) -> Operand {
        let assigned = self.effects.assignments != held.effects.assignments;
        let called = self.effects.calls != held.effects.calls;
        let at_risk = match held.operand {
            _ if !assigned && !called => false,
            Operand::Local(id) if self.body.function.locals[id.index()].name.is_none() => false,
            Operand::Local(_) => assigned || self.body.has_nested_functions,
            operand => operand.is_variable(),
        };
        if !at_risk {
            return held.operand;
        }
        let copy = self.temporary(held.ty);
        let quad = Quad::new(Op::Copy, held.operand, UNUSED, copy, held.span);
        self.body.function.quads.insert(held.position, quad);
        copy
    }
}

/// Whether a value of one type is the same operand as a value of the other.
pub(super) fn is_kept(from: tree::Type, to: tree::Type) -> bool {
    use tree::Type::{Bool, Char, Int};
    from == to || matches!((from, to), (Bool | Char, Int) | (Bool, Char))
}

pub(super) fn binary_op(op: BinaryOp) -> Op {
    match op {
        BinaryOp::Add => Op::Add,
        BinaryOp::Subtract => Op::Subtract,
        BinaryOp::Multiply => Op::Multiply,
        BinaryOp::Divide => Op::Divide,
        BinaryOp::Remainder => Op::Remainder,
        BinaryOp::BitAnd => Op::And,
        BinaryOp::BitOr => Op::Or,
        BinaryOp::BitXor => Op::Xor,
        BinaryOp::ShiftLeft => Op::ShiftLeft,
        BinaryOp::ShiftRight => Op::ShiftRight,
        _ => comparison(op).expect("`&&` and `||` become jumps").value_op(),
    }
}
