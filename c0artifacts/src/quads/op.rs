//! The operations. The first groups are what `c0ir` writes for every language. The rest are closer
//! to the machine: a few serve some feature, and most come only from `c0opt`.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use self::Comparison::*;

macro_rules! ops {
    ($($(#[$doc:meta])* $variant:ident = $name:literal,)*) => {
        /// An operation, on `a` and `b`, that gives `result`. Arithmetic is in the type that its
        /// operands share. Integers wrap.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
        pub enum Op {
            $($(#[$doc])* #[serde(rename = $name)] $variant,)*
        }

        impl Op {
            pub const ALL: &[Op] = &[$(Op::$variant),*];

            pub fn name(self) -> &'static str {
                [$($name),*][self as usize]
            }

            pub fn from_name(name: &str) -> Option<Op> {
                match name {
                    $($name => Some(Op::$variant),)*
                    _ => None,
                }
            }
        }
    };
}

ops! {
    /// result = a
    Copy = "=",
    /// result = a + b
    Add = "+",
    /// result = a - b
    Subtract = "-",
    /// result = a * b
    Multiply = "*",
    /// result = a / b. Integers truncate, the lowest one over -1 is itself, and dividing one by 0 is a fault.
    Divide = "/",
    /// result = -a
    Negate = "neg",

    /// result = 1 if a < b, else 0
    Less = "<",
    /// result = 1 if a <= b, else 0
    LessEqual = "<=",
    /// result = 1 if a > b, else 0
    Greater = ">",
    /// result = 1 if a >= b, else 0
    GreaterEqual = ">=",
    /// result = 1 if a == b, else 0
    Equal = "==",
    /// result = 1 if a != b, else 0
    NotEqual = "!=",

    /// result = a, converted to result's type, which differs. To int it truncates; out of range is a fault.
    Convert = "convert",
    /// result = the low 8 bits of the int a
    ToChar = "tochar",

    /// Marks the place of the label `result`.
    Label = "label",
    /// Jumps to the label `result`.
    Jump = "j",
    /// Jumps to `result` if a < b.
    JumpLess = "j<",
    /// Jumps to `result` if a <= b.
    JumpLessEqual = "j<=",
    /// Jumps to `result` if a > b.
    JumpGreater = "j>",
    /// Jumps to `result` if a >= b.
    JumpGreaterEqual = "j>=",
    /// Jumps to `result` if a == b.
    JumpEqual = "j==",
    /// Jumps to `result` if a != b.
    JumpNotEqual = "j!=",

    /// result = element b of the array a
    Load = "load",
    /// Element b of the array `result` = a. A char element keeps the low 8 bits.
    Store = "store",
    /// States that 0 <= a < b, for one index of several. It is a fault if not; compiled code need not look.
    Bound = "bound",
    /// Sets every element of the array `result`, a global or the function's own, to 0.
    Clear = "clear",

    /// Passes a: a value, an array (or its address) or a function. A call's params stand directly before it, in order.
    Param = "param",
    /// Calls a, a function or its address, with the b params before it. `result`, if there is one, gets the value.
    Call = "call",
    /// Returns, with the value a if the function has a result.
    Return = "return",
    /// Stops the program with the constant a as its exit status.
    Exit = "exit",

    /// Reads a number of result's type into it.
    Read = "read",
    /// Reads the next character that is not white space into `result`.
    ReadChar = "readchar",
    /// Writes the number or the text a.
    Write = "write",
    /// Writes the low 8 bits of a as a character.
    WriteChar = "writechar",

    /// result = a - a / b * b
    Remainder = "%",
    /// result = a / b, for ints that are never the lowest one and -1, on which machines differ
    PlainDivide = "div",
    /// result = a % b, likewise
    PlainRemainder = "rem",
    /// result = the high word of the signed 64-bit product of a and b
    MultiplyHigh = "mulhi",
    /// result = the high word of the unsigned 64-bit product of a and b
    MultiplyHighUnsigned = "mulhiu",
    /// result = a shifted left by the low 5 bits of b
    ShiftLeft = "<<",
    /// result = a shifted right by the low 5 bits of b, copying the sign
    ShiftRight = ">>",
    /// result = a shifted right by the low 5 bits of b, filling with 0
    ShiftRightUnsigned = ">>>",
    /// result = the bits that are set in both a and b
    And = "&",
    /// result = the bits that are set in a or b
    Or = "|",
    /// result = the bits in which a and b differ
    Xor = "^",
    /// result = 1 if a < b as unsigned numbers, else 0
    Below = "<u",
    /// Jumps to `result` if a < b as unsigned numbers.
    JumpBelow = "j<u",
    /// Jumps to `result` if a >= b as unsigned numbers.
    JumpNotBelow = "j>=u",
    /// result = a if the int b is not 0; otherwise result keeps its value.
    CopyIf = "copyif",
    /// result = a if the int b is 0; otherwise result keeps its value.
    CopyUnless = "copyunless",
    /// Jumps by the one that a selects, from 0, of the b entries directly after it. a must be in range.
    Table = "table",
    /// One label, `result`, of the table before it.
    Entry = "entry",

    /// result = the address of the array a, plus b bytes; or that of the function a, which is not nested.
    Address = "address",
    /// result = the value at byte b past a, which is an array or an address
    Peek = "peek",
    /// result = the unsigned byte at byte b past a
    PeekByte = "peekbyte",
    /// The value at byte b past `result`, which is an array or an address, = a
    Poke = "poke",
    /// The byte at byte b past `result` = the low 8 bits of a
    PokeByte = "pokebyte",

    /// Reads the next byte into `result`, or -1 at the end. Every line ends with one `\n`. A program that has it reads in no other way.
    ReadByte = "readbyte",
    /// Stops the program with the low 8 bits of the int a as its exit status.
    ExitWith = "exitwith",
}

/// What a comparison or a conditional jump tests. With a NaN, only `NotEqual` holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Comparison {
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Equal,
    NotEqual,
}

impl Op {
    /// What it tests, if it is a signed comparison that gives 0 or 1.
    pub fn comparison(self) -> Option<Comparison> {
        Comparison::ALL.into_iter().find(|comparison| comparison.value_op() == self)
    }

    /// What it tests, if it is a jump on a signed comparison.
    pub fn jump_comparison(self) -> Option<Comparison> {
        Comparison::ALL.into_iter().find(|comparison| comparison.jump_op() == self)
    }

    pub fn is_conditional_jump(self) -> bool {
        self.jump_comparison().is_some() || matches!(self, Op::JumpBelow | Op::JumpNotBelow)
    }

    /// Whether control never passes on to the next quadruple.
    pub fn ends_flow(self) -> bool {
        matches!(self, Op::Jump | Op::Return | Op::Exit | Op::Table | Op::Entry)
    }

    /// Whether `result` is a place in memory that it writes to, and so is an operand that it reads.
    pub fn is_store(self) -> bool {
        matches!(self, Op::Store | Op::Clear | Op::Poke | Op::PokeByte)
    }
}

impl Comparison {
    pub const ALL: [Comparison; 6] = [Less, LessEqual, Greater, GreaterEqual, Equal, NotEqual];

    pub fn value_op(self) -> Op {
        [Op::Less, Op::LessEqual, Op::Greater, Op::GreaterEqual, Op::Equal, Op::NotEqual]
            [self as usize]
    }

    pub fn jump_op(self) -> Op {
        use Op::*;
        [JumpLess, JumpLessEqual, JumpGreater, JumpGreaterEqual, JumpEqual, JumpNotEqual]
            [self as usize]
    }

    /// The opposite test. For floating values it is exact only for `==` and `!=`.
    pub fn negated(self) -> Comparison {
        [GreaterEqual, Greater, LessEqual, Less, NotEqual, Equal][self as usize]
    }

    /// The same test with its operands exchanged.
    pub fn swapped(self) -> Comparison {
        [Greater, GreaterEqual, Less, LessEqual, Equal, NotEqual][self as usize]
    }

    pub fn holds<T: PartialOrd>(self, left: T, right: T) -> bool {
        match self {
            Less => left < right,
            LessEqual => left <= right,
            Greater => left > right,
            GreaterEqual => left >= right,
            Equal => left == right,
            NotEqual => left != right,
        }
    }
}
