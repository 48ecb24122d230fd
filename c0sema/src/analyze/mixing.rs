//! Some languages' objection to mixing `int` and `char`.

use c0artifacts::tree::{Expr, SymbolId, Type};
use c0core::{Diagnostic, Feature};

use super::Analyzer;
use super::conversions::Destination;
use crate::codes;

impl Analyzer {
    pub(super) fn check_mixing(&mut self, value: &Expr, wanted: Type, destination: Destination) {
        if matches!((value.ty, wanted), (Type::Char, Type::Int) | (Type::Int, Type::Char)) {
            self.report_mixing(value, wanted, destination);
        }
    }

    fn report_mixing(&mut self, value: &Expr, wanted: Type, destination: Destination) {
        let is_exact = self.has(Feature::ExactTypes);
        let severity = match destination {
            Destination::Condition { .. } if is_exact => None,
            _ => self.rules.mixing,
        };
        let Some(severity) = severity else { return };
        let (wanted, found) = (wanted.keyword(), value.ty.keyword());
        let mixed = |place: &str| {
            let message = format!("`int` and `char` are mixed in {place}");
            match is_exact {
                true => Diagnostic::error(codes::MIXED_TYPES, value.span, message),
                false => self.sloppy(severity, codes::MIXED_TYPES, value.span, message),
            }
            .label(format!("expected `{wanted}`, found `{found}`"))
        };
        let declared = |place: &str, id: SymbolId| {
            mixed(place).related(self.symbol(id).span, format!("declared as `{wanted}`"))
        };
        let mut diagnostic = match destination {
            Destination::Assignment { target } => declared("an assignment", target),
            Destination::Argument { parameter, call } => {
                let error = parameter
                    .map_or_else(|| mixed("an argument"), |it| declared("an argument", it));
                error.course_on_line('e', call.line)
            }
            Destination::Result { function, statement } => {
                declared("a `return`", function).course_on_line('h', statement.line)
            }
            Destination::Operand => mixed("an operation"),
            Destination::Subscript => mixed("a subscript").course('i'),
            Destination::Condition { whole } => {
                mixed("a condition").course_on_line('f', whole.line)
            }
            Destination::CaseLabel { selector } => {
                mixed("a case label").related(selector, format!("this is `{wanted}`")).course('o')
            }
        };
        if is_exact {
            diagnostic = diagnostic.help(format!("convert it with a cast: `({wanted})`"));
            diagnostic = diagnostic.allowed_without(self.dialect, Feature::ExactTypes).course('e');
        } else if value.ty == Type::Char && !matches!(destination, Destination::CaseLabel { .. }) {
            diagnostic.help.insert(0, "parentheses around a `char` make it an `int`".to_owned());
        }
        self.report(diagnostic);
    }
}
