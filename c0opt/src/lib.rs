//! Quadruples to better quadruples.
