//! The reports: views of the results for people and for other programs.

mod csv;
mod gradebook;
mod gradescope;
mod html;
mod junit;
mod student;
mod terminal;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use c0core::cli::{Failure, print_to_stderr, write_output};
use gradebook::Gradebook;

use crate::results::{CaseResult, Cost, Feedback, Results, StageResult, SubmissionResult, Verdict};
use crate::suite::Group;

/// Where the reports go. With `-` for a file, that report takes the place of the terminal's.
#[derive(Clone, Debug, Default, clap::Args)]
#[command(next_help_heading = "Reports (- is the standard output)")]
pub struct Destinations {
    /// Everything, as JSON; `c0grade merge` reads this
    #[arg(long, value_name = "FILE")]
    pub json: Option<PathBuf>,
    /// A row for each submission, for a spreadsheet
    #[arg(long, value_name = "FILE")]
    pub csv: Option<PathBuf>,
    #[command(flatten)]
    pub uploads: Uploads,
    /// JUnit XML, for a CI service
    #[arg(long, value_name = "FILE")]
    pub junit: Option<PathBuf>,
    /// Gradescope's results.json; for a class, a folder with one for each submission
    #[arg(long, value_name = "FILE")]
    pub gradescope: Option<PathBuf>,
    /// One page that needs no other file
    #[arg(long, value_name = "FILE")]
    pub html: Option<PathBuf>,
    /// A folder with a text report to hand back to each student
    #[arg(long, value_name = "FOLDER")]
    pub feedback: Option<PathBuf>,
    /// List every case on the terminal, and explain every failure
    #[arg(short, long)]
    pub verbose: bool,
}

/// The files that a course's site imports.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct Uploads {
    /// The marks, as a CSV that Moodle imports
    #[arg(long, value_name = "FILE")]
    moodle: Option<PathBuf>,
    /// The marks, as a CSV that Canvas imports
    #[arg(long, value_name = "FILE")]
    canvas: Option<PathBuf>,
}

impl Uploads {
    /// Writes the marks of the reports, each of which comes with its title; to `sheet` too, with their sum.
    pub fn write(
        &self,
        reports: &[(String, &Results)],
        sheet: Option<&Path>,
    ) -> Result<(), Failure> {
        if sheet.is_none() && self.is_empty() {
            return Ok(());
        }
        let book = Gradebook::of(reports)?;
        let write =
            |path, text: String| ignoring_closed_pipe(write_output(Some(path), text.as_bytes()));
        sheet.map(|path| write(path, book.sheet())).transpose()?;
        self.canvas.as_deref().map(|path| write(path, book.for_canvas())).transpose()?;
        self.moodle.as_deref().map(|path| write(path, book.for_moodle()?)).transpose()?;
        if !book.unmarked().is_empty() {
            print_to_stderr(&format!(
                "c0grade: left empty for you to settle: the marks of {}\n",
                printable(&book.unmarked().join(", "))
            ));
        }
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.moodle.is_none() && self.canvas.is_none()
    }
}

impl Destinations {
    fn all(&self) -> impl Iterator<Item = &Path> {
        [
            &self.uploads.moodle,
            &self.uploads.canvas,
            &self.json,
            &self.csv,
            &self.junit,
            &self.gradescope,
            &self.html,
            &self.feedback,
        ]
        .into_iter()
        .filter_map(Option::as_deref)
    }

    /// The files and folders that will be written.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.all().filter(|&path| path != "-")
    }

    /// Finds a mistyped path before the grading rather than after it.
    pub fn check(&self) -> Result<(), Failure> {
        if self.all().count() > self.paths().count() + 1 {
            return Err("only one report can go to the standard output".to_owned().into());
        }
        match self
            .paths()
            .find(|path| path.parent().is_some_and(|folder| !Path::new(".").join(folder).is_dir()))
        {
            Some(path) => {
                Err(format!("cannot write {}: its folder does not exist", path.display()).into())
            }
            None => Ok(()),
        }
    }

    pub fn write(&self, results: &Results) -> Result<(), Failure> {
        let write = |path: &Option<PathBuf>, render: &dyn Fn(&Results) -> String| match path {
            Some(path) => {
                ignoring_closed_pipe(write_output(Some(path), render(results).as_bytes()))
            }
            None => Ok(()),
        };
        write(&self.json, &|results| {
            serde_json::to_string_pretty(results).expect("results are plain data") + "\n"
        })?;
        write(&self.csv, &csv::render)?;
        write(&self.junit, &junit::render)?;
        write(&self.html, &html::render)?;
        let is_for_students = self.gradescope.is_some() || self.feedback.is_some();
        for submission in results.submissions.iter().filter(|_| is_for_students) {
            let submission = &student::view(submission);
            match &self.gradescope {
                Some(folder) if results.class => {
                    write_in(folder, submission, "json", &gradescope::render(results, submission))?
                }
                file => write(file, &|results| gradescope::render(results, submission))?,
            }
            if let Some(folder) = &self.feedback {
                write_in(
                    folder,
                    submission,
                    "txt",
                    &plain(&terminal::submission(results, submission, true)),
                )?;
            }
        }
        self.uploads.write(&[(results.suite.clone(), results)], None)?;
        if self.all().any(|path| path == "-") {
            print_to_stderr(&terminal::notes(results));
            return Ok(());
        }
        terminal::print(&terminal::render(results, self.verbose))
    }
}

fn write_in(
    folder: &Path,
    submission: &SubmissionResult,
    ending: &str,
    text: &str,
) -> Result<(), Failure> {
    std::fs::create_dir_all(folder)
        .map_err(|error| format!("cannot make {}: {error}", folder.display()))?;
    write_output(
        Some(&folder.join(format!("{}.{ending}", submission.name.replace(['/', '\\'], "_")))),
        text.as_bytes(),
    )
}

/// A reader that has seen enough must not turn a failing status into success.
fn ignoring_closed_pipe(outcome: Result<(), Failure>) -> Result<(), Failure> {
    if outcome == Err(Failure::ClosedPipe) { Ok(()) } else { outcome }
}

/// Text without its colours.
fn plain(text: &str) -> String {
    anstream::adapter::strip_str(text).to_string()
}

/// Text from a student, with nothing left in it that a terminal would obey or XML would refuse.
fn printable(text: &str) -> String {
    let is_unsafe = |character: char| {
        (character.is_control() && !matches!(character, '\n' | '\t'))
            || matches!(character, '\u{fffe}' | '\u{ffff}')
    };
    text.replace(is_unsafe, "\u{fffd}")
}

/// Text as HTML or XML, in an element or in a quoted attribute.
fn escape(text: &str) -> String {
    c0core::escape::markup(&printable(text))
}

/// A score with at most two decimals. It is rounded down, so that only full marks look full.
fn points(score: f64) -> String {
    in_hundredths(score).to_string()
}

fn in_hundredths(score: f64) -> f64 {
    (score * 100.0 + 1e-6).floor() / 100.0
}

/// Rounds the parts so that they add up to their rounded sum.
fn adding_up(parts: impl Iterator<Item = f64>, round: fn(f64) -> f64) -> impl Iterator<Item = f64> {
    parts.scan(0.0, move |sum, part| {
        let before = round(*sum);
        *sum += part;
        Some(round(*sum) - before)
    })
}

/// For each group, the points that a stage has earned and those that it could have.
fn group_points<'a>(
    results: &'a Results,
    stage: &'a StageResult,
) -> impl Iterator<Item = (&'a Group, (f64, f64))> {
    let sums = |part: fn(&CaseResult) -> f64| {
        let sum = move |group| {
            stage
                .cases
                .iter()
                .filter(|case| case.group == Some(group))
                .fold(0.0, |sum, case| sum + part(case))
        };
        adding_up((0..results.groups.len()).map(sum), in_hundredths)
    };
    let (earned, possible) = (sums(|case| case.points), sums(|case| case.max_points));
    results
        .groups
        .iter()
        .zip(earned.zip(possible).map(|(earned, possible)| (earned, possible.max(earned))))
}

/// What the grader has chosen for a submission that came with no command.
fn recipe_text(submission: &SubmissionResult) -> Option<String> {
    let recipe = submission.recipe.as_ref()?;
    let command = submission.stages.first().map(|stage| &stage.command).filter(|it| !it.is_empty());
    let steps = [
        recipe.build.as_ref().map(|it| format!(", built by `{it}`")),
        command.map(|it| format!(", run by `{it}`")),
    ];
    Some(printable(&format!(
        "taken as {}{}",
        recipe.kind,
        steps.into_iter().flatten().collect::<String>()
    )))
}

/// Such as `3 wrong answer, 1 crash`.
fn failure_counts<'a>(cases: impl Iterator<Item = &'a CaseResult>) -> String {
    let mut counts: BTreeMap<Verdict, usize> = BTreeMap::new();
    for case in cases.filter(|case| !case.passed()) {
        *counts.entry(case.judgement.verdict).or_default() += 1;
    }
    counts
        .iter()
        .map(|(verdict, count)| format!("{count} {}", verdict.words()))
        .collect::<Vec<_>>()
        .join(", ")
}

/// All of a piece of feedback, as plain lines.
fn feedback_text(feedback: &Feedback) -> String {
    let reproduce = feedback.reproduce.as_ref().map(|command| format!("to reproduce: {command}"));
    let parts = [Some(&feedback.message), Some(&feedback.details), reproduce.as_ref()];
    let lines: Vec<_> = parts
        .into_iter()
        .flatten()
        .filter(|part| !part.is_empty())
        .map(|part| part.trim_end())
        .collect();
    printable(&lines.join("\n"))
}

/// What there is to say of a case beyond its verdict.
fn explanation(stage: &StageResult, case: &CaseResult) -> String {
    let judgement = &case.judgement;
    match (&judgement.feedback, judgement.cost) {
        (Some(feedback), _) => feedback_text(feedback),
        _ if judgement.verdict == Verdict::Unearned => stage.unearned.clone().unwrap_or_default(),
        (None, Some(cost)) => match &judgement.on_mars {
            Some(why) => format!("{}; but on MARS, {}", cost_text(cost), printable(why)),
            None => cost_text(cost),
        },
        (None, None) => String::new(),
    }
}

fn cost_text(cost: Cost) -> String {
    let cycles = |count: f64| (count * 10.0).round() / 10.0;
    let mark =
        cost.mark.map(|mark| format!("; full points at {}", cycles(mark))).unwrap_or_default();
    format!(
        "{} cycles; the reference takes {} at -O0 and {} at -O2{mark}",
        cycles(cost.yours),
        cycles(cost.reference_o0),
        cycles(cost.reference_o2)
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_full_marks_look_full() {
        assert_eq!([100.0, 99.999, 0.29, 0.0].map(points), ["100", "99.99", "0.29", "0"]);
    }

    #[test]
    fn a_students_text_stays_text() {
        assert_eq!(escape("</pre>\x1b[2J\"&\0\n"), "&lt;/pre&gt;\u{fffd}[2J&quot;&amp;\u{fffd}\n");
    }
}
