//! Improvements to machine code before registers are allocated. They make what depends on the
//! machine's own costs; everything else is `c0opt`'s work.

mod addressing;
mod constants;
mod copies;
mod dead_code;
mod products;
mod recursion;
mod tail_calls;

use crate::allocate;
use crate::flow::Flow;

pub fn improve(flow: &mut Flow) {
    copies::of_steady_values(flow);
    recursion::hand_back_parameters(flow);
    allocate::separate_webs(flow);
    copies::within_blocks(flow);
    addressing::fold_bases(flow);
    constants::use_directly(flow);

    dead_code::remove(flow);
    products::accumulate(flow);
    tail_calls::make_jumps(flow);
    constants::hoist_and_share(flow);
}
