//! The start of a run, step by step, for the page's debugger.

use c0artifacts::quads::{Program, interpret};
use c0core::Source;
use c0core::history::{Frame, History, Place, Role, Variable};
use serde::Serialize;

/// More would make the page large and slow.
const MAX_STEPS: u64 = 5000;
const MAX_INITIAL_WORDS: usize = 2000;

/// A [`History`], without its reads.
#[derive(Serialize)]
pub struct Replay {
    /// For each line, its text and, if it is a quadruple, which.
    lines: Vec<(String, Option<(u32, u32)>)>,
    steps: Vec<Step>,
    frames: Vec<Frame>,
    globals: Vec<Variable>,
    locals: Vec<Vec<Variable>>,
    initial: Vec<(Place, f64)>,
    /// Each character stands for one byte.
    output: String,
    ending: String,
}

/// Its line, its frame, how much was printed before it, and what it writes.
type Step = (u32, u32, u32, Vec<(Place, f64)>);

pub fn of_quads(program: &Program, input: &[u8]) -> Replay {
    Replay::new(interpret::record(
        program,
        input,
        interpret::Options { max_steps: MAX_STEPS, ..Default::default() },
    ))
}

pub fn of_assembly(text: &str, input: &[u8]) -> Option<Replay> {
    let assembly = Source::new("", text);
    let limits = c0sim::Limits { steps: MAX_STEPS, ..Default::default() };
    Some(Replay::new(c0sim::record(&c0sim::assemble(&assembly).ok()?, &assembly, input, limits)))
}

impl Replay {
    fn new(mut history: History) -> Replay {
        let step = |(index, step): (usize, &c0core::history::Step)| {
            let writes = history
                .accesses_of(index)
                .iter()
                .filter(|it| it.role == Role::Write)
                .take(MAX_INITIAL_WORDS / 10);
            (step.line, step.frame, step.printed, writes.map(|it| (it.place, it.value)).collect())
        };
        let steps: Vec<Step> = history.steps.iter().enumerate().map(step).collect();
        let mut lines = vec![(String::new(), None); history.listing.len()];
        for &(line, ..) in &steps {
            let own = &history.listing[line as usize];
            lines[line as usize] = (own.text.trim().to_owned(), own.quad);
        }
        // Of a long array only the start is shown.
        let is_shown = |place: Place| {
            place.address().is_none()
                || history.global_of(place).is_some_and(|(_, offset)| offset < 256)
        };
        let initial = history
            .initial
            .iter()
            .copied()
            .filter(|it| is_shown(it.0))
            .take(MAX_INITIAL_WORDS * 10)
            .collect();
        if history.ending.contains(&MAX_STEPS.to_string()) {
            history.ending = "gone on beyond these steps; `c0 debug` follows it further".to_owned();
        }
        let History { frames, globals, locals, output, ending, .. } = history;
        Replay {
            lines,
            steps,
            frames,
            globals,
            locals,
            initial,
            output: output.into_iter().map(char::from).collect(),
            ending,
        }
    }
}
