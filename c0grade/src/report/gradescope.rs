//! Gradescope's `results.json` for one submission, with its leaderboard.

use serde_json::{Value, json};

use super::{explanation, feedback_text};
use crate::results::{CaseResult, Results, StageResult, SubmissionResult};

/// The cost that puts a submission with a failed case below all those without.
const UNRANKED_COST: f64 = 1000.0;

pub(super) fn render(results: &Results, submission: &SubmissionResult) -> String {
    let tests: Vec<Value> = (submission.stages.iter().enumerate())
        .flat_map(|(position, stage)| {
            stage.cases.iter().map(move |case| test(results, submission, position, stage, case))
        })
        .collect();
    let mut leaderboard = vec![json!({ "name": "Score", "value": submission.score })];
    for stage in submission.stages.iter().filter(|stage| stage.has_cost) {
        let value = rounded(stage.cost_ratio().unwrap_or(UNRANKED_COST));
        leaderboard.push(json!({ "name": format!("Cost of {} over -O2", stage.stage), "value": value, "order": "asc" }));
    }
    // No total or count here: it would give away the groups that Gradescope is to show later.
    let remarks: Vec<String> = submission
        .build_failure
        .iter()
        .map(feedback_text)
        .chain(results.notes.iter().cloned())
        .collect();
    let report = json!({
        "score": submission.score,
        "output": remarks.join("\n"),
        "output_format": "text",
        "stdout_visibility": "hidden",
        "tests": tests,
        "leaderboard": leaderboard,
    });
    format!("{report:#}\n")
}

fn test(
    results: &Results,
    submission: &SubmissionResult,
    position: usize,
    stage: &StageResult,
    case: &CaseResult,
) -> Value {
    let (group, stages) = (results.group_of(case), submission.stages.len() as f64);
    json!({
        "name": format!("{}: {}", stage.stage, case.name),
        "number": format!("{}.{}", position + 1, case.number),
        "score": rounded(case.points / stages),
        "max_score": rounded(case.max_points / stages),
        "status": if case.judgement.verdict.blames_stage() { "failed" } else { "passed" },
        "output": format!("{}\n{}", case.judgement.verdict.words(), explanation(stage, case)).trim_end(),
        "tags": Vec::from_iter(group.map(|group| &group.name)),
        "visibility": group.map(|group| group.visibility).unwrap_or_default(),
    })
}

fn rounded(value: f64) -> f64 {
    (value * 1e4).round() / 1e4
}
