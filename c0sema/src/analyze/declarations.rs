//! Declarations of variables, arrays and functions.

use c0artifacts::ast::{self, ParameterKind};
use c0artifacts::tree::{Block, Declaration, DeclarationKind, Symbol, SymbolId, SymbolKind, Type};
use c0core::Diagnostic;
use c0core::limits::MAX_DATA_BYTES;

use super::{Analyzer, Context};
use crate::codes;

impl Analyzer {
    pub(super) fn declaration(&mut self, written: &ast::Declaration) -> Declaration {
        let (symbol, kind) = match &written.kind {
            ast::DeclarationKind::Const { value } => {
                self.scalar(written, SymbolKind::Const, value.as_ref())
            }
            ast::DeclarationKind::Variable { dimensions, value } if dimensions.is_empty() => {
                self.scalar(written, SymbolKind::Variable, value.as_ref())
            }
            ast::DeclarationKind::Variable { dimensions, value } => {
                self.array(written, dimensions, value.as_ref())
            }
            ast::DeclarationKind::Function { parameters, body } => {
                self.function(written, parameters, body)
            }
        };
        Declaration { kind, symbol, span: written.span }
    }

    fn declare_as(&mut self, written: &ast::Declaration, kind: SymbolKind) -> SymbolId {
        let &ast::Declaration { name, ty, name_span, span, .. } = written;
        let span = if name_span.line == 0 { span } else { name_span };
        let id = self.declare(Symbol { kind, name, ty, span });
        self.reserve_memory(id);
        id
    }

    fn scalar(
        &mut self,
        written: &ast::Declaration,
        kind: SymbolKind,
        value: Option<&ast::Expr>,
    ) -> (SymbolId, DeclarationKind) {
        let lacks_value = kind == SymbolKind::Const && value.is_none();
        let id = self.declare_as(written, kind);
        if lacks_value {
            let message = format!("the constant `{}` has no value", written.name);
            self.report(
                Diagnostic::error(codes::CONST_WITHOUT_VALUE, self.symbol(id).span, message)
                    .help(format!("give it one here: `{} = 0`", written.name)),
            );
        }
        if value.is_some_and(|value| matches!(value.kind, ast::ExprKind::Error)) {
            self.scopes.mark_broken(written.name);
        }
        let value = value.and_then(|value| self.scalar_initializer(id, value));
        (id, DeclarationKind::Scalar { value })
    }

    fn array(
        &mut self,
        written: &ast::Declaration,
        sizes: &[i32],
        value: Option<&ast::Expr>,
    ) -> (SymbolId, DeclarationKind) {
        // A size from 2147483648 up has wrapped: it is too large, not negative.
        let dimensions: Vec<u32> = sizes.iter().map(|size| size.cast_unsigned()).collect();
        let id = self.declare_as(written, SymbolKind::Array { dimensions: dimensions.clone() });
        if dimensions.contains(&0) {
            let message = format!("the array `{}` has no elements", written.name);
            self.report(
                Diagnostic::error(codes::EMPTY_ARRAY, self.symbol(id).span, message)
                    .label("every size must be at least 1"),
            );
        }
        let values = value.and_then(|value| self.array_initializer(id, &dimensions, value));
        let cleared = self.rules.clears_arrays && !self.scopes.is_global();
        (id, DeclarationKind::Array { values: values.unwrap_or_default(), cleared })
    }

    /// Counts a symbol against the memory of its function, or of the globals.
    fn reserve_memory(&mut self, id: SymbolId) {
        let bytes = self.symbol(id).bytes();
        if bytes > MAX_DATA_BYTES {
            return self.too_much_data(id, format!("`{}` takes", self.symbol(id).name));
        }
        let before = self.context.data_bytes;
        self.context.data_bytes += bytes;
        if (before..before + bytes).contains(&MAX_DATA_BYTES) {
            let subject = match self.context.function {
                Some(function) => format!("the variables of `{}` take", self.symbol(function).name),
                None => "the globals take".to_owned(),
            };
            self.too_much_data(id, subject);
        }
    }

    #[cold]
    fn too_much_data(&mut self, id: SymbolId, subject: String) {
        let message = format!("{subject} more than {} MiB", MAX_DATA_BYTES >> 20);
        self.report(
            Diagnostic::error(codes::TOO_MUCH_DATA, self.symbol(id).span, message)
                .label("this goes over the limit"),
        );
    }

    fn function(
        &mut self,
        written: &ast::Declaration,
        parameters: &[ast::Parameter],
        body: &ast::Block,
    ) -> (SymbolId, DeclarationKind) {
        // The parameters' symbols come straight after the function's own.
        let first = self.symbols.len() as u32 + 1;
        let parameter_ids = (first..first + parameters.len() as u32).map(SymbolId).collect();
        let id = self.declare_as(written, SymbolKind::Function { parameters: parameter_ids });

        let inner_context = Context { function: Some(id), ..Context::default() };
        let outer_context = std::mem::replace(&mut self.context, inner_context);
        let outer_scope = self.scopes.enter();
        parameters.iter().for_each(|parameter| self.parameter(parameter));
        let annotated = self.block_content(body);
        if written.ty != Type::Void {
            self.check_that_it_returns(id, body);
        }
        self.scopes.leave(outer_scope);
        self.context = outer_context;
        (id, DeclarationKind::Function { body: annotated })
    }

    fn parameter(&mut self, &ast::Parameter { kind, name, ty, span }: &ast::Parameter) {
        let kind = match kind {
            ParameterKind::Variable => SymbolKind::Variable,
            ParameterKind::Const => SymbolKind::Const,
            ParameterKind::Array => SymbolKind::ArrayParameter,
            ParameterKind::Function => SymbolKind::FunctionParameter,
        };
        let id = self.declare(Symbol { kind, name, ty, span });
        self.reserve_memory(id);
    }

    /// A block's declarations and statements, in a scope that the caller has opened.
    pub(super) fn block_content(&mut self, block: &ast::Block) -> Block {
        Block {
            declarations: block.declarations.iter().map(|one| self.declaration(one)).collect(),
            statements: self.statements(&block.statements),
            end_span: block.end_span,
        }
    }
}
