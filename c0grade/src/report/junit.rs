//! JUnit XML: a test suite for each stage of each submission.

use super::{escape, explanation, feedback_text, points};
use crate::results::{CaseResult, Results, StageResult, SubmissionResult, Verdict};

pub(super) fn render(results: &Results) -> String {
    let mut xml = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    xml +=
        &format!("<testsuites name=\"{}\" {}>\n", escape(&results.suite), totals(results.cases()));
    for submission in &results.submissions {
        for stage in &submission.stages {
            // GitLab shows the class as the suite, and drops cases whose class and name repeat.
            let class = escape(&format!("{}.{}", submission.name, stage.stage));
            xml += &format!("  <testsuite name=\"{class}\" {}>\n", totals(stage.cases.iter()));
            xml += &format!(
                "    <properties><property name=\"score\" value=\"{}\"/></properties>\n",
                points(stage.score)
            );
            xml.extend(stage.cases.iter().map(|case| test_case(&class, submission, stage, case)));
            xml += "  </testsuite>\n";
        }
    }
    xml + "</testsuites>\n"
}

fn totals<'a>(cases: impl Iterator<Item = &'a CaseResult>) -> String {
    let (mut tests, mut failures, mut errors, mut time) = (0, 0, 0, 0.0);
    for case in cases {
        tests += 1;
        failures += usize::from(case.judgement.verdict.blames_stage());
        errors += usize::from(case.judgement.verdict == Verdict::GraderFault);
        time += seconds(case);
    }
    format!("tests=\"{tests}\" failures=\"{failures}\" errors=\"{errors}\" time=\"{time:.3}\"")
}

fn test_case(
    class: &str,
    submission: &SubmissionResult,
    stage: &StageResult,
    case: &CaseResult,
) -> String {
    let start = format!(
        "    <testcase classname=\"{class}\" name=\"{}\" time=\"{:.3}\"",
        escape(&case.name),
        seconds(case)
    );
    if case.passed() {
        return start + "/>\n";
    }
    let verdict = case.judgement.verdict;
    let element = if verdict.blames_stage() { "failure" } else { "error" };
    let message = escape(
        case.judgement.feedback.as_ref().map_or(verdict.words(), |feedback| &feedback.message),
    );
    // GitLab reads only the element's text.
    let reason =
        submission.build_failure.as_ref().map_or_else(|| explanation(stage, case), feedback_text);
    let text = escape(format!("{}\n{reason}", verdict.words()).trim_end());
    format!(
        "{start}>\n      <{element} type=\"{}\" message=\"{message}\">{text}</{element}>\n    </testcase>\n",
        verdict.words()
    )
}

fn seconds(case: &CaseResult) -> f64 {
    case.judgement.usage.map_or(0.0, |usage| usage.seconds)
}
