//! Declarations and statements.

use c0artifacts::quads::evaluate::Number;
use c0artifacts::tree::evaluate::holds;
use c0artifacts::tree::*;

use super::{Exit, Run, Step};
use crate::fairness::memory::Binding;

impl<'a> Run<'a, '_> {
    pub(super) fn contents(
        &mut self,
        declarations: &'a [Declaration],
        statements: &'a [Statement],
    ) -> Step {
        // Functions first, since an initialiser may call one that has only had its prototype.
        for is_function in [true, false] {
            let mut these = declarations.iter().filter(|it| it.is_function() == is_function);
            these.try_for_each(|declaration| self.declare(declaration))?;
        }
        statements.iter().try_for_each(|statement| self.statement(statement))
    }

    fn declare(&mut self, Declaration { kind, symbol, .. }: &'a Declaration) -> Step {
        // An initialiser can see the name, which has no value yet.
        if matches!(kind, DeclarationKind::Scalar { .. } | DeclarationKind::Initialized { .. }) {
            self.memory.bind(*symbol, Binding::holding([]));
        }
        let binding = match kind {
            DeclarationKind::Scalar { value } => self.storage(value.as_slice())?,
            DeclarationKind::Array { values, .. } => self.storage(values)?,
            DeclarationKind::Initialized { elements } => self.elements(elements)?,
            DeclarationKind::Function { body } => Binding::Function(body),
            DeclarationKind::Static { elements } => {
                return self
                    .elements(elements)
                    .map(|binding| self.memory.bind_once(*symbol, binding));
            }
            DeclarationKind::Prototype => return Ok(()),
        };
        self.memory.bind(*symbol, binding);
        Ok(())
    }

    fn storage(&mut self, values: &[Expr]) -> Step<Binding<'a>> {
        let values: Step<Vec<_>> = values.iter().map(|value| self.value(value)).collect();
        values.map(Binding::holding)
    }

    fn elements(&mut self, elements: &[Element]) -> Step<Binding<'a>> {
        let element = |it: &Element| Ok((it.index as i32, self.value(&it.value)?));
        elements.iter().map(element).collect::<Step<Vec<(i32, Number)>>>().map(Binding::zeroed)
    }

    fn statement(&mut self, statement: &'a Statement) -> Step {
        self.deeper(statement.span.line, |this| this.execute(statement))
    }

    fn execute(&mut self, statement: &'a Statement) -> Step {
        match &statement.kind {
            StatementKind::Empty => Ok(()),
            StatementKind::Expression { value } => self.effect(value),
            StatementKind::Block(block) => self.contents(&block.declarations, &block.statements),
            StatementKind::If { condition, then, otherwise } => {
                let branch =
                    if holds(self.value(condition)?) { Some(then) } else { otherwise.as_ref() };
                branch.map_or(Ok(()), |branch| self.statement(branch))
            }
            StatementKind::While { condition, body } => self.repeat(Some(condition), body, &[]),
            StatementKind::Do { body, condition } => match self.trip(body)? {
                true => self.repeat(Some(condition), body, &[]),
                false => Ok(()),
            },
            StatementKind::For { init, condition, step, body } => {
                init.iter().try_for_each(|value| self.effect(value))?;
                self.repeat(condition.as_deref(), body, step)
            }
            StatementKind::Switch { value, cases, falls_through } => {
                self.switch(value, cases, *falls_through)
            }
            StatementKind::Break => Err(Exit::Break),
            StatementKind::Continue => Err(Exit::Continue),
            StatementKind::Return { value } => {
                Err(Exit::Return(value.as_ref().map(|value| self.value(value)).transpose()?))
            }
            StatementKind::Read { targets } => targets
                .iter()
                .try_for_each(|target| self.assign(target, |this| this.read(target.ty)).map(drop)),
            StatementKind::Print { items } => self.print(items, statement.span.line),
            StatementKind::Format { items } => {
                let operands: Vec<_> = items.iter().filter_map(PrintItem::operand).collect();
                self.arguments(&operands)?;
                self.order.write(&mut self.output_history);
                Ok(())
            }
            StatementKind::Declare { declaration } => self.declare(declaration),
            StatementKind::Exit { value } => self.value(value).and(Err(Exit::Stop)),
        }
    }

    fn repeat(&mut self, condition: Option<&Expr>, body: &'a Statement, step: &[Expr]) -> Step {
        while condition.map_or(Ok(true), |it| self.value(it).map(holds))? && self.trip(body)? {
            step.iter().try_for_each(|value| self.effect(value))?;
        }
        Ok(())
    }

    /// Runs a loop's body, and tells whether the loop goes on.
    fn trip(&mut self, body: &'a Statement) -> Step<bool> {
        self.take_step()?;
        match self.statement(body) {
            Ok(()) | Err(Exit::Continue) => Ok(true),
            Err(Exit::Break) => Ok(false),
            Err(exit) => Err(exit),
        }
    }

    fn switch(&mut self, value: &Expr, cases: &'a [Case], falls_through: bool) -> Step {
        let value = self.integer(value)?;
        let find = |label| cases.iter().position(|case| case.label == label);
        let first = find(Some(value)).or_else(|| find(None)).unwrap_or(cases.len());
        let mut taken = cases[first..].iter().take(if falls_through { cases.len() } else { 1 });
        match taken.try_for_each(|case| self.statement(&case.body)) {
            Err(Exit::Break) => Ok(()),
            ending => ending,
        }
    }

    /// Another compiler may evaluate all the items before it writes the first.
    fn print(&mut self, items: &[PrintItem], line: u32) -> Step {
        let (first, rest) = items.split_at(items.len().min(1));
        self.evaluate_items(first)?;
        let write = |this: &mut Self| {
            this.order.write(&mut this.output_history);
            Ok(())
        };
        self.in_any_order(line, write, |this| this.evaluate_items(rest)).map(drop)
    }

    fn evaluate_items(&mut self, items: &[PrintItem]) -> Step {
        items.iter().filter_map(PrintItem::operand).try_for_each(|it| self.argument(it).map(drop))
    }
}
