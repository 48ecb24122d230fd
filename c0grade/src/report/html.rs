//! One page without scripts: the class at a glance, then each submission's cases.

use std::collections::BTreeMap;

use super::{cost_text, escape, explanation, failure_counts, feedback_text, points};
use crate::results::{CaseResult, Results, StageResult, SubmissionResult, Verdict};

const STYLE: &str = include_str!("page.css");

/// So many of the cases that most submissions fail are listed.
const HARDEST_CASES: usize = 5;

pub(super) fn render(results: &Results) -> String {
    let title = escape(&format!("Results on {}", results.suite));
    let mut body = format!("<h1>{title}</h1>\n");
    let shard_note = results.shard.map(|shard| format!("this is shard {shard} only"));
    body.extend(
        results
            .notes
            .iter()
            .chain(&shard_note)
            .map(|note| format!("<p class=\"note\">Note: {}</p>\n", escape(note))),
    );
    if results.class {
        body += &overview(results);
        body += &hardest_cases(results);
    }
    body.extend(
        results
            .submissions
            .iter()
            .enumerate()
            .map(|(index, graded)| submission(results, index, graded)),
    );
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <title>{title}</title>\n<style>\n{STYLE}</style>\n<main>\n{body}</main>\n</html>\n"
    )
}

fn overview(results: &Results) -> String {
    let mut html = String::from(
        "<table>\n<tr><th>Submission<th class=\"number\">Score<th>Cases<th>Failures\n",
    );
    for (index, submission) in results.submissions.iter().enumerate() {
        let marks: String = submission
            .cases()
            .map(|case| {
                format!(
                    "<i class=\"{}\" title=\"{}: {}\"></i>",
                    tone(case),
                    escape(&case.name),
                    case.judgement.verdict.words()
                )
            })
            .collect();
        html += &format!(
            "<tr><td><a href=\"#s{index}\">{}</a><td class=\"number\">{}<td class=\"marks\">{marks}<td>{}\n",
            escape(&submission.name),
            points(submission.score),
            failure_counts(submission.cases())
        );
    }
    html + "</table>\n"
}

/// A case that nearly everyone fails points at the teaching, or at the case.
fn hardest_cases(results: &Results) -> String {
    let mut failures: BTreeMap<(&str, &str), usize> = BTreeMap::new();
    for stage in results
        .submissions
        .iter()
        .filter(|it| it.build_failure.is_none())
        .flat_map(|submission| &submission.stages)
    {
        for case in stage.cases.iter().filter(|case| !case.passed()) {
            *failures.entry((&stage.stage, &case.name)).or_default() += 1;
        }
    }
    let mut failures: Vec<_> = failures.into_iter().collect();
    failures.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    let item = |((stage, name), count): &((&str, &str), usize)| {
        format!(
            "<li>{} on <b>{}</b>: {count} of {}\n",
            escape(stage),
            escape(name),
            results.submissions.len()
        )
    };
    let items: String = failures.iter().take(HARDEST_CASES).map(item).collect();
    if items.is_empty() {
        items
    } else {
        format!("<h2>Most often failed</h2>\n<ol>\n{items}</ol>\n")
    }
}

fn submission(results: &Results, index: usize, submission: &SubmissionResult) -> String {
    let mut html = format!(
        "<section id=\"s{index}\">\n<h2>{} <span class=\"score\">{} of {} points</span></h2>\n",
        escape(&submission.name),
        points(submission.score),
        points(results.max_score)
    );
    html.extend(super::recipe_text(submission).map(|line| format!("<p>{}</p>\n", escape(&line))));
    if let Some(feedback) = &submission.build_failure {
        return html + &format!("<pre>{}</pre>\n</section>\n", escape(&feedback_text(feedback)));
    }
    if let Some(stage) =
        submission.first_stage_at_fault.as_ref().filter(|_| submission.stages.len() > 1)
    {
        html += &format!("<p>The first stage at fault is <b>{}</b>.</p>\n", escape(stage));
    }
    html.extend(submission.stages.iter().map(|graded| stage(results, graded)));
    html + "</section>\n"
}

fn stage(results: &Results, stage: &StageResult) -> String {
    let mut html = format!(
        "<h3>{} <code>{}</code> <span class=\"score\">{} points</span></h3>\n",
        escape(&stage.stage),
        escape(&stage.command),
        points(stage.score)
    );
    html.extend(
        stage.total_cost().map(|cost| format!("<p>Cost: {}.</p>\n", escape(&cost_text(cost)))),
    );
    let (passed, failed): (Vec<_>, Vec<_>) = stage.cases.iter().partition(|case| case.passed());
    for (cases, words, open) in [(failed, "not passed", !results.class), (passed, "passed", false)]
    {
        if !cases.is_empty() {
            html += &format!(
                "<details{}><summary>{} {words}</summary>\n<div class=\"cases\">\n",
                if open { " open" } else { "" },
                cases.len()
            );
            html.extend(
                cases.iter().enumerate().map(|(position, graded)| {
                    case(stage, graded, position == 0 && !graded.passed())
                }),
            );
            html += "</div></details>\n";
        }
    }
    html
}

fn case(stage: &StageResult, case: &CaseResult, open: bool) -> String {
    let message = case.judgement.feedback.as_ref().map_or("", |feedback| &feedback.message);
    let line = format!(
        "<span class=\"verdict {}\">{}</span> <b>{}</b> <span class=\"message\">{}</span> <span class=\"score\">{} of {}</span>",
        tone(case),
        case.judgement.verdict.words(),
        escape(&case.name),
        escape(message),
        points(case.points),
        points(case.max_points)
    );
    match explanation(stage, case) {
        text if text.is_empty() => format!("<div class=\"case\">{line}</div>\n"),
        text => format!(
            "<details{}><summary class=\"case\">{line}</summary><pre>{}</pre></details>\n",
            if open { " open" } else { "" },
            escape(&text)
        ),
    }
}

/// The class that gives a case its colour.
fn tone(case: &CaseResult) -> &'static str {
    match case.judgement.verdict {
        Verdict::Passed => "good",
        Verdict::Unearned | Verdict::GraderFault => "moot",
        _ => "bad",
    }
}
