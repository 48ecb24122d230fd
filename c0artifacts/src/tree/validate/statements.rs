//! The rules for statements.

use c0core::Span;
use rustc_hash::FxHashSet;

use super::{Checked, Checker};
use crate::tree::{Case, Expr, PrintItem, Statement, StatementKind, Type};

impl Checker<'_> {
    pub(super) fn statements(&mut self, statements: &[Statement]) -> Checked {
        statements.iter().try_for_each(|statement| match &statement.kind {
            StatementKind::Declare { declaration } if !declaration.is_function() => {
                self.declaration(declaration)
            }
            _ => self.statement(statement),
        })?;
        self.end_lives(statements.iter().filter_map(|statement| match &statement.kind {
            StatementKind::Declare { declaration } => Some(declaration.symbol),
            _ => None,
        }));
        Ok(())
    }

    fn statement(&mut self, statement: &Statement) -> Checked {
        let span = statement.span;
        match &statement.kind {
            StatementKind::Empty => Ok(()),
            StatementKind::Expression { value } => self.expression(value),
            StatementKind::Block(block) => self.block(block),
            StatementKind::If { condition, then, otherwise } => {
                self.value(condition)?;
                self.statement(then)?;
                otherwise.iter().try_for_each(|branch| self.statement(branch))
            }
            StatementKind::While { condition, body } | StatementKind::Do { body, condition } => {
                self.value(condition)?;
                self.breakable(body, true)
            }
            StatementKind::For { init, condition, step, body } => {
                init.iter().chain(step).try_for_each(|effect| self.expression(effect))?;
                condition.iter().try_for_each(|condition| self.value(condition))?;
                self.breakable(body, true)
            }
            StatementKind::Switch { value, cases, .. } => self.switch(value, cases),
            StatementKind::Break => {
                self.require(self.context.can_break, span, "`break` is outside any loop or switch")
            }
            StatementKind::Continue => {
                self.require(self.context.can_continue, span, "`continue` is outside any loop")
            }
            StatementKind::Return { value } => {
                value.iter().try_for_each(|value| self.result(value))
            }
            StatementKind::Read { targets } => targets.iter().try_for_each(|one| self.target(one)),
            StatementKind::Declare { .. } => {
                self.fault(span, "a `declare` stands directly in a block, and is no function")
            }
            StatementKind::Exit { value } => self.typed(value, Type::Int, "an exit status"),
            StatementKind::Print { items } | StatementKind::Format { items } => {
                items.iter().try_for_each(|item| self.print_item(item, span))
            }
        }
    }

    /// The body of a loop or of a case.
    fn breakable(&mut self, body: &Statement, is_loop: bool) -> Checked {
        let outer = (self.context.can_break, self.context.can_continue);
        self.context.can_break = true;
        self.context.can_continue |= is_loop;
        self.statement(body)?;
        (self.context.can_break, self.context.can_continue) = outer;
        Ok(())
    }

    fn switch(&mut self, value: &Expr, cases: &[Case]) -> Checked {
        self.value(value)?;
        self.require(!value.ty.is_floating(), value.span, "a switch needs an `int` or a `char`")?;
        let mut labels = FxHashSet::default();
        for case in cases {
            if !labels.insert(case.label) {
                let label = case.label.map_or("default".to_owned(), |value| value.to_string());
                return self.fault(case.span, &format!("two cases have the label `{label}`"));
            }
            self.breakable(&case.body, false)?;
        }
        Ok(())
    }

    fn result(&self, value: &Expr) -> Checked {
        match self.context.function.map(|function| function.ty) {
            None => self.value(value),
            Some(Type::Void) => self.fault(value.span, "a `void` function returns a value"),
            Some(ty) => self.typed(value, ty, "a returned value"),
        }
    }

    fn print_item(&self, item: &PrintItem, span: Span) -> Checked {
        match item {
            PrintItem::Value { value } => self.value(value),
            PrintItem::Characters { array } => self.array_argument(array, Type::Char),
            PrintItem::Text { text } => {
                let all_bytes = text.chars().all(|character| u8::try_from(character).is_ok());
                self.require(all_bytes, span, "a text has a character above U+00FF")
            }
        }
    }
}
