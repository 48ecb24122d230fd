//! The values that declarations give.

use c0artifacts::ast::{Expr, ExprKind, Type};
use c0core::Feature;

use super::Generator;
use super::scope::Access;
use super::value::Slot;
use crate::build;

impl Generator {
    /// Whether an initial value may be any expression here. It may then read a variable of its own
    /// scope, before any statement has run.
    pub(super) fn computes_initializers(&self) -> bool {
        self.has(Feature::Initializers)
            && !self.has(Feature::LiteralValues)
            && !(self.has(Feature::ConstantExpressions) && self.frame.declares_globals)
    }

    pub(super) fn initializer(&mut self, slot: Slot) -> Expr {
        if self.computes_initializers() {
            self.value_for(slot, 1).expr
        } else {
            self.constant_for(slot)
        }
    }

    /// A literal, or where the language folds constants, perhaps a sum or a product.
    pub(super) fn constant_for(&mut self, slot: Slot) -> Expr {
        let literal = self.literal_for(slot);
        match literal.expr.kind {
            ExprKind::Int { value } if self.has(Feature::ConstantExpressions) => {
                self.folding_to(value)
            }
            _ => literal.expr,
        }
    }

    /// A constant expression with this value.
    pub(super) fn folding_to(&mut self, value: i32) -> Expr {
        let factor = self.dice.between(2, 9);
        let known = self.dice.pick_recent(self.scope.constants.iter()).copied();
        match (self.dice.count(0, 5), known) {
            (0, _) => super::Value::from(value / factor).times(factor).offset(value % factor).expr,
            (1 | 2, Some((name, known)))
                if let Some(rest @ -2_147_483_647..) = value.checked_sub(known) =>
            {
                Slot::INT.named(name).offset(rest).expr
            }
            _ => build::int(value),
        }
    }

    /// The initialiser of an array, or of a part of one.
    pub(super) fn list(&mut self, slot: Slot, dimensions: &[i32], is_constant: bool) -> Expr {
        let Some((&length, inner)) = dimensions.split_first() else {
            // An array of this scope may not be filled yet, but every variable has its value.
            let may_read = !is_constant && self.computes_initializers();
            let scalar = may_read
                .then(|| self.scalar(|it| it.slot == slot && it.access != Access::Spare))
                .flatten();
            return scalar
                .filter(|_| self.dice.percent(30))
                .map_or_else(|| self.constant_for(slot), |it| it.value().expr);
        };
        let is_text =
            slot.ty == Type::Char && inner.is_empty() && self.has(Feature::StringInitializers);
        if is_text && slot.range.has(0) && length > 1 && self.dice.percent(50) {
            return build::string(
                &"Sphinx+of+black+quartz"[..self.dice.count(1, length.min(20) as usize - 1)],
            );
        }
        let may_be_short = self.has(Feature::ShortInitializers)
            && slot.range.has(0)
            && !self.keeps_beihangs_promises();
        let is_short = may_be_short && self.dice.percent(40);
        let length = if is_short { self.dice.between(0, length) } else { length };
        let mut items: Vec<_> = (0..length).map(|_| self.list(slot, inner, is_constant)).collect();
        // The braces of the last row can go, since no row comes after what it leaves out.
        if is_short
            && let Some(Expr { kind: ExprKind::List { items: last }, .. }) = items.last().cloned()
            && inner.len() == 1
        {
            items.splice(items.len() - 1.., last);
        }
        build::expr(ExprKind::List { items })
    }
}
