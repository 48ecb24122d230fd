//! Strength reduction: steps a pointer through an array beside its index, or in place of it.
//!
//! A *web* is the set of values that one variable takes in a loop when it only ever moves by
//! invariant amounts: on every iteration or only on some, in inner loops too. For addresses of the
//! form `base + scale * index`, the pass builds a second web that holds that sum throughout. If the
//! index's other uses can be served from the pointer for less than the index costs, it goes.

mod plan;
mod rewrite;
mod web;

use plan::Plan;
use rustc_hash::FxHashSet;
use web::Web;

use super::exit_tests::{self, TestRanges};
use crate::analysis::{Frequency, LoopShape, Loops, Ranges, Users};
use crate::ssa::{Body, Cfg, World};

/// Larger loops are left to those within them, so that no block is scanned too often.
const MAX_BLOCKS: usize = 200;
const MAX_HEIGHT: u32 = 3;

/// A loop, and what is known of its function.
#[derive(Clone, Copy)]
struct Context<'a> {
    world: &'a World,
    cfg: &'a Cfg,
    loops: &'a Loops,
    frequency: &'a Frequency,
    ranges: &'a Ranges<'a>,
    tests: &'a TestRanges,
    users: &'a Users,
    shape: LoopShape,
}

pub fn run(body: &mut Body, world: &World) -> bool {
    let (cfg, loops) = Loops::prepare(body);
    if loops.len() == 0 {
        return false;
    }
    let ranges = Ranges::new(body, world, &cfg, &loops);
    let tests = exit_tests::convert(body, &cfg, &loops, &ranges);
    let (frequency, users) = (Frequency::new(body, &loops), Users::new(body));
    let mut plans = Vec::new();
    for shape in loops.shapes(&cfg).rev() {
        if loops.blocks(shape.id).len() > MAX_BLOCKS || loops[shape.id].height > MAX_HEIGHT {
            continue;
        }
        let context = Context {
            world,
            cfg: &cfg,
            loops: &loops,
            frequency: &frequency,
            ranges: &ranges,
            tests: &tests,
            users: &users,
            shape,
        };
        let webs = Web::all(body, context).into_iter();
        plans.extend(webs.filter_map(|web| Some((context, Plan::new(body, context, web)?))));
    }
    // An outer loop's web may take in an inner one's. The plan that gains more gets it.
    plans.sort_by(|a, b| b.1.gain.total_cmp(&a.1.gain));
    let mut claimed = FxHashSet::default();
    plans.retain(|(_, plan)| {
        let is_free = !plan.web.members.iter().any(|member| claimed.contains(member));
        claimed.extend(plan.web.members.iter().copied().filter(|_| is_free));
        is_free
    });
    rewrite::apply(body, &plans);
    true
}
