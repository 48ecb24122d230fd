//! The ways in which a running program can fail, and how they are reported.

use std::fmt;

use c0core::input::InputError;
use c0core::{Code, Diagnostic, Source, Span};

use crate::codes;
use crate::layout::{DATA_START, TEXT_START};
use crate::origin::{Origins, SourceLine};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub kind: FaultKind,
    /// The line of assembly that was running.
    pub line: u32,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum FaultKind {
    WildAddress(u32),
    Misaligned {
        address: u32,
        size: usize,
    },
    /// The stack outgrew this many bytes.
    StackOverflow(u64),
    BadJump(u32),
    Overflow,
    Break,
    Trap,
    UnknownSystemCall(i32),
    BadArgument {
        call: i32,
        value: i32,
    },
    Input(InputError),
    StepLimit(u64),
    OutputLimit(u64),
    OutOfMemory,
}

impl Fault {
    /// The line of the source that the faulting assembly was compiled from, if its comments say.
    pub fn source_line(&self, assembly: &Source) -> Option<u32> {
        Origins::read(assembly).of(self.line).line.map(|line| line.number)
    }

    /// The report, to be shown against `assembly`.
    pub fn diagnostic(&self, assembly: &Source) -> Diagnostic {
        let mut diagnostic = on_line(self.kind.code(), assembly, self.line, self.kind.to_string());
        diagnostic.help.extend(self.kind.advice().map(str::to_owned));
        diagnostic
    }
}

/// An error about a line of assembly, which also says where that line came from.
pub(crate) fn on_line(code: Code, assembly: &Source, line: u32, message: String) -> Diagnostic {
    let mut diagnostic = Diagnostic::error(code, statement_span(assembly, line), message);
    let origin = Origins::read(assembly).of(line);
    let function = origin.function.map(|name| format!(", in `{name}`")).unwrap_or_default();
    diagnostic.help.extend(origin.line.map(|SourceLine { number, text }| {
        let separator = if text.is_empty() { "" } else { ": " };
        format!("this comes from source line {number}{function}{separator}{text}")
    }));
    diagnostic
}

/// A line without its indentation and its comment.
pub(crate) fn statement_span(assembly: &Source, line: u32) -> Span {
    let Some(range) = assembly.line_range(line) else { return Span::on_line(line) };
    let text = &assembly.text()[range.clone()];
    let code = text.split('#').next().unwrap_or(text).trim_end();
    let end = range.start + code.len();
    assembly.span(end - code.trim_start().len()..end)
}

impl FaultKind {
    pub fn code(&self) -> Code {
        match self {
            Self::WildAddress(_) => codes::WILD_ADDRESS,
            Self::Misaligned { .. } => codes::MISALIGNED,
            Self::StackOverflow(_) => codes::STACK_OVERFLOW,
            Self::BadJump(_) => codes::BAD_JUMP,
            Self::Overflow => codes::OVERFLOW,
            Self::Break | Self::Trap => codes::TRAP,
            Self::UnknownSystemCall(_) | Self::BadArgument { .. } => codes::BAD_SYSTEM_CALL,
            Self::Input(_) => codes::BAD_INPUT,
            Self::StepLimit(_) => codes::STEP_LIMIT,
            Self::OutputLimit(_) => codes::OUTPUT_LIMIT,
            Self::OutOfMemory => codes::OUT_OF_MEMORY,
        }
    }

    pub(crate) fn advice(&self) -> Option<&'static str> {
        Some(match self {
            Self::WildAddress(..TEXT_START) => {
                "so low an address is often a value, or a register that was never set"
            }
            Self::WildAddress(TEXT_START..DATA_START) => "instructions cannot be read or written",
            Self::Misaligned { .. } => {
                "scale an index by the size of an element, and put `.align` before `.space`"
            }
            Self::StackOverflow(_) => "look for recursion that never ends",
            Self::BadJump(0) => "nothing calls `main`: end it with `li $v0, 10` and `syscall`",
            Self::BadJump(_) => "was `$ra` saved, and restored from the same place?",
            Self::Overflow => "`addu`, `addiu` and `subu` wrap around instead",
            Self::Break => {
                "`div` and `rem` with three operands break on a zero divisor, and `mulo` on overflow"
            }
            Self::UnknownSystemCall(_) => "`$v0` chooses the call",
            Self::StepLimit(_) => "look for an endless loop, or raise `--max-steps`",
            _ => return None,
        })
    }
}

impl fmt::Display for FaultKind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::WildAddress(address) => {
                write!(f, "the address {address:#010x} is outside the data and the stack")
            }
            Self::Misaligned { address, size } => {
                write!(f, "the address {address:#010x} is not a multiple of {size}")
            }
            Self::StackOverflow(bytes) => {
                write!(f, "stack overflow: the stack is limited to {} MiB", bytes.div_ceil(1 << 20))
            }
            Self::BadJump(address) => {
                write!(f, "jump to {address:#010x}, where there is no instruction")
            }
            Self::Overflow => f.write_str("arithmetic overflow"),
            Self::Break => f.write_str("the program ran into `break`"),
            Self::Trap => f.write_str("the condition of a trap holds"),
            Self::UnknownSystemCall(call) => write!(f, "there is no system call {call}"),
            Self::BadArgument { call, value } => {
                write!(f, "system call {call} cannot take the argument {value}")
            }
            Self::Input(error) => error.fmt(f),
            Self::StepLimit(steps) => write!(f, "the program takes more than {steps} steps"),
            Self::OutputLimit(bytes) => write!(f, "the program prints more than {bytes} bytes"),
            Self::OutOfMemory => f.write_str("there is not enough memory for the program"),
        }
    }
}
