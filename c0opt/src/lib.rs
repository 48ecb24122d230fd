//! The optimiser: quadruples in, better quadruples out.
//!
//! `enter` translates them into a private SSA form, the `passes` run in the order that `pipeline`
//! gives, and `leave` translates the result back. A program that faults may do anything once it is
//! optimised; any other does exactly what it did.

mod analysis;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod cost;
mod enter;
mod fold;
mod leave;
mod passes;
mod pipeline;
mod ssa;

use c0artifacts::quads::Program;
use c0core::Weights;
pub use passes::{PASSES, Pass};
pub use pipeline::passes_of;

/// Is shown the program after each pass.
pub type Observer<'a> = &'a mut dyn FnMut(&Pass, &Program);

/// Optimises a valid program at level 1 or 2. Level 0 leaves it as it is.
pub fn optimize(program: Program, level: u8) -> Program {
    optimize_for(Weights::default(), program, level)
}

/// [`optimize`], for the weights of another year than 2020.
pub fn optimize_for(weights: Weights, program: Program, level: u8) -> Program {
    if level == 0 {
        program
    } else {
        run_passes_for(weights, program, level, passes_of(level), None)
    }
}

/// Gives the same result as [`optimize`], and shows the program after each pass to `observer`.
pub fn optimize_observed(program: Program, level: u8, observer: Observer) -> Program {
    if level == 0 { program } else { run_passes(program, level, passes_of(level), Some(observer)) }
}

/// Runs any passes in any order, as boldly as `level` allows. All passes count on simplified code,
/// so `simplify` runs first even if it is not named.
pub fn run_passes(
    program: Program,
    level: u8,
    passes: &[&Pass],
    observer: Option<Observer>,
) -> Program {
    run_passes_for(Weights::default(), program, level, passes, observer)
}

pub fn run_passes_for(
    weights: Weights,
    program: Program,
    level: u8,
    passes: &[&Pass],
    observer: Option<Observer>,
) -> Program {
    let mut module = enter::enter(program, level.clamp(1, 2), weights);
    if passes.first().is_none_or(|first| first.name != passes::SIMPLIFY.name) {
        pipeline::apply(&[passes::SIMPLIFY], &mut module);
    }
    match observer {
        None => pipeline::apply(passes, &mut module),
        Some(observer) => {
            for &pass in passes {
                pipeline::apply(&[pass], &mut module);
                observer(pass, &leave::leave(module.clone()));
            }
        }
    }
    leave::leave(module)
}
