//! Declaring and resolving names.

use c0artifacts::tree::{Symbol, SymbolId, Type};
use c0core::{Diagnostic, Name, Span};

use super::Analyzer;
use super::scopes::Meaning;
use crate::codes;

/// What a name is used as.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Data,
    Function,
}

impl Analyzer {
    /// Adds a symbol to the table and binds its name in the innermost scope.
    pub(super) fn declare(&mut self, symbol: Symbol) -> SymbolId {
        let id = SymbolId(self.symbols.len() as u32);
        self.bind(id, &symbol);
        self.symbols.push(symbol);
        id
    }

    pub(super) fn bind(&mut self, id: SymbolId, symbol: &Symbol) {
        let name = symbol.name;
        if let Err(first) = self.scopes.declare(name, Meaning::Symbol(id)) {
            self.declared_twice(symbol, first);
        }
        if symbol.ty == Type::Void && !symbol.kind.is_callable() {
            let message = format!("`{name}` cannot be `void`");
            self.report(
                Diagnostic::error(codes::VOID_VARIABLE, symbol.span, message)
                    .label("only a function's result can be `void`"),
            );
            self.scopes.mark_broken(name);
        }
    }

    /// The meaning of a name that is used at `span`.
    pub(super) fn resolve(&mut self, name: Name, span: Span, role: Role) -> Option<Meaning> {
        match self.scopes.find(name) {
            Some(binding) => (!binding.broken).then_some(binding.meaning),
            None => {
                self.undeclared(name, span, role);
                None
            }
        }
    }
}
