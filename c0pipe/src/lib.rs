//! The whole pipeline in one process.
//!
//! [`check`], [`lower`] and [`compile`] are the reference compiler. [`Stage`] and [`Product`] take it
//! one step at a time, for tools that look between the stages or replace one of them.
//! [`FrontEnd`] keeps the tokens and both trees, even those of a wrong program.

pub mod compare;
mod front_end;
mod letters;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod shell;
mod stage;
pub mod swap;

use std::panic::{AssertUnwindSafe, catch_unwind};

use c0artifacts::{quads, tree};
use c0core::diagnostic::has_errors;
use c0core::dialect::hint;
use c0core::{Diagnostic, Dialect, Source, Weights};
pub use c0mips::{generate, generate_for};
pub use c0opt::{optimize, optimize_for};
pub use front_end::FrontEnd;
pub use stage::{Product, Stage};

/// What came of compiling a program. There is a product exactly if no diagnostic is an error.
#[derive(Clone, Debug)]
pub struct Compiled<T> {
    pub product: Option<T>,
    pub diagnostics: Vec<Diagnostic>,
}

impl<T> Compiled<T> {
    pub fn new((product, diagnostics): (T, Vec<Diagnostic>)) -> Self {
        Compiled { product: (!has_errors(&diagnostics)).then_some(product), diagnostics }
    }

    pub fn map<U>(self, next: impl FnOnce(T) -> U) -> Compiled<U> {
        Compiled { product: self.product.map(next), diagnostics: self.diagnostics }
    }

    /// Prints the diagnostics, and gives the product if there is one.
    #[cfg(feature = "cli")]
    pub fn accept(self, source: &Source) -> Result<T, c0core::cli::Failure> {
        c0core::cli::report(&self.diagnostics, source)?;
        self.product.ok_or(c0core::cli::Failure::Rejected)
    }
}

/// The front end. Each stage works on what the one before recovered, so one run finds lexical,
/// syntactic and semantic errors together. They come in the order of the source.
pub fn check(source: &Source, dialect: Dialect) -> Compiled<tree::Program> {
    let (tree, mut diagnostics) = front_end(source, dialect);
    hint::verify(&mut diagnostics, source, dialect, diagnose);
    Compiled::new((tree, diagnostics))
}

/// The front end's diagnostics, whose hints have not been tried out.
#[doc(hidden)]
pub fn diagnose(source: &Source, dialect: Dialect) -> Vec<Diagnostic> {
    front_end(source, dialect).1
}

fn front_end(source: &Source, dialect: Dialect) -> (tree::Program, Vec<Diagnostic>) {
    let (tokens, lexical) = c0lex::lex(source, dialect);
    let (ast, mut syntactic) = c0parse::parse(&tokens, dialect);
    c0parse::point_at_open_blocks(&mut syntactic, &tokens.tokens, source);
    drop(tokens);
    let (tree, semantic) = c0sema::analyze_owned(ast, dialect);
    (tree, in_source_order(letters::of_year(dialect, [lexical, syntactic, semantic])))
}

/// Merges the diagnostics of the front end's stages.
#[doc(hidden)]
pub fn in_source_order(by_stage: [Vec<Diagnostic>; 3]) -> Vec<Diagnostic> {
    let mut diagnostics: Vec<_> = by_stage.into_iter().flatten().collect();
    diagnostics.sort_by_key(|diagnostic| (diagnostic.span().line, diagnostic.span().start));
    diagnostics
}

/// Source to quadruples, optimised unless `level` is 0.
pub fn lower(source: &Source, dialect: Dialect, level: u8) -> Compiled<quads::Program> {
    check(source, dialect)
        .map(c0ir::lower_owned)
        .map(|program| optimize_for(Weights::of(dialect), program, level))
}

/// Source to assembly.
pub fn compile(source: &Source, dialect: Dialect, level: u8) -> Compiled<String> {
    lower(source, dialect, level)
        .map(|program| generate_for(Weights::of(dialect), &program, source))
}

/// Turns a panic into its message, so that a fault of ours spoils one program and not a whole run.
#[doc(hidden)]
pub fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| match panic.downcast_ref::<&str>() {
        Some(message) => (*message).to_owned(),
        None => panic.downcast_ref::<String>().cloned().unwrap_or_default(),
    })
}
