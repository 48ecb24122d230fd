//! Instructions.

use c0artifacts::quads::{Comparison, Element, FunctionId, Op, Type, evaluate};
use c0core::real::Real;
use c0core::{Name, Span};
use smallvec::SmallVec;

use super::{Block, Interval, ObjectId, Value};

pub type Values = SmallVec<[Value; 4]>;

#[derive(Clone, Debug)]
pub struct Inst {
    pub kind: Kind,
    pub args: Values,
    /// The type of its value; `Int` if it gives none.
    pub ty: Type,
    /// Constants stand in no block, and count as defined at the entry.
    pub block: Block,
    /// While the function is out of SSA form, the variable that it assigns: see `variables`.
    pub variable: Option<Value>,
    pub span: Span,
    /// The source variable that holds it.
    pub name: Option<Name>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Int(i32),
    Real(Real),
    /// The address of an object, plus so many bytes.
    Address(ObjectId, i32),
    /// The address of a function.
    Code(FunctionId),

    /// A parameter of a block, which other SSA forms call a φ. The entry's are the function's.
    Parameter,
    /// Stands for a variable until `variables::rename` has run.
    Variable,
    Copy,

    Binary(Binary),
    /// 1 if the test holds between the two arguments, else 0.
    Compare(Test),
    /// Of a floating value. An integer is subtracted from 0.
    Negate,
    Convert,
    /// The second argument if the first is not 0, else the third.
    Select,

    /// Reads at the address that is its first argument.
    Load(Access),
    /// Writes the second argument at the address that is the first.
    Store(Access),
    /// The program is faulty unless the argument lies in this range. It gives no code.
    Assume(Interval),

    Call(FunctionId),
    /// Calls the address that is its first argument, and expects this type back, or nothing.
    CallIndirect(Option<Type>),
    Read,
    ReadChar,
    ReadByte,
    /// It ends the program, but to a pass it is output like any other.
    ExitWith,
    Write,
    WriteChar,
    WriteText(Name),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Access {
    /// The object that the program named. No pass works it out from the address, in which the
    /// addresses of other objects may have been added and taken away again.
    ///
    /// If the program named only a reference, the object is one that escapes. That reference may
    /// then follow the other arguments, so that `simplify` can tell when it becomes a constant.
    pub object: Option<ObjectId>,
    pub element: Element,
    /// Bytes that are added to the address.
    pub offset: i32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    /// A division or a remainder that is known not to be of the lowest int by -1.
    PlainDivide,
    PlainRemainder,
    MultiplyHigh,
    MultiplyHighUnsigned,
    ShiftLeft,
    ShiftRight,
    ShiftRightUnsigned,
    And,
    Or,
    Xor,
}

/// `>` and `>=` are written with their operands exchanged. Once simplified, a branch on integers
/// tests only `Less`, `Equal` or `Below`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    Less,
    LessEqual,
    Equal,
    NotEqual,
    /// Less, as unsigned numbers.
    Below,
}

impl Kind {
    pub fn is_constant(self) -> bool {
        matches!(self, Kind::Int(_) | Kind::Real(_) | Kind::Address(..) | Kind::Code(_))
    }

    /// Whether its value depends on its arguments alone.
    pub fn is_arithmetic(self) -> bool {
        matches!(
            self,
            Kind::Binary(_) | Kind::Compare(_) | Kind::Negate | Kind::Convert | Kind::Select
        )
    }

    pub fn is_call(self) -> bool {
        matches!(self, Kind::Call(_) | Kind::CallIndirect(_))
    }

    pub fn is_io(self) -> bool {
        matches!(
            self,
            Kind::Read
                | Kind::ReadChar
                | Kind::ReadByte
                | Kind::ExitWith
                | Kind::Write
                | Kind::WriteChar
                | Kind::WriteText(_)
        )
    }

    /// Whether it must run even if nothing uses its value.
    pub fn has_effect(self) -> bool {
        self.is_call() || self.is_io() || matches!(self, Kind::Store(_))
    }

    pub fn access(self) -> Option<Access> {
        if let Kind::Load(access) | Kind::Store(access) = self { Some(access) } else { None }
    }

    pub fn access_mut(&mut self) -> Option<&mut Access> {
        if let Kind::Load(access) | Kind::Store(access) = self { Some(access) } else { None }
    }
}

impl Binary {
    const OPS: [(Binary, Op); 15] = [
        (Binary::Add, Op::Add),
        (Binary::Subtract, Op::Subtract),
        (Binary::Multiply, Op::Multiply),
        (Binary::Divide, Op::Divide),
        (Binary::Remainder, Op::Remainder),
        (Binary::PlainDivide, Op::PlainDivide),
        (Binary::PlainRemainder, Op::PlainRemainder),
        (Binary::MultiplyHigh, Op::MultiplyHigh),
        (Binary::MultiplyHighUnsigned, Op::MultiplyHighUnsigned),
        (Binary::ShiftLeft, Op::ShiftLeft),
        (Binary::ShiftRight, Op::ShiftRight),
        (Binary::ShiftRightUnsigned, Op::ShiftRightUnsigned),
        (Binary::And, Op::And),
        (Binary::Or, Op::Or),
        (Binary::Xor, Op::Xor),
    ];

    pub fn from_op(op: Op) -> Option<Binary> {
        Self::OPS.iter().find(|pair| pair.1 == op).map(|pair| pair.0)
    }

    pub fn op(self) -> Op {
        Self::OPS[self as usize].1
    }

    pub fn divides(self) -> bool {
        use Binary::*;
        matches!(self, Divide | Remainder | PlainDivide | PlainRemainder)
    }

    pub fn commutes(self) -> bool {
        use Binary::*;
        matches!(self, Add | Multiply | MultiplyHigh | MultiplyHighUnsigned | And | Or | Xor)
    }

    /// Its result on integers, unless that is a fault.
    pub fn apply(self, a: i32, b: i32) -> Option<i32> {
        evaluate::integer(self.op(), a, b)
    }
}

impl Test {
    /// The same test, unless it is unsigned.
    pub fn comparison(self) -> Option<Comparison> {
        match self {
            Test::Less => Some(Comparison::Less),
            Test::LessEqual => Some(Comparison::LessEqual),
            Test::Equal => Some(Comparison::Equal),
            Test::NotEqual => Some(Comparison::NotEqual),
            Test::Below => None,
        }
    }

    /// The test for a comparison of `a` with `b`, and its operands.
    pub fn from_comparison(comparison: Comparison, a: Value, b: Value) -> (Test, [Value; 2]) {
        match comparison {
            Comparison::Less => (Test::Less, [a, b]),
            Comparison::LessEqual => (Test::LessEqual, [a, b]),
            Comparison::Greater => (Test::Less, [b, a]),
            Comparison::GreaterEqual => (Test::LessEqual, [b, a]),
            Comparison::Equal => (Test::Equal, [a, b]),
            Comparison::NotEqual => (Test::NotEqual, [a, b]),
        }
    }

    pub fn holds(self, a: i32, b: i32) -> bool {
        match self {
            Test::Less => a < b,
            Test::LessEqual => a <= b,
            Test::Equal => a == b,
            Test::NotEqual => a != b,
            Test::Below => (a as u32) < b as u32,
        }
    }
}
