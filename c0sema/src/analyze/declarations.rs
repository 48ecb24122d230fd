//! Declarations in general, and those of constants and variables.

use c0artifacts::ast::{self, Storage};
use c0artifacts::tree::{
    Block, Declaration, DeclarationKind, Element, Symbol, SymbolId, SymbolKind,
};
use c0core::{Diagnostic, Feature};

use super::{Analyzer, collect_all};
use crate::codes;

impl Analyzer {
    /// `None` for a prototype that says nothing new.
    pub(super) fn declaration(&mut self, written: &ast::Declaration) -> Option<Declaration> {
        let dimensions = match &written.kind {
            ast::DeclarationKind::Function { parameters, body } => {
                return Some(self.function(written, parameters, body));
            }
            ast::DeclarationKind::Prototype { parameters } => {
                return self.prototype(written, parameters);
            }
            ast::DeclarationKind::Const { .. } => Some(Vec::new()),
            // A size from 2147483648 up has wrapped: it is too large, not negative.
            ast::DeclarationKind::Variable { dimensions, .. } => {
                Some(dimensions.iter().map(|size| size.cast_unsigned()).collect())
            }
            ast::DeclarationKind::Object { sizes, .. } => {
                collect_all(sizes.iter().map(|size| self.size(size)))
            }
        };
        let (symbol, kind) = match dimensions {
            Some(dimensions) if dimensions.is_empty() => self.scalar(written),
            Some(dimensions) => self.array(written, dimensions),
            None => self.broken(written),
        };
        if written.storage() == Storage::Const && written.value().is_none() {
            let message = format!("the constant `{}` has no value", written.name);
            self.report(
                Diagnostic::error(codes::CONST_WITHOUT_VALUE, self.symbol(symbol).span, message)
                    .help(format!("give it one here: `{} = 0`", written.name)),
            );
        }
        Some(Declaration { kind, symbol, span: written.span })
    }

    pub(super) fn declare_as(&mut self, written: &ast::Declaration, kind: SymbolKind) -> SymbolId {
        let &ast::Declaration { name, ty, name_span, span, .. } = written;
        let span = if name_span.line == 0 { span } else { name_span };
        let id = self.declare(Symbol { kind, name, ty, span });
        self.reserve_memory(id);
        id
    }

    /// What its initial value is called, if that must be a constant expression.
    pub(super) fn must_be_constant(&self, written: &ast::Declaration) -> Option<&'static str> {
        match written.storage() {
            Storage::Static => Some("the initial value of a static variable"),
            _ if !self.has(Feature::ConstantExpressions) => None,
            Storage::Const if self.scopes.is_global() => Some("a constant's value"),
            _ => self.scopes.is_global().then_some("the initial value of a global"),
        }
    }

    fn scalar(&mut self, written: &ast::Declaration) -> (SymbolId, DeclarationKind) {
        let is_const = written.storage() == Storage::Const;
        let id = self
            .declare_as(written, if is_const { SymbolKind::Const } else { SymbolKind::Variable });
        let mut value = written.value().and_then(|value| self.scalar_initializer(id, value));
        if let Some(what) = self.must_be_constant(written) {
            value = value.and_then(|value| self.folded(value, what));
        }
        if is_const && self.has(Feature::ConstantExpressions) {
            value = value.map(|value| self.folded_if_possible(value));
        }
        let is_unread = written.value().is_some_and(|value| value.kind == ast::ExprKind::Error);
        match &value {
            Some(value) if is_const => self.note_constant(id, [(0, value)]),
            None if is_unread || is_const && self.has(Feature::ConstantExpressions) => {
                self.scopes.mark_broken(written.name)
            }
            _ => {}
        }
        if written.storage() == Storage::Static {
            let elements = value.map(|value| Element::new(0, value)).into_iter().collect();
            return (id, DeclarationKind::Static { elements });
        }
        (id, DeclarationKind::Scalar { value })
    }

    /// A block's declarations and statements, in a scope that the caller has opened.
    pub(super) fn block_content(&mut self, block: &ast::Block) -> Block {
        Block {
            declarations: block
                .declarations
                .iter()
                .filter_map(|one| self.declaration(one))
                .collect(),
            statements: self.statements(&block.statements),
            end_span: block.end_span,
        }
    }
}
