//! The function `main`, at which a program starts.

use c0artifacts::tree::{
    Declaration, Expr, ExprKind, Statement, StatementKind, Symbol, SymbolId, SymbolKind, Type,
};
use c0core::diagnostic::closest;
use c0core::{Diagnostic, Feature, Name, Span};

use super::Analyzer;
use super::scopes::Meaning;
use crate::codes::BAD_MAIN;

const MAIN: &str = "main";

impl Analyzer {
    /// The function that runs last. If its result is the exit status, a statement calls it instead.
    pub(super) fn main(
        &mut self,
        globals: &[Declaration],
        statements: &mut Vec<Statement>,
    ) -> Option<SymbolId> {
        if self.has(Feature::TopLevelStatements) {
            return None;
        }
        let symbol = self.find_main(globals)?;
        if !self.has(Feature::ExitStatus) {
            return Some(symbol);
        }
        let (kind, span) =
            (ExprKind::Call { symbol, arguments: Box::default() }, self.symbol(symbol).span);
        statements.push(Statement {
            kind: StatementKind::Exit { value: Expr { kind, ty: Type::Int, span } },
            span,
        });
        None
    }

    fn find_main(&mut self, globals: &[Declaration]) -> Option<SymbolId> {
        let Some(&binding) = self.scopes.find(Name::new(self.dialect.spelling(MAIN))) else {
            return self.fail(self.missing_main(globals));
        };
        let (Meaning::Symbol(id), false) = (binding.meaning, binding.broken) else { return None };
        let &Symbol { span, ty, .. } = self.symbol(id);
        let SymbolKind::Function { parameters } = &self.symbol(id).kind else {
            let error = Diagnostic::error(BAD_MAIN, span, "`main` is not a function");
            return self.fail(error.label("the program starts at a function of this name"));
        };
        let fixed = [(Feature::VoidMain, Type::Void), (Feature::IntMain, Type::Int)];
        let fixed = fixed.into_iter().find(|&(feature, _)| self.has(feature));
        let any_signature = fixed.is_none() && !self.has(Feature::MainLast);
        let mut parameters = parameters.iter().map(|&parameter| self.symbol(parameter));
        // The program starts with 0 for each parameter, and only a scalar can be 0.
        if let Some(parameter) = parameters.find(|one| !(any_signature && one.kind.is_scalar())) {
            let message = format!("`main` cannot take the parameter `{}`", parameter.name);
            self.report(Diagnostic::error(BAD_MAIN, parameter.span, message));
        }
        if let Some((feature, wanted)) = fixed.filter(|&(_, wanted)| wanted != ty) {
            let error =
                Diagnostic::error(BAD_MAIN, span, format!("`main` must be `{}`", wanted.keyword()));
            self.report(error.allowed_without(self.dialect, feature));
        }
        let place = globals.iter().rposition(|global| global.symbol == id)?;
        if self.has(Feature::MainLast)
            && let Some(next) = globals.get(place + 1)
        {
            let message = "`main` must be the last declaration";
            self.report(
                Diagnostic::error(BAD_MAIN, self.symbol(next.symbol).span, message)
                    .label("this comes after it")
                    .related(span, "`main` is declared here")
                    .allowed_without(self.dialect, Feature::MainLast),
            );
        }
        Some(id)
    }

    fn missing_main(&self, globals: &[Declaration]) -> Diagnostic {
        let error = |span| Diagnostic::error(BAD_MAIN, span, "the program has no function `main`");
        let symbols = || globals.iter().map(|global| self.symbol(global.symbol));
        let near =
            closest(self.dialect.spelling(MAIN), symbols().map(|symbol| symbol.name.as_str()));
        match (symbols().find(|symbol| Some(symbol.name.as_str()) == near), symbols().next_back()) {
            (Some(misspelt), _) => error(misspelt.span).help("did you mean `main`?"),
            (None, Some(last)) => error(last.span).label("this is the last declaration"),
            (None, None) => error(Span::on_line(1)),
        }
    }
}
