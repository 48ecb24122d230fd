//! What can be wrong with a specification, and where.

use std::fmt;
use std::ops::Range;

/// The kinds of problem. The value is the number of the diagnostic code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Pattern = 601,
    Definition = 602,
    Layout = 603,
    Condition = 604,
    TooLarge = 605,
    SteeringAction = 606,
    UnlikeFlex = 607,
    NeverWins = 608,
    Table = 609,
    Lexical = 610,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub fault: Fault,
    pub message: String,
    /// The bytes of the specification's text that it is about.
    pub range: Range<usize>,
    pub help: Option<String>,
}

impl Problem {
    pub fn new(fault: Fault, range: Range<usize>, message: impl Into<String>) -> Self {
        Problem { fault, message: message.into(), range, help: None }
    }

    pub fn with_help(self, help: impl Into<String>) -> Self {
        Problem { help: Some(help.into()), ..self }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "E{:04} at byte {}: {}", self.fault as u16, self.range.start, self.message)
    }
}

impl std::error::Error for Problem {}
