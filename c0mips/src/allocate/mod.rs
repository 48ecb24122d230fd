//! The register allocator for optimised code.
//!
//! It works in steps, none of which has to be repeated: choose the values to evict wherever too
//! many are live, place their stores and loads, choose a home for each piece that is left, and
//! assign the registers. No register is special: the return address is a value like any other.

mod assign;
pub mod check;
mod cut;
mod evict;
mod homes;
mod liveness;
mod shuffle;
mod spill;
mod webs;

use c0artifacts::quads::Type;
pub use liveness::Liveness;
use spill::Spiller;

use crate::flow::Flow;
use crate::machine::{Inst, Opcode, Reg};

/// Leaves only machine registers, and stack slots as offsets from [`Reg::SLOTS`].
pub fn allocate(flow: &mut Flow) {
    let mut liveness = Liveness::new(flow, true);
    if !liveness.too_long.is_empty() {
        let edits = Spiller::new(flow, &liveness, &recipes(flow)).everywhere(&liveness.too_long);
        spill::apply(flow, edits);
        liveness = liveness.refresh(flow);
    }
    if !liveness.live_in[0].is_empty() {
        define(flow, &liveness.live_in[0]);
        liveness = liveness.refresh(flow);
    }
    let recipes = recipes(flow);
    let evictions = evict::choose(flow, &liveness, &recipes);
    if !evictions.is_empty() {
        let edits = Spiller::new(flow, &liveness, &recipes).around(&evictions);
        drop((recipes, evictions));
        spill::apply(flow, edits);
        liveness = liveness.refresh(flow);
    }
    webs::separate(flow, &mut liveness);
    let homes = homes::choose(flow, &liveness);
    assign::assign(flow, &liveness, &homes);
}

/// Gives unrelated uses of one variable different virtual registers, where that is affordable.
pub fn separate_webs(flow: &mut Flow) {
    let mut liveness = Liveness::new(flow, true);
    if liveness.too_long.is_empty() {
        webs::separate(flow, &mut liveness);
    }
}

/// For each value that can be made again at any point, the instruction that makes it.
fn recipes(flow: &Flow) -> Vec<Option<Inst>> {
    let mut recipes = flow.sole_definitions();
    // Nothing writes the slot of a parameter that arrived on the stack.
    let is_parameter =
        |inst: &Inst| inst.op == Opcode::Reload && flow.code.frame.is_argument(inst.imm);
    recipes.iter_mut().for_each(|recipe| {
        *recipe = recipe.filter(|inst| inst.is_constant() || is_parameter(inst))
    });
    recipes
}

/// Gives a value to variables that some path reads before it writes them.
fn define(flow: &mut Flow, values: &[Reg]) {
    let definitions = values.iter().map(|&value| match flow.code.type_of(value) {
        Type::Int => Inst::offset(value, Reg::ZERO, 0),
        _ => Inst::unary(Opcode::Mtc1, value, Reg::ZERO),
    });
    flow.blocks[0].insts.splice(1..1, definitions);
}
