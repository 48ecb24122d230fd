//! MIPS assembler and simulator.
