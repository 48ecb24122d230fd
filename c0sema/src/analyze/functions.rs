//! Definitions of functions.
//!
//! The symbols of a function's parameters come straight after its own.

use c0artifacts::ast::{self, ParameterKind};
use c0artifacts::tree::{Declaration, DeclarationKind, Symbol, SymbolId, SymbolKind, Type};
use c0core::Diagnostic;
use c0core::limits::MAX_DATA_BYTES;

use super::{Analyzer, Context, collect_all};
use crate::codes;

impl Analyzer {
    pub(super) fn function(
        &mut self,
        written: &ast::Declaration,
        parameters: &[ast::Parameter],
        body: &ast::Block,
    ) -> Declaration {
        let parameters = self.parameters(parameters);
        let id = match self.earlier_header(written).filter(|id| self.promised.contains(id)) {
            Some(id) if self.check_header(id, written, &parameters) => id,
            Some(_) => {
                // In a scope of its own, so that it does not count as declared twice as well.
                let outer = self.scopes.enter();
                let id = self.declare_function(written, &parameters);
                self.scopes.leave(outer);
                id
            }
            None => self.declare_function(written, &parameters),
        };
        let inner_context = Context { function: Some(id), ..Context::default() };
        let outer_context = std::mem::replace(&mut self.context, inner_context);
        let outer_scope = self.scopes.enter();
        for (parameter, number) in parameters.into_iter().zip(id.0 + 1..) {
            self.bind(SymbolId(number), &parameter);
            self.symbols[number as usize] = parameter;
            self.reserve_memory(SymbolId(number));
        }
        let annotated = self.block_content(body);
        if written.ty != Type::Void {
            self.check_that_it_returns(id, body);
        }
        self.scopes.leave(outer_scope);
        self.context = outer_context;
        self.promised.remove(&id);
        Declaration {
            kind: DeclarationKind::Function { body: annotated },
            symbol: id,
            span: written.span,
        }
    }

    pub(super) fn declare_function(
        &mut self,
        written: &ast::Declaration,
        parameters: &[Symbol],
    ) -> SymbolId {
        let first = self.symbols.len() as u32 + 1;
        let ids = (first..first + parameters.len() as u32).map(SymbolId).collect();
        let id = self.declare_as(written, SymbolKind::Function { parameters: ids });
        self.symbols.extend_from_slice(parameters);
        id
    }

    pub(super) fn parameters(&mut self, written: &[ast::Parameter]) -> Vec<Symbol> {
        let symbol = |&ast::Parameter { kind, name, ty, span }: &ast::Parameter| {
            let kind = match kind {
                ParameterKind::Variable => SymbolKind::Variable,
                ParameterKind::Const => SymbolKind::Const,
                ParameterKind::Array => SymbolKind::ArrayParameter,
                ParameterKind::Function => SymbolKind::FunctionParameter,
                ParameterKind::Rows { sizes } => {
                    SymbolKind::RowsParameter { dimensions: self.row_sizes(sizes.get()) }
                }
            };
            Symbol { kind, name, ty, span }
        };
        written.iter().map(symbol).collect()
    }

    /// After an error they are all 1.
    fn row_sizes(&mut self, written: &[ast::Expr]) -> Vec<u32> {
        let sizes = collect_all(written.iter().map(|size| self.size(size))).and_then(|sizes| {
            let span = written.first()?.span;
            match sizes.iter().fold(1_u64, |count, &size| count.saturating_mul(size.into())) {
                0 => self.fail(Diagnostic::error(
                    codes::EMPTY_ARRAY,
                    span,
                    "this row has no elements",
                )),
                1..=MAX_DATA_BYTES => Some(sizes),
                _ => self.fail(Diagnostic::error(
                    codes::TOO_MUCH_DATA,
                    span,
                    "no array has so long a row",
                )),
            }
        });
        self.lost_statement |= sizes.is_none();
        sizes.unwrap_or_else(|| vec![1; written.len()])
    }
}
