//! Exactly MARS 4.5: what it refuses, how little memory it has, and how it reads input.

use std::io;

use c0core::{Diagnostic, Source, Span};

use crate::assembler::{self, needs};
use crate::layout::{
    DATA_END, DATA_START, MARS_DATA_END, MARS_STACK_BYTES, STACK_END, STACK_POINTER,
};
use crate::program::Mode;
use crate::{Ending, Fault, FaultKind, Limits, Program, codes};

pub(crate) const BYTE_ORDER_MARK: char = '\u{feff}';
pub(crate) const END_OF_FILE_MARK: char = '\x1a';

/// Like [`Source::decode`], but it keeps what MARS stumbles over: a final Ctrl-Z, and a byte-order
/// mark, which also stands for UTF-16. [`crate::assemble`] skips both, so one text serves for either.
pub fn decode(name: impl Into<String>, bytes: &[u8]) -> Source {
    let mut text = c0core::encoding::decode(bytes).into_owned();
    let is_utf16 = bytes.contains(&0) && !text.contains('\0');
    if is_utf16 || bytes.starts_with(BYTE_ORDER_MARK.to_string().as_bytes()) {
        text.insert(0, BYTE_ORDER_MARK);
    }
    if bytes.trim_ascii_end().ends_with(&[END_OF_FILE_MARK as u8]) {
        text.push(END_OF_FILE_MARK);
    }
    Source::new(name, text)
}

/// Assembles only what MARS assembles; the errors say that MARS would refuse. [`crate::run`] gives
/// the program MARS's memory, whatever [`Limits::stack_bytes`] is, and one value of input a line.
pub fn assemble(source: &Source) -> Result<Program, Vec<Diagnostic>> {
    assembler::assemble_files(source, &[], Mode::Mars)
}

/// Like [`Fault::diagnostic`], for a program from [`assemble`]: it says that MARS would stop.
pub fn diagnostic(fault: &Fault, assembly: &Source) -> Diagnostic {
    let mut diagnostic = fault.diagnostic(assembly);
    if is_refusal(fault) {
        diagnostic.message.insert_str(0, "MARS would refuse to go on: ");
        diagnostic.help.extend(advice(&fault.kind).map(str::to_owned));
    }
    diagnostic
}

/// The first thing that MARS would refuse in a program, as it assembles it or runs it on `input`.
/// It costs at most one more assembly and one more run.
pub fn refusal(assembly: &Source, mut input: &[u8], limits: Limits) -> Option<Diagnostic> {
    match assemble(assembly) {
        Err(errors) => errors.into_iter().find(assembler::is_mars_refusal),
        Ok(program) => match crate::run(&program, &mut input, &mut io::sink(), limits).ending {
            Ending::Fault(fault) if is_refusal(&fault) => Some(diagnostic(&fault, assembly)),
            _ => None,
        },
    }
}

/// A warning if a compiler's assembly has static data, or a frame, that cannot fit MARS's memory.
/// It looks at little but the data, so it is cheap enough for every build.
pub fn memory_warning(assembly: &Source) -> Option<Diagnostic> {
    let free_stack = MARS_STACK_BYTES - u64::from(STACK_END - STACK_POINTER);
    let message = if needs::data_bytes(assembly) > (MARS_DATA_END - DATA_START).into() {
        "the program's global data does not fit the 4 MiB that MARS has"
    } else if needs::largest_frame_bytes(assembly) > free_stack {
        "a function's local data does not fit the 4 MiB stack that MARS has"
    } else {
        return None;
    };
    let warning = Diagnostic::warning(codes::TOO_LARGE, Span::UNKNOWN, message);
    Some(warning.help("c0sim has more room; for MARS, make the arrays smaller"))
}

/// Makes an error of assembly say that MARS would refuse, unless it is c0sim's own.
pub(crate) fn refused(mut diagnostic: Diagnostic) -> Diagnostic {
    if assembler::is_mars_refusal(&diagnostic) {
        diagnostic.message.insert_str(0, "MARS would refuse this: ");
    }
    diagnostic
}

/// The limits on steps and output are the caller's, not MARS's.
fn is_refusal(fault: &Fault) -> bool {
    !matches!(fault.kind, FaultKind::StepLimit(_) | FaultKind::OutputLimit(_))
}

fn advice(kind: &FaultKind) -> Option<&'static str> {
    Some(match kind {
        FaultKind::WildAddress(MARS_DATA_END..DATA_END) | FaultKind::OutOfMemory => {
            "MARS has 4 MiB for the data and the heap together"
        }
        FaultKind::StackOverflow(_) => "large local arrays also fill MARS's small stack",
        FaultKind::Input(_) => "MARS takes a whole line of input for each value",
        _ => return None,
    })
}
