//! Quadruples: their generator, reader, checker and interpreter.

pub mod quads;
