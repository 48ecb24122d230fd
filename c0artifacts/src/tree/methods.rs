//! Small questions about symbols and nodes, and small changes to them.

use super::*;

impl Expr {
    /// This value as one of type `ty`.
    pub fn converted(self, ty: Type) -> Expr {
        if self.ty == ty {
            return self;
        }
        Expr { ty, span: self.span, kind: ExprKind::Convert { operand: Box::new(self) } }
    }

    /// This value as arithmetic sees it: a `char` or a `bool` becomes an `int`.
    pub fn promoted(self) -> Expr {
        if matches!(self.ty, Type::Char | Type::Bool) { self.converted(Type::Int) } else { self }
    }
}

impl std::ops::Index<SymbolId> for Program {
    type Output = Symbol;

    fn index(&self, id: SymbolId) -> &Symbol {
        &self.symbols[id.0 as usize]
    }
}

impl Symbol {
    /// The memory that it takes, or `u64::MAX` if that is too much to count.
    pub fn bytes(&self) -> u64 {
        const POINTER_BYTES: u64 = 4;
        let element_bytes = match self.ty {
            Type::Void => 0,
            Type::Char | Type::Bool => 1,
            Type::Int | Type::Float => 4,
            Type::Double => 8,
        };
        match &self.kind {
            // A lone `char` is kept in a word.
            SymbolKind::Const | SymbolKind::Variable => element_bytes.max(4),
            SymbolKind::Array { dimensions } => {
                element_count(dimensions).saturating_mul(element_bytes)
            }
            SymbolKind::ArrayParameter | SymbolKind::RowsParameter { .. } => POINTER_BYTES,
            SymbolKind::FunctionParameter => 2 * POINTER_BYTES,
            SymbolKind::Function { .. } => 0,
        }
    }
}

pub(super) fn element_count(dimensions: &[u32]) -> u64 {
    dimensions.iter().fold(1, |count, &size| count.saturating_mul(size.into()))
}

impl SymbolKind {
    pub fn is_scalar(&self) -> bool {
        matches!(self, Self::Const | Self::Variable)
    }

    pub fn is_callable(&self) -> bool {
        matches!(self, Self::Function { .. } | Self::FunctionParameter)
    }

    /// How many indices it takes, if it is an array.
    pub fn rank(&self) -> Option<usize> {
        self.row_sizes().map(|sizes| sizes.len() + 1)
    }

    /// Its sizes after the first, if it is an array.
    pub fn row_sizes(&self) -> Option<&[u32]> {
        match self {
            Self::Array { dimensions } => dimensions.get(1..),
            Self::RowsParameter { dimensions } => Some(dimensions),
            Self::ArrayParameter => Some(&[]),
            _ => None,
        }
    }
}

impl Declaration {
    pub fn is_function(&self) -> bool {
        matches!(self.kind, DeclarationKind::Function { .. } | DeclarationKind::Prototype)
    }
}

impl Element {
    pub fn new(index: u32, value: Expr) -> Self {
        Element { index, value }
    }
}

impl PrintItem {
    pub fn operand(&self) -> Option<&Expr> {
        match self {
            PrintItem::Value { value } | PrintItem::Characters { array: value } => Some(value),
            PrintItem::Text { .. } => None,
        }
    }
}
