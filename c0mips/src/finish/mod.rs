//! From a flow graph with machine registers to a list of instructions.

mod layout;
mod peephole;
mod repeats;
mod wrap;

use crate::flow::Flow;
use crate::machine::Code;

pub fn finish(mut flow: Flow) -> Code {
    wrap::place_frame(&mut flow);
    repeats::remove(&mut flow);
    layout::lay_out(flow)
}
