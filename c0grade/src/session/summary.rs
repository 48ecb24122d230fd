//! Gathers a finished session into results.

use super::{Session, notes};
use crate::exam::Exam;
use crate::results::{CaseResult, Results, StageResult, SubmissionResult, Verdict};

const DEFAULT_POINTS: f64 = 100.0;

impl Session<'_> {
    pub(super) fn into_results(mut self) -> Results {
        let plan = self.plan;
        let mut submissions: Vec<SubmissionResult> = (self.candidates.iter_mut())
            .map(|candidate| SubmissionResult {
                name: candidate.submission.name.clone(),
                language: None,
                student: candidate.submission.student.clone(),
                is_late: candidate.submission.is_late,
                recipe: candidate.built.recipe.take(),
                score: 0.0,
                first_stage_at_fault: None,
                build_failure: candidate.built.failure.take().map(|(_, feedback)| feedback),
                stages: self
                    .exams
                    .iter()
                    .map(|exam| blank_stage(exam, &candidate.built.command))
                    .collect(),
            })
            .collect();
        for task in std::mem::take(&mut self.tasks) {
            let (question, number) = (self.question(&task), task.question + 1);
            submissions[task.candidate].stages[task.exam].cases.push(CaseResult {
                number,
                name: if plan.hides(question) {
                    format!("hidden case {number}")
                } else {
                    question.case.name.clone()
                },
                group: (!question.is_control).then_some(question.case.group),
                points: 0.0,
                max_points: 0.0,
                judgement: task.judgement.expect("every task has been judged"),
            });
        }
        if plan.is_whole_term {
            submissions.iter_mut().for_each(|it| it.stages.retain(|stage| !stage.cases.is_empty()));
        }
        let mut results = Results {
            suite: plan.suite.title.clone(),
            fingerprint: plan.identity(),
            shard: plan.shard,
            max_score: plan.rules[0].options.points.unwrap_or(DEFAULT_POINTS),
            class: plan.class.is_some(),
            notes: [plan.notes.clone(), self.notes, notes::on_cases(plan, &self.exams)].concat(),
            groups: plan.suite.groups.clone(),
            submissions,
        };
        if results.cases().any(|case| case.judgement.verdict == Verdict::GraderFault) {
            results.notes.push("where the grader or the checker is at fault, the case does not count; --reveal explains a hidden one".to_owned());
        }
        if results.cases().any(|case| case.judgement.on_mars.is_some()) {
            results.notes.push("MARS would refuse some assembly that has passed here, or run it wrongly; --course grades as MARS does".to_owned());
        }
        crate::score::score(&mut results);
        results
    }
}

fn blank_stage(exam: &Exam, found: &Option<String>) -> StageResult {
    let rules = &exam.rules;
    StageResult {
        stage: rules.stage.name().to_owned(),
        command: rules.command.clone().or(found.clone()).unwrap_or_default(),
        score: 0.0,
        speed_share: rules.speed_share(),
        has_cost: rules.stage.writes_code(),
        unearned: None,
        cases: Vec::new(),
    }
}
