//! The order of the passes.

use crate::passes::*;
use crate::ssa::Module;
use crate::ssa::check::check;

/// Nothing here makes the code much larger.
#[rustfmt::skip]
const LEVEL_1: &[&Pass] = &[
    SIMPLIFY, TAIL_CALLS, INLINE, GLOBALS, ROTATE, THREAD, PROMOTE, LOADS, RANGES,
    DIVIDE, HOIST, POINTERS, SWITCH, MULTIPLY, WRITES,
];

#[rustfmt::skip]
const LEVEL_2: &[&Pass] = &[
    // Across functions. The second round inlines the functions that were passed as arguments.
    SIMPLIFY, GLOBALS, MEMOISE, TAIL_CALLS, INLINE, GLOBALS, ARGUMENTS, INLINE, GLOBALS, RECURSION,
    // Loops take their shape, and memory moves into variables.
    ROTATE, THREAD, HOIST, PROMOTE, VERSION, UNROLL_FULLY, LOADS, STORES, GLOBALS,
    // Tests go: those that ranges decide, then those that a loop need not repeat.
    SUMMARIES, RANGES, PEEL, SHORTEN, RECURRENCES, HOIST, UNSWITCH, SPLIT,
    PROMOTE, LOADS, THREAD, RANGES, STORES, SHORTEN,
    // Towards the machine.
    SWITCH, SINK, REMAINDERS, DIVIDE, FILL, PACK, PRODUCTS, REASSOCIATE, SELECT, BOUNDS, HOIST, POINTERS, UNROLL,
    LOADS, MULTIPLY, SINK, SIGNS, WRITES,
];

/// A function with more values than this, from some 15,000 lines, makes every pass slow.
const HUGE: usize = 100_000;

/// The only passes on single functions that such a function goes through.
const ON_HUGE_FUNCTIONS: &[&Pass] =
    &[SIMPLIFY, ROTATE, PROMOTE, SWITCH, DIVIDE, MULTIPLY, SIGNS, WRITES];

/// The passes of a level, in order.
pub fn passes_of(level: u8) -> &'static [&'static Pass] {
    match level {
        0 => &[],
        1 => LEVEL_1,
        _ => LEVEL_2,
    }
}

pub fn apply(passes: &[&Pass], module: &mut Module) {
    let is_local = |pass: &Pass| matches!(pass.scope, Scope::Function(_));
    // Each function goes through a whole stretch of passes while it is in the cache.
    for stretch in passes.chunk_by(|a, b| is_local(a) && is_local(b)) {
        if let Scope::Program(run) = stretch[0].scope {
            run(module);
        }
        for body in module.bodies.values_mut().filter(|body| !body.is_deleted()) {
            for pass in stretch {
                let is_cheap = || ON_HUGE_FUNCTIONS.iter().any(|cheap| cheap.name == pass.name);
                if let Scope::Function(run) = pass.scope
                    && (body.insts.len() <= HUGE || is_cheap())
                    && run(body, &module.world)
                {
                    simplify::run(body, &module.world);
                }
                if cfg!(debug_assertions)
                    && let Err(why) = check(body, &module.world)
                {
                    panic!("after {}, in `{}`: {why}", pass.name, body.name);
                }
            }
        }
    }
}
