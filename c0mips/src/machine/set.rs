//! Sets of machine registers, each packed into one word.

use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

use c0artifacts::quads::Type;

use super::{NAMES, Reg};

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
