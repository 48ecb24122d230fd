//! Instructions as the machine runs them: already decoded, and with labels resolved.

use crate::register::{DISCARD, Register, ZERO};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Instruction {
    pub op: Op,
    pub dest: Register,
    /// The first source, or the base of an address.
    pub left: Register,
    /// The second source, or the value that is stored.
    pub right: Register,
    /// A constant, already extended to 32 bits, or the index of the instruction to jump to.
    pub immediate: u32,
}

impl Instruction {
    /// An instruction that reads `$zero` and writes nothing until its fields are filled in.
    pub const fn blank(op: Op) -> Self {
        Instruction { op, dest: DISCARD, left: ZERO, right: ZERO, immediate: 0 }
    }
}

/// What an instruction does. Most are named after the MIPS instruction that does the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Op {
    Add, Sub, Addi,
    Addu, Subu, And, Or, Xor, Nor, Slt, Sltu, Sllv, Srlv, Srav,
    Addiu, Andi, Ori, Xori, Slti, Sltiu, Sll, Srl, Sra,
    Move, Movn, Movz, Clo, Clz,
    Mul, Mult, Multu, Madd, Maddu, Msub, Msubu, Div, Divu,
    Lb, Lbu, Lh, Lhu, Lw, Lwl, Lwr, Ldc1,
    Sb, Sh, Sw, Swl, Swr, Sc, Sdc1,
    Beq, Bne, Blez, Bgtz, Bltz, Bgez, Bltzal, Bgezal,
    /// `j` and `jal`, which differ only in where the return address goes.
    Jump,
    /// `jr` and `jalr`.
    JumpRegister,
    /// These compare `left` with the sum of `right` and the immediate, one of which is zero.
    Teq, Tne, Tge, Tgeu, Tlt, Tltu,
    Syscall, Break,
    /// An operation whose sources are floats.
    Single(FloatOp),
    /// An operation whose sources are doubles.
    Double(FloatOp),
    WordToSingle, WordToDouble,
    MoveDouble, MovnDouble, MovzDouble,
    /// Stands after the last instruction, and in gaps: to run into it ends the program.
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub enum FloatOp {
    Add, Sub, Mul, Div, Sqrt, Abs, Neg,
    Equal, Less, LessOrEqual,
    /// To the other precision.
    Convert,
    ToWord, Floor, Ceil, Round, Trunc,
}

impl Op {
    /// The size of what it loads, or else 0.
    pub fn loads(self) -> u32 {
        use Op::*;
        match self {
            Lb | Lbu => 1,
            Lh | Lhu => 2,
            Lw | Lwl | Lwr => 4,
            Ldc1 => 8,
            _ => 0,
        }
    }

    pub fn stores(self) -> u32 {
        use Op::*;
        match self {
            Sb => 1,
            Sh => 2,
            Sw | Swl | Swr | Sc => 4,
            Sdc1 => 8,
            _ => 0,
        }
    }

    /// Whether it writes `hi` and `lo`.
    pub fn sets_product(self) -> bool {
        use Op::*;
        matches!(self, Mul | Mult | Multu | Madd | Maddu | Msub | Msubu | Div | Divu)
    }

    /// Whether it also writes the register after `dest`.
    pub fn writes_pair(self) -> bool {
        use FloatOp::*;
        match self {
            Op::Double(op) => matches!(op, Add | Sub | Mul | Div | Sqrt | Abs | Neg),
            _ => matches!(
                self,
                Op::Single(Convert)
                    | Op::Ldc1
                    | Op::WordToDouble
                    | Op::MoveDouble
                    | Op::MovnDouble
                    | Op::MovzDouble
            ),
        }
    }

    /// Whether its immediate is the index of an instruction.
    pub fn has_target(self) -> bool {
        use Op::*;
        matches!(self, Beq | Bne | Blez | Bgtz | Bltz | Bgez | Bltzal | Bgezal | Jump)
    }
}
