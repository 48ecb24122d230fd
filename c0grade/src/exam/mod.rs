//! An exam: the questions that one stage is asked on one suite, with the reference's answers.
//!
//! All of it is worked out once, however many submissions then sit it.

mod behaviour;
pub mod course;
pub mod execute;
mod input;
mod key;
mod letters;
mod question;
mod reference;
mod setter;
mod stage;

use std::time::Duration;

pub use behaviour::{Behaviour, Costs};
use c0core::{Dialect, Family, Weights};
use c0gen::Rigor;
use c0pipe::Stage;
pub use question::{Expected, Question, Rejection};
pub use stage::{Convention, Stages};

use crate::sandbox::Limits;
use crate::suite::{self, Case, Options, Origin};

const DEFAULT_SECONDS: f64 = 10.0;
const DEFAULT_MEMORY_MIB: f64 = 512.0;
const DEFAULT_OUTPUT_MIB: f64 = 16.0;
const DEFAULT_OPTIMISER_SPEED_SHARE: f64 = 0.5;

/// How one stage is to be graded.
#[derive(Clone, Debug)]
pub struct Rules {
    pub stage: Stages,
    /// `None` if each submission's is to be found out.
    pub command: Option<String>,
    pub convention: Convention,
    pub options: Options,
    pub rigor: Rigor,
}

pub struct Exam {
    pub rules: Rules,
    pub questions: Vec<Question>,
    /// The cases that are not for this stage, by their positions in the suite, with the reason.
    pub left_out: Vec<(usize, LeftOut)>,
    /// The cases that the teacher should look at, likewise.
    pub doubts: Vec<(usize, Doubt)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LeftOut {
    /// Its error is another stage's to find.
    OthersError,
    /// It fails while running, so any code for it is right.
    Faulty,
    /// The course's formats cannot say what is wrong with it.
    NotInCourse,
    /// The course runs assembly on MARS, which has too little memory for it.
    OutgrowsMars,
    /// A built-in case that an extension has turned from valid to invalid, or back.
    Changed,
    /// A built-in case that depends on what courses leave open.
    Pedantic,
    InDoubt(Doubt),
}

/// Something is wrong with a case: its key and the reference disagree, or neither has an answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Doubt {
    pub why: String,
    pub is_about_key: bool,
    pub handling: Handling,
}

/// What a stage's exam does with a case in doubt.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Handling {
    /// The stage's answer is the same whoever is right.
    Unaffected,
    ByKey,
    /// The key gives an answer, but the teacher has not said that keys are the truth.
    LeftOutUnlessTrusted,
    LeftOut,
}

impl LeftOut {
    fn unusable(why: String) -> Self {
        LeftOut::InDoubt(Doubt { why, is_about_key: false, handling: Handling::LeftOut })
    }
}

impl Rules {
    pub fn check(&self, cases: &[Case]) -> Result<(), String> {
        let has_judge = |case: &&Case| {
            case.dialect.family() == Family::Extended || case.dialect.lang().sysy_year().is_some()
        };
        match (self.convention, cases.iter().find(|case| !has_judge(case))) {
            (Convention::Course, _)
                if self.stage.writes_code() && !self.stage.writes_assembly() =>
            {
                Err(format!("the course has no format for the stage `{}`", self.stage.name()))
            }
            (Convention::Course, Some(case)) if !self.stage.writes_assembly() => Err(format!(
                "the course's listings are for extended C0 and its own SysY, not {}: try --lang c0-2020 or buaa-2025",
                case.dialect.lang()
            )),
            (Convention::Course, _) if self.stage.last() == Stage::Parse => {
                cases.iter().try_for_each(|case| c0parse::check_listable(case.dialect))
            }
            (Convention::Pipe(c0core::artifact::Form::Text), _)
                if matches!(self.stage.first(), Stage::Sema | Stage::Ir) =>
            {
                Err("the text form of a tree is for people only: use --input json or bin"
                    .to_owned())
            }
            _ => Ok(()),
        }
    }

    pub fn weights(&self, dialect: Dialect) -> Weights {
        self.options.cost.and_then(Weights::of_year).unwrap_or(Weights::of(dialect))
    }

    pub fn limits(&self) -> Limits {
        let bytes = |mebibytes: f64| (mebibytes * f64::from(1 << 20)) as u64;
        Limits {
            time: Duration::from_secs_f64(self.options.timeout.unwrap_or(DEFAULT_SECONDS)),
            memory: bytes(self.options.memory.unwrap_or(DEFAULT_MEMORY_MIB)),
            output: bytes(self.options.max_output.unwrap_or(DEFAULT_OUTPUT_MIB)),
        }
    }

    pub fn speed_share(&self) -> f64 {
        match self.stage.last() {
            Stage::Lex | Stage::Parse | Stage::Sema => 0.0,
            Stage::Opt => self.options.speed.unwrap_or(DEFAULT_OPTIMISER_SPEED_SHARE),
            Stage::Ir | Stage::Mips => self.options.speed.unwrap_or(0.0),
        }
    }
}

impl Exam {
    /// Sorts out what [`Question::prepare`] gave for each of a suite's cases.
    pub fn assemble(rules: Rules, prepared: Vec<Result<Question, LeftOut>>) -> Exam {
        // A program with a later stage's error is not held against this one. But a suite for a
        // lexer or a parser may be all fragments, or give a fragment's answer, and then it is meant.
        let has_whole_program = prepared.iter().flatten().any(|question| question.is_valid);
        let is_meant = |case: &Case| {
            !case.is_named_invalid()
                && (!has_whole_program || case.trials.iter().any(|trial| trial.output.is_some()))
        };
        let mut exam =
            Exam { rules, questions: Vec::new(), left_out: Vec::new(), doubts: Vec::new() };
        for (position, outcome) in prepared.into_iter().enumerate() {
            if let Ok(Question { doubt: Some(doubt), .. }) | Err(LeftOut::InDoubt(doubt)) = &outcome
            {
                exam.doubts.push((position, doubt.clone()));
            }
            match outcome {
                Ok(question) if question.has_later_error && !is_meant(&question.case) => {
                    exam.left_out.push((position, LeftOut::OthersError))
                }
                Ok(question) => exam.questions.push(question),
                Err(reason) => exam.left_out.push((position, reason)),
            }
        }
        exam.add_control();
        exam
    }

    /// Sees to it that some question tells a working stage from one that does nothing.
    fn add_control(&mut self) {
        let Some(first) = self.questions.first() else { return };
        if !self.questions.iter().any(|question| question.can_show_work(self.rules.stage.last())) {
            let lists_errors = self.rules.convention == Convention::Course
                && self.rules.stage.last() == Stage::Sema
                && !course::lists_errors_everywhere(first.case.dialect);
            let control =
                Question::prepare(&self.rules, &suite::control(first.case.dialect, !lists_errors));
            self.questions
                .extend(control.map(|question| Question { is_control: true, ..question }));
        }
    }
}

/// Whether the built-in suite means a case to be valid; other suites leave that to the reference.
fn meant_validity(case: &Case) -> Option<bool> {
    matches!(case.program.origin, Origin::BuiltIn(_)).then(|| !case.is_named_invalid())
}
