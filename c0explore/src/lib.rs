//! One HTML page that shows a program in every stage.
//!
//! This crate turns each artifact into rows of text that know their place in the source. The
//! scripts in `page/` draw the rows, and link them by those places; they know nothing of compilers.

#![cfg_attr(not(feature = "cli"), allow(unused, reason = "some parts serve only the command line"))]

mod assembly;
mod front;
mod graph;
mod html;
mod passes;
mod replay;
mod row;
mod running;
#[cfg(feature = "cli")]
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
    /// The diagnostics as the terminal shows them, and the places of their carets.
    messages: String,
    faults: Vec<Place>,
    tokens: Vec<Row>,
    ast: Option<Vec<Row>>,
    annotated: Option<Vec<Row>>,
    symbols: Option<Vec<Row>>,
    quads: Option<passes::History>,
    assembly: Option<Vec<Row>>,
    run: Option<running::Summary>,
    /// Of the last quadruples, and of the assembly.
    replays: Vec<replay::Replay>,
    #[cfg(feature = "cli")]
    swapped: Vec<swapped::Swapped>,
}

pub fn explore(request: &Request) -> Explored {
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
    let products = page.fill(front, request, &places);
    #[cfg(feature = "cli")]
    for stage in Stage::ALL {
        if let (Some(swap), Some(input)) = (request.swap.of(stage), products.get(stage as usize)) {
            let right = products.get(stage as usize + 1);
            page.swapped.push(swapped::compare(request, &places, swap, input, right));
        }
    }
    page.messages = render(&diagnostics, source, Color::Plain);
    page.faults = diagnostics.iter().filter_map(|each| places.of(each.span())).collect();
    Explored { html: html::document(&page), diagnostics }
}

impl Page {
    /// Fills in each stage until one rejects the program. Gives the source, and then the product
    /// of each stage that did not.
    fn fill(&mut self, front: FrontEnd, request: &Request, places: &Places) -> Vec<Product> {
        let Request { source, level, input, dialect, .. } = *request;
        let weights = c0core::Weights::of(dialect);
        let (rejected_by, plain) = (front.rejected_by(), front.lower());
        let FrontEnd { tokens, ast, tree: annotated, .. } = front;
        self.tokens = front::token_rows(&tokens, places);
        self.ast = (rejected_by != Some(Stage::Lex)).then(|| tree::rows(&ast, &[], places));
        let mut products = vec![Product::Source, Product::Tokens(tokens), Product::Ast(ast)];
        products.truncate(rejected_by.unwrap_or(Stage::Sema) as usize + 1);
        let Some(plain) = plain else { return products };
        self.annotated = Some(tree::rows(&annotated, &annotated.symbols, places));
        self.symbols = Some(front::symbol_rows(&annotated, places));

        let (history, optimised) = passes::History::record(plain.clone(), level, weights, places);
        self.quads = Some(history);
        let listing = c0mips::generate_listing_for(weights, &optimised, source);
        let run = running::simulate(&listing.text, input, weights);
        self.assembly = Some(assembly::rows(&listing, &run.cycles_by_line, places));
        self.run = Some(run.summary);
        self.replays.push(replay::of_quads(&optimised, input));
        self.replays.extend(replay::of_assembly(&listing.text, input));
        let rest =
            [Product::Annotated(annotated), Product::Quads(plain), Product::Quads(optimised)];
        products.extend(rest.into_iter().chain([Product::Assembly(listing.text)]));
        products
    }
}
