//! The quadruples before, between and after the optimiser's passes, each version as a diff.
//!
//! Most passes leave most functions alone, so every distinct row and function is stored once.

use std::collections::HashMap;
use std::hash::Hash;

use c0artifacts::quads::listing::{ListedFunction, Listing};
use c0artifacts::quads::{Function, Op, Program};
use c0core::Weights;
use serde::Serialize;
use similar::{Algorithm, DiffTag};

use crate::graph::Graph;
use crate::row::{Places, Row, Style};

#[derive(Default, Serialize)]
pub struct History {
    rows: Pool<Row>,
    sections: Pool<Section>,
    /// One for each section.
    graphs: Vec<Graph>,
    steps: Vec<Step>,
}

/// One version of a function, or of the globals.
#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
struct Section {
    /// Empty for the globals.
    name: String,
    rows: Vec<u32>,
    /// How many rows come before the first quadruple.
    heading: usize,
}

#[derive(Serialize)]
struct Step {
    name: &'static str,
    summary: &'static str,
    /// The globals, and then each function.
    sections: Vec<u32>,
    /// What the pane shows, as stretches of this step's sections and of the last one's.
    stretches: Vec<Stretch>,
}

#[derive(Serialize)]
struct Stretch(Change, u32, usize, usize);

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "lowercase")]
enum Change {
    Same,
    Added,
    Removed,
}

impl History {
    /// Optimises the program, and notes each version. The last is the one that `c0mips` translates.
    pub fn record(
        plain: Program,
        level: u8,
        weights: Weights,
        each_pass: bool,
        places: &Places,
    ) -> (History, Program) {
        let mut history = History::default();
        history.add("unoptimised", "as c0ir writes them", &plain, false, places);
        let mut note = |pass: &c0opt::Pass, program: &Program| {
            history.add(pass.name, pass.summary, program, true, places)
        };
        let optimised = match level {
            0 => plain,
            _ => c0opt::run_passes_for(
                weights,
                plain,
                level,
                c0opt::passes_of(level),
                each_pass.then_some(&mut note),
            ),
        };
        let flat = c0artifacts::quads::flatten(optimised.clone());
        if level > 0 {
            history.add("optimised", "as c0mips gets them", &flat, false, places);
        } else if flat != optimised {
            history.add("flatten", "c0mips first makes environments explicit", &flat, true, places);
        }
        (history, optimised)
    }

    fn add(
        &mut self,
        name: &'static str,
        summary: &'static str,
        program: &Program,
        as_diff: bool,
        places: &Places,
    ) {
        let listing = Listing::of(program);
        let mut sections = vec![self.section(String::new(), global_rows(&listing), None)];
        for (listed, function) in listing.functions.iter().zip(&program.functions) {
            let rows = function_rows(listed, places);
            sections.push(self.section(listed.name.to_string(), rows, Some(function)));
        }
        let before = self.steps.last().filter(|_| as_diff).map_or(&sections, |step| &step.sections);
        let stretches = self.diff(before, &sections);
        self.steps.push(Step { name, summary, sections, stretches });
    }

    fn section(&mut self, name: String, rows: Vec<Row>, function: Option<&Function>) -> u32 {
        let heading = rows.len() - function.map_or(0, |function| function.quads.len());
        let rows: Vec<_> = rows.into_iter().map(|row| self.rows.add(row)).collect();
        let id = self.sections.add(Section { name, heading, rows });
        if id as usize == self.graphs.len() {
            let quads = self.sections.items[id as usize].rows[heading..].iter();
            let quads: Vec<_> = quads.map(|&row| &self.rows.items[row as usize]).collect();
            self.graphs.push(function.map_or_else(Graph::default, |it| Graph::of(it, &quads)));
        }
        id
    }

    /// Functions are paired by name, and then compared by row.
    fn diff(&self, before: &[u32], after: &[u32]) -> Vec<Stretch> {
        let section = |id: u32| &self.sections.items[id as usize];
        let whole = |change, id: u32| Stretch(change, id, 0, section(id).rows.len());
        let by_name =
            |ids: &[u32]| ids.iter().map(|&id| (&*section(id).name, id)).collect::<HashMap<_, _>>();
        let (old_ids, new_ids) = (by_name(before), by_name(after));
        let mut stretches = Vec::new();
        for &new in after {
            match old_ids.get(&*section(new).name) {
                None => stretches.push(whole(Change::Added, new)),
                Some(&old) if old == new => stretches.push(whole(Change::Same, new)),
                Some(&old) => self.diff_rows(old, new, &mut stretches),
            }
        }
        let dropped = before.iter().filter(|&&old| !new_ids.contains_key(&*section(old).name));
        stretches.extend(dropped.map(|&old| whole(Change::Removed, old)));
        stretches
    }

    /// With their places most rows are unique, which makes the diff quick and apt. What that leaves
    /// unpaired is compared again by text alone, since a pass may move a row to another line.
    fn diff_rows(&self, old: u32, new: u32, stretches: &mut Vec<Stretch>) {
        let keys = |id: u32| -> (Vec<_>, Vec<_>) {
            let rows = self.sections.items[id as usize]
                .rows
                .iter()
                .map(|&row| &self.rows.items[row as usize]);
            rows.map(|row| (without_numbering(&row.text), (without_numbering(&row.text), row.at)))
                .unzip()
        };
        let ((old_texts, old_placed), (new_texts, new_placed)) = (keys(old), keys(new));
        for rough in similar::capture_diff_slices(Algorithm::Patience, &old_placed, &new_placed) {
            for fine in similar::capture_diff(
                Algorithm::Myers,
                &old_texts,
                rough.old_range(),
                &new_texts,
                rough.new_range(),
            ) {
                let (tag, removed, added) = fine.as_tag_tuple();
                let change = if tag == DiffTag::Equal { Change::Same } else { Change::Added };
                if tag != DiffTag::Equal {
                    stretches.push(Stretch(Change::Removed, old, removed.start, removed.end));
                }
                stretches.push(Stretch(change, new, added.start, added.end));
            }
        }
    }
}

/// The rows of a whole program, as a pane shows one version.
pub fn rows(program: &Program, places: &Places) -> Vec<Row> {
    let listing = Listing::of(program);
    let functions = listing.functions.iter().flat_map(|function| function_rows(function, places));
    global_rows(&listing).into_iter().chain(functions).collect()
}

fn global_rows(listing: &Listing) -> Vec<Row> {
    listing
        .globals
        .iter()
        .map(|global| Row::new(format!("global {global}"), Style::Comment, None))
        .collect()
}

fn function_rows(function: &ListedFunction, places: &Places) -> Vec<Row> {
    let mut rows = vec![Row::new(function.to_string(), Style::Heading, places.of(function.span))];
    for local in function.declared_locals() {
        let text = format!("{} {local}", if local.is_temporary() { "temp" } else { "var" });
        rows.push(Row { depth: 1, ..Row::new(text, Style::Comment, None) });
    }
    rows.extend(function.quads.iter().map(|quad| match quad.op {
        Op::Label => Row::new(quad.to_string(), Style::Label, places.of(quad.span)),
        _ => Row { depth: 1, ..Row::new(quad.to_string(), Style::Plain, places.of(quad.span)) },
    }));
    rows
}

/// Dropping one temporary renumbers all that follow, which is no change worth showing. This takes
/// the numbers off `t7`, `L3` and `x.2`.
pub fn without_numbering(text: &str) -> String {
    let in_word =
        |character: char| character.is_alphanumeric() || character == '_' || character == '.';
    let mut plain = String::new();
    for piece in text.split_inclusive(|character| !in_word(character)) {
        let word = piece.trim_end_matches(|character| !in_word(character));
        let stem = word.trim_end_matches(|character: char| character.is_ascii_digit());
        let numbered = matches!(stem, "t" | "L")
            || (stem.ends_with('.') && stem.starts_with(char::is_alphabetic));
        plain.extend([
            if numbered { stem.trim_end_matches('.') } else { word },
            &piece[word.len()..],
        ]);
    }
    plain
}

/// A list without repeats, whose members go by their positions.
#[derive(Serialize)]
#[serde(transparent)]
struct Pool<T> {
    items: Vec<T>,
    #[serde(skip)]
    positions: HashMap<T, u32>,
}

impl<T> Default for Pool<T> {
    fn default() -> Self {
        Pool { items: Vec::new(), positions: HashMap::new() }
    }
}

impl<T: Clone + Eq + Hash> Pool<T> {
    fn add(&mut self, item: T) -> u32 {
        *self.positions.entry(item).or_insert_with_key(|item| {
            self.items.push(item.clone());
            self.items.len() as u32 - 1
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_made_up_numbers_are_dropped() {
        assert_eq!(without_numbering("(j<, t12, x.3, L4)"), "(j<, t, x, L)");
        assert_eq!(without_numbering("(+, x1, 2.5, cost2)"), "(+, x1, 2.5, cost2)");
    }
}
