//! Implicit conversions.

use c0artifacts::tree::{Expr, SymbolId, Type};
use c0core::Span;

use super::Analyzer;

/// A place that needs a value of one type.
#[derive(Clone, Copy)]
pub enum Destination {
    Assignment {
        target: SymbolId,
    },
    /// A predeclared function has no symbols for its parameters.
    Argument {
        parameter: Option<SymbolId>,
        call: Span,
    },
    Result {
        function: SymbolId,
        statement: Span,
    },
    Subscript,
    Operand,
    Condition {
        whole: Span,
    },
    CaseLabel {
        selector: Span,
    },
}

/// The type in which an operator works on operands of these types.
pub fn common_type(left: Type, right: Type) -> Type {
    match (left, right) {
        (Type::Double, _) | (_, Type::Double) => Type::Double,
        (Type::Float, _) | (_, Type::Float) => Type::Float,
        _ => Type::Int,
    }
}

impl Analyzer {
    /// Converts a value for its destination, which needs the type `wanted`.
    pub(super) fn fit(&mut self, value: Expr, wanted: Type, destination: Destination) -> Expr {
        self.check_mixing(&value, wanted, destination);
        value.converted(wanted)
    }
}
