//! Quadruples: `(op, a, b, result)`, with labels and the source's names.

mod blocks;
mod check;
pub mod evaluate;
mod flatten;
pub mod interpret;
pub mod listing;
mod op;

pub use blocks::{BasicBlock, basic_blocks, to_dot};
use c0core::real::Real;
use c0core::{Name, Span};
pub use check::{Invalid, check};
pub use flatten::{flatten, needs_flattening};
pub use listing::{from_text, to_text};
pub use op::{Comparison, Op};
use serde::{Deserialize, Serialize};

use crate::graph::Forest;
use crate::tree;

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
        pub struct $name(pub u32);

        impl $name {
            pub fn new(index: usize) -> Self {
                $name(index as u32)
            }

            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

ids! {
    /// A position in [`Program::functions`].
    FunctionId;
    /// A position in [`Program::globals`].
    GlobalId;
    /// A position in [`Function::locals`].
    LocalId;
    /// A label of one function. The labels of a function are numbered from 0, with no gaps.
    Label;
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Program {
    pub globals: Vec<Global>,
    /// A nested function comes after its parent.
    pub functions: Vec<Function>,
    /// Where the program starts. It has no parameters and no parent, and may be called like any other.
    pub main: FunctionId,
    /// The level at which `c0opt` has optimised it, or 0. `c0mips` matches its own effort to it.
    pub level: u8,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Global {
    pub name: Name,
    /// A scalar or an array.
    pub shape: Shape,
    /// Constants for its first elements; the rest start at 0.
    pub values: Vec<Operand>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Function {
    pub name: Name,
    /// The function in which it is nested, and whose variables it can use.
    pub parent: Option<FunctionId>,
    /// `None` for `void`.
    pub result: Option<Type>,
    /// The first so many locals are its parameters.
    pub parameter_count: u32,
    /// Apart from the parameters, they start with no value.
    pub locals: Vec<Local>,
    /// Running off the end returns, with 0 if there is a result.
    pub quads: Vec<Quad>,
    /// The place of its name in the source.
    pub span: Span,
}

/// A parameter, variable or temporary.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Local {
    /// `None` for a temporary. Names are letters, digits and `_`, and need not be unique: printing
    /// makes them so, with a suffix such as `.1`.
    pub name: Option<Name>,
    pub shape: Shape,
}

/// The type of a value. A `char` is an `int` from 0 to 255, and an address is an `int` too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Type {
    Int,
    Float,
    Double,
}

/// The type of an array's elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Element {
    /// One unsigned byte.
    Char,
    Int,
    Float,
    Double,
}

/// What a variable holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Shape {
    Scalar(Type),
    /// An array of this many elements, in one dimension.
    Array(Element, u32),
    /// A parameter that refers to an array; in memory, the address of its first element.
    ArrayRef(Element),
    /// A parameter that holds a function with this result, and its environment.
    Closure(Option<Type>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Quad {
    pub op: Op,
    pub a: Operand,
    pub b: Operand,
    pub result: Operand,
    /// The source that it was made from.
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Operand {
    /// An unused place, written `_`.
    None,
    Int(i32),
    Float(Real),
    Double(Real),
    /// Each character stands for one byte.
    Text(Name),
    Local(LocalId),
    /// A local of an enclosing function.
    Outer(FunctionId, LocalId),
    Global(GlobalId),
    Function(FunctionId),
    Label(Label),
}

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
            tree::Type::Char => Some(Element::Char),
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
