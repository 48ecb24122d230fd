//! One run of the grader: prepares the exams, builds the submissions, and has each sit each exam.

mod build;
mod notes;
mod patience;
mod plan;
mod probe;
mod progress;
mod secrets;
mod summary;
mod variants;
mod workers;

use std::io;
use std::path::Path;

use build::Built;
use patience::Patience;
pub use plan::Plan;
use progress::Progress;
pub use variants::grade_variants;
use workers::Workers;

use crate::exam::course::Target;
use crate::exam::{Exam, LeftOut, Question};
use crate::intake::Submission;
use crate::journal::{Journal, digest};
use crate::judge::Sitting;
use crate::results::{Judgement, Results, Verdict};
use crate::sandbox::{Access, Sandbox, scratch_folder};
use crate::suite::Origin;

struct Session<'a> {
    plan: &'a Plan,
    journal: Option<&'a Journal>,
    exams: Vec<Exam>,
    candidates: Vec<Candidate<'a>>,
    /// Submission by submission, then exam by exam.
    tasks: Vec<Task>,
    notes: Vec<String>,
}

/// A submission that this run grades.
struct Candidate<'a> {
    submission: &'a Submission,
    access: Access,
    built: Built,
    target: Target,
    /// For each exam.
    patience: Vec<Patience>,
}

/// One question for one candidate, as positions in their lists.
struct Task {
    candidate: usize,
    exam: usize,
    question: usize,
    /// Its key in the journal.
    key: u64,
    judgement: Option<Judgement>,
}

pub fn grade(plan: &Plan, journal: Option<&Journal>) -> io::Result<Results> {
    let mut workers = Workers::start(plan.jobs, plan.confined)?;
    let exams = prepare(plan, &mut workers)?;
    let builds = scratch_folder()?;
    #[cfg(unix)]
    if plan.user.is_some() {
        std::fs::set_permissions(&builds, std::os::unix::fs::PermissionsExt::from_mode(0o711))?;
    }
    let mut session = Session::new(plan, journal, exams);
    session.build(&mut workers, builds.path())?;
    session.probe(&mut workers)?;
    // Hidden cases go last: whatever a stage may manage to keep of one, no visible case is left to show it in.
    session.sit(&mut workers, false)?;
    session.sit(&mut workers, true)?;
    session.shrink(&mut workers)?;
    Ok(session.into_results())
}

fn prepare(plan: &Plan, workers: &mut Workers) -> io::Result<Vec<Exam>> {
    let progress = Progress::new("preparing", plan.rules.len() * plan.suite.cases.len());
    let mut exams = Vec::new();
    for rules in &plan.rules {
        let prepared = workers.map(&plan.suite.cases, |_, case| {
            progress.advance(None);
            Ok(Question::prepare(rules, case))
        })?;
        exams.push(Exam::assemble(rules.clone(), prepared));
    }
    if plan.is_whole_term && exams.iter().any(|exam| !exam.questions.is_empty()) {
        exams.retain(|exam| !exam.questions.is_empty());
    }
    let Some(empty) = exams.iter().find(|exam| exam.questions.is_empty()) else { return Ok(exams) };
    let mut notes = notes::on_cases(plan, std::slice::from_ref(empty));
    if empty.left_out.iter().any(|(_, why)| *why == LeftOut::Pedantic) {
        notes.push("a case that depends on what courses leave open needs --pedantic".to_owned());
    }
    let reasons: String = notes.iter().map(|note| format!("\nnote: {note}")).collect();
    let stage = empty.rules.stage.name();
    Err(io::Error::other(format!("no case is for the stage `{stage}`{reasons}")))
}

impl<'a> Session<'a> {
    fn new(plan: &'a Plan, journal: Option<&'a Journal>, exams: Vec<Exam>) -> Self {
        let (secrets, settings) = (secrets::secrets(plan), plan.fingerprint());
        // A class is shared out by submission, so that each is built once; a single one, by case.
        let is_ours = |position, by_submission: bool| {
            by_submission != plan.class.is_some()
                || plan.shard.is_none_or(|shard| shard.holds(position))
        };
        let mut session = Session {
            plan,
            journal,
            exams,
            candidates: Vec::new(),
            tasks: Vec::new(),
            notes: Vec::new(),
        };
        for (_, submission) in
            plan.submissions.iter().enumerate().filter(|&(position, _)| is_ours(position, true))
        {
            let files = journal.map(|_| build::fingerprint(submission, &secrets));
            for (exam, Exam { questions, .. }) in session.exams.iter().enumerate() {
                for question in (0..questions.len()).filter(|&question| is_ours(question, false)) {
                    let key = digest((settings, &submission.name, files, exam, question));
                    let judgement = journal.and_then(|journal| journal.get(key)).cloned();
                    session.tasks.push(Task {
                        candidate: session.candidates.len(),
                        exam,
                        question,
                        key,
                        judgement,
                    });
                }
            }
            session.candidates.push(Candidate {
                submission,
                access: Access {
                    home: submission.home.clone(),
                    secrets: secrets.clone(),
                    user: plan.user,
                    ..Access::default()
                },
                built: Built::default(),
                target: Target::default(),
                patience: plan.rules.iter().map(|_| Patience::default()).collect(),
            });
        }
        let known = session.tasks.iter().filter(|task| task.judgement.is_some()).count();
        if known > 0 {
            c0core::cli::print_to_stderr(&format!(
                "c0grade: resuming, with {known} of {} cases done\n",
                session.tasks.len()
            ));
        }
        session
    }

    /// `copies` is the folder for the copies that are built.
    fn build(&mut self, workers: &mut Workers, copies: &Path) -> io::Result<()> {
        // The report says what was chosen, also for a submission that the journal has in full.
        let is_wanted = self.plan.shrink_time.is_some() || self.plan.finds_commands();
        let has_work = |task: &&Task| task.judgement.is_none() || is_wanted;
        let mut needed: Vec<usize> =
            self.tasks.iter().filter(has_work).map(|task| task.candidate).collect();
        needed.dedup();
        let progress = Progress::new("building", needed.len());
        let copy_of = |index: usize| copies.join(index.to_string());
        let outcomes = workers.map(&needed, |sandbox, &index| {
            let Candidate { submission, access, .. } = &self.candidates[index];
            let built = build::build(
                self.plan,
                submission,
                sandbox,
                &Access { home: copy_of(index), ..access.clone() },
            )?;
            progress.advance(built.failure.as_ref().map(|(verdict, _)| verdict.words()));
            Ok(built)
        })?;
        for (index, built) in needed.into_iter().zip(outcomes) {
            if built.is_copied {
                self.candidates[index].access.home = copy_of(index);
            }
            self.candidates[index].built = built;
        }
        for task in &mut self.tasks {
            if let Some((verdict, _)) = self.candidates[task.candidate].built.failure {
                task.judgement = Some(Judgement::new(verdict));
            }
        }
        Ok(())
    }

    /// Judges the visible cases or the hidden ones.
    fn sit(&mut self, workers: &mut Workers, hidden: bool) -> io::Result<()> {
        let is_due = |&index: &usize| {
            self.tasks[index].judgement.is_none()
                && self.plan.hides(self.question(&self.tasks[index])) == hidden
        };
        let due: Vec<usize> = (0..self.tasks.len()).filter(is_due).collect();
        let progress =
            Progress::new(if hidden { "grading hidden cases" } else { "grading" }, due.len());
        let judgements = workers.map(&due, |sandbox, &index| {
            let judgement = self.judge(sandbox, &self.tasks[index], hidden)?;
            progress
                .advance((judgement.verdict != Verdict::Passed).then(|| judgement.verdict.words()));
            Ok(judgement)
        })?;
        for (index, judgement) in due.into_iter().zip(judgements) {
            self.tasks[index].judgement = Some(judgement);
        }
        Ok(())
    }

    fn judge(&self, sandbox: &mut Sandbox, task: &Task, hidden: bool) -> io::Result<Judgement> {
        if self.plan.deadline.is_some_and(|deadline| std::time::Instant::now() > deadline) {
            let judgement = Judgement::failed(
                Verdict::TimeLimit,
                "not run: the cases before it have used up the time",
                "",
            );
            return Ok(if hidden { judgement.redacted() } else { judgement });
        }
        let judgement = self.candidates[task.candidate].patience[task.exam]
            .judge(sandbox, &self.sitting(task))?;
        let judgement = if hidden { judgement.redacted() } else { judgement };
        // A fault of ours, such as a full disk, may be gone by the next run.
        if let Some(journal) = self.journal.filter(|_| judgement.verdict != Verdict::GraderFault) {
            journal.record(task.key, &judgement).map_err(|error| {
                io::Error::other(format!("cannot write {}: {error}", journal.path().display()))
            })?;
        }
        Ok(judgement)
    }

    /// Gives the first failure of each stage on a random program a small program in its place.
    fn shrink(&mut self, workers: &mut Workers) -> io::Result<()> {
        let Some(time) = self.plan.shrink_time else { return Ok(()) };
        let has_failed = |judgement: &Judgement| {
            judgement.verdict.blames_stage() && judgement.feedback.is_some()
        };
        let mut failed: Vec<usize> = (0..self.tasks.len())
            .filter(|&index| self.tasks[index].judgement.as_ref().is_some_and(has_failed))
            .collect();
        failed.retain(|&index| {
            matches!(self.question(&self.tasks[index]).case.program.origin, Origin::Command(_))
        });
        failed.dedup_by_key(|&mut index| (self.tasks[index].candidate, self.tasks[index].exam));
        let progress = Progress::new("shrinking", failed.len());
        let shrunk = workers.map(&failed, |sandbox, &index| {
            let task = &self.tasks[index];
            let feedback = task.judgement.as_ref().and_then(|judgement| {
                crate::random::shrink(sandbox, &self.sitting(task), judgement.verdict, time)
            });
            progress.advance(None);
            crate::interrupt::check().map(|()| feedback)
        })?;
        for (index, feedback) in failed.into_iter().zip(shrunk) {
            if let (Some(judgement), Some(_)) = (&mut self.tasks[index].judgement, &feedback) {
                judgement.feedback = feedback;
            }
        }
        Ok(())
    }

    fn question(&self, task: &Task) -> &Question {
        &self.exams[task.exam].questions[task.question]
    }

    fn sitting(&self, task: &Task) -> Sitting<'_> {
        let Candidate { submission, access, target, built, .. } = &self.candidates[task.candidate];
        let rules = &self.exams[task.exam].rules;
        Sitting {
            rules,
            command: rules.command.as_deref().or(built.command.as_deref()).unwrap_or_default(),
            question: self.question(task),
            access,
            folder: submission.folder.as_deref(),
            build: built
                .recipe
                .as_ref()
                .map_or(&self.plan.build, |recipe| &recipe.build)
                .as_deref(),
            checker_home: &self.plan.checker_home,
            target: *target,
        }
    }
}
