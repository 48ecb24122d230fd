//! Formats, and the predeclared functions that write.

use c0artifacts::ast;
use c0artifacts::tree::{PrintItem, StatementKind, Type};
use c0core::{Diagnostic, Feature, Span};

use super::builtins::Command;
use super::calls::Call;
use super::conversions::Destination;
use super::output::text;
use super::{Analyzer, counted};
use crate::codes;

/// What a `%` in a format stands for.
#[derive(Clone, Copy)]
enum Slot {
    Value(Type),
    Characters,
}

impl Analyzer {
    pub(super) fn command(&mut self, command: Command, call: Call) -> Option<StatementKind> {
        let (taken, written, ending) = match command {
            Command::Format => return self.format(call.arguments, call.span),
            Command::Timer => {
                return self.check_count(call, 0, None).map(|()| StatementKind::Empty);
            }
            Command::Output(ty) => (ty, ty, Some("\n")),
            Command::Put(taken, written) => (taken, written, None),
        };
        self.check_count(call, 1, None)?;
        let value = self.builtin_argument(&call.arguments[0], taken, call)?.converted(written);
        let items = std::iter::once(PrintItem::Value { value }).chain(ending.map(text));
        Some(StatementKind::Print { items: items.collect() })
    }

    pub(super) fn format(&mut self, written: &[ast::Expr], span: Span) -> Option<StatementKind> {
        let Some((format, arguments)) = written.split_first() else {
            return self.fail(Diagnostic::error(codes::BAD_FORMAT, span, "the format is missing"));
        };
        let Some(pieces) = self.string(format).map(|format| self.split_format(format)) else {
            return self.check_loosely(arguments).and(None);
        };
        let wanted = pieces.iter().filter(|piece| piece.1.is_some()).count();
        if wanted != arguments.len() {
            self.check_loosely(arguments);
            let message =
                format!("the format takes {}, not {}", counted(wanted, "value"), arguments.len());
            return self.fail(Diagnostic::error(codes::BAD_FORMAT, span, message).course('l'));
        }
        let (mut items, mut sound) = (Vec::new(), true);
        for (position, (before, slot)) in pieces.into_iter().enumerate() {
            items.extend((!before.is_empty()).then(|| text(before)));
            let item = slot.map(|slot| self.format_item(slot, &arguments[position], span));
            sound &= !matches!(item, Some(None));
            items.extend(item.flatten());
        }
        sound.then_some(StatementKind::Format { items })
    }

    /// Each slot with the text before it, and then the rest. A `%` that starts no slot is text.
    fn split_format<'a>(&self, format: &'a str) -> Vec<(&'a str, Option<Slot>)> {
        let (mut pieces, mut start) = (Vec::new(), 0);
        for (at, _) in format.match_indices('%') {
            let slot = match format.as_bytes().get(at + 1) {
                Some(b'd') => Slot::Value(Type::Int),
                Some(b'c') if self.has(Feature::Char) || self.has(Feature::Putf) => {
                    Slot::Value(Type::Char)
                }
                Some(b'f') if self.has(Feature::Double) => Slot::Value(Type::Double),
                Some(b'f') if self.has(Feature::Float) => Slot::Value(Type::Float),
                Some(b's') if self.has(Feature::StringFormat) => Slot::Characters,
                _ => continue,
            };
            pieces.push((&format[start..at], Some(slot)));
            start = at + "%d".len();
        }
        pieces.push((&format[start..], None));
        pieces
    }

    fn format_item(&mut self, slot: Slot, written: &ast::Expr, call: Span) -> Option<PrintItem> {
        Some(match slot {
            Slot::Characters => PrintItem::Characters {
                array: self.array_argument(written, Type::Char, &[], None, call)?,
            },
            Slot::Value(ty) => {
                let value = self.value(written)?;
                PrintItem::Value {
                    value: self.fit(value, ty, Destination::Argument { parameter: None, call }),
                }
            }
        })
    }
}
