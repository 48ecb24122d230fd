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
            DeclarationKind::Prototype => _ = self.function_id(*symbol),
            DeclarationKind::Initialized { elements } => {
                let array = self.allocate(*symbol);
                self.initialize(array, elements, *span);
            }
            DeclarationKind::Static { elements } => {
                let global = self.allocate_global(*symbol);
                self.initialize(global, elements, *span);
            }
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

    /// It gets its number where it is first declared.
    fn function_id(&mut self, symbol: SymbolId) -> FunctionId {
        if let Operand::Function(id) = self.place(symbol) {
            return id;
        }
        let (id, Symbol { name, span, .. }) =
            (FunctionId::new(self.functions.len()), &self.tree[symbol]);
        self.places[symbol.0 as usize] = Operand::Function(id);
        self.functions.push(Body::new(None, *name, *span).function);
        id
    }

    fn function(&mut self, symbol: SymbolId, block: &Block) {
        let Symbol { kind, name, ty, span } = &self.tree[symbol];
        let id = self.function_id(symbol);
        self.body.has_nested_functions |= self.body.id.is_some();

        let mut body = Body::new(Some(id), *name, *span);
        body.function.parent = self.body.id;
        body.function.result = Type::of(*ty);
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
        let Some(owner) = self.body.id else { return self.allocate_global(id) };
        let local = self.body.function.add_local(Some(self.tree[id].name), shape(&self.tree[id]));
        self.places[id.0 as usize] = Operand::Outer(owner, local);
        Operand::Local(local)
    }

    fn allocate_global(&mut self, id: SymbolId) -> Operand {
        let global = Operand::Global(GlobalId::new(self.globals.len()));
        self.globals.push(Global {
            name: self.tree[id].name,
            shape: shape(&self.tree[id]),
            values: Vec::new(),
        });
        self.places[id.0 as usize] = global;
        global
    }
}

fn shape(symbol: &Symbol) -> Shape {
    let element = Element::of(symbol.ty).unwrap_or(Element::Int);
    match &symbol.kind {
        SymbolKind::Const | SymbolKind::Variable => Shape::Scalar(element.value_type()),
        SymbolKind::Array { dimensions } => Shape::Array(element, dimensions.iter().product()),
        SymbolKind::ArrayParameter | SymbolKind::RowsParameter { .. } => Shape::ArrayRef(element),
        SymbolKind::FunctionParameter | SymbolKind::Function { .. } => {
            Shape::Closure(Type::of(symbol.ty))
        }
    }
}
