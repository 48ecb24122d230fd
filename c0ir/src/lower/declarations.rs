//! Declarations: storage for variables, their first values, and functions.

use c0artifacts::quads::{Element, FunctionId, Global, GlobalId, Op, Operand, Quad, Shape, Type};
use c0artifacts::tree::{Block, Declaration, DeclarationKind, Expr, Symbol, SymbolId, SymbolKind};
use c0core::Span;

use super::{Body, Lowering, UNUSED, value_type};

impl Lowering<'_> {
    pub(super) fn declaration(&mut self, Declaration { kind, symbol, span }: &Declaration) {
        match kind {
            DeclarationKind::Scalar { value } => self.scalar(*symbol, value.as_ref(), *span),
            DeclarationKind::Array { values, cleared } => {
                self.array(*symbol, values, *cleared, *span)
            }
            DeclarationKind::Function { body } => self.function(*symbol, body),
        }
    }

    fn scalar(&mut self, symbol: SymbolId, value: Option<&Expr>, span: Span) {
        let constant = value.and_then(|value| self.constant(value));
        if let (SymbolKind::Const, Some(constant)) = (&self.tree[symbol].kind, constant) {
            self.places[symbol.0 as usize] = constant;
            return;
        }
        let variable = self.allocate(symbol);
        let zero = Operand::zero(value_type(self.tree[symbol].ty));
        match (variable, value, constant) {
            (Operand::Global(id), _, Some(constant)) => {
                self.globals[id.index()].values.push(constant)
            }
            (Operand::Global(_), Some(value), _) => self.value_into(value, variable),
            (Operand::Global(_), None, _) => {}
            (_, None, _) => self.emit(Op::Copy, zero, UNUSED, variable, span),
            (_, Some(value), _) => {
                let start = self.body.function.quads.len();
                self.value_into(value, variable);
                // In `int x = x + 1;` the initialiser sees the 0 that every variable starts with.
                let quads = &mut self.body.function.quads;
                if quads[start..].iter().any(|quad| quad.a == variable || quad.b == variable) {
                    quads.insert(start, Quad::new(Op::Copy, zero, UNUSED, variable, span));
                }
            }
        }
    }

    fn function(&mut self, symbol: SymbolId, block: &Block) {
        let Symbol { kind, name, ty, span } = &self.tree[symbol];
        let id = FunctionId::new(self.functions.len());
        self.places[symbol.0 as usize] = Operand::Function(id);
        self.body.has_nested_functions |= self.body.id.is_some();

        let mut body = Body::new(Some(id), *name, *span);
        body.function.parent = self.body.id;
        body.function.result = Type::of(*ty);
        self.functions.push(body.function.clone());
        let enclosing = std::mem::replace(&mut self.body, body);
        if let SymbolKind::Function { parameters } = kind {
            self.body.function.parameter_count = parameters.len() as u32;
            for &parameter in parameters {
                self.allocate(parameter);
            }
        }
        self.block(block);
        self.finish_function(enclosing, block.end_span);
    }

    /// Makes a global or a local for a symbol, according to where it is declared.
    pub(super) fn allocate(&mut self, id: SymbolId) -> Operand {
        let (name, shape) = (self.tree[id].name, shape(&self.tree[id]));
        self.places[id.0 as usize] = match self.body.id {
            Some(owner) => Operand::Outer(owner, self.body.function.add_local(Some(name), shape)),
            None => {
                self.globals.push(Global { name, shape, values: Vec::new() });
                Operand::Global(GlobalId::new(self.globals.len() - 1))
            }
        };
        self.place(id)
    }
}

fn shape(symbol: &Symbol) -> Shape {
    let element = Element::of(symbol.ty).unwrap_or(Element::Int);
    match &symbol.kind {
        SymbolKind::Const | SymbolKind::Variable => Shape::Scalar(element.value_type()),
        SymbolKind::Array { dimensions } => Shape::Array(element, dimensions.iter().product()),
        SymbolKind::ArrayParameter => Shape::ArrayRef(element),
        SymbolKind::FunctionParameter | SymbolKind::Function { .. } => {
            Shape::Closure(Type::of(symbol.ty))
        }
    }
}
