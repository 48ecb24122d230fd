//! The translation of optimised quadruples, which aims at the fewest cycles.

use crate::flow::Flow;
use crate::linkage::Linkage;
use crate::machine::{Code, Reg, RegSet};
use crate::{Context, finish, improve, select};

/// Translates every function, with `allocate` to assign the registers.
pub fn translate(context: &Context, mut allocate: impl FnMut(&mut Flow)) -> Vec<Code> {
    let mut linkage = Linkage::whole_program(context.program, context.survey.main_is_called);
    let mut functions = vec![Code::default(); context.program.functions.len()];
    for id in std::mem::take(&mut linkage.order) {
        let mut flow = improve::improve(select::select(context, &linkage, id));
        allocate(&mut flow);
        let code = finish::finish(flow);
        linkage.set_clobbers(id, clobbers(&code));
        functions[id.index()] = code;
    }
    functions
}

/// The registers that a call of this function may change. Its calls of itself add none.
fn clobbers(code: &Code) -> RegSet {
    let insts = code.insts.iter().filter(|inst| !code.is_recursive_call(inst));
    insts.fold(Reg::RA.into(), |all: RegSet, inst| all | code.written_by(inst)) & RegSet::ALL
}
