//! How much of each thing a program has.
//!
//! A fault often needs much of one construct and none of another, such as a loop with many stores
//! and no call. So each seed turns some constructs up and others down, rather than have all
//! programs be average.

use super::dice::Dice;

/// Weights against the other choices of the same kind, or chances in percent.
pub struct Mix {
    pub loops: u32,
    pub idioms: u32,
    pub branches: u32,
    pub switches: u32,
    pub jumps: u32,
    pub calls: u32,
    pub prints: u32,
    pub arrays: u32,
    pub divisions: u32,
    pub edge_values: u32,
    pub floats: u32,
    pub chars: u32,
    pub recursion: u32,
    /// The chance that a function has more parameters and variables than there are registers.
    pub pressure: u32,
    /// The chance that a c1 subscript may be negative, where that is allowed.
    pub negative_subscripts: u32,
    pub expression_depth: u32,
    pub function_lines: usize,
}

impl Mix {
    pub fn new(dice: &mut Dice) -> Mix {
        let mut around = |usual: u32| dice.pick(&[usual / 5, usual, usual, usual * 5 / 2]);
        Mix {
            loops: around(20),
            idioms: around(15),
            branches: around(15),
            switches: around(5),
            jumps: around(5),
            calls: around(10),
            prints: around(5),
            arrays: around(20),
            divisions: around(10),
            edge_values: around(15),
            floats: around(20),
            chars: around(12),
            recursion: around(25),
            pressure: around(12),
            negative_subscripts: dice.pick(&[0, 0, 0, 10]),
            expression_depth: dice.pick(&[1, 2, 2, 3, 4]),
            function_lines: dice.pick(&[10, 20, 20, 45]),
        }
    }
}
