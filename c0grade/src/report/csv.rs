//! The grade sheet: a row for each submission, with a column for each stage's groups.

use super::{failure_counts, points, printable};
use crate::results::{Results, StageResult, SubmissionResult};

/// Without it, Excel reads Chinese names in the wrong encoding.
const BYTE_ORDER_MARK: char = '\u{feff}';

pub(super) fn render(results: &Results) -> String {
    let rows: Vec<_> =
        results.submissions.iter().map(|submission| row(results, submission)).collect();
    let line = |cells: Vec<String>| cells.join(",") + "\r\n";
    let mut text = String::new();
    if let Some(first) = rows.first() {
        text += &line(first.iter().map(|(heading, _)| cell(heading)).collect());
    }
    text.extend(rows.iter().map(|row| line(row.iter().map(|(_, value)| cell(value)).collect())));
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
    fixed.into_iter().map(|(heading, value)| (heading.to_owned(), value)).chain(stages).collect()
}

fn stage_cells(results: &Results, stage: &StageResult) -> Vec<(String, String)> {
    let mut cells = vec![(stage.stage.clone(), points(stage.score))];
    for (index, group) in results.groups.iter().enumerate().filter(|_| results.groups.len() > 1) {
        let earned = stage
            .cases
            .iter()
            .filter(|case| case.group == Some(index))
            .fold(0.0, |sum, case| sum + case.points);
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
