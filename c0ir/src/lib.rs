//! Quadruples: their generator, reader, checker and interpreter.
