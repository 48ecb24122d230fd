//! Calls, and the matching of arguments to parameters.

use c0artifacts::ast;
use c0artifacts::tree::{Expr, ExprKind, Symbol, SymbolId, SymbolKind, Type};
use c0core::{Diagnostic, Family, Feature, Name, Span};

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
            _ if annotated.as_ref().is_some_and(|it| it.ty == Type::Void) => {
                self.void_value(call, None)
            }
            _ => annotated,
        }
    }

    /// The call that an expression is, with its parentheses or, with `bare-functions`, without.
    pub(super) fn as_call<'a>(&self, written: &'a ast::Expr) -> Option<Call<'a>> {
        let is_function =
            |name| self.scopes.find(name).is_some_and(|it| self.role(it.meaning) == Role::Function);
        let (name, arguments) = match written.kind {
            ast::ExprKind::Call { name, ref arguments } => (name, &arguments[..]),
            ast::ExprKind::Name { name }
                if self.has(Feature::BareFunctions) && is_function(name) =>
            {
                (name, &[][..])
            }
            _ => return None,
        };
        Some(Call { name, arguments, span: written.span })
    }

    pub(super) fn call(&mut self, call: Call) -> Option<Expr> {
        let meaning = self.resolve(call.name, call.span, Role::Function);
        self.call_of(meaning, call)
    }

    fn call_of(&mut self, meaning: Option<Meaning>, call: Call) -> Option<Expr> {
        match meaning {
            Some(Meaning::Symbol(id)) => self.call_symbol(id, call),
            Some(Meaning::Builtin(builtin)) => self.call_builtin(builtin, call),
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
        let Symbol { kind, ty, .. } = self.symbol(parameter).clone();
        match kind.row_sizes() {
            _ if kind.is_callable() => self.function_argument(written, parameter),
            _ if ty == Type::Void => self.check_loosely([written]).and(None),
            Some(sizes) => self.array_argument(written, ty, sizes, Some(parameter), call),
            None => {
                let value = self.value_for_call(written, call)?;
                Some(self.fit(
                    value,
                    ty,
                    Destination::Argument { parameter: Some(parameter), call },
                ))
            }
        }
    }

    /// The judge takes an array, or a call with no value, for an argument of the wrong type.
    fn value_for_call(&mut self, written: &ast::Expr, call: Span) -> Option<Expr> {
        let known = self.diagnostics.len();
        let value = self.value(written);
        let misfits = [codes::NOT_A_VALUE, codes::SUBSCRIPT_COUNT, codes::VOID_VALUE];
        for error in self.diagnostics[known..].iter_mut().filter(|it| misfits.contains(&it.code)) {
            if self.dialect.family() == Family::SysY && error.course.is_none() {
                *error = error.clone().course_on_line('e', call.line);
            }
        }
        value
    }

    /// An array or a row, for a `parameter` of type `ty` with these `sizes` after its first.
    pub(super) fn array_argument(
        &mut self,
        written: &ast::Expr,
        ty: Type,
        sizes: &[u32],
        parameter: Option<SymbolId>,
        call: Span,
    ) -> Option<Expr> {
        let (has_brackets, has_rows) =
            (self.has(Feature::BracketArguments), self.has(Feature::Rows));
        let array = match written.kind {
            ast::ExprKind::Name { name } if !has_brackets => {
                self.whole_or_row(name, &[], written.span)?
            }
            ast::ExprKind::Index { name, ref indices }
                if if indices.is_empty() { has_brackets } else { has_rows } =>
            {
                self.whole_or_row(name, indices, written.span)?
            }
            _ => self.check_loosely([written]).map(|()| None)?,
        };
        let error = match array {
            Some((array, _)) if array.ty != ty => self.wrong_part(&array, "element", ty),
            // Without `rows`, a parameter sees any array as flat.
            Some((array, found)) if found == sizes || !has_rows => return Some(array),
            // As in C, the parameter's own sizes then count. The library sees any array as flat.
            Some((array, found)) if found.len() == sizes.len() || parameter.is_none() => {
                let error = wrong_sizes(written.span, sizes, &found);
                self.report(
                    Diagnostic { severity: self.rules.sloppy, ..error }
                        .course_on_line('e', call.line),
                );
                return Some(array);
            }
            Some((_, found)) => wrong_sizes(written.span, sizes, &found),
            None => Diagnostic::error(
                codes::ARGUMENT_KIND,
                written.span,
                "this argument must be an array",
            )
            .help(if has_brackets {
                "an array is passed as `name[]`"
            } else {
                "an array is passed by its bare name"
            }),
        };
        let is_judged = self.dialect.family() == Family::SysY;
        self.unfit(if is_judged { error.course_on_line('e', call.line) } else { error }, parameter)
    }

    /// `f()`, which is the function itself when the parameter is a function.
    fn function_argument(&mut self, written: &ast::Expr, parameter: SymbolId) -> Option<Expr> {
        let meaning = match written.kind {
            ast::ExprKind::Call { name, ref arguments } if arguments.is_empty() => {
                Some(self.resolve(name, written.span, Role::Function)?)
            }
            _ => self.check_loosely([written]).map(|()| None)?,
        };
        let error = match meaning {
            Some(Meaning::Symbol(id)) if self.symbol(id).kind.is_callable() => {
                let (function, wanted) = (self.name(id, written.span), self.symbol(parameter).ty);
                if function.ty == wanted {
                    return Some(function);
                }
                self.wrong_part(&function, "result", wanted)
            }
            _ => Diagnostic::error(
                codes::ARGUMENT_KIND,
                written.span,
                "this argument must be a function",
            )
            .help("a function is passed as `name()`"),
        };
        self.unfit(error, Some(parameter))
    }

    /// Nothing can convert an array or a function, so its type must be exact.
    fn wrong_part(&self, argument: &Expr, part: &str, wanted: Type) -> Diagnostic {
        let (ExprKind::Name { symbol } | ExprKind::Row { symbol, .. }) = argument.kind else {
            unreachable!("only these are passed whole");
        };
        let message =
            format!("`{}` has the wrong {part} type for this parameter", self.symbol(symbol).name);
        Diagnostic::error(codes::ARGUMENT_KIND, argument.span, message).label(format!(
            "expected `{}`, found `{}`",
            wanted.keyword(),
            argument.ty.keyword()
        ))
    }

    #[cold]
    fn unfit(&mut self, error: Diagnostic, parameter: Option<SymbolId>) -> Option<Expr> {
        self.fail(match parameter {
            Some(id) => error.related(self.symbol(id).span, "the parameter is declared here"),
            None => error,
        })
    }

    /// An argument of a call through a parameter, which is passed as it is.
    fn unchecked_argument(&mut self, written: &ast::Expr) -> Option<Expr> {
        match written.kind {
            ast::ExprKind::Index { name, ref indices } if indices.is_empty() => {
                self.resolve_array(name, written.span).map(|id| self.name(id, written.span))
            }
            ast::ExprKind::Name { name }
                if !self.has(Feature::BracketArguments) && self.is_array(name) =>
            {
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
            ast::ExprKind::Index { name, ref indices }
                if self.has(Feature::Rows) && self.is_array(name) =>
            {
                self.whole_or_row(name, indices, written.span).is_some()
            }
            ast::ExprKind::String { .. } => true,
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
    pub(super) fn void_value(&mut self, call: Call, callee: Option<SymbolId>) -> Option<Expr> {
        let message = format!("`{}` gives no value", call.name);
        let error = Diagnostic::error(codes::VOID_VALUE, call.span, message)
            .label("a value is needed here");
        self.fail(match callee {
            Some(id) => error.related(self.symbol(id).span, "declared `void` here"),
            None => error,
        })
    }
}

fn wrong_sizes(span: Span, wanted: &[u32], found: &[u32]) -> Diagnostic {
    let shape =
        |sizes: &[u32]| sizes.iter().fold("[]".to_owned(), |all, it| format!("{all}[{it}]"));
    Diagnostic::error(codes::ARGUMENT_KIND, span, "this array has the wrong dimensions")
        .label(format!("expected `{}`, found `{}`", shape(wanted), shape(found)))
}
