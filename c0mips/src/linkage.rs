//! Whole-program calling conventions for optimised code.
//!
//! No function saves a register for its caller. Callees are translated first, so a caller knows
//! exactly which registers a call destroys and keeps its values in the others. The busiest global
//! scalars never touch memory: each has a register in which it is passed to the functions that use
//! it, and back from those that may change it, like one more argument and result.

use std::cmp::Reverse;

use c0artifacts::graph::{Graph, strongly_connected_components};
use c0artifacts::quads::{Function, FunctionId, GlobalId, Op, Operand, Program, Shape};
use rustc_hash::FxHashSet;

use crate::machine::{Reg, RegSet};

/// The registers that carry globals; no argument is passed in them.
pub const CARRIERS: &[&str] =
    &["$s0", "$s1", "$s2", "$s3", "$s4", "$s5", "$s6", "$s7", "$k0", "$k1", "$f28", "$f30"];
/// What a mention of a global counts for in a loop or a recursive function.
const REPEATED: u64 = 16;

/// What the callers of a function need to know.
#[derive(Clone, Copy, Debug)]
pub struct Interface {
    /// The registers of the globals that it takes, that it may change, and that it gives back.
    pub takes: RegSet,
    pub changes: RegSet,
    pub gives: RegSet,
    pub clobbers: RegSet,
}

impl Interface {
    fn without_globals(clobbers: RegSet) -> Interface {
        let none = RegSet::EMPTY;
        Interface { takes: none, changes: none, gives: none, clobbers }
    }
}

pub struct Linkage {
    /// For each function, and last for a call through an address.
    interfaces: Vec<Interface>,
    /// The globals that travel in registers.
    pub carried: Vec<(GlobalId, Reg)>,
    /// The functions, with callees before their callers as far as recursion allows.
    pub order: Vec<FunctionId>,
    /// The functions with an address that are still to be translated, and what the others destroy.
    awaited: FxHashSet<FunctionId>,
    indirect_clobbers: RegSet,
}

impl Linkage {
    /// The usual convention, for the plain translation.
    pub fn plain(program: &Program) -> Linkage {
        let interface = Interface::without_globals(RegSet::ALL - RegSet::SAVED);
        let interfaces = vec![interface; program.functions.len() + 1];
        Linkage {
            interfaces,
            carried: Vec::new(),
            order: Vec::new(),
            awaited: FxHashSet::default(),
            indirect_clobbers: RegSet::EMPTY,
        }
    }

    pub fn whole_program(program: &Program, main_is_called: bool) -> Linkage {
        let indirect = program.functions.len() as u32;
        let calls = calls(program);
        let graph = Graph::new(indirect as usize + 1, calls.iter().copied());
        let components = strongly_connected_components(&graph);
        let mut is_recursive = vec![false; graph.len()];
        for component in &components {
            let cycles =
                component.len() > 1 || graph.successors(component[0]).contains(&component[0]);
            component.iter().for_each(|&node| is_recursive[node as usize] = cycles);
        }
        let mut linkage = Linkage {
            interfaces: vec![Interface::without_globals(RegSet::ALL); graph.len()],
            // Nothing would pass the globals to a `main` that the start-up code calls.
            carried: if main_is_called {
                Vec::new()
            } else {
                choose_carried(program, &is_recursive)
            },
            order: components
                .concat()
                .into_iter()
                .filter(|&node| node != indirect)
                .map(FunctionId)
                .collect(),
            awaited: graph.successors(indirect).iter().map(|&node| FunctionId(node)).collect(),
            indirect_clobbers: Reg::RA.into(),
        };
        // The functions that a call through an address may reach must all take the same globals.
        let shared = graph.successors(indirect).iter().map(|&callee| (callee, indirect));
        linkage.pass_globals(
            program,
            &Graph::new(graph.len(), calls.into_iter().chain(shared)),
            &is_recursive,
        );
        linkage
    }

    /// A function takes the globals that it mentions and those that its successors take.
    fn pass_globals(&mut self, program: &Program, graph: &Graph, is_recursive: &[bool]) {
        for component in strongly_connected_components(graph) {
            let mut shared = Interface::without_globals(RegSet::ALL);
            for function in
                component.iter().filter_map(|&node| program.functions.get(node as usize))
            {
                self.add_mentions(function, &mut shared);
            }
            for &callee in component.iter().flat_map(|&node| graph.successors(node)) {
                shared.takes |= self.interfaces[callee as usize].takes;
                shared.changes |= self.interfaces[callee as usize].changes;
            }
            // A recursive call destroys every register, so a global survives by being handed back.
            let recurses = component.iter().any(|&node| is_recursive[node as usize]);
            shared.gives = if recurses { shared.takes } else { shared.changes };
            component.iter().for_each(|&node| self.interfaces[node as usize] = shared);
        }
    }

    fn add_mentions(&self, function: &Function, interface: &mut Interface) {
        for quad in &function.quads {
            for (operand, place) in quad.operands().into_iter().zip(0..) {
                if let Some(register) = self.carrier(operand) {
                    interface.takes.insert(register);
                    if (place == 2 && !quad.op.is_store()) || quad.op == Op::ReadByte {
                        interface.changes.insert(register);
                    }
                }
            }
        }
    }

    /// The register in which a global travels, if it does.
    pub fn carrier(&self, operand: Operand) -> Option<Reg> {
        let Operand::Global(id) = operand else { return None };
        self.carried.iter().find(|(global, _)| *global == id).map(|&(_, register)| register)
    }

    /// The interface of a function, or of a call through an address.
    pub fn interface(&self, callee: Option<FunctionId>) -> Interface {
        self.interfaces[callee.map_or(self.interfaces.len() - 1, FunctionId::index)]
    }

    pub fn set_clobbers(&mut self, id: FunctionId, clobbers: RegSet) {
        self.interfaces[id.index()].clobbers = clobbers;
        if self.awaited.remove(&id) {
            self.indirect_clobbers |= clobbers;
            if let (Some(indirect), true) = (self.interfaces.last_mut(), self.awaited.is_empty()) {
                indirect.clobbers = self.indirect_clobbers;
            }
        }
    }
}

/// The edges of the call graph. One last node stands for a call through an address, and calls
/// every function that has one.
fn calls(program: &Program) -> Vec<(u32, u32)> {
    let indirect = program.functions.len() as u32;
    let edges = (0..).zip(&program.functions).flat_map(|(caller, function)| {
        function.quads.iter().filter_map(move |quad| match (quad.op, quad.a) {
            (Op::Call, Operand::Function(callee)) => Some((caller, callee.0)),
            (Op::Call, _) => Some((caller, indirect)),
            (Op::Address, Operand::Function(callee)) => Some((indirect, callee.0)),
            _ => None,
        })
    });
    edges.collect()
}

fn choose_carried(program: &Program, is_recursive: &[bool]) -> Vec<(GlobalId, Reg)> {
    let mut weights = vec![0; program.globals.len()];
    for (function, &is_recursive) in program.functions.iter().zip(is_recursive) {
        weigh_globals(function, if is_recursive { REPEATED } else { 1 }, &mut weights);
    }
    let mut ranked: Vec<usize> = (0..weights.len()).filter(|&global| weights[global] > 0).collect();
    ranked.sort_by_key(|&global| Reverse(weights[global]));
    let mut free = RegSet::named(CARRIERS);
    let carry = |global: usize| {
        let Shape::Scalar(ty) = program.globals[global].shape else { return None };
        let register = (free & RegSet::for_type(ty)).highest()?;
        free.remove(register);
        Some((GlobalId::new(global), register))
    };
    ranked.into_iter().filter_map(carry).collect()
}

fn weigh_globals(function: &Function, weight: u64, weights: &mut [u64]) {
    let labels = function.label_positions();
    // Going backwards, the start of the furthest-reaching loop that has been entered.
    let mut loop_start = usize::MAX;
    for (position, quad) in function.quads.iter().enumerate().rev() {
        if let Some(label) = quad.label().filter(|_| quad.op != Op::Label) {
            loop_start = loop_start.min(labels[label.index()]);
        }
        for operand in quad.operands() {
            if let Operand::Global(id) = operand {
                weights[id.index()] +=
                    if loop_start <= position { REPEATED * weight } else { weight };
            }
        }
    }
}
