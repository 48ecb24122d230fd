//! Registers, both the machine's and the unlimited virtual ones that stand in for them.

use std::fmt;
use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

use c0artifacts::quads::Type;

/// 0 to 31 are the integer registers, 32 to 63 the floating ones, and the rest are virtual.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Reg(u32);

pub const MACHINE_REGISTERS: usize = 64;

#[rustfmt::skip]
pub const NAMES: [&str; MACHINE_REGISTERS] = [
    "$zero", "$at", "$v0", "$v1", "$a0", "$a1", "$a2", "$a3",
    "$t0", "$t1", "$t2", "$t3", "$t4", "$t5", "$t6", "$t7",
    "$s0", "$s1", "$s2", "$s3", "$s4", "$s5", "$s6", "$s7",
    "$t8", "$t9", "$k0", "$k1", "$gp", "$sp", "$fp", "$ra",
    "$f0", "$f1", "$f2", "$f3", "$f4", "$f5", "$f6", "$f7",
    "$f8", "$f9", "$f10", "$f11", "$f12", "$f13", "$f14", "$f15",
    "$f16", "$f17", "$f18", "$f19", "$f20", "$f21", "$f22", "$f23",
    "$f24", "$f25", "$f26", "$f27", "$f28", "$f29", "$f30", "$f31",
];

impl Reg {
    /// `$zero`, which also fills the places that an instruction does not use.
    pub const ZERO: Reg = Reg(0);
    /// Stands for the top of the frame until the frame is placed. It is `$at`, which is never used.
    pub const SLOTS: Reg = Reg(1);
    pub const V0: Reg = Reg(2);
    pub const V1: Reg = Reg(3);
    pub const A0: Reg = Reg(4);
    pub const GP: Reg = Reg(28);
    pub const SP: Reg = Reg(29);
    pub const RA: Reg = Reg(31);
    pub const F0: Reg = Reg(32);
    pub const F2: Reg = Reg(34);
    pub const F12: Reg = Reg(44);

    pub const fn machine(number: usize) -> Reg {
        Reg(number as u32)
    }

    /// The virtual register with this index, from 0.
    pub fn virtual_at(index: usize) -> Reg {
        Reg((index + MACHINE_REGISTERS) as u32)
    }

    pub fn is_virtual(self) -> bool {
        self.0 as usize >= MACHINE_REGISTERS
    }

    /// The number of a machine register.
    pub fn number(self) -> usize {
        self.0 as usize
    }

    /// The index of a virtual register, from 0.
    pub fn index(self) -> usize {
        self.0 as usize - MACHINE_REGISTERS
    }
}

impl fmt::Debug for Reg {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match NAMES.get(self.number()) {
            Some(name) => f.write_str(name),
            None => write!(f, "v{}", self.index()),
        }
    }
}

/// A set of machine registers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct RegSet(u64);

impl RegSet {
    pub const EMPTY: RegSet = RegSet(0);
    /// All but `$zero`, `$at` (the assembler's), `$gp` and `$sp`.
    pub const INTEGER: RegSet = RegSet(0xcfff_fffc);
    /// Only the even ones, since a double takes a pair.
    pub const FLOATING: RegSet = RegSet(0x5555_5555 << 32);
    pub const ALL: RegSet = RegSet(Self::INTEGER.0 | Self::FLOATING.0);
    /// `$t0` to `$t9`, `$f4` to `$f10`, `$f16` and `$f18`.
    pub const TEMPORARY: RegSet = RegSet(0x0300_ff00 | 0x0005_0550 << 32);
    /// `$s0` to `$s7`, `$fp`, and `$f20` to `$f30`.
    pub const SAVED: RegSet = RegSet(0x40ff_0000 | 0x5550_0000 << 32);

    /// `$v0`, `$a0` to `$a3`, `$ra`, `$f0`, `$f12` and `$f14`.
    const NAMED_BY_CALLS: RegSet = RegSet(0x8000_00f4 | 0x5001 << 32);

    /// The set of the registers with these names.
    pub fn named(names: &[&str]) -> RegSet {
        RegSet::ALL.filter(|register| names.contains(&NAMES[register.number()])).collect()
    }

    /// The registers that can hold a value of this type.
    pub fn for_type(ty: Type) -> RegSet {
        if ty == Type::Int { RegSet::INTEGER } else { RegSet::FLOATING }
    }

    pub fn contains(self, register: Reg) -> bool {
        self.0 >> register.0 & 1 != 0
    }

    pub fn insert(&mut self, register: Reg) {
        self.0 |= 1 << register.0;
    }

    pub fn remove(&mut self, register: Reg) {
        self.0 &= !(1 << register.0);
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn size(self) -> usize {
        self.0.count_ones() as usize
    }

    pub fn lowest(self) -> Option<Reg> {
        (self.0 != 0).then(|| Reg(self.0.trailing_zeros()))
    }

    /// The member to use first. Every function starts from the same ones, so that callers find the
    /// others undisturbed, and leaves for last those that calls ask for by name.
    pub fn preferred(self) -> Option<Reg> {
        let unnamed = self - RegSet::NAMED_BY_CALLS;
        (self & RegSet::TEMPORARY).highest().or(unnamed.lowest()).or(self.highest())
    }

    pub fn highest(self) -> Option<Reg> {
        self.0.checked_ilog2().map(Reg)
    }
}

impl Iterator for RegSet {
    type Item = Reg;

    fn next(&mut self) -> Option<Reg> {
        self.lowest().inspect(|&register| self.remove(register))
    }
}

impl FromIterator<Reg> for RegSet {
    fn from_iter<I: IntoIterator<Item = Reg>>(registers: I) -> Self {
        registers.into_iter().fold(RegSet::EMPTY, |set, register| set | register.into())
    }
}

impl From<Reg> for RegSet {
    fn from(register: Reg) -> Self {
        RegSet(1 << register.0)
    }
}

impl BitOr for RegSet {
    type Output = RegSet;

    fn bitor(self, other: RegSet) -> RegSet {
        RegSet(self.0 | other.0)
    }
}

impl BitOrAssign for RegSet {
    fn bitor_assign(&mut self, other: RegSet) {
        self.0 |= other.0;
    }
}

impl BitAnd for RegSet {
    type Output = RegSet;

    fn bitand(self, other: RegSet) -> RegSet {
        RegSet(self.0 & other.0)
    }
}

impl Sub for RegSet {
    type Output = RegSet;

    fn sub(self, other: RegSet) -> RegSet {
        RegSet(self.0 & !other.0)
    }
}
