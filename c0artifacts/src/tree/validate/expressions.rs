//! The type rules for expressions.

use super::{Checked, Checker};
use crate::tree::{BinaryOp, Expr, ExprKind, SymbolId, SymbolKind, Type};

impl Checker<'_> {
    /// A scalar of any type but `void`.
    pub(super) fn value(&self, expr: &Expr) -> Checked {
        self.require(expr.ty != Type::Void, expr.span, "a `void` expression is used as a value")?;
        self.expression(expr)
    }

    /// A value that must have the type `wanted`; `role` names it in the message.
    pub(super) fn typed(&self, expr: &Expr, wanted: Type, role: &str) -> Checked {
        self.has_type(expr, wanted, role)?;
        self.value(expr)
    }

    fn has_type(&self, expr: &Expr, wanted: Type, role: &str) -> Checked {
        if expr.ty == wanted {
            return Ok(());
        }
        let (wanted, found) = (wanted.keyword(), expr.ty.keyword());
        self.fault(expr.span, &format!("{role} has the type `{found}`, and must have `{wanted}`"))
    }

    /// A scalar, or a call of a `void` function.
    pub(super) fn expression(&self, expr: &Expr) -> Checked {
        let &Expr { ty, span, .. } = expr;
        match &expr.kind {
            &ExprKind::Int { value } => {
                let fits = ty == Type::Int
                    || ty == Type::Char && u8::try_from(value).is_ok()
                    || ty == Type::Bool && matches!(value, 0 | 1);
                self.require(fits, span, "an integer literal is an `int`, or a `char` up to 255")
            }
            &ExprKind::Real { value } => {
                let is_float = value == (value.get() as f32).into();
                let fits = ty == Type::Double || ty == Type::Float && is_float;
                self.require(fits, span, "a real literal is a `double`, or exactly a `float`")
            }
            &ExprKind::Name { symbol } => match self.named(symbol, expr)?.is_scalar() {
                true => Ok(()),
                false => self.symbol_fault(symbol, span, "is used as a value, but is no scalar"),
            },
            ExprKind::Index { symbol, indices, .. } => {
                if self.named(*symbol, expr)?.rank() != Some(indices.len()) {
                    let why = format!("is not an array of rank {}", indices.len());
                    return self.symbol_fault(*symbol, span, &why);
                }
                indices.iter().try_for_each(|index| self.typed(index, Type::Int, "an index"))
            }
            ExprKind::Call { symbol, arguments } => self.call(*symbol, arguments, expr),
            ExprKind::Input => self.require(ty != Type::Void, span, "an input cannot be `void`"),
            ExprKind::Negate { operand } => {
                self.promoted(operand, |ty| format!("a `{ty}` is negated"))?;
                self.typed(operand, ty, "the operand of a negation")
            }
            ExprKind::Not { operand } => {
                self.has_type(expr, Type::Int, "the result of `!`")?;
                self.value(operand)
            }
            ExprKind::Binary { op, left, right } => self.binary(*op, left, right, expr),
            ExprKind::Assign { target, value } => {
                self.target(target)?;
                self.has_type(expr, target.ty, "an assignment")?;
                self.typed(value, target.ty, "an assigned value")
            }
            ExprKind::Convert { operand } => {
                self.require(ty != Type::Void, span, "nothing converts to `void`")?;
                self.value(operand)
            }
            ExprKind::Update { op, target, value, .. } => {
                self.require(op.is_arithmetic(), span, "an `update` takes an arithmetic operator")?;
                self.target(target)?;
                self.has_type(expr, target.ty, "an update")?;
                self.operand(*op, value)?;
                self.value(value)
            }
            ExprKind::Row { .. } => self.fault(span, "a `row` can only be an argument"),
            ExprKind::Library { function, arguments } => {
                self.has_type(expr, function.result(), "a library call")?;
                let wanted = function.parameters();
                self.require(
                    wanted.len() == arguments.len(),
                    span,
                    "the arguments are too few or too many",
                )?;
                arguments.iter().zip(wanted).try_for_each(|(argument, &(ty, is_array))| {
                    match is_array {
                        true => self.array_argument(argument, ty),
                        false => self.typed(argument, ty, "an argument"),
                    }
                })
            }
        }
    }

    fn promoted(&self, operand: &Expr, fault: fn(&str) -> String) -> Checked {
        if !matches!(operand.ty, Type::Char | Type::Bool) {
            return Ok(());
        }
        self.fault(operand.span, &(fault(operand.ty.keyword()) + "; convert it to `int`"))
    }

    fn operand(&self, op: BinaryOp, operand: &Expr) -> Checked {
        self.promoted(operand, |ty| format!("an operand is a `{ty}`"))?;
        let fits = !op.needs_integers() || !operand.ty.is_floating();
        self.require(fits, operand.span, "this operator takes no floating operand")
    }

    /// A whole array or a row, with elements of type `ty`.
    pub(super) fn array_argument(&self, argument: &Expr, ty: Type) -> Checked {
        self.has_type(argument, ty, "an argument")?;
        let (symbol, indices) = match &argument.kind {
            ExprKind::Name { symbol } => (*symbol, &[][..]),
            ExprKind::Row { symbol, indices, .. } if !indices.is_empty() => (*symbol, &indices[..]),
            _ => return self.fault(argument.span, "this argument must be an array"),
        };
        if self.named(symbol, argument)?.rank().is_none_or(|rank| rank <= indices.len()) {
            return self.symbol_fault(symbol, argument.span, "gives no array here");
        }
        indices.iter().try_for_each(|index| self.typed(index, Type::Int, "an index"))
    }

    /// The kind of the symbol that `expr` uses, and whose type it must have.
    fn named(&self, id: SymbolId, expr: &Expr) -> Checked<&SymbolKind> {
        let symbol = self.used(id, expr.span)?;
        if symbol.ty != expr.ty {
            let why =
                format!("is `{}`, but its use is `{}`", symbol.ty.keyword(), expr.ty.keyword());
            return self.symbol_fault(id, expr.span, &why);
        }
        Ok(&symbol.kind)
    }

    fn binary(&self, op: BinaryOp, left: &Expr, right: &Expr, whole: &Expr) -> Checked {
        if !op.is_logical() {
            self.operand(op, left)?;
            self.has_type(right, left.ty, "a right operand")?;
        }
        let result = if op.is_arithmetic() { left.ty } else { Type::Int };
        self.has_type(whole, result, "an operator's result")?;
        self.value(left)?;
        self.value(right)
    }

    pub(super) fn target(&self, target: &Expr) -> Checked {
        self.value(target)?;
        match target.kind {
            ExprKind::Name { symbol } if self.program[symbol].kind == SymbolKind::Const => {
                self.symbol_fault(symbol, target.span, "is a constant, and is stored into")
            }
            ExprKind::Name { .. } | ExprKind::Index { .. } => Ok(()),
            _ => self.fault(target.span, "a target is neither a name nor an index"),
        }
    }

    fn call(&self, callee: SymbolId, arguments: &[Expr], call: &Expr) -> Checked {
        match self.named(callee, call)? {
            SymbolKind::Function { parameters } if parameters.len() == arguments.len() => {
                let mut pairs = arguments.iter().zip(parameters);
                pairs.try_for_each(|(argument, &parameter)| self.argument(argument, parameter))
            }
            SymbolKind::Function { parameters } => {
                let why =
                    format!("takes {} and gets {} arguments", parameters.len(), arguments.len());
                self.symbol_fault(callee, call.span, &why)
            }
            SymbolKind::FunctionParameter => arguments.iter().try_for_each(|one| match one.kind {
                ExprKind::Name { symbol } => self.named(symbol, one).map(drop),
                _ => self.value(one),
            }),
            _ => self.symbol_fault(callee, call.span, "is called, but is no function"),
        }
    }

    fn argument(&self, argument: &Expr, id: SymbolId) -> Checked {
        let parameter = &self.program[id];
        self.has_type(argument, parameter.ty, "an argument")?;
        if parameter.kind.is_scalar() {
            return self.value(argument);
        }
        let wants_function = parameter.kind.is_callable();
        if !wants_function && matches!(argument.kind, ExprKind::Row { .. }) {
            return self.array_argument(argument, parameter.ty);
        }
        if let ExprKind::Name { symbol } = argument.kind
            && let kind = self.named(symbol, argument)?
            && !kind.is_scalar()
            && kind.is_callable() == wants_function
        {
            return Ok(());
        }
        let wanted = if wants_function { "a function" } else { "an array" };
        self.symbol_fault(id, argument.span, &format!("needs the name of {wanted} as its argument"))
    }
}
