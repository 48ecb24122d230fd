//! Prototypes, and their agreement with the definitions.

use c0artifacts::ast::{self};
use c0artifacts::tree::{Declaration, DeclarationKind, Symbol, SymbolId, SymbolKind};
use c0core::Diagnostic;

use super::Analyzer;
use super::scopes::Meaning;
use crate::codes;

impl Analyzer {
    pub(super) fn prototype(
        &mut self,
        written: &ast::Declaration,
        parameters: &[ast::Parameter],
    ) -> Option<Declaration> {
        if !self.scopes.is_global() {
            return self.impossible(written.span, "only a global function has a prototype");
        }
        let parameters = self.parameters(parameters);
        if let Some(id) = self.earlier_header(written) {
            self.check_header(id, written, &parameters);
            return None;
        }
        let symbol = self.declare_function(written, &parameters);
        self.promised.insert(symbol);
        Some(Declaration { kind: DeclarationKind::Prototype, symbol, span: written.span })
    }

    /// The global function that a global header is for, if it is known already.
    pub(super) fn earlier_header(&self, written: &ast::Declaration) -> Option<SymbolId> {
        match self.scopes.find(written.name).filter(|_| self.scopes.is_global())?.meaning {
            Meaning::Symbol(id) if self.symbol(id).kind.is_callable() => Some(id),
            _ => None,
        }
    }

    /// Whether a second header for a function agrees with the first. If not, the name is broken.
    pub(super) fn check_header(
        &mut self,
        id: SymbolId,
        written: &ast::Declaration,
        parameters: &[Symbol],
    ) -> bool {
        let first = self.symbol(id);
        let SymbolKind::Function { parameters: earlier } = &first.kind else { return false };
        let shape = |it: &Symbol| (it.ty, (!it.kind.is_scalar()).then(|| it.kind.clone()));
        if first.ty == written.ty
            && earlier.iter().map(|&it| shape(self.symbol(it))).eq(parameters.iter().map(shape))
        {
            return true;
        }
        let message =
            format!("`{}` has another result or other parameters than before", written.name);
        let error = Diagnostic::error(codes::BAD_PROTOTYPE, written.name_span, message);
        self.report(error.related(first.span, "first declared here"));
        self.scopes.mark_broken(written.name);
        self.promised.remove(&id);
        false
    }

    pub(super) fn check_prototypes(&mut self) {
        for id in std::mem::take(&mut self.promised) {
            let &Symbol { name, span, .. } = self.symbol(id);
            // Its definition may be one that the parser could not read.
            if self.scopes.find(name).is_some_and(|binding| !binding.broken) {
                let message = format!("`{name}` has a prototype, but is never defined");
                self.report(Diagnostic::error(codes::BAD_PROTOTYPE, span, message));
            }
            self.lost_statement = true;
        }
    }
}
