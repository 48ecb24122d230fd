//! Quadruples: `(op, a, b, result)`, with labels and the source's names.

mod blocks;
mod check;
pub mod evaluate;
mod flatten;
pub mod interpret;
pub mod listing;
mod methods;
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
