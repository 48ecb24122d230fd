//! The routines that compiled code calls. Each is written out only if it is used.

use crate::machine::RegSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Routine {
    /// Gives in `$v0` the next character that is not white space.
    ReadChar,
    /// Writes the double in `$f12` as C's `%f` does.
    WriteDouble,
}

impl Routine {
    pub const ALL: [Routine; 2] = [Routine::ReadChar, Routine::WriteDouble];

    pub fn label(self) -> &'static str {
        ["rt_read_char", "rt_write_double"][self as usize]
    }

    pub fn text(self) -> &'static str {
        [include_str!("read_char.s"), include_str!("write_double.s")][self as usize]
    }

    /// None of these holds a variable in plain code, which so need not treat a routine as a call.
    pub fn clobbers(self) -> RegSet {
        RegSet::named(match self {
            Routine::ReadChar => &["$v0", "$v1", "$a0", "$a1", "$ra"],
            Routine::WriteDouble => &[
                "$v0", "$v1", "$a0", "$a1", "$a2", "$a3", "$k0", "$k1", "$ra", "$f0", "$f2",
                "$f12", "$f14",
            ],
        })
    }
}
