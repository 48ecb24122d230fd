//! Statements: control flow as labels and jumps.

use c0artifacts::quads::{Label, Op, Operand};
use c0artifacts::tree::{
    Block, Case, Expr, ExprKind, Library, PrintItem, Statement, StatementKind, Type,
};
use c0core::Span;

use super::{Lowering, UNUSED};

impl Lowering<'_> {
    pub(super) fn block(&mut self, block: &Block) {
        block.declarations.iter().for_each(|declaration| self.declaration(declaration));
        block.statements.iter().for_each(|statement| self.statement(statement));
    }

    pub(super) fn statement(&mut self, statement: &Statement) {
        let span = statement.span;
        match &statement.kind {
            StatementKind::Empty => {}
            StatementKind::Expression { value } => self.effect(value),
            StatementKind::Block(block) => self.block(block),
            StatementKind::If { condition, then, otherwise } => {
                self.if_statement(condition, then, otherwise.as_deref(), span)
            }
            StatementKind::While { condition, body } => {
                self.while_loop(Some(condition), &[], body, span)
            }
            StatementKind::Do { body, condition } => self.do_loop(body, condition, span),
            StatementKind::For { init, condition, step, body } => {
                init.iter().for_each(|value| self.effect(value));
                self.while_loop(condition.as_deref(), step, body, span);
            }
            StatementKind::Switch { value, cases, falls_through } => {
                self.switch(value, cases, *falls_through, span)
            }
            StatementKind::Break => {
                self.jump(self.body.break_label.expect("break is inside a loop or a switch"), span)
            }
            StatementKind::Continue => {
                self.jump(self.body.continue_label.expect("continue is inside a loop"), span)
            }
            StatementKind::Return { value } => {
                let value = value.as_ref().map(|value| self.value(value));
                self.emit_return(value, span);
            }
            StatementKind::Read { targets } => {
                for target @ &Expr { ty, span, .. } in targets {
                    self.assign(target, &Expr { kind: ExprKind::Input, ty, span }, span);
                }
            }
            StatementKind::Print { items } => {
                for item in items {
                    let operand = item.operand().map(|value| self.value(value));
                    self.print(item, operand, span);
                }
            }
            StatementKind::Format { items } => {
                let values: Vec<_> = items.iter().filter_map(PrintItem::operand).collect();
                let mut operands = self.arguments(&values).into_iter();
                for item in items {
                    self.print(item, item.operand().and_then(|_| operands.next()), span);
                }
            }
            StatementKind::Declare { declaration } => self.declaration(declaration),
            StatementKind::Exit { value } => {
                let status = self.value(value);
                self.emit(Op::ExitWith, status, UNUSED, UNUSED, span);
            }
        }
    }

    fn if_statement(
        &mut self,
        condition: &Expr,
        then: &Statement,
        otherwise: Option<&Statement>,
        span: Span,
    ) {
        let mut end = self.new_label();
        self.jump_if(condition, false, end);
        self.statement(then);
        if let Some(otherwise) = otherwise {
            let after_then = std::mem::replace(&mut end, self.new_label());
            self.jump_unless_dead(end);
            self.place_label(after_then, otherwise.span);
            self.statement(otherwise);
        }
        self.place_label(end, self.last_span(span));
    }

    /// A `while`, or a `for` after its first part.
    fn while_loop(
        &mut self,
        condition: Option<&Expr>,
        step: &[Expr],
        body: &Statement,
        span: Span,
    ) {
        let (test, end) = (self.new_label(), self.new_label());
        let next = if step.is_empty() { test } else { self.new_label() };
        self.place_label(test, span);
        if let Some(condition) = condition {
            self.jump_if(condition, false, end);
        }
        self.breakable(end, Some(next), |this| this.statement(body));
        if let Some(first) = step.first() {
            self.place_label(next, first.span);
            step.iter().for_each(|value| self.effect(value));
        }
        self.jump(test, span);
        self.place_label(end, span);
    }

    fn do_loop(&mut self, body: &Statement, condition: &Expr, span: Span) {
        let (start, test, end) = (self.new_label(), self.new_label(), self.new_label());
        self.place_label(start, span);
        self.breakable(end, Some(test), |this| this.statement(body));
        self.place_label(test, condition.span);
        self.jump_if(condition, true, start);
        self.place_label(end, condition.span);
    }

    /// All the tests come first, then all the bodies.
    fn switch(&mut self, value: &Expr, cases: &[Case], falls_through: bool, span: Span) {
        let selector = self.value(value);
        let labels: Vec<_> = cases.iter().map(|_| self.new_label()).collect();
        let end = self.new_label();
        let mut default = end;
        for (case, &label) in cases.iter().zip(&labels) {
            match case.label.map(Operand::Int) {
                Some(value) => {
                    self.emit(Op::JumpEqual, selector, value, Operand::Label(label), span)
                }
                None => default = label,
            }
        }
        self.jump(default, span);
        self.breakable(end, self.body.continue_label, |this| {
            for (case, &label) in cases.iter().zip(&labels) {
                if !falls_through {
                    this.jump_unless_dead(end);
                }
                this.place_label(label, case.span);
                this.statement(&case.body);
            }
        });
        self.place_label(end, self.last_span(span));
    }

    fn print(&mut self, item: &PrintItem, operand: Option<Operand>, span: Span) {
        let operand = operand.unwrap_or(UNUSED);
        match item {
            PrintItem::Text { text } => {
                self.emit(Op::Write, Operand::Text(*text), UNUSED, UNUSED, span)
            }
            PrintItem::Value { value } => {
                let op = if value.ty == Type::Char { Op::WriteChar } else { Op::Write };
                self.emit(op, operand, UNUSED, UNUSED, span);
            }
            PrintItem::Characters { .. } => {
                self.call_library(Library::PutString.name(), &[operand], UNUSED, span)
            }
        }
    }

    /// Translates `inside` with these targets for `break` and `continue`.
    fn breakable(
        &mut self,
        break_label: Label,
        continue_label: Option<Label>,
        inside: impl FnOnce(&mut Self),
    ) {
        let outer = (self.body.break_label, self.body.continue_label);
        (self.body.break_label, self.body.continue_label) = (Some(break_label), continue_label);
        inside(self);
        (self.body.break_label, self.body.continue_label) = outer;
    }

    fn jump_unless_dead(&mut self, label: Label) {
        if let Some(last) = self.body.function.quads.last().filter(|quad| !quad.op.ends_flow()) {
            self.jump(label, last.span);
        }
    }

    /// A closing label has no source of its own; with its neighbour's, listings do not hop between lines.
    fn last_span(&self, otherwise: Span) -> Span {
        self.body.function.quads.last().map_or(otherwise, |quad| quad.span)
    }
}
