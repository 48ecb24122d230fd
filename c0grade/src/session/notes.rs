//! Tells the teacher which cases were not used as they stand, and why.

use std::collections::BTreeMap;

use super::Plan;
use crate::exam::{Doubt, Exam, Handling, LeftOut};

/// So many cases are named in a note.
const NAMED_CASES: usize = 3;

pub(super) fn on_cases(plan: &Plan, exams: &[Exam]) -> Vec<String> {
    // The built-in suite is made to be picked from.
    let picked = exams.iter().filter(|_| !plan.suite.files.is_empty());
    picked.flat_map(|exam| left_out(plan, exam)).chain(doubts(plan, exams)).collect()
}

fn left_out(plan: &Plan, exam: &Exam) -> Vec<String> {
    let reasons = [
        (LeftOut::OthersError, "their errors are not this stage's to find"),
        (LeftOut::Faulty, "they fail while running"),
        (LeftOut::NotInCourse, "the course has no letters for their errors, or two share a line"),
        (LeftOut::OutgrowsMars, "they do not fit in MARS, even as the reference compiles them"),
    ];
    let note = |(reason, words): (LeftOut, &str)| {
        let cases: Vec<_> = (exam.left_out.iter())
            .filter(|(_, why)| *why == reason)
            .map(|&(position, _)| &plan.suite.cases[position])
            .collect();
        let mut names: Vec<&str> = (cases.iter())
            .filter(|case| !plan.hides_group(case.group))
            .map(|case| case.name.as_str())
            .take(NAMED_CASES)
            .collect();
        names.extend((names.len() < cases.len()).then_some("..."));
        let count = format!("{} of the {} programs", cases.len(), plan.suite.cases.len());
        (!cases.is_empty()).then(|| {
            format!(
                "{} is not graded on {count} ({}): {words}",
                exam.rules.stage.name(),
                names.join(", ")
            )
        })
    };
    reasons.into_iter().filter_map(note).collect()
}

/// One note for each case in doubt, however many stages and submissions there are.
fn doubts(plan: &Plan, exams: &[Exam]) -> Vec<String> {
    let mut by_case: BTreeMap<usize, Vec<(&str, &Doubt)>> = BTreeMap::new();
    for exam in exams {
        for (position, doubt) in &exam.doubts {
            by_case.entry(*position).or_default().push((exam.rules.stage.name(), doubt));
        }
    }
    let note = |(position, doubts): (usize, Vec<(&str, &Doubt)>)| {
        let (case, Doubt { why, is_about_key, .. }) = (&plan.suite.cases[position], doubts[0].1);
        let trouble =
            if *is_about_key { "key and reference disagree" } else { "there is no answer" };
        let subject = match plan.hides_group(case.group) {
            true => "a hidden case (--reveal explains)".to_owned(),
            false => format!("{}: {why}", case.name),
        };
        let outcomes: Vec<_> = doubts
            .iter()
            .map(|(stage, doubt)| format!("{stage} {}", words(doubt.handling)))
            .collect();
        format!("{trouble} for {subject}; {}", outcomes.join("; "))
    };
    by_case.into_iter().map(note).collect()
}

fn words(handling: Handling) -> &'static str {
    match handling {
        Handling::Unaffected => "does not depend on that",
        Handling::ByKey => "is graded by the key",
        Handling::LeftOutUnlessTrusted => "is not graded on it, unless you add --trust-keys",
        Handling::LeftOut => "is not graded on it",
    }
}
