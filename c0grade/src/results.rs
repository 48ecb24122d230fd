//! What grading finds. This is the JSON report; every other report is a view of it.
//!
//! Nothing of a hidden case's content is ever stored here, so no report can give it away.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::suite::Group;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Results {
    pub suite: String,
    /// A digest of the suite and the settings: only results with the same one can be merged.
    pub fingerprint: String,
    pub shard: Option<Shard>,
    pub max_score: f64,
    /// Whether a folder of submissions was graded, rather than one.
    pub class: bool,
    /// What the reader should know, such as what the sandbox could not contain.
    pub notes: Vec<String>,
    pub groups: Vec<Group>,
    pub submissions: Vec<SubmissionResult>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SubmissionResult {
    pub name: String,
    /// The language that it has drawn, if each student has their own.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub language: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub student: Option<Student>,
    /// Whether the course's site has marked it as late.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_late: bool,
    /// How it was built, if the grader found that out.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub recipe: Option<ChosenRecipe>,
    /// The mean of its stages' scores.
    pub score: f64,
    pub first_stage_at_fault: Option<String>,
    /// Why it was not run. Its cases have the verdict.
    pub build_failure: Option<Feedback>,
    /// In the order of the pipe.
    pub stages: Vec<StageResult>,
}

/// What a roster or a course's site says of a student. What it does not say is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(default)]
pub struct Student {
    pub id: String,
    pub name: String,
    pub login: String,
    pub email: String,
    pub section: String,
    pub canvas_id: String,
    /// Moodle numbers the participants of each assignment anew.
    pub moodle_id: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ChosenRecipe {
    /// Such as `Java` or `CMake`.
    pub kind: String,
    pub build: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StageResult {
    pub stage: String,
    pub command: String,
    pub score: f64,
    /// The share of the score that depends on cost.
    pub speed_share: f64,
    /// Whether the stage writes code, which has a cost.
    pub has_cost: bool,
    /// Why some right answers earn nothing.
    pub unearned: Option<String>,
    pub cases: Vec<CaseResult>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CaseResult {
    /// Its position among the stage's cases, from 1.
    pub number: usize,
    pub name: String,
    /// A position in the list of groups; the control case is in none, and has no points.
    pub group: Option<usize>,
    pub points: f64,
    pub max_points: f64,
    #[serde(flatten)]
    pub judgement: Judgement,
}

/// What one run of a stage on one case shows.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Judgement {
    pub verdict: Verdict,
    /// Whether doing no work could give this answer, as with a rejection.
    pub guessable: bool,
    /// How much of the answer is right, from 0 to 1.
    pub share_right: f64,
    pub speed: Option<Speed>,
    pub cost: Option<Cost>,
    pub usage: Option<Usage>,
    pub feedback: Option<Feedback>,
    /// Why assembly that has passed would fail on MARS.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub on_mars: Option<String>,
    /// Whether it is code that has no cycles, and so earns no points for speed.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_unranked: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    Passed,
    WrongAnswer,
    WronglyRejected,
    MalformedArtifact,
    Crash,
    TimeLimit,
    MemoryLimit,
    OutputLimit,
    StrayProcess,
    BuildFailed,
    /// Right, but a stage that does no work would have been right too, and this one shows none.
    Unearned,
    /// The grader or the checker is at fault. It is not held against the student.
    GraderFault,
    /// The student is on the roster, and has handed in nothing.
    Missing,
    /// It cannot be opened, or there is no telling how to run it. The teacher must look at it.
    Unreadable,
}

/// The cycles of a stage's code, beside that of the reference's.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cost {
    pub yours: f64,
    pub reference_o0: f64,
    pub reference_o2: f64,
    /// The cost that earns all the points for speed, if that is not the one at -O2.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub mark: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Speed {
    /// The cost over that of the reference at -O2.
    pub ratio: f64,
    /// The share of the speed points that this earns.
    pub credit: f64,
}

/// What the stage's own processes took.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Usage {
    pub seconds: f64,
    pub peak_memory: u64,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Feedback {
    /// One line that says what is wrong.
    pub message: String,
    /// The source line that it is about, and what else explains it.
    pub details: String,
    /// A line for the shell that shows the same.
    pub reproduce: Option<String>,
    /// The same for the student's own folder, if that differs.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reproduce_at_home: Option<String>,
}

/// Part `index`, from 1, of `count`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Shard {
    pub index: usize,
    pub count: usize,
}

impl Results {
    pub fn cases(&self) -> impl Iterator<Item = &CaseResult> {
        self.submissions.iter().flat_map(SubmissionResult::cases)
    }

    pub fn group_of(&self, case: &CaseResult) -> Option<&Group> {
        self.groups.get(case.group?)
    }
}

impl SubmissionResult {
    pub fn cases(&self) -> impl Iterator<Item = &CaseResult> {
        self.stages.iter().flat_map(|stage| &stage.cases)
    }

    pub fn passed(&self) -> usize {
        self.stages.iter().map(StageResult::passed).sum()
    }

    /// The verdict on the whole, with its reason, if it was not run.
    pub fn setback(&self) -> Option<(Verdict, &Feedback)> {
        let verdict =
            self.cases().next().map_or(Verdict::BuildFailed, |case| case.judgement.verdict);
        self.build_failure.as_ref().map(|feedback| (verdict, feedback))
    }

    /// Its score, unless that says nothing about the student's work.
    pub fn mark(&self) -> Option<f64> {
        let is_void = |case: &CaseResult| {
            matches!(case.judgement.verdict, Verdict::GraderFault | Verdict::Unreadable)
        };
        let has_void_stage = self
            .stages
            .iter()
            .any(|stage| stage.cases.iter().filter(|it| it.group.is_some()).all(is_void));
        (!has_void_stage).then_some(self.score)
    }
}

impl Student {
    /// What tells them from the others best.
    pub fn key(&self) -> &str {
        [&self.id, &self.login, &self.email, &self.name]
            .into_iter()
            .find(|it| !it.is_empty())
            .map_or("", |it| it)
    }
}

impl StageResult {
    pub fn passed(&self) -> usize {
        self.cases.iter().filter(|case| case.passed()).count()
    }

    /// The geometric mean of the cost over the reference's at -O2. Speed counts only for right
    /// output, so there is none unless every case has passed.
    pub fn cost_ratio(&self) -> Option<f64> {
        let logarithms: Vec<f64> =
            self.cases.iter().filter_map(|case| Some(case.judgement.speed?.ratio.ln())).collect();
        let counts = self
            .cases
            .iter()
            .all(|case| case.passed() || case.judgement.verdict == Verdict::GraderFault);
        (counts && !logarithms.is_empty())
            .then(|| (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp())
    }

    /// The sum over the visible cases with right output.
    pub fn total_cost(&self) -> Option<Cost> {
        self.cases.iter().filter_map(|case| case.judgement.cost).reduce(|sum, cost| Cost {
            yours: sum.yours + cost.yours,
            reference_o0: sum.reference_o0 + cost.reference_o0,
            reference_o2: sum.reference_o2 + cost.reference_o2,
            mark: sum.mark.zip(cost.mark).map(|(sum, mark)| sum + mark),
        })
    }
}

impl CaseResult {
    pub fn passed(&self) -> bool {
        self.judgement.verdict == Verdict::Passed
    }
}

impl Judgement {
    pub fn new(verdict: Verdict) -> Self {
        let share_right = if verdict == Verdict::Passed { 1.0 } else { 0.0 };
        Judgement {
            verdict,
            guessable: false,
            share_right,
            speed: None,
            cost: None,
            usage: None,
            feedback: None,
            on_mars: None,
            is_unranked: false,
        }
    }

    pub fn failed(
        verdict: Verdict,
        message: impl Into<String>,
        details: impl Into<String>,
    ) -> Self {
        let feedback =
            Feedback { message: message.into(), details: details.into(), ..Feedback::default() };
        Judgement { feedback: Some(feedback), ..Judgement::new(verdict) }
    }

    /// What may be told of a hidden case. A stage could spell out its input in any exact figure
    /// that it controls, such as its time, so those go too or become coarse.
    pub fn redacted(self) -> Self {
        let in_hundredths = |share: f64| (share * 100.0).floor() / 100.0;
        let speed = self.speed.map(|Speed { ratio, credit }| Speed {
            ratio: ((ratio * 100.0).round() / 100.0).clamp(0.01, 20.0),
            credit: in_hundredths(credit),
        });
        Judgement {
            guessable: self.guessable,
            is_unranked: self.is_unranked,
            share_right: in_hundredths(self.share_right),
            speed,
            ..Judgement::new(self.verdict)
        }
    }
}

impl Verdict {
    pub fn words(self) -> &'static str {
        match self {
            Verdict::Passed => "passed",
            Verdict::WrongAnswer => "wrong answer",
            Verdict::WronglyRejected => "wrongly rejected",
            Verdict::MalformedArtifact => "malformed artifact",
            Verdict::Crash => "crash",
            Verdict::TimeLimit => "time limit",
            Verdict::MemoryLimit => "memory limit",
            Verdict::OutputLimit => "output limit",
            Verdict::StrayProcess => "stray process",
            Verdict::BuildFailed => "build failed",
            Verdict::Unearned => "unearned",
            Verdict::GraderFault => "grader's fault",
            Verdict::Missing => "missing",
            Verdict::Unreadable => "not graded",
        }
    }

    /// Whether the stage has done something wrong.
    pub fn blames_stage(self) -> bool {
        !matches!(self, Verdict::Passed | Verdict::GraderFault)
    }
}

impl Shard {
    /// Whether the item at `position`, from 0, belongs to this part.
    pub fn holds(self, position: usize) -> bool {
        position % self.count + 1 == self.index
    }
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let shard = text.split_once('/').and_then(|(index, count)| {
            Some(Shard { index: index.parse().ok()?, count: count.parse().ok()? })
        });
        shard
            .filter(|shard| (1..=shard.count).contains(&shard.index))
            .ok_or("write I/N with I from 1 to N, such as 2/4".to_owned())
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}
