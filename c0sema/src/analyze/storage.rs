//! Declarations of arrays, and the limit on memory.

use c0artifacts::ast::{self, Storage};
use c0artifacts::tree::{DeclarationKind, Element, SymbolId, SymbolKind};
use c0core::diagnostic::Severity;
use c0core::limits::MAX_DATA_BYTES;
use c0core::{Diagnostic, Feature};

use super::Analyzer;
use crate::codes;

impl Analyzer {
    pub(super) fn array(
        &mut self,
        written: &ast::Declaration,
        mut dimensions: Vec<u32>,
    ) -> (SymbolId, DeclarationKind) {
        let is_empty = dimensions.contains(&0);
        // Where sizes are computed, 0 is let pass, as C compilers do.
        let severity = if self.has(Feature::ConstantExpressions) {
            self.rules.sloppy
        } else {
            Severity::Error
        };
        if severity == Severity::Warning {
            dimensions.iter_mut().for_each(|size| *size = (*size).max(1));
        }
        let id = self.declare_as(written, SymbolKind::Array { dimensions: dimensions.clone() });
        if is_empty {
            let message = format!("the array `{}` has no elements", written.name);
            self.report(
                Diagnostic::new(severity, codes::EMPTY_ARRAY, self.symbol(id).span, message)
                    .label("every size must be at least 1"),
            );
        }
        let mut elements =
            written.value().and_then(|value| self.array_initializer(id, &dimensions, value));
        if let Some(what) = self.must_be_constant(written) {
            elements = elements.and_then(|elements| self.folded_elements(elements, what));
        }
        if written.storage() == Storage::Const && self.has(Feature::ConstantExpressions) {
            let fold =
                |Element { index, value, .. }| Element::new(index, self.folded_if_possible(value));
            elements = elements.map(|elements| elements.into_iter().map(fold).collect());
        }
        self.lost_statement |= written.value().is_some() && elements.is_none();
        if written.storage() == Storage::Const {
            self.note_constant(id, elements.iter().flatten().map(|it| (it.index, &it.value)));
        }
        let cleared = self.has(Feature::ClearedArrays) && !self.scopes.is_global();
        let kind = match elements {
            _ if written.storage() == Storage::Static => {
                DeclarationKind::Static { elements: elements.unwrap_or_default() }
            }
            Some(elements) if !self.has(Feature::LiteralValues) => {
                DeclarationKind::Initialized { elements }
            }
            _ => DeclarationKind::Array {
                values: elements.into_iter().flatten().map(|element| element.value).collect(),
                cleared,
            },
        };
        (id, kind)
    }

    /// Declares an array whose sizes are wrong, so that its uses bring no more errors.
    pub(super) fn broken(&mut self, written: &ast::Declaration) -> (SymbolId, DeclarationKind) {
        let id = self.declare_as(written, SymbolKind::Variable);
        self.scopes.mark_broken(written.name);
        self.lost_statement = true;
        (id, DeclarationKind::Scalar { value: None })
    }

    /// Counts a symbol against the memory of its function, or of the globals.
    pub(super) fn reserve_memory(&mut self, id: SymbolId) {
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
}
