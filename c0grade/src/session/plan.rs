//! Everything that a run is to do.

use std::path::PathBuf;
use std::time::Duration;

use super::{Build, Submission};
use crate::exam::{Question, Rules};
use crate::journal::digest;
use crate::results::Shard;
use crate::suite::Suite;

pub struct Plan {
    pub suite: Suite,
    /// For each stage, in the order of the pipe.
    pub rules: Vec<Rules>,
    pub submissions: Vec<Submission>,
    /// The folder that holds the submissions, if a class is graded.
    pub class: Option<PathBuf>,
    pub build: Option<Build>,
    pub checker_home: PathBuf,
    pub shard: Option<Shard>,
    pub jobs: usize,
    pub confined: bool,
    /// What no stage may read, beside the suite and the class.
    pub denied: Vec<PathBuf>,
    /// Whether hidden cases are reported like any other.
    pub reveal: bool,
    /// For random programs, the time that shrinking one may take.
    pub shrink_time: Option<Duration>,
    pub notes: Vec<String>,
}

impl Plan {
    /// A digest of all that verdicts depend on, apart from the submissions.
    pub fn fingerprint(&self) -> u64 {
        let settings = format!(
            "{:?}",
            (
                env!("CARGO_PKG_VERSION"),
                &self.rules,
                &self.suite.groups,
                &self.build,
                self.confined,
                self.reveal
            )
        );
        let cases = self.suite.cases.iter().map(|case| {
            let texts = case
                .trials
                .iter()
                .flat_map(|trial| [&trial.input, &trial.output])
                .map(|text| text.as_ref().map(|text| &text.content));
            (&case.name, case.dialect, &case.program.content, texts.collect::<Vec<_>>())
        });
        digest((settings, cases.collect::<Vec<_>>()))
    }

    pub fn hides(&self, question: &Question) -> bool {
        !question.is_control && self.hides_group(question.case.group)
    }

    pub fn hides_group(&self, group: usize) -> bool {
        !self.reveal && self.suite.groups[group].hidden
    }
}
