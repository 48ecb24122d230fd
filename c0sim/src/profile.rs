//! Where the cycles went: by function, and by line.
//!
//! A compiler's comments name the functions and the source lines. Without them, a function starts
//! at each label that is called, and the lines are those of the assembly.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use c0core::{Source, Weights};

use crate::origin::{Origins, SourceLine};
use crate::register::RA;
use crate::{Counts, Outcome, Program};

/// Colder lines than these are summed up in one row.
const MAX_LINE_ROWS: usize = 30;
const MAX_TEXT_CHARS: usize = 80;
/// Stands for code that comes before the first function.
const START: &str = "(start)";

/// The two tables of `--profile`, the most costly rows first.
pub fn profile(program: &Program, assembly: &Source, outcome: &Outcome) -> String {
    profile_by(Weights::default(), program, assembly, outcome)
}

pub fn profile_by(
    weights: Weights,
    program: &Program,
    assembly: &Source,
    outcome: &Outcome,
) -> String {
    let origins = Origins::read(assembly);
    let (name_functions, name_lines) = (origins.name_functions(), origins.name_lines());
    let called = called_labels(program);
    let mut functions = BTreeMap::<&str, Counts>::new();
    let mut lines = BTreeMap::<Place, Counts>::new();
    for counted in outcome.by_line(program) {
        let origin = origins.of(counted.line);
        let function = if name_functions {
            origin.function
        } else {
            called.range(..=counted.line).next_back().map(|(_, &name)| name)
        };
        let function = function.unwrap_or(START);
        let place = if name_lines {
            origin.line.map_or(Place::Within(function), Place::Line)
        } else {
            let text = assembly.line(counted.line).unwrap_or_default().trim();
            Place::Line(SourceLine { number: counted.line, text })
        };
        *functions.entry(function).or_default() += counted.counts;
        *lines.entry(place).or_default() += counted.counts;
    }
    let functions = functions.into_iter().map(|(name, counts)| (name.to_owned(), counts));
    let lines = lines.into_iter().map(|(place, counts)| (place.describe(), counts));
    let heading = if name_lines { "source line" } else { "assembly line" };
    let total = outcome.counts.cycles_by(weights);
    table("function", functions.collect(), usize::MAX, total, weights)
        + "\n"
        + &table(heading, lines.collect(), MAX_LINE_ROWS, total, weights)
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Place<'a> {
    Line(SourceLine<'a>),
    /// Code of this function that belongs to no line.
    Within(&'a str),
}

impl Place<'_> {
    fn describe(&self) -> String {
        match self {
            Place::Line(SourceLine { number, text }) => {
                let shown = text.chars().take(MAX_TEXT_CHARS);
                let shown: String = shown.map(|c| if c.is_control() { ' ' } else { c }).collect();
                format!("{number}: {shown}").trim_end().to_owned()
            }
            Place::Within(function) => format!("(no line, in {function})"),
        }
    }
}

/// The labels at which functions start, by the line of their first instruction.
fn called_labels(program: &Program) -> BTreeMap<u32, &str> {
    let calls = program.code.iter().filter(|call| call.op.has_target() && call.dest == RA);
    let entries: BTreeSet<usize> = calls.map(|call| call.immediate as usize).chain([0]).collect();
    let labels = program.labels.iter().rev();
    labels
        .filter(|label| entries.contains(&label.index) || label.name == "main")
        .map(|label| (program.written[label.index].line, label.name.as_str()))
        .collect()
}

fn table(
    heading: &str,
    mut rows: Vec<(String, Counts)>,
    max_rows: usize,
    total: f64,
    weights: Weights,
) -> String {
    rows.sort_by(|(_, left), (_, right)| {
        right.cycles_by(weights).total_cmp(&left.cycles_by(weights))
    });
    if rows.len().saturating_sub(max_rows) > 1 {
        let rest = rows.split_off(max_rows);
        let mut sum = Counts::default();
        rest.iter().for_each(|&(_, counts)| sum += counts);
        rows.push((format!("({} more)", rest.len()), sum));
    }
    let mut text = format!("{:>14} {:>6} {:>13}  {heading}\n", "cycles", "share", "instructions");
    for (name, counts) in rows {
        let (cycles, instructions) = (counts.cycles_by(weights), counts.instructions());
        let share = 100.0 * cycles / total;
        // Writing to a string cannot fail.
        let _ = writeln!(text, "{cycles:>14.1} {share:>5.1}% {instructions:>13}  {name}");
    }
    text
}
