//! Everything that a run is to do.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use crate::exam::course::Target;
use crate::exam::{Question, Rules};
use crate::intake::Submission;
use crate::journal::digest;
use crate::results::Shard;
use crate::suite::Suite;

#[derive(Clone)]
pub struct Plan {
    pub suite: Suite,
    /// For each stage, in the order of the pipe.
    pub rules: Vec<Rules>,
    pub submissions: Vec<Submission>,
    /// The folder or archive that holds the submissions, if a class is graded.
    pub class: Option<PathBuf>,
    pub build: Option<String>,
    pub build_time: Duration,
    /// No case is started after this.
    pub deadline: Option<Instant>,
    pub checker_home: PathBuf,
    pub shard: Option<Shard>,
    pub jobs: usize,
    pub confined: bool,
    /// The number of the user that submissions run as.
    pub user: Option<u32>,
    /// Whether no stage may run the reference tools.
    pub closes_tools: bool,
    /// What no stage may read, beside the suite and the class.
    pub denied: Vec<PathBuf>,
    /// Whether hidden cases are reported like any other.
    pub reveal: bool,
    /// For random programs, the time that shrinking one may take.
    pub shrink_time: Option<Duration>,
    /// The code that every submission must write, if it may not choose.
    pub target: Option<Target>,
    /// Whether a submission is graded only on the assignments that it attempts.
    pub is_whole_term: bool,
    pub notes: Vec<String>,
}

impl Plan {
    pub fn finds_commands(&self) -> bool {
        self.rules[0].command.is_none()
    }

    /// A digest of all that verdicts depend on, apart from the submissions.
    pub fn fingerprint(&self) -> u64 {
        let settings = format!(
            "{:?}",
            (
                env!("CARGO_PKG_VERSION"),
                &self.rules,
                &self.suite.groups,
                (&self.build, self.build_time),
                (self.confined, self.closes_tools, self.user),
                self.reveal,
                self.target,
            )
        );
        let cases = self.suite.cases.iter().map(|case| {
            let texts = case
                .trials
                .iter()
                .flat_map(|trial| [&trial.input, &trial.output])
                .map(|text| text.as_ref().map(|text| &text.content));
            let listings: Vec<_> = case.listings.iter().map(|listing| &listing.content).collect();
            let keys = (texts.collect::<Vec<_>>(), listings, format!("{:?}", case.rule));
            (&case.name, case.dialect, &case.program.content, keys)
        });
        digest((settings, cases.collect::<Vec<_>>()))
    }

    /// What tells the shards of one run from those of another.
    pub fn identity(&self) -> String {
        let names: Vec<_> = self.submissions.iter().map(|submission| &submission.name).collect();
        format!("{:016x}", digest((self.fingerprint(), self.class.as_ref().map(|_| names))))
    }

    pub fn hides(&self, question: &Question) -> bool {
        !question.is_control && self.hides_group(question.case.group)
    }

    pub fn hides_group(&self, group: usize) -> bool {
        !self.reveal && self.suite.groups[group].hidden
    }
}
