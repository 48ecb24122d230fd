//! Quadruples to MIPS assembly.

pub mod cli;
mod convention;
mod emit;
mod frame;
mod machine;
mod memory;
mod plain;
mod runtime;
mod select;
mod survey;

use std::borrow::Cow;

use c0core::{Source, Span};
use c0ir::quads::{FunctionId, Program, Shape};
use emit::Emitter;
use memory::Memory;
use survey::Survey;

/// Assembly, and where it came from.
#[derive(Clone, Debug)]
pub struct Listing {
    pub text: String,
    /// One for each line of `text`.
    pub origins: Vec<Option<Origin>>,
}

/// A quadruple of the program, as [`c0ir::flatten`] leaves it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Origin {
    pub function: FunctionId,
    /// A position in the function's quadruples.
    pub quad: usize,
    pub span: Span,
}

/// Translates a valid program. `source` supplies the comments, and may be empty.
pub fn generate(program: &Program, source: &Source) -> String {
    translate(program, source, false).text
}

/// Gives the same text as [`generate`], and the origin of each line.
pub fn generate_listing(program: &Program, source: &Source) -> Listing {
    translate(program, source, true)
}

/// What the translation of every function needs.
struct Context<'a> {
    program: &'a Program,
    optimised: bool,
    survey: Survey,
    memory: Memory,
}

impl Context<'_> {
    /// Whether a function has a caller to return to. If not, it is `main`, and ends the program.
    fn returns(&self, id: FunctionId) -> bool {
        id != self.program.main || self.survey.main_is_called
    }
}

fn translate(program: &Program, source: &Source, keep_origins: bool) -> Listing {
    let program = &*flat(program);
    let survey = Survey::of(program);
    let memory = Memory::lay_out(program, &survey);
    let context = Context { program, optimised: false, survey, memory };
    let mut emitter = Emitter::new(&context, source, keep_origins);
    let others = program.function_ids().filter(|&id| id != program.main);
    for id in std::iter::once(program.main).chain(others) {
        let mut code = select::select(&context, id);
        let homes = plain::allocate(&mut code, context.returns(id));
        emitter.function(id, code, &homes);
    }
    emitter.finish()
}

fn flat(program: &Program) -> Cow<'_, Program> {
    let nests = program.functions.iter().any(|function| {
        let takes_closure =
            function.parameters().iter().any(|local| matches!(local.shape, Shape::Closure(_)));
        function.parent.is_some() || takes_closure
    });
    if nests { Cow::Owned(c0ir::flatten(program.clone())) } else { Cow::Borrowed(program) }
}
