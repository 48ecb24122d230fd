//! One HTML page that shows a program in every stage.
//!
//! This crate turns each artifact into rows of text that know their place in the source. The
//! scripts in `page/` draw the rows, and link them by those places; they know nothing of compilers.

mod assembly;
mod front;
mod graph;
mod html;
mod passes;
mod replay;
mod row;
mod running;
mod swapped;
mod tree;

use c0core::diagnostic::{Color, render};
use c0core::dialect::hint;
use c0core::{Diagnostic, Dialect, Source};
use c0pipe::swap::SwapArgs;
use c0pipe::{FrontEnd, Product, Stage};
use row::{Place, Places, Row};
use serde::Serialize;

/// A program, and how to compile and run it.
pub struct Request<'a> {
    pub source: &'a Source,
    pub dialect: Dialect,
    pub level: u8,
    /// What the program reads when it runs.
    pub input: &'a [u8],
    /// A student's stages, each to stand beside the reference's.
    pub swap: &'a SwapArgs,
}

pub struct Explored {
    pub html: String,
    /// If one is an error, the page shows only the stages that the program reached.
    pub diagnostics: Vec<Diagnostic>,
}

/// All that the scripts get. A stage that was not reached is `None`.
#[derive(Default, Serialize)]
struct Page {
    name: String,
    settings: String,
    source: String,
    /// The diagnostics as the terminal shows them, and one by one.
    messages: String,
    faults: Vec<Fault>,
    tokens: Vec<Row>,
    ast: Option<Vec<Row>>,
    annotated: Option<Vec<Row>>,
    symbols: Option<Vec<Row>>,
    quads: Option<passes::History>,
    assembly: Option<Vec<Row>>,
    run: Option<running::Summary>,
    /// Of the last quadruples, and of the assembly.
    replays: Vec<replay::Replay>,
    swapped: Vec<swapped::Swapped>,
}

/// A diagnostic, for marking in its text.
#[doc(hidden)]
#[derive(Serialize)]
pub struct Fault {
    at: Place,
    message: String,
    is_error: bool,
}

/// How much of a page is made.
#[doc(hidden)]
#[derive(Clone, Copy, Default)]
pub struct Effort<'a> {
    /// The instructions that a run may take. With `None` nothing runs, and the optimiser's passes
    /// are not shown one by one, which is quick enough to follow someone typing.
    pub steps: Option<u64>,
    /// The two syntax trees are slow to list, and their panes may be closed.
    pub skips_trees: bool,
    /// What a student's stage has written, to stand beside the reference's.
    pub pasted: Option<(Stage, &'a str)>,
}

pub fn explore(request: &Request) -> Explored {
    let effort = Effort { steps: Some(running::MAX_INSTRUCTIONS), ..Effort::default() };
    let (page, diagnostics) = Page::new(request, effort);
    Explored { html: html::document(&page), diagnostics }
}

/// The JSON that the page's scripts show.
#[doc(hidden)]
pub fn page_data(request: &Request, effort: Effort) -> String {
    serde_json::to_string(&Page::new(request, effort).0).expect("the page is plain data")
}

impl Fault {
    pub fn all(diagnostics: &[Diagnostic], source: &Source) -> Vec<Fault> {
        if diagnostics.is_empty() {
            return Vec::new();
        }
        let places = Places::new(source);
        let fault = |each: &Diagnostic| {
            let lines: Vec<&str> =
                std::iter::once(&each.message).chain(&each.help).map(String::as_str).collect();
            let at = places.of(each.span())?;
            Some(Fault { at, message: lines.join("\n"), is_error: each.is_error() })
        };
        diagnostics.iter().filter_map(fault).collect()
    }
}

impl Page {
    fn new(request: &Request, effort: Effort) -> (Page, Vec<Diagnostic>) {
        let Request { source, dialect, level, .. } = *request;
        let places = Places::new(source);
        let mut page = Page {
            name: source.name().to_owned(),
            settings: format!("{} -O{level}", dialect.flags().join(" ")),
            source: source.text().to_owned(),
            ..Page::default()
        };
        let front = FrontEnd::run(source, dialect);
        let mut diagnostics = c0pipe::in_source_order(front.diagnostics.clone());
        hint::verify(&mut diagnostics, source, dialect, c0pipe::diagnose);
        let products = page.fill(front, request, effort, &places);
        if let Some(steps) = effort.steps {
            let judge = swapped::Judge { request, places: &places, products: &products, steps };
            #[cfg(feature = "cli")]
            page.swapped.extend(Stage::ALL.into_iter().filter_map(|stage| judge.command(stage)));
            page.swapped.extend(effort.pasted.map(|(stage, text)| judge.pasted(stage, text)));
        }
        page.messages = render(&diagnostics, source, Color::Plain);
        page.faults = Fault::all(&diagnostics, source);
        (page, diagnostics)
    }

    /// Fills in each stage until one rejects the program. Gives the source, and then the product
    /// of each stage that did not.
    fn fill(
        &mut self,
        front: FrontEnd,
        request: &Request,
        Effort { steps, skips_trees, .. }: Effort,
        places: &Places,
    ) -> Vec<Product> {
        let Request { source, level, input, dialect, .. } = *request;
        let weights = c0core::Weights::of(dialect);
        let (rejected_by, plain) = (front.rejected_by(), front.lower());
        let FrontEnd { tokens, ast, tree: annotated, .. } = front;
        self.tokens = front::token_rows(&tokens, places);
        self.ast = (rejected_by != Some(Stage::Lex) && !skips_trees)
            .then(|| tree::rows(&ast, &[], places));
        let mut products = vec![Product::Source, Product::Tokens(tokens), Product::Ast(ast)];
        products.truncate(rejected_by.unwrap_or(Stage::Sema) as usize + 1);
        let Some(plain) = plain else { return products };
        self.annotated = (!skips_trees).then(|| tree::rows(&annotated, &annotated.symbols, places));
        self.symbols = Some(front::symbol_rows(&annotated, places));

        let (history, optimised) =
            passes::History::record(plain.clone(), level, weights, steps.is_some(), places);
        self.quads = Some(history);
        let listing = c0mips::generate_listing_for(weights, &optimised, source);
        let run = steps.map(|steps| running::simulate(&listing.text, input, weights, steps));
        let cycles = run.as_ref().map_or(&[][..], |run| &run.cycles_by_line);
        self.assembly = Some(assembly::rows(&listing, cycles, places));
        self.run = run.map(|run| run.summary);
        if steps.is_some() {
            self.replays.push(replay::of_quads(&optimised, input));
            self.replays.extend(replay::of_assembly(&listing.text, input));
        }
        let rest =
            [Product::Annotated(annotated), Product::Quads(plain), Product::Quads(optimised)];
        products.extend(rest.into_iter().chain([Product::Assembly(listing.text)]));
        products
    }
}
