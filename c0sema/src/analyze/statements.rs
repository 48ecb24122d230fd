//! Statements.

use c0artifacts::ast;
use c0artifacts::tree::{Expr, ExprKind, Statement, StatementKind, Type};
use c0core::Feature;

use super::builtins::Builtin;
use super::expressions::without_parentheses;
use super::scopes::Meaning;
use super::{Analyzer, collect_all};
use crate::codes;

impl Analyzer {
    pub(super) fn statements(&mut self, written: &[ast::Statement]) -> Vec<Statement> {
        let annotate = |statement: &ast::Statement| match &statement.kind {
            ast::StatementKind::Declare { declaration } if !declaration.is_function() => {
                let declared = self.declaration(declaration).map(Box::new);
                let kind = declared.map(|declaration| StatementKind::Declare { declaration });
                Statement { kind: kind.unwrap_or(StatementKind::Empty), span: statement.span }
            }
            _ => self.statement(statement),
        };
        written.iter().map(annotate).collect()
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
            ast::StatementKind::Repeat { body, condition } => {
                let (body, operand) = (self.loop_body(body), self.condition(condition)?);
                let goes_on =
                    Expr { span: operand.span, ty: Type::Int, kind: ExprKind::Not { operand } };
                StatementKind::Do { body, condition: goes_on.into() }
            }
            ast::StatementKind::Declare { .. } => {
                self.impossible(span, "a `declare` stands directly in a block, and is no function")?
            }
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
            ast::StatementKind::Print { items } => self.print(items, span)?,
        })
    }

    /// An expression as a statement. That is the one place for `output` and its kin, which have no value.
    pub(super) fn expression_statement(&mut self, written: &ast::Expr) -> Option<StatementKind> {
        let written = without_parentheses(written);
        if let Some(call) = self.as_call(written)
            && let Some(binding) = self.scopes.find(call.name).filter(|binding| !binding.broken)
            && let Meaning::Builtin(Builtin::Command(command)) = binding.meaning
        {
            return self.command(command, call);
        }
        Some(StatementKind::Expression { value: self.action(written)? })
    }

    /// Unless any expression is a statement, a lone name there must be a function's.
    fn action(&mut self, written: &ast::Expr) -> Option<Expr> {
        let effect = self.effect(written)?;
        match effect.kind {
            ExprKind::Name { symbol }
                if self.has(Feature::BareFunctions) && !self.has(Feature::ExpressionStatements) =>
            {
                let name = self.symbol(symbol).name;
                self.fail(self.misuse(codes::NOT_A_FUNCTION, name, written.span, "a function"))
            }
            _ => Some(effect),
        }
    }

    fn effects(&mut self, written: &[ast::Expr]) -> Option<Box<[Expr]>> {
        collect_all(written.iter().map(|effect| self.action(effect))).map(Vec::into_boxed_slice)
    }

    fn loop_body(&mut self, written: &ast::Statement) -> Box<Statement> {
        let outer = (self.context.in_loop, self.context.in_switch);
        (self.context.in_loop, self.context.in_switch) = (true, false);
        let body = self.statement(written);
        (self.context.in_loop, self.context.in_switch) = outer;
        Box::new(body)
    }
}
