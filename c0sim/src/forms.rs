//! The real instructions: how each is written, what it does, and what it costs.

use crate::cost::Class;
use crate::instruction::{FloatOp, Op};
use crate::register::{FLAG0, HI, LO, RA, Register};

/// What may be written as an operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    General,
    Single,
    /// An even floating-point register.
    Double,
    /// A general register in parentheses.
    Base,
    /// The number of a condition flag.
    Flag,
    Shift,
    Signed16,
    Unsigned16,
    Word,
    Label,
    /// A label, with or without a number added to it.
    Address,
}

/// The part of an instruction that an operand fills.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    Dest,
    Left,
    Right,
    /// A register that is read, and then written.
    RightAndDest,
    Immediate,
    /// The upper half of the immediate.
    Upper,
    /// A label within the reach of a 16-bit offset.
    NearTarget,
    Target,
}

pub type Field = (Kind, Slot);

/// Instructions that are written alike and cost the same.
#[derive(Debug)]
pub struct Family {
    pub fields: &'static [Field],
    /// A register that the instruction uses without naming it.
    pub implied: Option<(Register, Slot)>,
    pub class: Class,
    pub members: &'static [Member],
}

type Member = (&'static str, Op);

/// One way to write one real instruction.
#[derive(Clone, Copy, Debug)]
pub struct Form {
    family: u8,
    member: u8,
}

impl Form {
    pub fn all() -> impl Iterator<Item = Form> {
        (0..).zip(FAMILIES).flat_map(|(family, Family { members, .. })| {
            (0..members.len() as u8).map(move |member| Form { family, member })
        })
    }

    pub fn family(self) -> &'static Family {
        &FAMILIES[usize::from(self.family)]
    }

    pub fn name(self) -> &'static str {
        self.family().members[usize::from(self.member)].0
    }

    pub fn op(self) -> Op {
        self.family().members[usize::from(self.member)].1
    }
}

const RD: Field = (Kind::General, Slot::Dest);
const RS: Field = (Kind::General, Slot::Left);
const RT: Field = (Kind::General, Slot::Right);
const MERGED: Field = (Kind::General, Slot::RightAndDest);
const FD: Field = (Kind::Single, Slot::Dest);
const FS: Field = (Kind::Single, Slot::Left);
const FT: Field = (Kind::Single, Slot::Right);
const DD: Field = (Kind::Double, Slot::Dest);
const DS: Field = (Kind::Double, Slot::Left);
const DT: Field = (Kind::Double, Slot::Right);
const BASE: Field = (Kind::Base, Slot::Left);
const SIGNED: Field = (Kind::Signed16, Slot::Immediate);
const UNSIGNED: Field = (Kind::Unsigned16, Slot::Immediate);
const UPPER: Field = (Kind::Unsigned16, Slot::Upper);
const SHIFT: Field = (Kind::Shift, Slot::Immediate);
const NEAR: Field = (Kind::Label, Slot::NearTarget);
const FAR: Field = (Kind::Label, Slot::Target);
const SET_FLAG: Field = (Kind::Flag, Slot::Dest);
const TEST_FLAG: Field = (Kind::Flag, Slot::Right);

const fn family(fields: &'static [Field], class: Class, members: &'static [Member]) -> Family {
    Family { fields, implied: None, class, members }
}

impl Family {
    const fn implying(self, register: Register, slot: Slot) -> Family {
        Family { implied: Some((register, slot)), ..self }
    }
}

#[rustfmt::skip]
static FAMILIES: &[Family] = {
    use Class::{Alu, Branch, Divide, FloatDivide, FloatMultiply, Memory, Multiply, Other};
    use FloatOp as F;
    use Op::*;

    const COMPARE_SINGLES: &[Member] =
        &[("c.eq.s", Single(F::Equal)), ("c.lt.s", Single(F::Less)), ("c.le.s", Single(F::LessOrEqual))];
    const COMPARE_DOUBLES: &[Member] =
        &[("c.eq.d", Double(F::Equal)), ("c.lt.d", Double(F::Less)), ("c.le.d", Double(F::LessOrEqual))];
    const BRANCH_ON_FLAG: &[Member] = &[("bc1t", Bne), ("bc1f", Beq)];
    const MOVE_ON_FLAG: &[Member] = &[("movt", Movn), ("movf", Movz)];
    const MOVE_SINGLE_ON_FLAG: &[Member] = &[("movt.s", Movn), ("movf.s", Movz)];
    const MOVE_DOUBLE_ON_FLAG: &[Member] = &[("movt.d", MovnDouble), ("movf.d", MovzDouble)];
    &[
        family(&[], Alu, &[("nop", Move)]),
        family(&[RD, RS, RT], Alu, &[
            ("add", Add), ("addu", Addu), ("sub", Sub), ("subu", Subu),
            ("and", And), ("or", Or), ("xor", Xor), ("nor", Nor), ("slt", Slt), ("sltu", Sltu),
            ("sllv", Sllv), ("srlv", Srlv), ("srav", Srav), ("movn", Movn), ("movz", Movz),
        ]),
        family(&[RD, RS, SIGNED], Alu, &[("addi", Addi), ("addiu", Addiu), ("slti", Slti), ("sltiu", Sltiu)]),
        family(&[RD, RS, UNSIGNED], Alu, &[("andi", Andi), ("ori", Ori), ("xori", Xori)]),
        family(&[RD, RS, SHIFT], Alu, &[("sll", Sll), ("srl", Srl), ("sra", Sra)]),
        family(&[RD, UPPER], Alu, &[("lui", Addiu)]),
        family(&[RD, RS], Other, &[("clo", Clo), ("clz", Clz)]),

        family(&[RD, RS, RT], Multiply, &[("mul", Mul)]),
        family(&[RS, RT], Multiply, &[
            ("mult", Mult), ("multu", Multu), ("madd", Madd), ("maddu", Maddu), ("msub", Msub), ("msubu", Msubu),
        ]),
        family(&[RS, RT], Divide, &[("div", Div), ("divu", Divu)]),
        family(&[RD], Alu, &[("mfhi", Move)]).implying(HI, Slot::Left),
        family(&[RD], Alu, &[("mflo", Move)]).implying(LO, Slot::Left),
        family(&[RS], Alu, &[("mthi", Move)]).implying(HI, Slot::Dest),
        family(&[RS], Alu, &[("mtlo", Move)]).implying(LO, Slot::Dest),

        family(&[RD, SIGNED, BASE], Memory, &[
            ("lb", Lb), ("lbu", Lbu), ("lh", Lh), ("lhu", Lhu), ("lw", Lw), ("ll", Lw),
        ]),
        family(&[RT, SIGNED, BASE], Memory, &[("sb", Sb), ("sh", Sh), ("sw", Sw), ("swl", Swl), ("swr", Swr)]),
        family(&[MERGED, SIGNED, BASE], Memory, &[("lwl", Lwl), ("lwr", Lwr), ("sc", Sc)]),

        family(&[RS, RT, NEAR], Branch, &[("beq", Beq), ("bne", Bne)]),
        family(&[RS, NEAR], Branch, &[("blez", Blez), ("bgtz", Bgtz), ("bltz", Bltz), ("bgez", Bgez)]),
        family(&[RS, NEAR], Branch, &[("bltzal", Bltzal), ("bgezal", Bgezal)]).implying(RA, Slot::Dest),
        family(&[FAR], Class::Jump, &[("j", Jump)]),
        family(&[FAR], Class::Jump, &[("jal", Jump)]).implying(RA, Slot::Dest),
        family(&[RS], Class::Jump, &[("jr", JumpRegister)]),
        family(&[RS], Class::Jump, &[("jalr", JumpRegister)]).implying(RA, Slot::Dest),
        family(&[RD, RS], Class::Jump, &[("jalr", JumpRegister)]),

        family(&[], Other, &[("syscall", Syscall), ("break", Break)]),
        family(&[UNSIGNED], Other, &[("break", Break)]),
        family(&[RS, RT], Other, &[
            ("teq", Teq), ("tne", Tne), ("tge", Tge), ("tgeu", Tgeu), ("tlt", Tlt), ("tltu", Tltu),
        ]),
        family(&[RS, SIGNED], Other, &[
            ("teqi", Teq), ("tnei", Tne), ("tgei", Tge), ("tgeiu", Tgeu), ("tlti", Tlt), ("tltiu", Tltu),
        ]),

        // The courses count the coprocessor's loads, stores and branches as "other".
        family(&[FD, SIGNED, BASE], Other, &[("lwc1", Lw)]),
        family(&[FT, SIGNED, BASE], Other, &[("swc1", Sw)]),
        family(&[DD, SIGNED, BASE], Other, &[("ldc1", Ldc1)]),
        family(&[DT, SIGNED, BASE], Other, &[("sdc1", Sdc1)]),
        family(&[RD, FS], Other, &[("mfc1", Move)]),
        family(&[RS, FD], Other, &[("mtc1", Move)]),

        family(&[FD, FS, FT], Other, &[("add.s", Single(F::Add)), ("sub.s", Single(F::Sub))]),
        family(&[DD, DS, DT], Other, &[("add.d", Double(F::Add)), ("sub.d", Double(F::Sub))]),
        family(&[FD, FS, FT], FloatMultiply, &[("mul.s", Single(F::Mul))]),
        family(&[DD, DS, DT], FloatMultiply, &[("mul.d", Double(F::Mul))]),
        family(&[FD, FS, FT], FloatDivide, &[("div.s", Single(F::Div))]),
        family(&[DD, DS, DT], FloatDivide, &[("div.d", Double(F::Div))]),
        family(&[FD, FS], Other, &[
            ("mov.s", Move), ("sqrt.s", Single(F::Sqrt)), ("abs.s", Single(F::Abs)), ("neg.s", Single(F::Neg)),
            ("cvt.s.w", WordToSingle), ("cvt.w.s", Single(F::ToWord)),
            ("floor.w.s", Single(F::Floor)), ("ceil.w.s", Single(F::Ceil)),
            ("round.w.s", Single(F::Round)), ("trunc.w.s", Single(F::Trunc)),
        ]),
        family(&[DD, DS], Other, &[
            ("mov.d", MoveDouble), ("sqrt.d", Double(F::Sqrt)), ("abs.d", Double(F::Abs)), ("neg.d", Double(F::Neg)),
        ]),
        family(&[FD, DS], Other, &[
            ("cvt.s.d", Double(F::Convert)), ("cvt.w.d", Double(F::ToWord)),
            ("floor.w.d", Double(F::Floor)), ("ceil.w.d", Double(F::Ceil)),
            ("round.w.d", Double(F::Round)), ("trunc.w.d", Double(F::Trunc)),
        ]),
        family(&[DD, FS], Other, &[("cvt.d.s", Single(F::Convert)), ("cvt.d.w", WordToDouble)]),
        family(&[FD, FS, RT], Other, &[("movn.s", Movn), ("movz.s", Movz)]),
        family(&[DD, DS, RT], Other, &[("movn.d", MovnDouble), ("movz.d", MovzDouble)]),

        // Whatever sets or tests a flag uses flag 0 unless it names another.
        family(&[FS, FT], Other, COMPARE_SINGLES).implying(FLAG0, Slot::Dest),
        family(&[SET_FLAG, FS, FT], Other, COMPARE_SINGLES),
        family(&[DS, DT], Other, COMPARE_DOUBLES).implying(FLAG0, Slot::Dest),
        family(&[SET_FLAG, DS, DT], Other, COMPARE_DOUBLES),
        family(&[NEAR], Other, BRANCH_ON_FLAG).implying(FLAG0, Slot::Right),
        family(&[TEST_FLAG, NEAR], Other, BRANCH_ON_FLAG),
        family(&[RD, RS], Other, MOVE_ON_FLAG).implying(FLAG0, Slot::Right),
        family(&[RD, RS, TEST_FLAG], Other, MOVE_ON_FLAG),
        family(&[FD, FS], Other, MOVE_SINGLE_ON_FLAG).implying(FLAG0, Slot::Right),
        family(&[FD, FS, TEST_FLAG], Other, MOVE_SINGLE_ON_FLAG),
        family(&[DD, DS], Other, MOVE_DOUBLE_ON_FLAG).implying(FLAG0, Slot::Right),
        family(&[DD, DS, TEST_FLAG], Other, MOVE_DOUBLE_ON_FLAG),
    ]
};
