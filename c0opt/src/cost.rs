//! The cycles that the courses charge for MIPS instructions. Any other instruction takes 1.

pub const MULTIPLY: u32 = 3;
/// With the move from `hi`.
pub const MULTIPLY_HIGH: u32 = MULTIPLY + 1;
/// With the move from `hi` or `lo`.
pub const DIVIDE: u32 = 11;
/// A jump, or a branch whether it is taken or not.
pub const JUMP: f64 = 1.5;
