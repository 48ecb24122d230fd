//! Who calls whom.

use c0artifacts::graph::{Graph, strongly_connected_components};
use c0artifacts::quads::FunctionId;

use crate::ssa::{Kind, Module, Table};

pub struct CallGraph {
    /// Sets of functions that reach one another, callees first. Only those that main reaches.
    pub groups: Vec<Vec<FunctionId>>,
    /// Whether a function can be active twice at once.
    pub recursive: Table<FunctionId, bool>,
    pub reachable: Table<FunctionId, bool>,
    /// The number of direct calls of each function.
    pub sites: Table<FunctionId, u32>,
    pub address_taken: Table<FunctionId, bool>,
}

/// What one function does with others.
#[derive(Clone, Default)]
pub struct Calls {
    /// Once for each call.
    pub direct: Vec<FunctionId>,
    pub addresses: Vec<FunctionId>,
    pub indirect: bool,
}

impl CallGraph {
    pub fn of(module: &Module) -> CallGraph {
        let mut calls = Table::filled(module.bodies.len(), Calls::default());
        for body in module.bodies.values() {
            let calls = &mut calls[body.id];
            for inst in body.all_insts() {
                match body[inst].kind {
                    Kind::Call(callee) => calls.direct.push(callee),
                    Kind::CallIndirect(_) => calls.indirect = true,
                    _ => {}
                }
            }
            if body.insts.values().any(|inst| matches!(inst.kind, Kind::Code(_))) {
                body.for_all_uses(|value| {
                    if let Kind::Code(function) = body[value].kind {
                        calls.addresses.push(function);
                    }
                });
            }
        }
        CallGraph::new(&calls, module.world.main)
    }

    pub fn new(calls: &Table<FunctionId, Calls>, main: FunctionId) -> CallGraph {
        let none = Table::filled(calls.len(), false);
        let mut graph = CallGraph {
            groups: Vec::new(),
            recursive: none.clone(),
            reachable: none.clone(),
            sites: Table::filled(calls.len(), 0),
            address_taken: none,
        };
        // One more node stands for whatever an indirect call reaches.
        let anywhere = calls.len() as u32;
        let (mut edges, mut pending) = (Vec::new(), vec![main]);
        while let Some(caller) = pending.pop() {
            if std::mem::replace(&mut graph.reachable[caller], true) {
                continue;
            }
            let Calls { direct, addresses, indirect } = &calls[caller];
            direct.iter().for_each(|&callee| graph.sites[callee] += 1);
            addresses.iter().for_each(|&function| graph.address_taken[function] = true);
            edges.extend(direct.iter().map(|callee| (caller.0, callee.0)));
            edges.extend(addresses.iter().map(|function| (anywhere, function.0)));
            edges.extend(indirect.then_some((caller.0, anywhere)));
            pending.extend(direct.iter().chain(addresses));
        }
        for component in strongly_connected_components(&Graph::new(calls.len() + 1, edges)) {
            let members = component.iter().filter(|&&node| node != anywhere).copied();
            let group: Vec<_> = members.map(FunctionId).filter(|&id| graph.reachable[id]).collect();
            for &id in &group {
                graph.recursive[id] = component.len() > 1 || calls[id].direct.contains(&id);
            }
            graph.groups.push(group);
        }
        graph
    }

    pub fn callees_first(&self) -> impl DoubleEndedIterator<Item = FunctionId> {
        self.groups.iter().flatten().copied()
    }
}
