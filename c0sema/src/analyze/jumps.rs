//! `break`, `continue` and `return`.

use c0artifacts::ast;
use c0artifacts::tree::{StatementKind, Symbol, SymbolId, Type};
use c0core::diagnostic::Severity;
use c0core::{Diagnostic, Feature, Span};

use super::conversions::Destination;
use super::{Analyzer, flow};
use crate::codes;

impl Analyzer {
    /// A `continue`, or a `break` that does not belong to a switch.
    pub(super) fn loop_jump(&mut self, jump: StatementKind, span: Span) -> Option<StatementKind> {
        if self.context.in_loop && self.has(Feature::Break) {
            return Some(jump);
        }
        let (word, homes) = match jump {
            StatementKind::Break => ("break", "a loop or a switch"),
            _ => ("continue", "a loop"),
        };
        self.fail(if self.context.in_loop {
            Diagnostic::error(codes::STRAY_JUMP, span, format!("loops have no `{word}` here"))
                .allowed_with(self.dialect, &[Feature::Break])
        } else {
            Diagnostic::error(codes::STRAY_JUMP, span, format!("`{word}` is not inside {homes}"))
        })
    }

    pub(super) fn return_statement(
        &mut self,
        value: Option<&ast::Expr>,
        span: Span,
    ) -> Option<StatementKind> {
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
            let declared = format!("declared to return `{}`", function.ty.keyword());
            let error = match self.has(Feature::LooseReturns) {
                true => self.sloppy(self.rules.sloppy, codes::MISSING_RESULT, span, message),
                false => Diagnostic::error(codes::MISSING_RESULT, span, message),
            };
            self.report(error.related(function.span, declared).course('h'));
        }
    }

    #[cold]
    fn unwanted_result<T>(&mut self, id: SymbolId, value: &ast::Expr, span: Span) -> Option<T> {
        if matches!(value.kind, ast::ExprKind::Error) {
            return None;
        }
        self.expression_statement(value);
        let message = "a `void` function cannot return a value";
        let error = Diagnostic::error(codes::UNWANTED_RESULT, span, message).course('g');
        self.fail(error.related(self.symbol(id).span, "declared `void` here"))
    }

    pub(super) fn check_that_it_returns(&mut self, id: SymbolId, body: &ast::Block) {
        let &Symbol { name, ty, span, .. } = self.symbol(id);
        let end = if body.end_span.line == 0 { span } else { body.end_span };
        let is_return = |last: &ast::Statement| {
            matches!(last.kind, ast::StatementKind::Return { .. }) || last.kind.is_unreadable()
        };
        let diagnostic =
            if self.has(Feature::FinalReturn) && !body.statements.last().is_some_and(is_return) {
                let message = format!("`{name}` does not end with a `return`");
                let error = Diagnostic::error(codes::MISSING_RETURN, end, message).course('h');
                error.allowed_without(self.dialect, Feature::FinalReturn)
            } else if !self.context.has_return {
                let message = format!("`{name}` never returns a value");
                self.sloppy(self.rules.no_return, codes::MISSING_RETURN, end, message).course('h')
            } else if flow::can_reach_end(body, self.has(Feature::FallThrough)) {
                let message = format!("`{name}` can reach its end without returning a value");
                Diagnostic::new(Severity::Warning, codes::MISSING_RETURN, end, message)
            } else {
                return;
            };
        let label =
            if diagnostic.is_error() { "it ends here" } else { "it gives 0 if it gets here" };
        let declared = format!("declared to return `{}`", ty.keyword());
        self.report(diagnostic.label(label).related(span, declared));
    }
}
