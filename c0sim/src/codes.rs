//! The codes of this crate's diagnostics. docs/errors/assembly.md explains each.

use c0core::Code;

pub const BAD_TOKEN: Code = Code("E0501");
pub const UNKNOWN_INSTRUCTION: Code = Code("E0502");
pub const BAD_OPERANDS: Code = Code("E0503");
pub const UNDEFINED_LABEL: Code = Code("E0504");
pub const DEFINED_TWICE: Code = Code("E0505");
pub const BAD_DIRECTIVE: Code = Code("E0506");
pub const WRONG_SEGMENT: Code = Code("E0507");
pub const BAD_MACRO: Code = Code("E0508");
pub const BAD_TARGET: Code = Code("E0509");
pub const TOO_LARGE: Code = Code("E0510");
pub const IGNORED: Code = Code("E0511");

pub const WILD_ADDRESS: Code = Code("E0520");
pub const MISALIGNED: Code = Code("E0521");
pub const STACK_OVERFLOW: Code = Code("E0522");
pub const BAD_JUMP: Code = Code("E0523");
pub const OVERFLOW: Code = Code("E0524");
pub const TRAP: Code = Code("E0525");
pub const BAD_SYSTEM_CALL: Code = Code("E0526");
pub const BAD_INPUT: Code = Code("E0527");
pub const STEP_LIMIT: Code = Code("E0528");
pub const OUTPUT_LIMIT: Code = Code("E0529");
pub const OUT_OF_MEMORY: Code = Code("E0530");

pub const NEVER_SET: Code = Code("E0531");
pub const WRONG_RETURN: Code = Code("E0532");
pub const STACK_NOT_RESTORED: Code = Code("E0533");
pub const CHANGED_BY_CALL: Code = Code("E0534");
pub const OUTSIDE_ITEM: Code = Code("E0535");
