//! Improvements to machine code before registers are allocated. They make what depends on the
//! machine's own costs; everything else is `c0opt`'s work.

mod addressing;
mod constants;
mod dead_code;
mod products;
mod recursion;
mod tail_calls;

use c0ir::quads::FunctionId;

use crate::flow::Flow;

pub fn improve(flow: &mut Flow, id: FunctionId) {
    addressing::fold_bases(flow);
    constants::use_directly(flow);
    recursion::hand_back_parameters(flow, id);
    dead_code::remove(flow);
    products::accumulate(flow);
    tail_calls::make_jumps(flow);
    constants::hoist_and_share(flow);
}
