//! What can go wrong while quadruples run.

use std::fmt;

use c0core::input::InputError;
use c0core::real::format_like_c;
use c0core::{Code, Name};

#[derive(Debug)]
pub enum FaultKind {
    DivisionByZero,
    IndexOutOfRange {
        index: i32,
        length: u32,
    },
    Input(InputError),
    ConversionOutOfRange(f64),
    /// A call through a parameter reached this function with arguments that do not fit it.
    WrongArguments(Name),
    StackOverflow,
    /// What was read before it had a value.
    Unset(String),
    /// A peek, poke or call at an address where nothing suitable is.
    WildAddress(u32),
    StepLimit(u64),
    OutputLimit(u64),
    Output(std::io::Error),
}

impl FaultKind {
    pub fn code(&self) -> Code {
        Code(match self {
            Self::DivisionByZero => "E0401",
            Self::IndexOutOfRange { .. } => "E0402",
            Self::Input(_) => "E0403",
            Self::ConversionOutOfRange(_) => "E0404",
            Self::WrongArguments(_) => "E0405",
            Self::StackOverflow => "E0406",
            Self::Unset(_) => "E0407",
            Self::WildAddress(_) => "E0408",
            Self::StepLimit(_) | Self::OutputLimit(_) | Self::Output(_) => "E0409",
        })
    }
}

impl fmt::Display for FaultKind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::DivisionByZero => f.write_str("division by 0"),
            Self::IndexOutOfRange { index, length } => {
                write!(f, "index {index} is out of range: the length is {length}")
            }
            Self::Input(error) => error.fmt(f),
            Self::ConversionOutOfRange(value) => {
                write!(f, "{} is outside the range of an int", format_like_c(*value))
            }
            Self::WrongArguments(name) => {
                write!(f, "this call does not fit `{name}`, the function that it reaches")
            }
            Self::StackOverflow => f.write_str("stack overflow: calls are nested too deeply"),
            Self::Unset(what) => write!(f, "{what} is read before it has a value"),
            Self::WildAddress(address) => {
                write!(f, "the address {address:#010x} is outside the program, or misaligned")
            }
            Self::StepLimit(limit) => write!(f, "the program is still running after {limit} steps"),
            Self::OutputLimit(limit) => write!(f, "the program writes more than {limit} bytes"),
            Self::Output(error) => write!(f, "cannot write the program's output: {error}"),
        }
    }
}
