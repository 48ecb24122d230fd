//! The order of the passes.

use crate::passes::*;
use crate::ssa::{self, Module};

/// Nothing here makes the code much larger.
#[rustfmt::skip]
const LEVEL_1: &[&Pass] = &[
    SIMPLIFY, TAIL_CALLS, INLINE, GLOBALS, ROTATE, THREAD, PROMOTE, LOADS, RANGES, DIVIDE, HOIST, EXIT_TESTS, SWITCH, MULTIPLY, WRITES,
];

#[rustfmt::skip]
const LEVEL_2: &[&Pass] = &[
    // Across functions. The second round inlines the functions that were passed as arguments.
    SIMPLIFY, GLOBALS, TAIL_CALLS, INLINE, GLOBALS, ARGUMENTS, INLINE, GLOBALS, RECURSION,
    // Loops take their shape, and memory moves into variables.
    ROTATE, THREAD, HOIST, PROMOTE, VERSION, UNROLL_FULLY, LOADS, GLOBALS,
    // Tests go: those that ranges decide, then those that a loop need not repeat.
    SUMMARIES, RANGES, PEEL, SELECT, HOIST, UNSWITCH, SPLIT, SHORTEN, PROMOTE, LOADS, THREAD, STORES,
    // Towards the machine.
    SWITCH, RECIPROCAL, DIVIDE, FILL, PACK, REASSOCIATE, SELECT, BOUNDS, HOIST, POINTERS, UNROLL,
    MULTIPLY, SINK, SIGNS, WRITES,
];

/// The passes of a level, in order.
pub fn passes_of(level: u8) -> &'static [&'static Pass] {
    match level {
        0 => &[],
        1 => LEVEL_1,
        _ => LEVEL_2,
    }
}

pub fn apply(pass: &Pass, module: &mut Module) {
    match pass.scope {
        Scope::Program(run) => run(module),
        Scope::Function(run) => {
            for body in module.bodies.values_mut().filter(|body| !body.is_deleted()) {
                if run(body, &module.world) {
                    simplify::run(body, &module.world);
                }
            }
        }
    }
    if cfg!(debug_assertions) {
        for body in module.bodies.values().filter(|body| !body.is_deleted()) {
            if let Err(why) = ssa::check::check(body) {
                panic!("after {}, in `{}`: {why}", pass.name, body.name);
            }
        }
    }
}
