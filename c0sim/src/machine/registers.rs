//! The register file.

use std::ops::{Index, IndexMut};

use crate::layout::{GLOBAL_POINTER, STACK_POINTER};
use crate::register::{GP, LO, Register, SP};

/// There is a word for every possible number, and for the one after it, so no index is checked.
pub struct Registers(pub [u32; Register::MAX as usize + 2]);

impl Registers {
    pub fn new() -> Self {
        let mut registers = Registers([0; _]);
        registers[GP] = GLOBAL_POINTER;
        registers[SP] = STACK_POINTER;
        registers
    }

    /// The 64 bits in `low` and the register after it.
    pub fn pair(&self, low: Register) -> u64 {
        u64::from(self.0[usize::from(low) + 1]) << 32 | u64::from(self[low])
    }

    pub fn set_pair(&mut self, low: Register, bits: u64) {
        self[low] = bits as u32;
        self.0[usize::from(low) + 1] = (bits >> 32) as u32;
    }

    /// Adds to the 64 bits in `hi` and `lo`.
    pub fn accumulate(&mut self, amount: u64) {
        self.set_pair(LO, self.pair(LO).wrapping_add(amount));
    }

    pub fn single(&self, register: Register) -> f32 {
        f32::from_bits(self[register])
    }

    pub fn double(&self, register: Register) -> f64 {
        f64::from_bits(self.pair(register))
    }

    /// Like MARS, this stores every NaN with the same bits, whatever the host made of it.
    pub fn set_single(&mut self, register: Register, value: f32) {
        self[register] = if value.is_nan() { 0x7fc0_0000 } else { value.to_bits() };
    }

    pub fn set_double(&mut self, register: Register, value: f64) {
        self.set_pair(register, if value.is_nan() { 0x7ff8 << 48 } else { value.to_bits() });
    }
}

impl Index<Register> for Registers {
    type Output = u32;

    fn index(&self, register: Register) -> &u32 {
        &self.0[usize::from(register)]
    }
}

impl IndexMut<Register> for Registers {
    fn index_mut(&mut self, register: Register) -> &mut u32 {
        &mut self.0[usize::from(register)]
    }
}
