//! A teacher's own checker, in place of the comparison.

use std::time::Duration;

use super::{Failed, Sitting, abnormal_ending, failed, with_stderr};
use crate::results::{Judgement, Verdict};
use crate::sandbox::{Access, Ending, Job, Limits, Sandbox};

const LIMITS: Limits = Limits { time: Duration::from_secs(60), memory: 2 << 30, output: 16 << 20 };

/// The files that a checker gets, in the order of its arguments.
const FILES: [&str; 4] = ["program", "input", "expected", "found"];

impl Sitting<'_> {
    /// Status 0 is a pass and 1 a wrong answer. What it prints is the feedback, after an optional
    /// first line with the share that is right.
    pub(super) fn ask_checker(
        &self,
        sandbox: &mut Sandbox,
        input: &str,
        expected: &str,
        found: &str,
    ) -> Result<Judgement, Failed> {
        let texts = [self.question.source.text(), input, expected, found];
        let job = Job {
            command: format!(
                "{} {}",
                self.rules.options.checker.as_deref().unwrap_or_default().trim(),
                FILES.join(" ")
            ),
            access: Access { home: self.checker_home.to_owned(), ..Access::default() },
            limits: LIMITS,
            variables: c0pipe::shell::variables(self.question.case.dialect),
            files: FILES
                .iter()
                .zip(texts)
                .map(|(&name, text)| (name.to_owned(), text.to_owned()))
                .collect(),
            answer_file: None,
            stdin: Vec::new(),
        };
        let fault = |why: String, details: String| {
            failed(Verdict::GraderFault, format!("the checker has failed: {why}"), details)
        };
        let run = sandbox.run(&job).map_err(|error| fault(error.to_string(), String::new()))?;
        match (run.ending, abnormal_ending(&run, LIMITS)) {
            (Ending::Exited(0), _) => Ok(Judgement::new(Verdict::Passed)),
            (Ending::Exited(1), None) => Ok(wrong_answer(&String::from_utf8_lossy(&run.output))),
            (_, trouble) => Err(fault(
                trouble.map_or("its status is neither 0 nor 1".to_owned(), |(_, why)| why),
                with_stderr("", &run),
            )),
        }
    }
}

fn wrong_answer(said: &str) -> Judgement {
    let mut lines = said.trim().lines().peekable();
    let share = lines
        .peek()
        .and_then(|first| first.trim().parse::<f64>().ok())
        .filter(|share| (0.0..=1.0).contains(share));
    let message = lines.nth(usize::from(share.is_some())).unwrap_or("the checker refuses it");
    let judgement =
        Judgement::failed(Verdict::WrongAnswer, message, lines.collect::<Vec<_>>().join("\n"));
    Judgement { share_right: share.unwrap_or(0.0), ..judgement }
}
