//! The passes, one to a file.
//!
//! A pass on one function tells whether it has changed it, and is then followed by `simplify`. So
//! it may leave copies and dead code behind, and will meet none. One that works in rounds, or needs
//! less, clears up after itself and gives `false`.
//!
//! `simplify` stops after a few rounds. A pass may overlook what it would have folded, such as
//! `i + 0`, but must not be misled by it. A pass that changes what a value holds must drop the
//! assumptions about that value.

mod arguments;
mod blocks;
mod bounds;
pub mod dead;
mod divide;
mod exit_tests;
mod fill;
mod globals;
mod hoist;
mod inline;
mod loads;
mod memoise;
mod multiply;
mod pack;
mod peel;
mod pointers;
mod products;
mod promote;
mod ranges;
mod reassociate;
mod reciprocal;
mod recurrences;
mod recursion;
mod remainders;
mod rotate;
mod select;
mod shorten;
mod signs;
pub mod simplify;
mod sink;
mod split;
mod stores;
mod switch;
mod tail_calls;
mod thread;
mod unroll;
mod unroll_fully;
mod unswitch;
mod version;
mod writes;

use crate::analysis::summaries;
use crate::ssa::{Body, Module, World};

/// One step of optimisation.
pub struct Pass {
    pub name: &'static str,
    /// What it does, in a line.
    pub summary: &'static str,
    pub(crate) scope: Scope,
}

pub(crate) enum Scope {
    Function(fn(&mut Body, &World) -> bool),
    /// It simplifies the functions that it changes itself.
    Program(fn(&mut Module)),
}

macro_rules! passes {
    ($($constant:ident: $name:literal, $scope:ident($run:expr), $summary:literal;)*) => {
        $(pub const $constant: &Pass = &Pass { name: $name, summary: $summary, scope: Scope::$scope($run) };)*

        /// Every pass.
        pub const PASSES: &[&Pass] = &[$($constant),*];
    };
}

passes! {
    SIMPLIFY: "simplify", Function(|_, _| true), "folds constants, numbers values and removes dead code";
    GLOBALS: "globals", Program(globals::run), "finds constant, unread and private globals and arrays";
    TAIL_CALLS: "tail-calls", Function(tail_calls::run), "turns recursion into loops, with an accumulator if need be";
    INLINE: "inline", Program(inline::run), "replaces calls by their callees";
    ARGUMENTS: "arguments", Program(arguments::run), "builds in constant arguments and drops unused ones";
    RECURSION: "recursion", Function(recursion::run), "inlines recursive functions into themselves";
    PROMOTE: "promote", Function(promote::run), "keeps globals and elements in variables during loops";
    LOADS: "loads", Function(loads::run), "reuses values that were loaded or stored before";
    STORES: "stores", Function(stores::run), "drops stores that change nothing, or that are overwritten";
    PACK: "pack", Program(pack::run), "merges small arrays, so that one address reaches them all";
    FILL: "fill", Function(fill::run), "fills arrays of chars a word at a time";
    SUMMARIES: "summaries", Program(summaries::summarise), "finds the ranges of parameters, results and arrays, for later passes";
    RANGES: "ranges", Function(ranges::run), "decides tests and drops sign fix-ups by the ranges of values";
    THREAD: "thread", Function(thread::run), "skips a branch that the way to it has decided";
    SELECT: "select", Function(select::run), "replaces small branches by conditional copies";
    HOIST_BRANCHES: "hoist-branches", Function(select::convert_invariant), "does select for invariant branches, so that they can be hoisted";
    BOUNDS: "bounds", Function(bounds::run), "tests both ends of a range at once";
    SWITCH: "switch", Function(switch::run), "turns chains of tests into jump tables and binary searches";
    ROTATE: "rotate", Function(rotate::run), "moves the test of a loop to its bottom";
    HOIST: "hoist", Function(hoist::run), "moves invariant arithmetic out of loops";
    SINK: "sink", Function(sink::run), "moves work into the blocks that need it";
    UNSWITCH: "unswitch", Function(unswitch::run), "does hoist-branches, and then makes a loop for each outcome of an invariant test";
    SPLIT: "split", Function(split::run), "splits a loop where a test on its counter changes";
    VERSION: "version", Function(version::run), "gives a loop a copy for when its inputs are not negative";
    PEEL: "peel", Function(peel::run), "takes the first iteration out of a search";
    SHORTEN: "shorten", Function(shorten::run), "ends loops whose result is settled, and defers running remainders";
    REASSOCIATE: "reassociate", Function(reassociate::run), "regroups sums and addresses, invariant terms first";
    EXIT_TESTS: "exit-tests", Function(exit_tests::run), "ends loops with != in place of <";
    POINTERS: "pointers", Function(pointers::run), "does exit-tests, and then steps pointers in place of indices";
    UNROLL_FULLY: "unroll-fully", Function(unroll_fully::run), "replaces short loops by copies of their bodies";
    UNROLL: "unroll", Function(unroll::run), "runs several iterations for each test of the counter";
    DIVIDE: "divide", Function(divide::run), "does reciprocal at -O2, and then divides by constants with shifts and multiplications";
    SIGNS: "signs", Function(signs::run), "divides by powers of two with a branch for negative values";
    RECIPROCAL: "reciprocal", Function(reciprocal::run), "divides by an invariant by multiplying";
    MULTIPLY: "multiply", Function(multiply::run), "multiplies by constants with shifts and additions";
    WRITES: "writes", Function(writes::run), "merges constant output";
    MEMOISE: "memoise", Program(memoise::run), "caches the results of recursive functions that change nothing";
    RECURRENCES: "recurrences", Function(recurrences::run), "leaps over the iterations of loops that only step variables";
    PRODUCTS: "products", Function(products::run), "steps the products of counters in place of multiplying";
    REMAINDERS: "remainders", Function(remainders::run), "finds remainders of counters and of sums by comparison";
}
