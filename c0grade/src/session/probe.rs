//! Finds out what a submission to the course is for: its target, and the assignments that it attempts.
//!
//! The course's compilers take no arguments, so it is run on a one-line program to see what it writes.

use std::io;

use c0pipe::Stage;
use clap::ValueEnum;

use super::{Session, Task, Workers};
use crate::exam::course::{Target, lists_errors_everywhere};
use crate::exam::{Convention, Question};
use crate::judge::Sitting;
use crate::sandbox::Sandbox;
use crate::suite;

impl Session<'_> {
    pub(super) fn probe(&mut self, workers: &mut Workers) -> io::Result<()> {
        if self.plan.rules[0].convention != Convention::Course {
            return Ok(());
        }
        // One task of each exam and candidate stands for all of them.
        let mut firsts: Vec<usize> = (0..self.tasks.len()).collect();
        firsts.dedup_by_key(|&mut index| (self.tasks[index].candidate, self.tasks[index].exam));
        firsts
            .retain(|&index| self.candidates[self.tasks[index].candidate].built.failure.is_none());
        let found =
            workers.map(&firsts, |sandbox, &index| self.attempt(sandbox, &self.tasks[index]))?;
        let mut missing = Vec::new();
        for (&index, (target, is_attempted)) in firsts.iter().zip(found) {
            let Task { candidate, exam, .. } = self.tasks[index];
            if self.exams[exam].rules.stage.writes_assembly() {
                self.candidates[candidate].target = target;
            }
            missing.extend((!is_attempted).then_some(exam));
        }
        // A compiler that writes nothing is graded on everything, which shows what goes wrong.
        if self.plan.is_whole_term && !missing.is_empty() && missing.len() < firsts.len() {
            self.tasks.retain(|task| !missing.contains(&task.exam));
            let names: Vec<_> =
                missing.iter().map(|&exam| self.exams[exam].rules.stage.name()).collect();
            self.notes.push(format!(
                "not graded, since it writes no answer for them: {}",
                names.join(", ")
            ));
        }
        Ok(())
    }

    /// The target to grade the task's exam by, and whether the candidate attempts that exam.
    fn attempt(&self, sandbox: &mut Sandbox, task: &Task) -> io::Result<(Target, bool)> {
        let sitting = self.sitting(task);
        let (stage, dialect) = (sitting.rules.stage, sitting.question.case.dialect);
        let named = self
            .plan
            .target
            .or_else(|| Target::declared_in(&self.candidates[task.candidate].submission.home));
        let targets = match named {
            _ if !stage.writes_assembly() || dialect.lang().sysy_year().is_none() => {
                vec![Target::Mips]
            }
            Some(target) => vec![target],
            None => Target::value_variants().to_vec(),
        };
        let is_valid = stage.last() != Stage::Sema || lists_errors_everywhere(dialect);
        let is_open = targets.len() > 1 || self.plan.is_whole_term;
        let control = is_open
            .then(|| Question::prepare(sitting.rules, &suite::control(dialect, is_valid)).ok());
        let Some(question) = &control.flatten() else { return Ok((targets[0], true)) };
        for &target in &targets {
            if (Sitting { question, target, ..sitting }).is_attempted(sandbox)? {
                return Ok((target, true));
            }
        }
        Ok((targets[0], false))
    }
}
