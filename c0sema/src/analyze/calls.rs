//! Calls, and the matching of arguments to parameters.

use c0artifacts::ast;
use c0artifacts::tree::{Expr, ExprKind, SymbolId, SymbolKind, Type};
use c0core::{Diagnostic, Name, Span};

use super::builtins::Builtin;
use super::conversions::Destination;
use super::expressions::without_parentheses;
use super::names::Role;
use super::scopes::Meaning;
use super::{Analyzer, collect_all, counted};
use crate::codes;

/// A call as it was written.
#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub name: Name,
    pub arguments: &'a [ast::Expr],
    pub span: Span,
}

impl Analyzer {
    /// A call whose result is used.
    pub(super) fn valued_call(&mut self, call: Call) -> Option<Expr> {
        let meaning = self.resolve(call.name, call.span, Role::Function);
        let annotated = self.call_of(meaning, call);
        match meaning {
            Some(Meaning::Symbol(id)) if self.symbol(id).ty == Type::Void => {
                self.void_value(call, Some(id))
            }
            _ => annotated,
        }
    }

    pub(super) fn call(&mut self, call: Call) -> Option<Expr> {
        let meaning = self.resolve(call.name, call.span, Role::Function);
        self.call_of(meaning, call)
    }

    fn call_of(&mut self, meaning: Option<Meaning>, call: Call) -> Option<Expr> {
        match meaning {
            Some(Meaning::Symbol(id)) => self.call_symbol(id, call),
            Some(Meaning::Builtin(Builtin::Input(ty))) => {
                self.check_count(call, 0, None)?;
                Some(Expr { kind: ExprKind::Input, ty, span: call.span })
            }
            Some(Meaning::Builtin(Builtin::Output(_))) => {
                self.check_loosely(call.arguments);
                self.void_value(call, None)
            }
            None => {
                self.check_loosely(call.arguments);
                None
            }
        }
    }

    fn call_symbol(&mut self, symbol: SymbolId, call: Call) -> Option<Expr> {
        let arguments = match &self.symbol(symbol).kind {
            SymbolKind::Function { parameters } => {
                self.check_count(call, parameters.len(), Some(symbol))?;
                // The parameters' symbols come straight after the function's own.
                collect_all(call.arguments.iter().enumerate().map(|(position, argument)| {
                    self.argument(argument, SymbolId(symbol.0 + 1 + position as u32), call.span)
                }))
            }
            SymbolKind::FunctionParameter => {
                collect_all(call.arguments.iter().map(|argument| self.unchecked_argument(argument)))
            }
            _ => {
                self.check_loosely(call.arguments);
                self.fail(self.misuse(codes::NOT_A_FUNCTION, call.name, call.span, "a function"))
            }
        };
        let kind = ExprKind::Call { symbol, arguments: arguments?.into_boxed_slice() };
        Some(Expr { kind, ty: self.symbol(symbol).ty, span: call.span })
    }

    pub(super) fn check_count(
        &mut self,
        call: Call,
        wanted: usize,
        callee: Option<SymbolId>,
    ) -> Option<()> {
        let given = call.arguments.len();
        if given == wanted {
            return Some(());
        }
        self.check_loosely(call.arguments);
        // The parser may have skipped any number of arguments where it found an error.
        if call.arguments.iter().any(|argument| matches!(argument.kind, ast::ExprKind::Error)) {
            return None;
        }
        let message = format!("`{}` takes {}, not {given}", call.name, counted(wanted, "argument"));
        let error = Diagnostic::error(codes::ARGUMENT_COUNT, call.span, message).course('d');
        self.fail(match callee {
            Some(id) => error.related(self.symbol(id).span, "declared here"),
            None => error,
        })
    }

    fn argument(&mut self, written: &ast::Expr, parameter: SymbolId, call: Span) -> Option<Expr> {
        let ty = self.symbol(parameter).ty;
        match self.symbol(parameter).kind {
            SymbolKind::FunctionParameter => self.function_argument(written, parameter),
            _ if ty == Type::Void => self.check_loosely([written]).and(None),
            SymbolKind::ArrayParameter => self.array_argument(written, parameter),
            _ => {
                let value = self.value(written)?;
                Some(self.fit(value, ty, Destination::Argument { parameter, call }))
            }
        }
    }

    fn array_argument(&mut self, written: &ast::Expr, parameter: SymbolId) -> Option<Expr> {
        let (name, bracketed) = match written.kind {
            ast::ExprKind::Name { name } => (name, false),
            ast::ExprKind::Index { name, ref indices } if indices.is_empty() => (name, true),
            _ => {
                return self.check_loosely([written]).and_then(|()| self.unfit(written, parameter));
            }
        };
        match self.resolve(name, written.span, Role::Data)? {
            Meaning::Symbol(id)
                if self.symbol(id).kind.rank().is_some()
                    && bracketed == self.rules.brackets_pass_arrays =>
            {
                self.passed_whole(id, written, parameter)
            }
            _ => self.unfit(written, parameter),
        }
    }

    /// QL's `f()`, which is the function itself when the parameter is a function.
    fn function_argument(&mut self, written: &ast::Expr, parameter: SymbolId) -> Option<Expr> {
        match written.kind {
            ast::ExprKind::Call { name, ref arguments } if arguments.is_empty() => {
                match self.resolve(name, written.span, Role::Function)? {
                    Meaning::Symbol(id) if self.symbol(id).kind.is_callable() => {
                        self.passed_whole(id, written, parameter)
                    }
                    _ => self.unfit(written, parameter),
                }
            }
            _ => self.check_loosely([written]).and_then(|()| self.unfit(written, parameter)),
        }
    }

    /// An array or a function as an argument. Nothing can convert it, so its type must be exact.
    fn passed_whole(&mut self, id: SymbolId, written: &ast::Expr, to: SymbolId) -> Option<Expr> {
        let (argument, parameter) = (self.symbol(id), self.symbol(to));
        if argument.ty == parameter.ty {
            return Some(self.name(id, written.span));
        }
        let part = if argument.kind.is_callable() { "result" } else { "element" };
        let (wanted, found) = (parameter.ty.keyword(), argument.ty.keyword());
        let message = format!("`{}` has the wrong {part} type for this parameter", argument.name);
        self.fail(
            Diagnostic::error(codes::ARGUMENT_KIND, written.span, message)
                .label(format!("expected `{wanted}`, found `{found}`"))
                .related(parameter.span, "the parameter is declared here"),
        )
    }

    #[cold]
    fn unfit(&mut self, written: &ast::Expr, parameter: SymbolId) -> Option<Expr> {
        let parameter = self.symbol(parameter);
        let (wanted, advice) = match parameter.kind {
            SymbolKind::FunctionParameter => ("a function", "a function is passed as `name()`"),
            _ if self.rules.brackets_pass_arrays => ("an array", "an array is passed as `name[]`"),
            _ => ("an array", "an array is passed by its bare name"),
        };
        let message = format!("this argument must be {wanted}");
        self.fail(
            Diagnostic::error(codes::ARGUMENT_KIND, written.span, message)
                .related(parameter.span, "the parameter is declared here")
                .help(advice),
        )
    }

    /// An argument of a call through a parameter, which is passed as it is.
    fn unchecked_argument(&mut self, written: &ast::Expr) -> Option<Expr> {
        match written.kind {
            ast::ExprKind::Index { name, ref indices } if indices.is_empty() => {
                self.resolve_array(name, written.span).map(|id| self.name(id, written.span))
            }
            _ => self.value(written),
        }
    }

    /// Reports only what is wrong with these arguments whatever their parameters may be.
    pub(super) fn check_loosely<'a>(
        &mut self,
        arguments: impl IntoIterator<Item = &'a ast::Expr>,
    ) -> Option<()> {
        let check = |written: &ast::Expr| match written.kind {
            ast::ExprKind::Name { name } => self.resolve(name, written.span, Role::Data).is_some(),
            ast::ExprKind::Call { name, ref arguments } if arguments.is_empty() => {
                self.resolve(name, written.span, Role::Function).is_some()
            }
            _ => self.unchecked_argument(written).is_some(),
        };
        let failures = arguments
            .into_iter()
            .map(without_parentheses)
            .map(check)
            .filter(|&sound| !sound)
            .count();
        (failures == 0).then_some(())
    }

    #[cold]
    fn void_value(&mut self, call: Call, callee: Option<SymbolId>) -> Option<Expr> {
        let message = format!("`{}` gives no value", call.name);
        let error = Diagnostic::error(codes::VOID_VALUE, call.span, message)
            .label("a value is needed here");
        self.fail(match callee {
            Some(id) => error.related(self.symbol(id).span, "declared `void` here"),
            None => error,
        })
    }
}
