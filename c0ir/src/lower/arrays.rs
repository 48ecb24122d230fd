//! Arrays: their first values, and the positions of their elements.

use c0artifacts::quads::{Op, Operand, Type};
use c0artifacts::tree::{Expr, SymbolId, SymbolKind};
use c0core::Span;

use super::{Lowering, UNUSED};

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

    /// The position of an element in its array's row-major storage.
    pub(super) fn flat_index(
        &mut self,
        array: SymbolId,
        indices: &[Expr],
        checked: bool,
    ) -> Operand {
        let dimensions: &[u32] = match &self.tree[array].kind {
            SymbolKind::Array { dimensions } if dimensions.len() > 1 => dimensions,
            _ => return self.index(&indices[0], checked),
        };
        let mut flat = None;
        for (index, &length) in indices.iter().zip(dimensions) {
            let (length, span) = (Operand::Int(length as i32), index.span);
            let row_start = flat.map(|outer| self.integer_op(Op::Multiply, outer, length, span));
            let index = self.index(index, checked);
            self.emit(Op::Bound, index, length, UNUSED, span);
            flat =
                Some(row_start.map_or(index, |start| self.integer_op(Op::Add, start, index, span)));
        }
        flat.expect("an element has an index")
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
