//! What a program should do: the front end's verdict, and the interpreter's run of its
//! unoptimised quadruples.

use c0artifacts::quads::interpret;
use c0artifacts::{ast, quads};
use c0core::{Diagnostic, Dialect, Source};
use c0pipe::FrontEnd;

/// More steps than a generated program of 200,000 lines takes.
pub const MAX_STEPS: u64 = 1_000_000_000;
pub const MAX_OUTPUT_BYTES: u64 = 64 << 20;

/// A program that the front end accepts.
pub struct Compiled {
    pub source: Source,
    pub ast: ast::Program,
    pub quads: quads::Program,
    pub warnings: Vec<Diagnostic>,
}

/// What can be seen of a run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Behavior {
    pub output: Vec<u8>,
    /// The exit status, or the fault.
    pub ending: Result<u8, String>,
}

/// Runs the front end. The error is its first.
pub fn compile(text: &str, dialect: Dialect) -> Result<Compiled, String> {
    let source = Source::new("", text);
    let front = FrontEnd::run(&source, dialect);
    let quads =
        front.lower().ok_or_else(|| front.errors().take(1).map(summary).collect::<String>())?;
    Ok(Compiled { source, ast: front.ast, quads, warnings: front.diagnostics.concat() })
}

pub fn summary(diagnostic: &Diagnostic) -> String {
    format!("line {}: {}", diagnostic.span().line, diagnostic.message)
}

/// Runs quadruples as the source's rules ask: reading an unset element is a fault too. Also gives
/// the number of steps.
pub fn run(program: &quads::Program, input: &[u8], max_steps: u64) -> (Behavior, u64) {
    let options = interpret::Options {
        max_steps,
        max_output_bytes: MAX_OUTPUT_BYTES,
        // An optimiser may load what it then has no use for.
        forbid_unset_elements: program.level == 0,
    };
    let mut output = Vec::new();
    let outcome = interpret::run(program, &mut { input }, &mut output, options);
    let ending = outcome.ending.map_err(|fault| summary(&fault.diagnostic(program)));
    (Behavior { output, ending }, outcome.steps)
}

impl Behavior {
    /// The first thing in which `actual` differs from this.
    pub fn difference(&self, actual: &Behavior) -> Option<String> {
        let describe = |ending: &Result<u8, String>| match ending {
            Ok(status) => format!("exits with {status}"),
            Err(fault) => format!("fails ({fault})"),
        };
        if self.ending != actual.ending {
            return Some(format!(
                "it {} where the reference {}",
                describe(&actual.ending),
                describe(&self.ending)
            ));
        }
        let [mut expected, mut found] =
            [self, actual].map(|it| it.output.split(|&byte| byte == b'\n'));
        let pairs = std::iter::from_fn(|| {
            Some((expected.next(), found.next())).filter(|pair| *pair != (None, None))
        });
        let ((expected, found), line) =
            pairs.zip(1..).find(|((expected, found), _)| expected != found)?;
        let show = |line: Option<&[u8]>| {
            line.map_or("nothing".to_owned(), |line| format!("`{}`", line.escape_ascii()))
        };
        Some(format!("line {line} of the output has {} for {}", show(found), show(expected)))
    }
}
