//! Expressions and calls.

use c0artifacts::quads::evaluate::Number;
use c0artifacts::tree::*;

use super::{Exit, Run, Step};
use crate::fairness::OpenPoint;
use crate::fairness::arithmetic::{self, holds};
use crate::fairness::memory::{Binding, Home};

impl<'a> Run<'a, '_> {
    /// Evaluates an expression whose value is dropped, and so may be missing.
    pub(super) fn effect(&mut self, expr: &Expr) -> Step {
        match &expr.kind {
            ExprKind::Call { symbol, arguments } => self.call(*symbol, arguments).map(drop),
            _ => self.value(expr).map(drop),
        }
    }

    pub(super) fn value(&mut self, expr: &Expr) -> Step<Number> {
        self.deeper(expr.span.line, |this| this.evaluate(expr)?.ok_or(Exit::Fault))
    }

    pub(super) fn integer(&mut self, expr: &Expr) -> Step<i32> {
        Ok(self.value(expr)?.to_double() as i32)
    }

    /// Gives `None` if the operation itself is a fault.
    fn evaluate(&mut self, expr: &Expr) -> Step<Option<Number>> {
        let line = expr.span.line;
        let zero = || arithmetic::convert(Number::Int(0), expr.ty);
        Ok(match &expr.kind {
            ExprKind::Int { value } => Some(Number::Int(*value)),
            ExprKind::Real { value } => arithmetic::convert(Number::Double(value.get()), expr.ty),
            ExprKind::Name { .. } | ExprKind::Index { .. } => self.load(expr)?.or_else(zero),
            ExprKind::Call { symbol, arguments } => self.call(*symbol, arguments)?.or_else(|| {
                self.note(OpenPoint::MissingResult, line);
                zero()
            }),
            ExprKind::Input => Some(self.read(expr.ty)?),
            ExprKind::Negate { operand }
            | ExprKind::Not { operand }
            | ExprKind::Convert { operand } => arithmetic::unary(expr, self.value(operand)?),
            ExprKind::Binary { op, left, right } if op.is_logical() => {
                let first = holds(self.value(left)?);
                let decides = first == (*op == BinaryOp::Or);
                Some(Number::Int(if decides { first } else { holds(self.value(right)?) }.into()))
            }
            ExprKind::Binary { op, left, right } => {
                let (left, right) =
                    self.in_any_order(line, |this| this.value(left), |this| this.value(right))?;
                arithmetic::binary(*op, left, right)
            }
            ExprKind::Assign { target, value } => {
                Some(self.assign(target, |this| this.value(value))?)
            }
        })
    }

    /// Evaluates two things that another compiler may take the other way round.
    pub(super) fn in_any_order<A, B>(
        &mut self,
        line: u32,
        first: impl FnOnce(&mut Self) -> Step<A>,
        second: impl FnOnce(&mut Self) -> Step<B>,
    ) -> Step<(A, B)> {
        let start = self.order.begin_first();
        let first = first(self);
        if let Err(Exit::Fault) = first {
            return Err(Exit::Fault);
        }
        // That compiler gets to the second even if the first stops the program.
        self.order.begin_second(start, line);
        let second = second(self);
        self.order.end_second();
        if let (Err(Exit::Stop), Err(Exit::Fault)) = (&first, &second) {
            self.note(OpenPoint::Order, line);
        }
        Ok((first?, second?))
    }

    fn load(&mut self, place: &Expr) -> Step<Option<Number>> {
        let (home, index) = self.locate(place)?;
        let cell = self.memory.cell(home, index).ok_or(Exit::Fault)?;
        self.order.read(&mut cell.history);
        let value = cell.value;
        if value.is_none() && !home.is_global() {
            self.note(OpenPoint::UnsetLocal, place.span.line);
        }
        Ok(value)
    }

    pub(super) fn assign(
        &mut self,
        target: &Expr,
        value: impl FnOnce(&mut Self) -> Step<Number>,
    ) -> Step<Number> {
        let ((home, index), value) =
            self.in_any_order(target.span.line, |this| this.locate(target), value)?;
        let cell = self.memory.cell(home, index).ok_or(Exit::Fault)?;
        self.order.write(&mut cell.history);
        cell.value = Some(value);
        Ok(value)
    }

    fn locate(&mut self, place: &Expr) -> Step<(Home, i32)> {
        let (symbol, index) = match &place.kind {
            ExprKind::Name { symbol } => (*symbol, 0),
            ExprKind::Index { symbol, indices, checked } => {
                let index = self.flat_index(*symbol, indices)?;
                if *checked && index < 0 {
                    // Only what has been printed by then tells one such stop from another.
                    self.order.read(&mut self.output_history);
                    return Err(Exit::Stop);
                }
                (*symbol, index)
            }
            _ => return Err(Exit::Fault),
        };
        Ok((self.memory.find(symbol).ok_or(Exit::Fault)?, index))
    }

    fn flat_index(&mut self, array: SymbolId, indices: &[Expr]) -> Step<i32> {
        let Some((last, outer)) = indices.split_last() else { return Ok(0) };
        let length = match &self.program[array].kind {
            SymbolKind::Array { dimensions } => dimensions[outer.len()] as i32,
            _ => 0,
        };
        let (row, column) = self.in_any_order(
            last.span.line,
            |this| this.flat_index(array, outer),
            |this| this.integer(last),
        )?;
        Ok(row.wrapping_mul(length).wrapping_add(column))
    }

    pub(super) fn read(&mut self, ty: Type) -> Step<Number> {
        self.order.write(&mut self.input_history);
        let number = match ty {
            Type::Char => self.input.char().map(|byte| Number::Int(byte.into())),
            Type::Float => self.input.float().map(Number::Float),
            Type::Double => self.input.double().map(Number::Double),
            Type::Int | Type::Void => self.input.int().map(Number::Int),
        };
        number.map_err(|_| Exit::Fault)
    }

    /// Arguments go from left to right in every dialect, and are no open point. The parameters of
    /// `main` get none, and stay unset.
    pub(super) fn call(&mut self, callee: SymbolId, arguments: &[Expr]) -> Step<Option<Number>> {
        self.take_step()?;
        let function = self.memory.find(callee).ok_or(Exit::Fault)?;
        let SymbolKind::Function { parameters } = &self.program[function.symbol].kind else {
            return Err(Exit::Fault);
        };
        let arguments: Step<Vec<_>> = arguments.iter().map(|it| self.argument(it)).collect();
        let mut arguments = arguments?.into_iter();
        let body = self.memory.enter(function).ok_or(Exit::Fault)?;
        for &parameter in parameters {
            self.memory.bind(parameter, arguments.next().unwrap_or_else(|| Binding::holding([])));
        }
        let ending = self.contents(&body.declarations, &body.statements);
        self.memory.leave();
        match ending {
            Err(Exit::Return(result)) => Ok(result),
            ending => ending.map(|()| None),
        }
    }

    fn argument(&mut self, argument: &Expr) -> Step<Binding<'a>> {
        match argument.kind {
            ExprKind::Name { symbol } if !self.program[symbol].kind.is_scalar() => {
                self.memory.find(symbol).map(Binding::Alias).ok_or(Exit::Fault)
            }
            _ => Ok(Binding::holding([self.value(argument)?])),
        }
    }
}
