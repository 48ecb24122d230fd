//! Exact counts, for the price of one addition at each jump that is taken.
//!
//! Control enters an instruction as often as it leaves it. So the executions of one instruction are
//! those of the one before, less the jumps taken from there, plus the jumps that land here.

use crate::instruction::Instruction;

/// More steps than anyone can wait for, and far from overflowing the fuel.
const MAX_STEPS: u64 = 1 << 62;

#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct Jumps {
    /// Jumps taken by this instruction.
    pub taken: u64,
    /// Jumps through a register that landed on it. Where the others land is known from the code.
    pub landed: u64,
}

pub struct Meter {
    /// One for each instruction.
    pub jumps: Vec<Jumps>,
    /// The steps that remain, plus the index of the next instruction. Running straight on leaves
    /// this sum unchanged, so only a jump has to update it.
    pub fuel: i64,
}

impl Meter {
    pub fn new(instructions: usize, entry: usize) -> Self {
        let mut jumps = vec![Jumps::default(); instructions];
        // The start of the run counts as a jump from nowhere.
        jumps[entry].landed = 1;
        Meter { jumps, fuel: entry as i64 }
    }

    /// Allows this many more steps.
    pub fn allow(&mut self, steps: u64) {
        self.fuel += steps.min(MAX_STEPS) as i64;
    }

    /// Records a jump, and tells whether the run may go on. Every loop has a jump back, so only
    /// those need to stop it.
    pub fn jump(&mut self, from: usize, to: usize) -> bool {
        self.jumps[from].taken += 1;
        self.fuel += to as i64 - (from as i64 + 1);
        !self.is_spent(to) || to > from
    }

    /// Whether a run that stands in front of `pc` has taken more steps than it was allowed.
    pub fn is_spent(&self, pc: usize) -> bool {
        self.fuel < pc as i64
    }

    /// How often each instruction was executed, in a run that now stands in front of `pc`.
    pub fn executions(&self, code: &[Instruction], pc: usize) -> Vec<u64> {
        let mut counts: Vec<u64> = self.jumps.iter().map(|jumps| jumps.landed).collect();
        for (instruction, jumps) in code.iter().zip(&self.jumps) {
            if instruction.op.has_target() {
                counts[instruction.immediate as usize] += jumps.taken;
            }
        }
        let mut falling_through = 0;
        for (index, (count, jumps)) in counts.iter_mut().zip(&self.jumps).enumerate() {
            *count = *count + falling_through - u64::from(index == pc);
            falling_through = *count - jumps.taken;
        }
        counts
    }
}
