//! Statements.

use c0artifacts::ast;
use c0artifacts::tree::{Expr, PrintItem, Statement, StatementKind, SymbolId, Type};
use c0core::{Diagnostic, Name, Span};

use super::conversions::Destination;
use super::{Analyzer, collect_all};
use crate::codes;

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

    /// A `continue`, or a `break` that does not belong to a switch.
    fn loop_jump(&mut self, jump: StatementKind, span: Span) -> Option<StatementKind> {
        if self.context.in_loop && self.rules.loop_jumps {
            return Some(jump);
        }
        let (word, homes) = match jump {
            StatementKind::Break => ("break", "a loop or a switch"),
            _ => ("continue", "a loop"),
        };
        self.fail(if self.context.in_loop {
            Diagnostic::error(codes::STRAY_JUMP, span, format!("loops have no `{word}` here"))
                .help("in c0-base, `--with for` or `--with do` allows it in every loop")
        } else {
            Diagnostic::error(codes::STRAY_JUMP, span, format!("`{word}` is not inside {homes}"))
        })
    }

    fn return_statement(&mut self, value: Option<&ast::Expr>, span: Span) -> Option<StatementKind> {
        self.context.has_return = true;
        let value = match (self.context.function, value) {
            (None, None) => None,
            (None, Some(value)) => Some(self.value(value)?),
            (Some(function), None) => {
                self.check_bare_return(function, span);
                None
            }
            (Some(function), Some(value)) => match self.symbol(function).ty {
                Type::Void => return self.unwanted_result(function, value, span),
                ty => {
                    let value = self.value(value)?;
                    Some(self.fit(value, ty, Destination::Result { function, statement: span }))
                }
            },
        };
        Some(StatementKind::Return { value })
    }

    fn check_bare_return(&mut self, function: SymbolId, span: Span) {
        let function = self.symbol(function);
        if function.ty != Type::Void {
            let message = "this `return` needs a value".to_owned();
            self.report(
                self.sloppy(self.rules.bare_return, codes::MISSING_RESULT, span, message)
                    .related(
                        function.span,
                        format!("declared to return `{}`", function.ty.keyword()),
                    )
                    .course('h'),
            );
        }
    }

    #[cold]
    fn unwanted_result<T>(
        &mut self,
        function: SymbolId,
        value: &ast::Expr,
        span: Span,
    ) -> Option<T> {
        if matches!(value.kind, ast::ExprKind::Error) {
            return None;
        }
        self.expression_statement(value);
        let function = self.symbol(function);
        let message = "a `void` function cannot return a value";
        self.fail(
            Diagnostic::error(codes::UNWANTED_RESULT, span, message)
                .related(function.span, "declared `void` here")
                .course('g'),
        )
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

    pub(super) fn print_value(&self, value: Expr) -> StatementKind {
        let items = std::iter::once(PrintItem::Value { value });
        StatementKind::Print { items: items.chain(self.rules.print_ending.map(text)).collect() }
    }
}

fn text(text: &str) -> PrintItem {
    PrintItem::Text { text: Name::new(text) }
}
