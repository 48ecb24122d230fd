//! Arrays: their first values, and the positions of their elements.

use c0artifacts::quads::{self, Op, Operand, Quad, Type};
use c0artifacts::tree::{Element, Expr, SymbolId, SymbolKind};
use c0core::Span;

use super::{Lowering, UNUSED, value_type};

/// A global lists all its values up to the last, so a longer run of zeros is not written out.
const MAX_ZEROS: usize = 4096;

impl Lowering<'_> {
    pub(super) fn array(&mut self, symbol: SymbolId, values: &[Expr], cleared: bool, span: Span) {
        let array = self.allocate(symbol);
        if let Operand::Global(id) = array {
            self.globals[id.index()].values =
                values.iter().filter_map(|value| self.constant(value)).collect();
            return;
        }
        if cleared && values.is_empty() {
            self.emit(Op::Clear, UNUSED, UNUSED, array, span);
        }
        for (value, index) in values.iter().zip(0..) {
            let element = self.value(value);
            self.emit(Op::Store, element, Operand::Int(index), array, value.span);
        }
    }

    /// Gives an array, or a static scalar, these elements and 0 for the rest.
    pub(super) fn initialize(&mut self, array: Operand, elements: &[Element], span: Span) {
        if let Operand::Local(id) = array
            && let quads::Shape::Array(_, length) = self.body.function.locals[id.index()].shape
            && elements.len() < length as usize
        {
            self.emit(Op::Clear, UNUSED, UNUSED, array, span);
        }
        for &Element { index, ref value, .. } in elements {
            let store =
                |it| Quad::new(Op::Store, it, Operand::Int(index as i32), array, value.span);
            let (Operand::Global(id), Some(constant)) = (array, self.constant(value)) else {
                let store = store(self.value(value));
                self.body.function.quads.push(store);
                continue;
            };
            let values = &mut self.globals[id.index()].values;
            if index as usize > values.len() + MAX_ZEROS {
                self.far_values.push(store(constant));
            } else {
                values.resize(index as usize, Operand::zero(value_type(value.ty)));
                values.push(constant);
            }
        }
    }

    /// The position of an element in its array's row-major storage. With fewer indices than the
    /// array has dimensions, it counts in rows.
    pub(super) fn flat_index(
        &mut self,
        array: SymbolId,
        indices: &[Expr],
        checked: bool,
    ) -> Operand {
        let (first, rest): (_, &[u32]) = match &self.tree[array].kind {
            SymbolKind::Array { dimensions } if dimensions.len() > 1 => {
                (Some(dimensions[0]), &dimensions[1..])
            }
            SymbolKind::RowsParameter { dimensions } => (None, dimensions),
            _ => return self.index(&indices[0], checked),
        };
        let mut flat = self.bounded_index(&indices[0], first, checked);
        for (index, &length) in indices[1..].iter().zip(rest) {
            let row_start =
                self.integer_op(Op::Multiply, flat, Operand::Int(length as i32), index.span);
            let column = self.bounded_index(index, Some(length), checked);
            flat = self.integer_op(Op::Add, row_start, column, index.span);
        }
        flat
    }

    /// How many bytes lie in an array before one of its rows.
    pub(super) fn row_offset(
        &mut self,
        row: &Expr,
        array: SymbolId,
        indices: &[Expr],
        checked: bool,
    ) -> Operand {
        let sizes = self.tree[array].kind.row_sizes().expect("it is an array");
        let element = quads::Element::of(row.ty).map_or(1, quads::Element::size);
        let bytes = sizes[indices.len() - 1..].iter().product::<u32>() * element;
        let rows = self.flat_index(array, indices, checked);
        self.integer_op(Op::Multiply, rows, Operand::Int(bytes as i32), row.span)
    }

    fn bounded_index(&mut self, expr: &Expr, length: Option<u32>, checked: bool) -> Operand {
        let index = self.index(expr, checked);
        if let Some(length) = length {
            self.emit(Op::Bound, index, Operand::Int(length as i32), UNUSED, expr.span);
        }
        index
    }

    fn index(&mut self, expr: &Expr, checked: bool) -> Operand {
        let index = self.value(expr);
        if checked && !matches!(index, Operand::Int(0..)) {
            let (stop, _) =
                self.body.negative_index.unwrap_or_else(|| (self.new_label(), expr.span));
            self.body.negative_index.get_or_insert((stop, expr.span));
            self.emit(Op::JumpLess, index, Operand::Int(0), Operand::Label(stop), expr.span);
        }
        index
    }

    fn integer_op(&mut self, op: Op, a: Operand, b: Operand, span: Span) -> Operand {
        let result = self.temporary(Type::Int);
        self.emit(op, a, b, result, span);
        result
    }
}
