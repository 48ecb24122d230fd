//! The predeclared functions that `c0ir` has quadruples for.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Type;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Library {
    /// The next byte of the input, or -1 at its end.
    Getch,
    /// The next decimal integer. What follows it stays unread.
    Getint,
    /// The next decimal or hexadecimal number, likewise.
    Getfloat,
    /// Reads a count, then so many elements, and gives the count.
    Getarray,
    Getfarray,
    /// Reads a line, of which it keeps as much as fits with a 0 after it.
    GetString,
    /// Writes as C's `%a` does.
    Putfloat,
    /// Writes the count, a colon, a blank before each element, and a newline.
    Putarray,
    Putfarray,
    /// Writes the elements up to the first that is 0.
    PutString,
}

impl Library {
    pub fn name(self) -> &'static str {
        self.entry().0
    }

    pub fn result(self) -> Type {
        self.entry().1
    }

    /// The type of each parameter, and whether it is an array.
    pub fn parameters(self) -> &'static [(Type, bool)] {
        self.entry().2
    }

    fn entry(self) -> (&'static str, Type, &'static [(Type, bool)]) {
        use Type::*;
        match self {
            Self::Getch => ("getch", Int, &[]),
            Self::Getint => ("getint", Int, &[]),
            Self::Getfloat => ("getfloat", Float, &[]),
            Self::Getarray => ("getarray", Int, &[(Int, true)]),
            Self::Getfarray => ("getfarray", Int, &[(Float, true)]),
            Self::GetString => ("get_string", Void, &[(Char, true), (Int, false)]),
            Self::Putfloat => ("putfloat", Void, &[(Float, false)]),
            Self::Putarray => ("putarray", Void, &[(Int, false), (Int, true)]),
            Self::Putfarray => ("putfarray", Void, &[(Int, false), (Float, true)]),
            Self::PutString => ("put_string", Void, &[(Char, true)]),
        }
    }
}
