//! Print statements.

use c0artifacts::ast;
use c0artifacts::tree::{PrintItem, StatementKind};
use c0core::{Diagnostic, Feature, Name, Span};

use super::Analyzer;
use crate::codes;

impl Analyzer {
    pub(super) fn print(&mut self, written: &[ast::Expr], span: Span) -> Option<StatementKind> {
        if self.has(Feature::FormatPrintf) {
            return self.format(written, span);
        }
        self.doubt_format(written);
        let (mut items, mut sound) = (Vec::with_capacity(written.len() + 1), true);
        for (position, item) in written.iter().enumerate() {
            if position > 0 {
                items.extend(self.rules.print_separator.map(text));
            }
            match self.print_item(item) {
                Some(item) => items.push(item),
                None => sound = false,
            }
        }
        items.extend(self.rules.print_ending.map(text));
        sound.then_some(StatementKind::Print { items })
    }

    /// The program is valid, even under `strict`, but hardly does what was meant.
    fn doubt_format(&mut self, written: &[ast::Expr]) {
        if let [ast::Expr { kind: ast::ExprKind::String { value }, span }, _] = written
            && let Some(mark) = ["%d", "%c"].into_iter().find(|mark| value.contains(mark))
            && self.has(Feature::Printf)
        {
            let message = format!("`printf` has no formats here, so this prints `{mark}` itself");
            let warning = c0core::Diagnostic::warning(crate::codes::NO_FORMATS, *span, message);
            self.report(
                warning.help("the value comes after the string, as in `printf(\"sum: \", a)`"),
            );
        }
    }

    fn print_item(&mut self, written: &ast::Expr) -> Option<PrintItem> {
        match written.kind {
            ast::ExprKind::String { .. } => self.string(written).map(text),
            _ => Some(PrintItem::Value { value: self.value(written)? }),
        }
    }

    /// The characters of a string literal.
    pub(super) fn string<'a>(&mut self, written: &'a ast::Expr) -> Option<&'a str> {
        match &written.kind {
            ast::ExprKind::String { value }
                if value.chars().all(|one| u8::try_from(one).is_ok()) =>
            {
                Some(value)
            }
            ast::ExprKind::String { .. } => {
                self.impossible(written.span, "the code of a string's character is at most 255")
            }
            ast::ExprKind::Error => None,
            _ => self.fail(Diagnostic::error(
                codes::BAD_FORMAT,
                written.span,
                "a format must be a string",
            )),
        }
    }
}

pub fn text(text: &str) -> PrintItem {
    PrintItem::Text { text: Name::new(text) }
}
