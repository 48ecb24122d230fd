//! The function `main`, at which a program starts.

use c0artifacts::tree::{Declaration, SymbolId, SymbolKind};
use c0core::diagnostic::closest;
use c0core::{Diagnostic, Name, Span};

use super::Analyzer;
use super::scopes::Meaning;
use crate::codes::BAD_MAIN;
use crate::rules::Entry;

const MAIN: &str = "main";

impl Analyzer {
    /// Finds `main`, once all globals are declared.
    pub(super) fn main(&mut self, globals: &[Declaration]) -> Option<SymbolId> {
        if self.rules.entry == Entry::Statements {
            return None;
        }
        let Some(&binding) = self.scopes.find(Name::new(MAIN)) else {
            return self.fail(self.missing_main(globals));
        };
        let (Meaning::Symbol(id), false) = (binding.meaning, binding.broken) else { return None };
        let span = self.symbol(id).span;
        let SymbolKind::Function { parameters } = &self.symbol(id).kind else {
            let error = Diagnostic::error(BAD_MAIN, span, "`main` is not a function");
            return self.fail(error.label("the program starts at a function of this name"));
        };
        let any_signature = self.rules.entry == Entry::AnyMain;
        let mut parameters = parameters.iter().map(|&parameter| self.symbol(parameter));
        // The program starts with 0 for each parameter, and only a scalar can be 0.
        if let Some(parameter) = parameters.find(|one| !(any_signature && one.kind.is_scalar())) {
            let message = format!("`main` cannot take the parameter `{}`", parameter.name);
            self.report(Diagnostic::error(BAD_MAIN, parameter.span, message));
        }
        if self.rules.entry == Entry::LastMain
            && let Some(next) = globals.iter().find(|global| global.symbol > id)
        {
            let message = "`main` must be the last declaration";
            self.report(
                Diagnostic::error(BAD_MAIN, self.symbol(next.symbol).span, message)
                    .label("this comes after it")
                    .related(span, "`main` is declared here"),
            );
        }
        Some(id)
    }

    fn missing_main(&self, globals: &[Declaration]) -> Diagnostic {
        let error = |span| Diagnostic::error(BAD_MAIN, span, "the program has no function `main`");
        let symbols = || globals.iter().map(|global| self.symbol(global.symbol));
        let near = closest(MAIN, symbols().map(|symbol| symbol.name.as_str()));
        match (symbols().find(|symbol| Some(symbol.name.as_str()) == near), symbols().next_back()) {
            (Some(misspelt), _) => error(misspelt.span).help("did you mean `main`?"),
            (None, Some(last)) => error(last.span).label("this is the last declaration"),
            (None, None) => error(Span::on_line(1)),
        }
    }
}
