//! Quadruples are tested in their text form.

mod checking;
mod flattening;
mod forms;
mod running;

use c0artifacts::quads::Program;
use c0artifacts::quads::interpret::{self, Options};

#[track_caller]
fn parse(text: &str) -> Program {
    c0artifacts::quads::from_text(text).unwrap_or_else(|why| panic!("{why}"))
}

/// The program's output, and then its fault or a status other than 0 in brackets.
fn run_with(program: &Program, input: &str, options: Options) -> String {
    let mut output = Vec::new();
    let outcome = interpret::run(program, &mut input.as_bytes(), &mut output, options);
    let ending = match outcome.ending {
        Ok(0) => String::new(),
        Ok(status) => format!("[status {status}]"),
        Err(fault) => format!("[line {}: {}]", fault.span.line, fault.kind),
    };
    String::from_utf8_lossy(&output).into_owned() + &ending
}

fn run(program: &Program, input: &str) -> String {
    run_with(program, input, Options::default())
}
