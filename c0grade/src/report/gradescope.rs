//! Gradescope's `results.json` for one submission, with its leaderboard.
//!
//! Students see the top-level `output` and the leaderboard at once, so those speak only of open cases.

use serde_json::{Value, json};

use super::{adding_up, explanation, feedback_text};
use crate::results::{CaseResult, Results, StageResult, SubmissionResult, Verdict};
use crate::suite::Visibility;

/// The cost that puts a submission with a failed case below all those without.
const UNRANKED_COST: f64 = 1000.0;

pub(super) fn render(results: &Results, submission: &SubmissionResult) -> String {
    // What is earned and what is lost are rounded apart, so that both sums are exact.
    let stages = submission.stages.len() as f64;
    let earned = adding_up(submission.cases().map(|case| case.points / stages), rounded);
    let lost =
        adding_up(submission.cases().map(|case| (case.max_points - case.points) / stages), rounded);
    let cases = submission
        .stages
        .iter()
        .zip(1..)
        .flat_map(|(stage, at)| stage.cases.iter().map(move |case| (at, stage, case)));
    let tests: Vec<Value> = (cases.zip(earned.zip(lost)))
        .map(|((position, stage, case), (earned, lost))| {
            let group = results.group_of(case);
            json!({
                "name": format!("{}: {}", stage.stage, case.name),
                "number": format!("{position}.{}", case.number),
                "score": rounded(earned),
                "max_score": rounded(earned + lost),
                "status": if case.passed() { "passed" } else { "failed" },
                "output": output(stage, case),
                "tags": Vec::from_iter(group.map(|group| &group.name)),
                "visibility": group.map(|group| group.visibility).unwrap_or_default(),
            })
        })
        .collect();
    let remarks = super::recipe_text(submission)
        .into_iter()
        .chain(submission.build_failure.iter().map(feedback_text));
    let report = json!({
        "score": rounded(submission.score),
        "output": remarks.collect::<Vec<_>>().join("\n"),
        "output_format": "text",
        "stdout_visibility": "hidden",
        "tests": tests,
        "leaderboard": leaderboard(results, submission),
        "extra_data": { "notes": results.notes },
    });
    format!("{report:#}\n")
}

fn leaderboard(results: &Results, submission: &SubmissionResult) -> Vec<Value> {
    let is_open = |case: &CaseResult| {
        results.group_of(case).is_none_or(|it| !it.hidden && it.visibility == Visibility::Visible)
    };
    let mut open = submission.clone();
    open.stages.iter_mut().for_each(|stage| stage.cases.retain(is_open));
    let score =
        open.cases().fold(0.0, |sum, case| sum + case.points) / open.stages.len().max(1) as f64;
    let cost = |stage: &StageResult| {
        let value = rounded(stage.cost_ratio().unwrap_or(UNRANKED_COST));
        json!({ "name": format!("Cost of {} over -O2", stage.stage), "value": value, "order": "asc" })
    };
    let costs = open.stages.iter().filter(|stage| stage.has_cost).map(cost);
    std::iter::once(json!({ "name": "Score", "value": rounded(score) })).chain(costs).collect()
}

fn output(stage: &StageResult, case: &CaseResult) -> String {
    let verdict = case.judgement.verdict;
    let remark = if verdict == Verdict::GraderFault {
        ", so this case does not count: tell your teacher"
    } else {
        ""
    };
    format!("{}{remark}\n{}", verdict.words(), explanation(stage, case)).trim_end().to_owned()
}

fn rounded(value: f64) -> f64 {
    (value * 1e4).round() / 1e4 + 0.0
}
