//! Improvements to machine code before registers are allocated. They make what depends on the
//! machine's own costs; everything else is `c0opt`'s work.

mod addressing;
mod constants;
mod copies;
mod dead_code;
mod products;
mod recompute;
mod recursion;
mod signs;
mod tail_calls;

use crate::allocate;
use crate::flow::Flow;
use crate::machine::Code;

pub fn improve(mut code: Code) -> Flow {
    signs::round_by_branching(&mut code);
    let mut flow = Flow::new(code);
    copies::of_steady_values(&mut flow);
    addressing::fold_bases(&mut flow);
    recursion::hand_back_parameters(&mut flow);
    recompute::after_recursive_calls(&mut flow);
    allocate::separate_webs(&mut flow);
    copies::within_blocks(&mut flow);
    constants::use_directly(&mut flow);
    dead_code::remove(&mut flow);
    products::accumulate(&mut flow);
    tail_calls::make_jumps(&mut flow);
    constants::hoist_and_share(&mut flow);
    flow
}
