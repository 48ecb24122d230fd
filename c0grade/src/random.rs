//! Random programs as a suite, and the shrinking of one that a stage fails on.

use std::time::{Duration, Instant};

use c0core::Dialect;
use c0gen::Rigor;

use crate::exam::Question;
use crate::interrupt;
use crate::judge::Sitting;
use crate::results::{Feedback, Verdict};
use crate::sandbox::Sandbox;
use crate::suite::{Case, Group, Options, Origin, Suite};

/// Programs grow from the first to the last, so that the first failure is quick to shrink.
const FEWEST_LINES: usize = 20;
const MOST_LINES: usize = 300;

pub fn suite(dialect: Dialect, first_seed: u64, count: usize, rigor: Rigor) -> Suite {
    let case = |index: usize| {
        let seed = first_seed.wrapping_add(index as u64);
        let options = c0gen::Options::new(
            dialect,
            seed,
            FEWEST_LINES + (MOST_LINES - FEWEST_LINES) * index / count,
        );
        let mut case = Case::generated(
            &format!("random-{seed}"),
            dialect,
            options.generate_with(rigor),
            Some(options.input()),
        );
        case.program.origin = Origin::Command(options.command_with(rigor));
        case
    };
    Suite {
        title: format!("random {} programs", crate::suite::short_name(dialect)),
        options: Options::default(),
        commands: Default::default(),
        groups: vec![Group::named("random programs")],
        cases: (0..count).map(case).collect(),
        folder: None,
        files: Vec::new(),
    }
}

/// The same suite, with random programs as one more group.
pub fn added_to(mut suite: Suite, random: Suite) -> Suite {
    let group = suite.groups.len();
    suite.cases.extend(random.cases.into_iter().map(|case| Case { group, ..case }));
    suite.groups.extend(random.groups);
    suite
}

/// The feedback on the smallest program, found within `time`, that still gets `verdict`.
pub fn shrink(
    sandbox: &mut Sandbox,
    sitting: &Sitting,
    verdict: Verdict,
    time: Duration,
) -> Option<Feedback> {
    let (original, started) = (&sitting.question.case, Instant::now());
    let input = original.trials[0].input_text();
    let mut feedback_on = |program: &str| {
        let case =
            Case::generated("shrunk", original.dialect, program.to_owned(), Some(input.to_owned()));
        let question = Question::prepare(sitting.rules, &case).ok()?;
        let judgement = Sitting { question: &question, ..*sitting }.judge(sandbox).ok()?;
        judgement.feedback.filter(|_| judgement.verdict == verdict)
    };
    let still_fails = |program: &str| {
        started.elapsed() < time && !interrupt::is_raised() && feedback_on(program).is_some()
    };
    let (rigor, text) = (sitting.rules.rigor, &original.program.content);
    let smallest =
        c0gen::reduce_with(rigor, text, original.dialect, input.as_bytes(), still_fails).ok()?;
    let mut feedback = feedback_on(&smallest)?;
    let listing: String = smallest.lines().map(|line| format!("    {line}\n")).collect();
    feedback.details += &format!(
        "this is the whole program, shrunk from {} lines:\n{listing}",
        text.lines().count()
    );
    Some(feedback)
}
