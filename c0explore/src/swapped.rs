//! A student's artifact, to stand beside the reference's with the first difference marked.
//!
//! Each stage gets the reference's input, and is judged by meaning, as `c0grade` would.

use c0core::Weights;
use c0pipe::compare::{self, Difference};
use c0pipe::{Product, Stage};
use serde::Serialize;
use similar::Algorithm;

use crate::row::{Place, Places, Row};
use crate::running::{self, Summary};
use crate::{Request, assembly, front, passes, tree};

#[derive(Default, Serialize)]
pub struct Swapped {
    stage: &'static str,
    command: String,
    rows: Vec<Row>,
    agrees: bool,
    verdict: String,
    /// Where the first difference is: in the source, in the reference's rows, and in these.
    at: Option<Place>,
    right_row: Option<usize>,
    own_row: Option<usize>,
}

pub struct Judge<'a> {
    pub request: &'a Request<'a>,
    pub places: &'a Places<'a>,
    /// The source, and then what the reference makes of it at each stage, unless it rejects it.
    pub products: &'a [Product],
    /// How long code may run.
    pub steps: u64,
}

fn judged(agrees: bool, verdict: &str) -> Swapped {
    Swapped { agrees, verdict: verdict.to_owned(), ..Swapped::default() }
}

impl Judge<'_> {
    /// Runs the command that stands for `stage`, if there is one and the program gets so far.
    #[cfg(feature = "cli")]
    pub fn command(&self, stage: Stage) -> Option<Swapped> {
        use c0core::cli::Failure;
        let Request { source, dialect, swap: swaps, .. } = *self.request;
        let (swap, input) = (swaps.of(stage)?, self.products.get(stage as usize)?);
        let swapped = match swap.run(input, source, dialect, swaps.feed) {
            Ok(own) => self.product(stage, &own),
            Err(Failure::Trouble(message)) => judged(false, &message),
            Err(Failure::Rejected) if self.right(stage).is_none() => {
                judged(true, "It rejects the program, as it should.")
            }
            Err(_) => judged(false, "It rejects a valid program."),
        };
        Some(Swapped { stage: stage.name(), command: swap.command.clone(), ..swapped })
    }

    pub fn pasted(&self, stage: Stage, text: &str) -> Swapped {
        let swapped = match stage.read_output_in(text.as_bytes(), Some(self.request.dialect)) {
            Ok(own) => self.product(stage, &own),
            Err(error) => {
                judged(false, &format!("It cannot be read: {}", error.explain("this pane")))
            }
        };
        Swapped { stage: stage.name(), ..swapped }
    }

    fn right(&self, stage: Stage) -> Option<&Product> {
        self.products.get(stage as usize + 1)
    }

    fn product(&self, stage: Stage, own: &Product) -> Swapped {
        match self.right(stage) {
            Some(right) => side_by_side(self, right, own),
            None => Swapped {
                rows: rows(own, self.places),
                ..judged(false, "It accepts a program that it should reject.")
            },
        }
    }
}

fn side_by_side(judge: &Judge, right: &Product, own: &Product) -> Swapped {
    let Judge { request, places, .. } = *judge;
    let (right_rows, own_rows) = (rows(right, places), rows(own, places));
    let Request { source, dialect, .. } = *request;
    let difference = match (right, own) {
        (Product::Tokens(right), Product::Tokens(own)) => {
            compare::tokens(source, dialect, right, own)
        }
        (Product::Ast(right), Product::Ast(own)) => compare::ast(source, dialect, right, own),
        (Product::Annotated(right), Product::Annotated(own)) => {
            compare::annotated(source, dialect, right, own)
        }
        _ => return by_behaviour(run(right, judge), run(own, judge), &right_rows, own_rows),
    };
    let Some(Difference { span, message }) = difference else {
        return Swapped {
            rows: own_rows,
            agrees: true,
            verdict: "It means the same as the reference's.".to_owned(),
            ..Swapped::default()
        };
    };
    let at = places.of(span);
    let right_row = right_rows
        .iter()
        .position(|row| row.at == at)
        .or_else(|| first_unlike(&right_rows, &own_rows));
    let own_row = right_row.map(|row| counterpart(&right_rows, &own_rows, row));
    Swapped { rows: own_rows, verdict: message, at, right_row, own_row, ..Swapped::default() }
}

/// Code may differ freely, so a row is marked only if the output is wrong.
fn by_behaviour(right: Summary, own: Summary, right_rows: &[Row], rows: Vec<Row>) -> Swapped {
    let shown = |line: Option<&str>| {
        line.map_or("nothing".to_owned(), |line| format!("`{}`", compare::shorten(line)))
    };
    let verdict = match compare::lines(&right.output, &own.output) {
        Some(line) => format!(
            "Output line {} is {}, and should be {}. {}",
            line.line,
            shown(line.found),
            shown(line.expected),
            own.trouble
        ),
        None if own.trouble.is_empty() != right.trouble.is_empty() => {
            format!("It does not end as the reference's does. {}", own.trouble)
        }
        None => {
            let verdict = format!(
                "It prints the same, in {} against the reference's {}.",
                own.cost, right.cost
            );
            return Swapped { rows, agrees: true, verdict, ..Swapped::default() };
        }
    };
    let right_row = first_unlike(right_rows, &rows);
    let own_row = right_row.map(|row| row.min(rows.len().saturating_sub(1)));
    let caveat = "The first unlike row is marked; it need not be the wrong one.";
    Swapped {
        rows,
        verdict: format!("{} {caveat}", verdict.trim_end()),
        right_row,
        own_row,
        ..Swapped::default()
    }
}

fn run(product: &Product, &Judge { request, steps, .. }: &Judge) -> Summary {
    match product {
        Product::Quads(program) => running::interpret(program, request.input, steps),
        Product::Assembly(text) => {
            running::simulate(text, request.input, Weights::of(request.dialect), steps).summary
        }
        _ => Summary::default(),
    }
}

fn rows(product: &Product, places: &Places) -> Vec<Row> {
    match product {
        Product::Source => Vec::new(),
        Product::Tokens(tokens) => front::token_rows(tokens, places),
        Product::Ast(ast) => tree::rows(ast, &[], places),
        Product::Annotated(annotated) => tree::rows(annotated, &annotated.symbols, places),
        Product::Quads(program) => passes::rows(program, places),
        Product::Assembly(text) => text.lines().map(assembly::plain_row).collect(),
    }
}

fn key(row: &Row) -> (u32, String) {
    (row.depth, passes::without_numbering(&row.text))
}

fn first_unlike(right: &[Row], own: &[Row]) -> Option<usize> {
    (0..right.len()).find(|&index| own.get(index).map(key) != Some(key(&right[index])))
}

/// The student's row that stands where the reference's `row` does. Spans are optional, so the rows
/// before it are aligned by their text.
fn counterpart(right: &[Row], own: &[Row], row: usize) -> usize {
    let keys = |rows: &[Row]| rows.iter().map(|row| row.text.clone()).collect::<Vec<_>>();
    let reach = own.len().min(2 * row + 1);
    let operations = similar::capture_diff_slices(
        Algorithm::Patience,
        &keys(&right[..row]),
        &keys(&own[..reach]),
    );
    let aligned = operations.iter().rfind(|operation| !operation.old_range().is_empty());
    let after = aligned.map_or(0, |operation| {
        operation.new_range().end.min(operation.new_range().start + operation.old_range().len())
    });
    after.min(own.len().saturating_sub(1))
}
