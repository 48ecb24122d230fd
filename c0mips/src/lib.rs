//! Quadruples to MIPS assembly.
