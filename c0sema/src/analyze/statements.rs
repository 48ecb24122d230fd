//! Statements.

use c0artifacts::ast;
use c0artifacts::tree::{Expr, PrintItem, Statement, StatementKind};
use c0core::Name;

use super::builtins::Builtin;
use super::calls::Call;
use super::expressions::without_parentheses;
use super::scopes::Meaning;
use super::{Analyzer, collect_all};

impl Analyzer {
    pub(super) fn statements(&mut self, written: &[ast::Statement]) -> Vec<Statement> {
        written.iter().map(|statement| self.statement(statement)).collect()
    }

    /// A statement with an error in it becomes an empty one.
    pub(super) fn statement(&mut self, written: &ast::Statement) -> Statement {
        let kind = if self.has_seen_enough() { None } else { self.statement_kind(written) };
        self.lost_statement |= kind.is_none();
        Statement { kind: kind.unwrap_or(StatementKind::Empty), span: written.span }
    }

    fn statement_kind(&mut self, written: &ast::Statement) -> Option<StatementKind> {
        let span = written.span;
        Some(match &written.kind {
            ast::StatementKind::Empty => StatementKind::Empty,
            ast::StatementKind::Expression { value } => {
                // What the parser could not read may have been the function's `return`.
                self.context.has_return |= matches!(value.kind, ast::ExprKind::Error);
                self.expression_statement(value)?
            }
            ast::StatementKind::Block(block) => {
                let outer = self.scopes.enter();
                let block = self.block_content(block);
                self.scopes.leave(outer);
                StatementKind::Block(block)
            }
            ast::StatementKind::If { condition, then, otherwise } => {
                let condition = self.condition(condition);
                let then = Box::new(self.statement(then));
                let otherwise = otherwise.as_ref().map(|branch| Box::new(self.statement(branch)));
                StatementKind::If { condition: condition?, then, otherwise }
            }
            ast::StatementKind::While { condition, body } => {
                let (condition, body) = (self.condition(condition), self.loop_body(body));
                StatementKind::While { condition: condition?, body }
            }
            ast::StatementKind::Do { body, condition } => StatementKind::Do {
                body: self.loop_body(body),
                condition: self.condition(condition)?,
            },
            ast::StatementKind::For { init, condition, step, body } => {
                let init = self.effects(init);
                let condition = match condition {
                    Some(condition) => self.condition(condition).map(Some),
                    None => Some(None),
                };
                let (step, body) = (self.effects(step), self.loop_body(body));
                StatementKind::For { init: init?, condition: condition?, step: step?, body }
            }
            ast::StatementKind::Switch { value, cases } => self.switch(value, cases)?,
            ast::StatementKind::Break if self.context.in_switch => StatementKind::Break,
            ast::StatementKind::Break => self.loop_jump(StatementKind::Break, span)?,
            ast::StatementKind::Continue => self.loop_jump(StatementKind::Continue, span)?,
            ast::StatementKind::Return { value } => self.return_statement(value.as_ref(), span)?,
            ast::StatementKind::Read { targets } => StatementKind::Read {
                targets: collect_all(targets.iter().map(|target| self.target(target)))?,
            },
            ast::StatementKind::Print { items } => self.print(items)?,
        })
    }

    /// An expression as a statement. That is the one place for C1's `output`, which has no value.
    pub(super) fn expression_statement(&mut self, written: &ast::Expr) -> Option<StatementKind> {
        let written = without_parentheses(written);
        if let ast::ExprKind::Call { name, ref arguments } = written.kind
            && let Some(binding) = self.scopes.find(name).filter(|binding| !binding.broken)
            && let Meaning::Builtin(Builtin::Output(ty)) = binding.meaning
        {
            self.check_count(Call { name, arguments, span: written.span }, 1, None)?;
            let value = self.value(&arguments[0])?.converted(ty);
            return Some(self.print_value(value));
        }
        Some(StatementKind::Expression { value: self.effect(written)? })
    }

    fn effects(&mut self, written: &[ast::Expr]) -> Option<Box<[Expr]>> {
        collect_all(written.iter().map(|effect| self.effect(effect))).map(Vec::into_boxed_slice)
    }

    fn loop_body(&mut self, written: &ast::Statement) -> Box<Statement> {
        let outer = (self.context.in_loop, self.context.in_switch);
        (self.context.in_loop, self.context.in_switch) = (true, false);
        let body = self.statement(written);
        (self.context.in_loop, self.context.in_switch) = outer;
        Box::new(body)
    }

    fn print(&mut self, written: &[ast::Expr]) -> Option<StatementKind> {
        let (mut items, mut sound) = (Vec::with_capacity(written.len() + 1), true);
        for (position, item) in written.iter().enumerate() {
            if position > 0 {
                items.extend(self.rules.print_separator.map(text));
            }
            match self.print_item(item) {
                Some(item) => items.push(item),
                None => sound = false,
            }
        }
        items.extend(self.rules.print_ending.map(text));
        sound.then_some(StatementKind::Print { items })
    }

    fn print_item(&mut self, written: &ast::Expr) -> Option<PrintItem> {
        match &written.kind {
            ast::ExprKind::String { value }
                if value.chars().all(|one| u8::try_from(one).is_ok()) =>
            {
                Some(text(value))
            }
            ast::ExprKind::String { .. } => {
                self.impossible(written.span, "the code of a string's character is at most 255")
            }
            _ => Some(PrintItem::Value { value: self.value(written)? }),
        }
    }

    fn print_value(&self, value: Expr) -> StatementKind {
        let items = std::iter::once(PrintItem::Value { value });
        StatementKind::Print { items: items.chain(self.rules.print_ending.map(text)).collect() }
    }
}

fn text(text: &str) -> PrintItem {
    PrintItem::Text { text: Name::new(text) }
}
