//! A student's artifact, to stand beside the reference's with the first difference marked.
//!
//! Each stage gets the reference's input, and is judged by meaning, as `c0grade` would.

use c0core::Weights;
use c0core::cli::Failure;
use c0pipe::Product;
use c0pipe::compare::{self, Difference};
use c0pipe::swap::Swap;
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

/// `right` is what the reference made of `input`, or `None` if it rejects the program.
pub fn compare(
    request: &Request,
    places: &Places,
    swap: &Swap,
    input: &Product,
    right: Option<&Product>,
) -> Swapped {
    let judged = |agrees, verdict: &str| Swapped {
        agrees,
        verdict: verdict.to_owned(),
        ..Swapped::default()
    };
    let own = swap.run(input, request.source, request.dialect, request.swap.feed);
    let swapped = match (own, right) {
        (Ok(own), Some(right)) => side_by_side(request, places, right, &own),
        (Ok(own), None) => Swapped {
            rows: rows(&own, places),
            ..judged(false, "It accepts a program that it should reject.")
        },
        (Err(Failure::Rejected), None) => judged(true, "It rejects the program, as it should."),
        (Err(Failure::Trouble(message)), _) => judged(false, &message),
        (Err(_), _) => judged(false, "It rejects a valid program."),
    };
    Swapped { stage: swap.stage.name(), command: swap.command.clone(), ..swapped }
}

fn side_by_side(request: &Request, places: &Places, right: &Product, own: &Product) -> Swapped {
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
        _ => return by_behaviour(run(right, request), run(own, request), &right_rows, own_rows),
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

fn run(product: &Product, request: &Request) -> Summary {
    match product {
        Product::Quads(program) => running::interpret(program, request.input),
        Product::Assembly(text) => {
            running::simulate(text, request.input, Weights::of(request.dialect)).summary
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
