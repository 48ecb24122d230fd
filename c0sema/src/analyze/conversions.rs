//! Implicit conversions, and extended C0's objection to mixing `int` and `char`.

use c0artifacts::tree::{Expr, SymbolId, Type};
use c0core::Span;

use super::Analyzer;
use crate::codes;

/// A place that needs a value of one type.
#[derive(Clone, Copy)]
pub enum Destination {
    Assignment { target: SymbolId },
    Argument { parameter: SymbolId, call: Span },
    Result { function: SymbolId, statement: Span },
    Subscript,
    Condition { whole: Span },
    CaseLabel { selector: Span },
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

    pub(super) fn check_mixing(&mut self, value: &Expr, wanted: Type, destination: Destination) {
        if matches!((value.ty, wanted), (Type::Char, Type::Int) | (Type::Int, Type::Char)) {
            self.report_mixing(value, wanted, destination);
        }
    }

    fn report_mixing(&mut self, value: &Expr, wanted: Type, destination: Destination) {
        let Some(severity) = self.rules.mixing else { return };
        let (wanted, found) = (wanted.keyword(), value.ty.keyword());
        let mixed = |place: &str| {
            let message = format!("`int` and `char` are mixed in {place}");
            self.sloppy(severity, codes::MIXED_TYPES, value.span, message)
                .label(format!("expected `{wanted}`, found `{found}`"))
        };
        let declared = |place: &str, id: SymbolId| {
            mixed(place).related(self.symbol(id).span, format!("declared as `{wanted}`"))
        };
        let mut diagnostic = match destination {
            Destination::Assignment { target } => declared("an assignment", target),
            Destination::Argument { parameter, call } => {
                declared("an argument", parameter).course_on_line('e', call.line)
            }
            Destination::Result { function, statement } => {
                declared("a `return`", function).course_on_line('h', statement.line)
            }
            Destination::Subscript => mixed("a subscript").course('i'),
            Destination::Condition { whole } => {
                mixed("a condition").course_on_line('f', whole.line)
            }
            Destination::CaseLabel { selector } => {
                mixed("a case label").related(selector, format!("this is `{wanted}`")).course('o')
            }
        };
        if value.ty == Type::Char && !matches!(destination, Destination::CaseLabel { .. }) {
            diagnostic.help.insert(0, "parentheses around a `char` make it an `int`".to_owned());
        }
        self.report(diagnostic);
    }
}
