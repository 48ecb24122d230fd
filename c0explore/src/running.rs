//! Runs the program, within limits that keep the page small and quick to make.

use c0artifacts::quads::{Program, interpret};
use c0core::diagnostic::{Color, render};
use c0core::{Source, Weights};
use c0sim::{Ending, FaultKind, Limits};
use serde::Serialize;

pub const MAX_INSTRUCTIONS: u64 = 1_000_000_000;
const MAX_QUADRUPLES: u64 = 200_000_000;
const MAX_OUTPUT_BYTES: u64 = 1 << 20;

#[derive(Default, Serialize)]
pub struct Summary {
    pub output: String,
    /// Empty if it ended well.
    pub trouble: String,
    /// What it cost, in words.
    pub cost: String,
}

#[derive(Default)]
pub struct Run {
    pub summary: Summary,
    /// For each line of assembly, from the first.
    pub cycles_by_line: Vec<f64>,
}

pub fn simulate(assembly: &str, mut input: &[u8], weights: Weights, steps: u64) -> Run {
    let assembly = Source::new("assembly", assembly);
    let program = match c0sim::assemble(&assembly) {
        Ok(program) => program,
        Err(errors) => {
            let trouble = render(&errors[..1], &assembly, Color::Plain);
            return Run { summary: Summary { trouble, ..Summary::default() }, ..Run::default() };
        }
    };
    let (mut output, has_input) = (Vec::new(), !input.is_empty());
    let limits = Limits { steps, output_bytes: MAX_OUTPUT_BYTES, ..Limits::default() };
    let outcome = c0sim::run(&program, &mut input, &mut output, limits);
    let trouble = match &outcome.ending {
        Ending::Exit(status) => status_remark(*status),
        Ending::Fault(fault) if matches!(fault.kind, FaultKind::Input(_)) && !has_input => {
            let way = if cfg!(feature = "cli") { "with --input FILE" } else { "in the Input pane" };
            format!("The program reads input: give it some {way}.")
        }
        Ending::Fault(fault) => match fault.source_line(&assembly) {
            Some(line) => format!("Stopped at line {line}: {}.", fault.kind),
            None => format!("Stopped: {}.", fault.kind),
        },
        Ending::OutputFailed(error) => format!("Stopped: {error}."),
    };
    let mut cycles_by_line = vec![0.0; assembly.line_count() as usize];
    for line in outcome.by_line(&program) {
        cycles_by_line[line.line as usize - 1] = line.counts.cycles_by(weights);
    }
    let cost = format!(
        "{} cycles, {} instructions",
        outcome.counts.cycles_by(weights),
        outcome.counts.instructions()
    );
    Run {
        summary: Summary { output: String::from_utf8_lossy(&output).into_owned(), trouble, cost },
        cycles_by_line,
    }
}

pub fn interpret(program: &Program, mut input: &[u8], steps: u64) -> Summary {
    let mut output = Vec::new();
    let options = interpret::Options {
        max_steps: steps.min(MAX_QUADRUPLES),
        max_output_bytes: MAX_OUTPUT_BYTES,
        ..Default::default()
    };
    let outcome = interpret::run(program, &mut input, &mut output, options);
    let trouble =
        outcome.ending.map_or_else(|fault| format!("Stopped: {}.", fault.kind), status_remark);
    Summary {
        output: String::from_utf8_lossy(&output).into_owned(),
        trouble,
        cost: format!("{} quadruples", outcome.steps),
    }
}

fn status_remark(status: u8) -> String {
    if status == 0 { String::new() } else { format!("Stopped with status {status}.") }
}
