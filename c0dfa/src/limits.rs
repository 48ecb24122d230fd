//! The sizes past which a specification is refused. A few bytes of pattern can ask for an
//! automaton of any size, so each step of the construction counts what it makes.

/// How deep groups, repeats and definitions may nest in a pattern.
pub const MAX_PATTERN_NESTING: usize = 200;

/// The most parts that all patterns together may have, with definitions and counts written out.
pub const MAX_PATTERN_PARTS: usize = 500_000;

/// The most states that the subset construction may make.
pub const MAX_STATES: usize = 50_000;

/// The most NFA edges that the subset construction may follow. It bounds the time and memory of
/// automata that have few states, each with a huge subset.
pub const MAX_SUBSET_STEPS: usize = 20_000_000;

/// The most start conditions.
pub const MAX_CONDITIONS: usize = 256;

/// The most pairs of states that a comparison of two automata may visit.
pub const MAX_STATE_PAIRS: usize = 2_000_000;

/// The most states in a drawing.
pub const MAX_DRAWN_STATES: usize = 500;
