//! The optimiser is tested on quadruples in their text form, against the interpreter.

mod arithmetic;
mod cases;
mod graphs;
mod loops;

use c0artifacts::quads::interpret::{self, Options};
use c0artifacts::quads::{self, Program};

/// How many random programs each test tries.
fn case_count() -> u64 {
    std::env::var("RANDOM_CASES").map_or(200, |count| count.parse().unwrap())
}

#[track_caller]
fn parse(text: &str) -> Program {
    c0artifacts::quads::from_text(text).unwrap_or_else(|why| panic!("{why}\n{text}"))
}

/// The output and the exit status of a valid program, which must not fault.
#[track_caller]
fn run(program: &Program, input: &str) -> (String, u8) {
    assert_eq!(quads::check(program), Ok(()), "{}", c0artifacts::quads::to_text(program));
    let (mut output, options) =
        (Vec::new(), Options { max_steps: 5_000_000, ..Options::default() });
    let outcome = interpret::run(program, &mut input.as_bytes(), &mut output, options);
    let status = outcome.ending.unwrap_or_else(|fault| {
        panic!("{} on {input:?}\n{}", fault.kind, c0artifacts::quads::to_text(program))
    });
    (String::from_utf8_lossy(&output).into_owned(), status)
}

#[track_caller]
fn assert_same_behaviour(before: &Program, after: &Program, input: &str) {
    let texts = || {
        format!(
            "{}\nbecame\n{}",
            c0artifacts::quads::to_text(before),
            c0artifacts::quads::to_text(after)
        )
    };
    assert_eq!(run(before, input), run(after, input), "on {input:?}\n{}", texts());
}
