//! The grade sheet: a row for each submission, with a column for each stage's groups.

use super::{failure_counts, group_points, points, printable};
use crate::results::{Results, StageResult, SubmissionResult, Verdict};

/// Without it, Excel reads Chinese names in the wrong encoding.
const BYTE_ORDER_MARK: char = '\u{feff}';

pub(super) fn render(results: &Results) -> String {
    let rows: Vec<_> =
        results.submissions.iter().map(|submission| row(results, submission)).collect();
    let heading =
        rows.first().map(|first| first.iter().map(|(heading, _)| heading.clone()).collect());
    sheet(
        heading
            .into_iter()
            .chain(rows.into_iter().map(|row| row.into_iter().map(|(_, value)| value).collect())),
    )
}

pub(super) fn sheet(rows: impl Iterator<Item = Vec<String>>) -> String {
    let text: String = rows
        .map(|row| row.iter().map(|it| cell(it)).collect::<Vec<_>>().join(",") + "\r\n")
        .collect();
    if text.is_ascii() { text } else { format!("{BYTE_ORDER_MARK}{text}") }
}

/// Each cell with its column's heading.
fn row(results: &Results, submission: &SubmissionResult) -> Vec<(String, String)> {
    let fixed = [
        ("submission", submission.name.clone()),
        ("score", points(submission.score)),
        ("max_score", points(results.max_score)),
        ("passed", submission.passed().to_string()),
        ("cases", submission.cases().count().to_string()),
        ("first_stage_at_fault", submission.first_stage_at_fault.clone().unwrap_or_default()),
        ("failures", failure_counts(submission.cases())),
    ];
    let stages = submission.stages.iter().flat_map(|stage| stage_cells(results, stage));
    let owned = |(heading, value): (&str, String)| (heading.to_owned(), value);
    fixed
        .into_iter()
        .map(owned)
        .chain(stages)
        .chain(intake_cells(results, submission).map(owned))
        .collect()
}

/// These columns come last, and only if some row has something to say in them.
fn intake_cells(
    results: &Results,
    submission: &SubmissionResult,
) -> impl Iterator<Item = (&'static str, String)> {
    type Column = (&'static str, fn(&SubmissionResult) -> Option<String>);
    let columns: [Column; 5] = [
        ("id", |it| Some(it.student.as_ref()?.id.clone()).filter(|id| !id.is_empty())),
        ("name", |it| Some(it.student.as_ref()?.name.clone())),
        ("late", |it| it.is_late.then(|| "late".to_owned())),
        ("built_as", |it| Some(it.recipe.as_ref()?.kind.clone())),
        ("problem", |it| {
            it.setback().filter(|it| it.0 != Verdict::BuildFailed).map(|it| it.1.message.clone())
        }),
    ];
    let used = columns
        .into_iter()
        .filter(|(_, value)| results.submissions.iter().any(|it| value(it).is_some()));
    used.map(|(heading, value)| (heading, value(submission).unwrap_or_default()))
}

fn stage_cells(results: &Results, stage: &StageResult) -> Vec<(String, String)> {
    let mut cells = vec![(stage.stage.clone(), points(stage.score))];
    for (group, (earned, _)) in group_points(results, stage).filter(|_| results.groups.len() > 1) {
        cells.push((format!("{}: {}", stage.stage, group.name), points(earned)));
    }
    if stage.has_cost {
        let ratio = stage.cost_ratio().map(|ratio| format!("{ratio:.3}"));
        cells.push((format!("{}: cost over -O2", stage.stage), ratio.unwrap_or_default()));
    }
    cells
}

/// A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first.
fn cell(text: &str) -> String {
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with('\t') {
        "'"
    } else {
        ""
    };
    let text = format!("{guard}{}", printable(text));
    if text.contains([',', ';', '"', '\n', '\t']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    }
}

#[cfg(test)]
mod tests {
    use super::cell;

    #[test]
    fn no_cell_is_a_formula() {
        let cells = ["=1+1", " @x", "a,\"b\"", "a;=1", "97.5"].map(cell);
        assert_eq!(cells, ["'=1+1", "' @x", "\"a,\"\"b\"\"\"", "\"a;=1\"", "97.5"]);
    }
}
