//! What can be wrong with a specification, and where.

use std::fmt;
use std::ops::Range;

/// The kinds of problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Pattern,
    Definition,
    Layout,
    Condition,
    TooLarge,
    SteeringAction,
    Surprising,
    NeverWins,
    Table,
    Lexical,
}

impl Fault {
    /// Its code in diagnostics.
    pub fn code(self) -> &'static str {
        match self {
            Fault::Pattern => "E0601",
            Fault::Definition => "E0602",
            Fault::Layout => "E0603",
            Fault::Condition => "E0604",
            Fault::TooLarge => "E0605",
            Fault::SteeringAction => "E0606",
            Fault::Surprising => "E0607",
            Fault::NeverWins => "E0608",
            Fault::Table => "E0609",
            Fault::Lexical => "E0610",
        }
    }

    pub fn is_warning(self) -> bool {
        matches!(self, Fault::SteeringAction | Fault::Surprising | Fault::NeverWins)
    }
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
        write!(f, "{} at byte {}: {}", self.fault.code(), self.range.start, self.message)
    }
}

impl std::error::Error for Problem {}
