//! Expressions and calls.

use c0artifacts::quads::evaluate::Number;
use c0artifacts::tree::evaluate::holds;
use c0artifacts::tree::*;

use super::{Exit, Run, Step};
use crate::fairness::OpenPoint;
use crate::fairness::memory::{Binding, Home};

/// A variable, and the position of an element in it.
type Place = (Home, i32);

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
        let zero = || evaluate::convert(Number::Int(0), expr.ty);
        Ok(match &expr.kind {
            ExprKind::Int { value } => Some(Number::Int(*value)),
            ExprKind::Real { value } => evaluate::convert(Number::Double(value.get()), expr.ty),
            ExprKind::Name { .. } | ExprKind::Index { .. } => {
                Some(self.locate(expr).and_then(|place| self.load(place, expr))?)
            }
            ExprKind::Call { symbol, arguments } => self.call(*symbol, arguments)?.or_else(|| {
                self.note(OpenPoint::MissingResult, line);
                zero()
            }),
            ExprKind::Input => Some(self.read(expr.ty)?),
            ExprKind::Negate { operand }
            | ExprKind::Not { operand }
            | ExprKind::Convert { operand } => evaluate::unary(expr, self.value(operand)?),
            ExprKind::Binary { op, left, right } if op.is_logical() => {
                let first = holds(self.value(left)?);
                let decides = first == (*op == BinaryOp::Or);
                Some(Number::Int(if decides { first } else { holds(self.value(right)?) }.into()))
            }
            ExprKind::Binary { op, left, right } => {
                let (left, right) =
                    self.in_any_order(line, |this| this.value(left), |this| this.value(right))?;
                evaluate::binary(*op, left, right)
            }
            ExprKind::Assign { target, value } => {
                Some(self.assign(target, |this| this.value(value))?)
            }
            ExprKind::Update { op, target, value, postfix } => {
                let old = |this: &mut Self| {
                    this.locate(target).and_then(|at| Ok((at, this.load(at, target)?)))
                };
                let ((place, old), right) =
                    self.in_any_order(line, old, |this| this.value(value))?;
                let new = evaluate::convert(old, value.ty)
                    .and_then(|left| evaluate::binary(*op, left, right));
                let new = new.and_then(|new| evaluate::convert(new, expr.ty)).ok_or(Exit::Fault)?;
                self.store(place, new)?;
                Some(if *postfix { old } else { new })
            }
            ExprKind::Library { function, arguments } => {
                Some(self.library(*function, arguments, expr)?)
            }
            ExprKind::Row { .. } => None,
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

    /// `whole` is the expression that reads it.
    pub(super) fn load(&mut self, (home, index): Place, whole: &Expr) -> Step<Number> {
        let cell = self.memory.cell(home, index).ok_or(Exit::Fault)?;
        self.order.read(&mut cell.history);
        let value = cell.value;
        if value.is_none() && !self.memory.starts_at_zero(home) {
            self.note(OpenPoint::UnsetLocal, whole.span.line);
        }
        value.or_else(|| evaluate::convert(Number::Int(0), whole.ty)).ok_or(Exit::Fault)
    }

    pub(super) fn store(&mut self, (home, index): Place, value: Number) -> Step {
        let cell = self.memory.cell(home, index).ok_or(Exit::Fault)?;
        self.order.write(&mut cell.history);
        cell.value = Some(value);
        Ok(())
    }

    pub(super) fn assign(
        &mut self,
        target: &Expr,
        value: impl FnOnce(&mut Self) -> Step<Number>,
    ) -> Step<Number> {
        let (place, value) =
            self.in_any_order(target.span.line, |this| this.locate(target), value)?;
        self.store(place, value).map(|()| value)
    }

    fn locate(&mut self, place: &Expr) -> Step<Place> {
        let (symbol, index) = match &place.kind {
            ExprKind::Name { symbol } => (*symbol, 0),
            ExprKind::Index { symbol, indices, checked }
            | ExprKind::Row { symbol, indices, checked } => {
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
        let sizes = self.program[array].kind.row_sizes().unwrap_or_default();
        let stride = sizes[outer.len()..].iter().product::<u32>() as i32;
        let (row, column) = self.in_any_order(
            last.span.line,
            |this| this.flat_index(array, outer),
            |this| this.integer(last),
        )?;
        Ok(row.wrapping_add(column.wrapping_mul(stride)))
    }

    pub(super) fn read(&mut self, ty: Type) -> Step<Number> {
        self.order.write(&mut self.input_history);
        let number = match ty {
            Type::Char => self.input.char().map(|byte| Number::Int(byte.into())),
            Type::Float => self.input.float().map(Number::Float),
            Type::Double => self.input.double().map(Number::Double),
            Type::Int | Type::Bool | Type::Void => self.input.int().map(Number::Int),
        };
        number.map_err(|_| Exit::Fault)
    }

    /// The parameters of `main` get no arguments, and stay unset.
    pub(super) fn call(&mut self, callee: SymbolId, arguments: &[Expr]) -> Step<Option<Number>> {
        self.take_step()?;
        let function = self.memory.find(callee).ok_or(Exit::Fault)?;
        let SymbolKind::Function { parameters } = &self.program[function.symbol].kind else {
            return Err(Exit::Fault);
        };
        let mut arguments = self.arguments(&Vec::from_iter(arguments))?.into_iter();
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

    pub(super) fn arguments(&mut self, arguments: &[&Expr]) -> Step<Vec<Binding<'a>>> {
        if self.orders_arguments || arguments.len() < 2 {
            return arguments.iter().map(|it| self.argument(it)).collect();
        }
        let (left, right) = arguments.split_at(arguments.len() / 2);
        let (mut all, rest) = self.in_any_order(
            right[0].span.line,
            |this| this.arguments(left),
            |this| this.arguments(right),
        )?;
        all.extend(rest);
        Ok(all)
    }

    pub(super) fn argument(&mut self, argument: &Expr) -> Step<Binding<'a>> {
        match argument.kind {
            ExprKind::Name { symbol } if !self.program[symbol].kind.is_scalar() => {
                self.memory.find(symbol).map(Binding::Alias).ok_or(Exit::Fault)
            }
            ExprKind::Row { .. } => {
                let (home, index) = self.locate(argument)?;
                Ok(Binding::Alias(Home { offset: home.offset.wrapping_add(index), ..home }))
            }
            _ => Ok(Binding::holding([self.value(argument)?])),
        }
    }
}
