//! Quadruples to MIPS assembly.
//!
//! `survey` and `memory` look at the whole program and lay out its data. Each function then goes
//! through `select`, which gives instructions on virtual registers, and one of two allocators:
//! `plain` is quick and easy to follow, and `optimised` spares no effort. `emit` writes the text.

mod allocate;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod convention;
mod emit;
mod finish;
mod flow;
mod frame;
mod improve;
mod linkage;
mod machine;
mod memory;
mod optimised;
mod plain;
mod runtime;
mod select;
mod survey;

use std::borrow::Cow;

use c0artifacts::quads::{FunctionId, Op, Program};
use c0core::{Source, Span, Weights};
use emit::{Emitter, Labels};
use memory::Memory;
use survey::Survey;

/// Assembly, and where it came from.
#[derive(Clone, Debug)]
pub struct Listing {
    pub text: String,
    /// One for each line of `text`.
    pub origins: Vec<Option<Origin>>,
}

/// A quadruple of the program, as [`c0artifacts::quads::flatten`] leaves it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Origin {
    pub function: FunctionId,
    /// A position in the function's quadruples.
    pub quad: usize,
    pub span: Span,
}

/// Translates a valid program. `source` supplies the comments, and may be empty.
pub fn generate(program: &Program, source: &Source) -> String {
    generate_for(Weights::default(), program, source)
}

/// [`generate`], for the weights of another year than 2020.
pub fn generate_for(weights: Weights, program: &Program, source: &Source) -> String {
    translate(weights, program, source, false).text
}

/// Gives the same text as [`generate`], and the origin of each line.
pub fn generate_listing(program: &Program, source: &Source) -> Listing {
    generate_listing_for(Weights::default(), program, source)
}

pub fn generate_listing_for(weights: Weights, program: &Program, source: &Source) -> Listing {
    translate(weights, program, source, true)
}

/// Allocates registers as for optimised code, and has an independent checker judge the result.
#[doc(hidden)]
pub fn check_allocation(program: &Program) -> Result<(), String> {
    let mut verdict = Ok(());
    optimised::translate(&Context::new(Weights::default(), &prepared(program), true), |flow| {
        let before = flow.clone();
        allocate::allocate(flow);
        if verdict.is_ok() {
            verdict = allocate::check::check(&before, flow);
        }
    });
    verdict
}

/// What the translation of every function needs.
struct Context<'a> {
    program: &'a Program,
    optimised: bool,
    weights: Weights,
    survey: Survey,
    memory: Memory,
}

impl<'a> Context<'a> {
    fn new(weights: Weights, program: &'a Program, optimised: bool) -> Self {
        let survey = Survey::of(program);
        Context { program, optimised, weights, memory: Memory::lay_out(program, &survey), survey }
    }

    /// Whether a function has a caller to return to. If not, it is `main`, and ends the program.
    fn returns(&self, id: FunctionId) -> bool {
        id != self.program.main || self.survey.main_is_called
    }
}

fn translate(weights: Weights, program: &Program, source: &Source, keep_origins: bool) -> Listing {
    let program = &*prepared(program);
    let context = Context::new(weights, program, program.level > 0);
    let labels = Labels::new(program, &context.memory);
    let mut emitter = Emitter::new(&context, source, &labels, keep_origins);
    let others = program.function_ids().filter(|&id| id != program.main);
    let main_first: Vec<FunctionId> = std::iter::once(program.main).chain(others).collect();
    if context.optimised {
        let mut functions = optimised::translate(&context, allocate::allocate);
        for id in main_first {
            emitter.function(id, std::mem::take(&mut functions[id.index()]), &[]);
        }
    } else {
        plain::translate(&context, &main_first, &mut emitter);
    }
    emitter.finish()
}

/// The program without nested functions, and with the globals that the translation adds.
fn prepared(program: &Program) -> Cow<'_, Program> {
    let mut program = Cow::Borrowed(program);
    if c0artifacts::quads::needs_flattening(&program) {
        program = Cow::Owned(c0artifacts::quads::flatten(program.into_owned()));
    }
    if program.functions.iter().flat_map(|it| &it.quads).any(|quad| quad.op == Op::ReadByte) {
        memory::add_line_cursor(program.to_mut());
    }
    program
}
