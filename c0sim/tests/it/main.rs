mod assembler;
mod counts;
mod engines;
mod faults;
mod instructions;
mod mars;
mod system_calls;
mod watch;

use c0core::Source;
use c0sim::{Ending, Engine, Fault, Limits, Outcome, Program};

fn assemble(text: &str) -> Program {
    c0sim::assemble(&Source::new("test.s", text)).unwrap_or_else(|errors| panic!("{errors:?}"))
}

struct Ran {
    outcome: Outcome,
    output: String,
}

#[track_caller]
fn run_with(text: &str, input: &str, limits: Limits) -> Ran {
    run_program(&assemble(text), input, limits)
}

/// Runs a program on every engine, which must agree in everything.
#[track_caller]
fn run_program(program: &Program, input: &str, limits: Limits) -> Ran {
    let [reference, others @ ..] =
        [Engine::Interpreter, Engine::Translator, Engine::Adaptive].map(|engine| {
            let mut output = Vec::new();
            let outcome =
                c0sim::run_on(engine, program, &mut input.as_bytes(), &mut output, limits);
            Ran { outcome, output: String::from_utf8_lossy(&output).into_owned() }
        });
    for other in others {
        assert_eq!(other.output, reference.output, "{program:?}");
        assert_eq!(
            format!("{:?}", other.outcome),
            format!("{:?}", reference.outcome),
            "{program:?}"
        );
    }
    reference
}

/// In these tests `;` stands for a line end.
#[track_caller]
fn run(text: &str, input: &str) -> Ran {
    run_with(&text.replace(';', "\n"), input, Limits::default())
}

#[track_caller]
fn output(text: &str, input: &str) -> String {
    let ran = run(text, input);
    assert!(matches!(ran.outcome.ending, Ending::Exit(0)), "{text}: {:?}", ran.outcome.ending);
    ran.output
}

/// What `text` leaves in `$a0`.
#[track_caller]
fn value(text: &str) -> i32 {
    output(&format!("{text}; li $v0 1; syscall"), "").parse().unwrap()
}

impl Ran {
    #[track_caller]
    fn fault(self) -> Fault {
        match self.outcome.ending {
            Ending::Fault(fault) => fault,
            ending => panic!("no fault, but {ending:?}"),
        }
    }
}
