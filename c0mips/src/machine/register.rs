//! Registers, both the machine's and the unlimited virtual ones that stand in for them.

use std::fmt;

/// 0 to 31 are the integer registers, 32 to 63 the floating ones, and the rest are virtual.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Reg(pub(super) u32);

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
