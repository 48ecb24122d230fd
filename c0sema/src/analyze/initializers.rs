//! The values that declarations give to constants, variables and arrays.

use c0artifacts::ast;
use c0artifacts::quads::evaluate::Number;
use c0artifacts::tree::{Element, Expr, ExprKind, SymbolId, Type, evaluate};
use c0core::limits::MAX_DATA_BYTES;
use c0core::{Diagnostic, Feature};

use super::conversions::Destination;
use super::{Analyzer, counted};
use crate::codes;

/// A part of an array that one list stands for.
#[derive(Clone, Copy)]
struct Part<'a> {
    array: SymbolId,
    /// The index of its first element.
    start: u32,
    dimensions: &'a [u32],
}

impl<'a> Part<'a> {
    fn count(self) -> u32 {
        self.dimensions.iter().product()
    }

    /// The part that starts so many elements further on, and has so many dimensions fewer.
    fn inner(self, offset: u32, fewer: usize) -> Part<'a> {
        Part { start: self.start + offset, dimensions: &self.dimensions[fewer..], ..self }
    }
}

impl Analyzer {
    pub(super) fn scalar_initializer(&mut self, id: SymbolId, written: &ast::Expr) -> Option<Expr> {
        match written.kind {
            ast::ExprKind::List { .. } => {
                return self.wrong_shape(id, written, "one value".to_owned(), "a list");
            }
            ast::ExprKind::String { .. } => {
                return self.wrong_shape(id, written, "one value".to_owned(), "a string");
            }
            _ => {}
        }
        let value = self.value(written)?;
        match self.symbol(id).ty {
            Type::Void => None,
            _ if self.has(Feature::LiteralValues) => self.exactly_typed(id, value),
            ty => Some(self.fit(value, ty, Destination::Assignment { target: id })),
        }
    }

    /// The elements that a nested list gives, row by row.
    pub(super) fn array_initializer(
        &mut self,
        array: SymbolId,
        dimensions: &[u32],
        written: &ast::Expr,
    ) -> Option<Vec<Element>> {
        // An array of no size, or of too large a one, has been reported.
        if !(1..=MAX_DATA_BYTES).contains(&self.symbol(array).bytes()) {
            return None;
        }
        let mut elements = Vec::new();
        self.fill(Part { array, start: 0, dimensions }, written, &mut elements)?;
        Some(elements)
    }

    fn fill(&mut self, part: Part, written: &ast::Expr, out: &mut Vec<Element>) -> Option<()> {
        let is_text = self.symbol(part.array).ty == Type::Char;
        match (part.dimensions, &written.kind) {
            (_, ast::ExprKind::Error) => None,
            ([], _) => {
                self.element(part.array, written).map(|it| out.push(Element::new(part.start, it)))
            }
            ([_], ast::ExprKind::String { .. }) if is_text => {
                self.fill_with_string(part, written, out)
            }
            (_, ast::ExprKind::List { items }) if self.has(Feature::ShortInitializers) => {
                self.fill_as_c(part, items, out)
            }
            (_, ast::ExprKind::List { items }) => self.fill_exactly(part, written, items, out),
            (&[size, ..], ast::ExprKind::String { .. }) => {
                self.wrong_shape(part.array, written, list_of(size), "a string")
            }
            (&[size, ..], _) => self.wrong_shape(part.array, written, list_of(size), "one value"),
        }
    }

    fn fill_exactly(
        &mut self,
        part: Part,
        list: &ast::Expr,
        items: &[ast::Expr],
        out: &mut Vec<Element>,
    ) -> Option<()> {
        let (size, row) = (part.dimensions[0], part.inner(0, 1));
        let mut outcome = Some(());
        if items.len() != size as usize {
            outcome = self.wrong_shape(part.array, list, list_of(size), &items.len().to_string());
        }
        // A list that is nested too much or too little is one mistake, not one per item.
        let misnested = |item: &&ast::Expr| match item.kind {
            ast::ExprKind::Error | ast::ExprKind::String { .. } => false,
            ast::ExprKind::List { .. } => row.dimensions.is_empty(),
            _ => !row.dimensions.is_empty(),
        };
        if let Some(item) = items.iter().find(misnested) {
            return outcome.and_then(|()| self.fill(row, item, out));
        }
        for (item, position) in items.iter().zip((0..size).cycle()) {
            outcome = self.fill(part.inner(position * row.count(), 1), item, out).and(outcome);
        }
        outcome
    }

    /// Items go to the elements in turn. A list goes to the largest part that starts where it stands.
    fn fill_as_c(&mut self, part: Part, items: &[ast::Expr], out: &mut Vec<Element>) -> Option<()> {
        let (rank, mut offset, mut outcome) = (part.dimensions.len(), 0, Some(()));
        for item in items {
            if offset == part.count() {
                let wanted = format!("at most {}", counted(offset as usize, "value"));
                return self.wrong_shape(part.array, item, wanted, "more");
            }
            let mut starting_here = (1..rank).filter(|&it| offset % part.inner(0, it).count() == 0);
            let fewer = match item.kind {
                ast::ExprKind::List { .. } => starting_here.next(),
                ast::ExprKind::String { .. } => starting_here.next_back(),
                _ => None,
            };
            let inner = part.inner(offset, fewer.unwrap_or(rank));
            outcome = self.fill(inner, item, out).and(outcome);
            offset += inner.count();
        }
        outcome
    }

    fn fill_with_string(
        &mut self,
        part: Part,
        written: &ast::Expr,
        out: &mut Vec<Element>,
    ) -> Option<()> {
        let (text, room) = (self.string(written)?, part.count());
        let length = text.chars().count();
        if length > room as usize && !self.has(Feature::CutStrings) {
            let wanted = format!("at most {}", counted(room as usize, "character"));
            return self.wrong_shape(part.array, written, wanted, &length.to_string());
        }
        let literal = |it: char| Expr::literal(Number::Int(it as i32), Type::Char, written.span);
        out.extend(
            (part.start..part.start + room)
                .zip(text.chars())
                .map(|(at, it)| Element::new(at, literal(it))),
        );
        Some(())
    }

    fn element(&mut self, id: SymbolId, written: &ast::Expr) -> Option<Expr> {
        let value = self.scalar_initializer(id, written)?;
        if self.has(Feature::LiteralValues)
            && !matches!(value.kind, ExprKind::Int { .. } | ExprKind::Real { .. })
        {
            return self.impossible(value.span, "an array's initialiser holds only literals");
        }
        Some(value)
    }

    /// Any number will do for a floating type.
    fn exactly_typed(&mut self, id: SymbolId, value: Expr) -> Option<Expr> {
        let symbol = self.symbol(id);
        if value.ty == symbol.ty {
            return Some(value);
        }
        let number = match value.kind {
            ExprKind::Int { value: number } if value.ty == Type::Int => Some(Number::Int(number)),
            ExprKind::Real { value } => Some(Number::Double(value.get())),
            _ => None,
        };
        if symbol.ty.is_floating()
            && let Some(number) = number.and_then(|it| evaluate::convert(it, symbol.ty))
        {
            return Some(Expr::literal(number, symbol.ty, value.span));
        }
        let (wanted, found) = (symbol.ty.keyword(), value.ty.keyword());
        let message = "this initial value has the wrong type";
        self.fail(
            Diagnostic::error(codes::INITIALIZER_TYPE, value.span, message)
                .label(format!("expected `{wanted}`, found `{found}`"))
                .related(symbol.span, format!("declared as `{wanted}`"))
                .course('o'),
        )
    }

    #[cold]
    fn wrong_shape<T>(
        &mut self,
        id: SymbolId,
        written: &ast::Expr,
        wanted: String,
        found: &str,
    ) -> Option<T> {
        let symbol = self.symbol(id);
        let message = "this initialiser has the wrong shape";
        self.fail(
            Diagnostic::error(codes::INITIALIZER_SHAPE, written.span, message)
                .label(format!("expected {wanted}, found {found}"))
                .related(symbol.span, "declared here")
                .course('n'),
        )
    }
}

fn list_of(size: u32) -> String {
    format!("a list of {}", counted(size as usize, "item"))
}
