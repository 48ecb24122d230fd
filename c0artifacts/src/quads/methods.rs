//! Small questions about a program and its parts, and small changes to them.

use super::*;

impl Program {
    /// The shape of a variable as `function` names it, or of a number.
    pub fn shape_of(&self, function: &Function, operand: Operand) -> Option<Shape> {
        match operand {
            Operand::Int(_) => Some(Shape::Scalar(Type::Int)),
            Operand::Float(_) => Some(Shape::Scalar(Type::Float)),
            Operand::Double(_) => Some(Shape::Scalar(Type::Double)),
            Operand::Local(id) => Some(function.locals.get(id.index())?.shape),
            Operand::Outer(owner, id) => {
                Some(self.functions.get(owner.index())?.locals.get(id.index())?.shape)
            }
            Operand::Global(id) => Some(self.globals.get(id.index())?.shape),
            Operand::None | Operand::Text(_) | Operand::Function(_) | Operand::Label(_) => None,
        }
    }

    /// The type of a scalar variable as `function` names it, or of a number.
    pub fn type_of(&self, function: &Function, operand: Operand) -> Option<Type> {
        match self.shape_of(function, operand)? {
            Shape::Scalar(ty) => Some(ty),
            _ => None,
        }
    }

    /// The functions that enclose `id`, innermost first.
    pub fn ancestors(&self, id: FunctionId) -> impl Iterator<Item = FunctionId> {
        std::iter::successors(self[id].parent, |&ancestor| self[ancestor].parent)
    }

    /// The tree of nested functions.
    pub fn nesting(&self) -> Forest {
        let parents = self.functions.iter().map(|function| function.parent.map(|parent| parent.0));
        Forest::new(&parents.collect::<Vec<_>>())
    }

    pub fn function_ids(&self) -> impl DoubleEndedIterator<Item = FunctionId> + use<> {
        (0..self.functions.len()).map(FunctionId::new)
    }
}

impl std::ops::Index<FunctionId> for Program {
    type Output = Function;

    fn index(&self, id: FunctionId) -> &Function {
        &self.functions[id.index()]
    }
}

impl Function {
    pub fn parameters(&self) -> &[Local] {
        &self.locals[..self.parameter_count as usize]
    }

    pub fn add_local(&mut self, name: Option<Name>, shape: Shape) -> LocalId {
        self.locals.push(Local { name, shape });
        LocalId::new(self.locals.len() - 1)
    }

    /// The position of each label's quadruple, by the label's number.
    pub fn label_positions(&self) -> Vec<usize> {
        let mut positions = vec![0; self.quads.iter().filter(|quad| quad.op == Op::Label).count()];
        for (position, quad) in self.quads.iter().enumerate() {
            if let (Op::Label, Operand::Label(label)) = (quad.op, quad.result) {
                positions[label.index()] = position;
            }
        }
        positions
    }

    /// Numbers the labels in the order in which they stand, as reading them from text would.
    /// Every pass that makes or drops labels ends with this.
    pub fn renumber_labels(&mut self) {
        let mut renumbered = Vec::new();
        let placed = self.quads.iter().filter(|quad| quad.op == Op::Label).filter_map(Quad::label);
        for (number, label) in placed.enumerate() {
            renumbered.resize(renumbered.len().max(label.index() + 1), label);
            renumbered[label.index()] = Label::new(number);
        }
        for quad in &mut self.quads {
            if let Operand::Label(label) = &mut quad.result {
                *label = renumbered[label.index()];
            }
        }
    }
}

impl Quad {
    pub fn new(op: Op, a: Operand, b: Operand, result: Operand, span: Span) -> Self {
        Quad { op, a, b, result, span }
    }

    /// The label that it defines or may jump to.
    pub fn label(&self) -> Option<Label> {
        if let Operand::Label(label) = self.result { Some(label) } else { None }
    }

    pub fn operands(&self) -> [Operand; 3] {
        [self.a, self.b, self.result]
    }

    pub fn operands_mut(&mut self) -> [&mut Operand; 3] {
        [&mut self.a, &mut self.b, &mut self.result]
    }
}

impl Operand {
    pub fn zero(ty: Type) -> Operand {
        match ty {
            Type::Int => Operand::Int(0),
            Type::Float => Operand::Float(Real::default()),
            Type::Double => Operand::Double(Real::default()),
        }
    }

    pub fn is_number(self) -> bool {
        matches!(self, Operand::Int(_) | Operand::Float(_) | Operand::Double(_))
    }

    pub fn is_variable(self) -> bool {
        matches!(self, Operand::Local(_) | Operand::Outer(..) | Operand::Global(_))
    }
}

impl Type {
    /// The type that holds a source type's values; `None` for `void`.
    pub fn of(ty: tree::Type) -> Option<Type> {
        Element::of(ty).map(Element::value_type)
    }

    /// The element that stores it whole.
    pub fn element(self) -> Element {
        match self {
            Type::Int => Element::Int,
            Type::Float => Element::Float,
            Type::Double => Element::Double,
        }
    }

    pub fn keyword(self) -> &'static str {
        self.element().keyword()
    }
}

impl Element {
    /// The elements of an array of a source type; `None` for `void`.
    pub fn of(ty: tree::Type) -> Option<Element> {
        match ty {
            tree::Type::Void => None,
            tree::Type::Char | tree::Type::Bool => Some(Element::Char),
            tree::Type::Int => Some(Element::Int),
            tree::Type::Float => Some(Element::Float),
            tree::Type::Double => Some(Element::Double),
        }
    }

    /// The type that a load gives.
    pub fn value_type(self) -> Type {
        match self {
            Element::Char | Element::Int => Type::Int,
            Element::Float => Type::Float,
            Element::Double => Type::Double,
        }
    }

    /// Its size in bytes, which is also its alignment.
    pub fn size(self) -> u32 {
        match self {
            Element::Char => 1,
            Element::Int | Element::Float => 4,
            Element::Double => 8,
        }
    }

    pub fn keyword(self) -> &'static str {
        ["char", "int", "float", "double"][self as usize]
    }
}

impl Shape {
    /// The elements of an array, or of the array that it refers to.
    pub fn element(self) -> Option<Element> {
        match self {
            Shape::Array(element, _) | Shape::ArrayRef(element) => Some(element),
            Shape::Scalar(_) | Shape::Closure(_) => None,
        }
    }

    /// The bytes that it takes in memory.
    pub fn size(self) -> u64 {
        match self {
            Shape::Scalar(ty) => ty.element().size().into(),
            Shape::Array(element, length) => u64::from(element.size()) * u64::from(length),
            Shape::ArrayRef(_) => 4,
            Shape::Closure(_) => 8,
        }
    }
}
