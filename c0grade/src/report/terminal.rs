//! The report on the terminal: a few failures in full, then the score.

use std::collections::BTreeSet;
use std::io::Write;

use c0core::cli::Failure;
use unicode_width::UnicodeWidthStr;

use super::{
    cost_text, explanation, failure_counts, feedback_text, group_points, ignoring_closed_pipe,
    points, printable, recipe_text,
};
use crate::results::{CaseResult, Feedback, Results, StageResult, SubmissionResult, Verdict};

/// So many failures of a stage are explained, and so many more are named, without `--verbose`.
const EXPLAINED_FAILURES: usize = 3;
const NAMED_FAILURES: usize = 10;

const BOLD: &str = "1";
const RED: &str = "1;31";
const GREEN: &str = "1;32";
const YELLOW: &str = "1;33";

/// Prints text with colours, which are dropped where the terminal or `NO_COLOR` says so.
pub(super) fn print(text: &str) -> Result<(), Failure> {
    ignoring_closed_pipe(
        anstream::stdout().write_all(text.as_bytes()).map_err(Failure::writing_stdout),
    )
}

pub(super) fn render(results: &Results, verbose: bool) -> String {
    let mut text = String::new();
    for graded in results.submissions.iter().filter(|_| verbose || !results.class) {
        if results.class {
            text += &format!("\n{}\n", paint(BOLD, &format!("== {} ==", graded.name)));
        }
        text += &submission(results, graded, verbose);
    }
    if results.class {
        text += &class_table(results);
    }
    text + &notes(results)
}

pub(super) fn notes(results: &Results) -> String {
    let mut text = String::new();
    for note in &results.notes {
        text += &format!("{}: {}\n", paint(YELLOW, "note"), printable(note));
    }
    if let Some(shard) = results.shard {
        text += &format!("this is shard {shard} only: `c0grade merge` gives the scores\n");
    }
    text
}

pub(super) fn submission(
    results: &Results,
    submission: &SubmissionResult,
    verbose: bool,
) -> String {
    let mut text = submission
        .language
        .iter()
        .map(|it| format!("language: {}\n", printable(it)))
        .collect::<String>();
    text.extend(recipe_text(submission).map(|line| line + "\n"));
    if let Some((verdict, feedback)) = submission.setback() {
        text += &case_text("the submission", verdict, feedback);
    }
    for stage in submission.stages.iter().filter(|_| submission.build_failure.is_none()) {
        text += &if verbose { every_case(stage) } else { first_failures(stage) };
    }
    for stage in &submission.stages {
        text += &stage_summary(results, stage);
    }
    if submission.stages.len() > 1 {
        text += &format!(
            "total: {} of {} points\n",
            points(submission.score),
            points(results.max_score)
        );
        if let Some(stage) = &submission.first_stage_at_fault {
            text += &format!("the first stage at fault is {}\n", paint(RED, stage));
        }
    }
    text
}

/// One failure in full.
fn case_text(name: &str, verdict: Verdict, feedback: &Feedback) -> String {
    // The later lines of a command must stay as they are, or it could not be pasted.
    let command_lines =
        feedback.reproduce.as_ref().map_or(0, |command| command.trim_end().matches('\n').count());
    let text = feedback_text(feedback);
    let lines = text.replacen('\n', "\n    ", text.matches('\n').count() - command_lines);
    format!("{}\n    {lines}\n\n", heading(name, verdict))
}

fn heading(name: &str, verdict: Verdict) -> String {
    let colour = match verdict {
        Verdict::Passed => GREEN,
        Verdict::Unearned | Verdict::GraderFault => YELLOW,
        _ => RED,
    };
    format!("{}: {}", paint(colour, verdict.words()), paint(BOLD, name))
}

fn every_case(stage: &StageResult) -> String {
    let entry = |case: &CaseResult| match (&case.judgement.feedback, explanation(stage, case)) {
        (Some(feedback), _) => case_text(&title(stage, case), case.judgement.verdict, feedback),
        (None, remark) if remark.is_empty() => {
            format!("{}\n", heading(&title(stage, case), case.judgement.verdict))
        }
        (None, remark) => {
            format!("{} ({remark})\n", heading(&title(stage, case), case.judgement.verdict))
        }
    };
    stage.cases.iter().map(entry).collect()
}

/// A failure that only repeats an earlier one's message is named, not explained.
fn first_failures(stage: &StageResult) -> String {
    let (mut text, mut messages, mut others) = (String::new(), BTreeSet::new(), Vec::new());
    for case in stage
        .cases
        .iter()
        .filter(|case| !matches!(case.judgement.verdict, Verdict::Passed | Verdict::Unearned))
    {
        match &case.judgement.feedback {
            Some(feedback)
                if messages.len() < EXPLAINED_FAILURES && messages.insert(&feedback.message) =>
            {
                text += &case_text(&title(stage, case), case.judgement.verdict, feedback);
            }
            _ => others.push(case),
        }
    }
    for case in others.iter().take(NAMED_FAILURES) {
        text += &format!("{}\n", heading(&title(stage, case), case.judgement.verdict));
    }
    if others.len() > NAMED_FAILURES {
        text += &format!("and {} more\n", others.len() - NAMED_FAILURES);
    }
    if others.iter().any(|case| case.judgement.feedback.is_some()) {
        text += "(--only NAME explains one case, and --verbose all)\n";
    }
    text + if others.is_empty() { "" } else { "\n" }
}

fn title(stage: &StageResult, case: &CaseResult) -> String {
    format!("{} on {}", stage.stage, case.name)
}

fn stage_summary(results: &Results, stage: &StageResult) -> String {
    let (passed, total) = (stage.passed(), stage.cases.len());
    let score = format!("{} of {} points", points(stage.score), points(results.max_score));
    let mut text = format!(
        "{}: {}, {passed} of {total} cases of {} passed\n",
        paint(BOLD, &stage.stage),
        paint(if passed == total { GREEN } else { RED }, &score),
        printable(&results.suite)
    );
    let mut remarks = vec![failure_counts(stage.cases.iter())];
    remarks.extend(stage.unearned.clone());
    remarks.extend(mars_remark(stage));
    if results.groups.iter().any(|group| group.weight.is_some() || group.hidden) {
        let has_cases =
            |&(index, _): &(usize, _)| stage.cases.iter().any(|case| case.group == Some(index));
        remarks.extend(group_points(results, stage).enumerate().filter(has_cases).map(
            |(_, (group, (earned, possible)))| {
                format!("{}: {} of {}", printable(&group.name), points(earned), points(possible))
            },
        ));
    }
    remarks.extend(stage.total_cost().map(|cost| format!("cost: {}", cost_text(cost))));
    for remark in remarks.iter().filter(|remark| !remark.is_empty()) {
        text += &format!("    {remark}\n");
    }
    text
}

fn mars_remark(stage: &StageResult) -> Option<String> {
    let mut failures =
        stage.cases.iter().filter_map(|case| Some((&case.name, case.judgement.on_mars.as_ref()?)));
    let ((name, why), others) = (failures.next()?, failures.count());
    Some(printable(&format!("{} would fail on MARS, such as {name}: {why}", others + 1)))
}

fn class_table(results: &Results) -> String {
    let width = results
        .submissions
        .iter()
        .map(|submission| submission.name.width())
        .fold("submission".len(), usize::max);
    let has_kinds = results.submissions.iter().any(|submission| submission.recipe.is_some());
    let kind = |name: &str| if has_kinds { format!("{name:8}  ") } else { String::new() };
    let heading =
        format!("{:width$}   score    passed  {}failures", "submission", kind("taken as"));
    let mut text = paint(BOLD, &heading) + "\n";
    for submission in &results.submissions {
        let mut failures = failure_counts(submission.cases());
        if let Some(stage) =
            submission.first_stage_at_fault.as_ref().filter(|_| submission.stages.len() > 1)
        {
            failures += &format!("; first in {stage}");
        }
        let on_mars = submission.cases().filter(|case| case.judgement.on_mars.is_some()).count();
        if on_mars > 0 {
            let separator = if failures.is_empty() { "" } else { "; " };
            failures += &format!("{separator}{on_mars} would fail on MARS");
        }
        if let Some((verdict, feedback)) =
            submission.setback().filter(|it| it.0 != Verdict::BuildFailed)
        {
            failures = format!("{}: {}", verdict.words(), feedback.message);
        }
        let passed = format!("{}/{}", submission.passed(), submission.cases().count());
        let row = format!(
            "{}{}  {:>6}  {passed:>8}  {}{failures}",
            submission.name,
            " ".repeat(width - submission.name.width()),
            points(submission.score),
            kind(submission.recipe.as_ref().map_or("", |recipe| &recipe.kind))
        );
        text += &format!("{}\n", printable(row.trim_end()).replace('\n', " "));
    }
    let count = results.submissions.len();
    let mean = results.submissions.iter().map(|submission| submission.score).sum::<f64>()
        / count.max(1) as f64;
    let noun = if count == 1 { "submission" } else { "submissions" };
    text + &format!(
        "{count} {noun} on {}: the mean is {} of {} points\n",
        printable(&results.suite),
        points(mean + 0.0),
        points(results.max_score)
    )
}

fn paint(style: &str, text: &str) -> String {
    format!("\x1b[{style}m{}\x1b[0m", printable(text))
}
