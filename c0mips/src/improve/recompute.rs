//! Computes a value again after a recursive call, where that is cheaper than saving it.
//!
//! Such a call destroys every register, so each value that outlives it costs a store and a load.
//! One that is an instruction or two away from other survivors need not be among them. Its
//! operands must not have changed: that is seen directly in the straight code before the call, and
//! it follows for values that have one definition each if the operand's dominates the result's.

use c0core::rewrite;
use rustc_hash::FxHashMap;

use crate::allocate::Liveness;
use crate::flow::Flow;
use crate::machine::{Inst, Opcode, Reg};

/// How many instructions before a call are searched for definitions.
const WINDOW: usize = 64;
/// Larger functions are left alone, since the work at each call grows with what is live there.
const MAX_POINTS: usize = 5000;

/// A definition, and its point in the function.
#[derive(Clone, Copy)]
struct Definition {
    inst: Inst,
    block: u32,
    point: u32,
}

pub fn after_recursive_calls(flow: &mut Flow) {
    if flow.insts().count() > MAX_POINTS
        || !flow.insts().any(|inst| flow.code.is_recursive_call(inst))
    {
        return;
    }
    let liveness = Liveness::new(flow, false);
    let mut additions = Vec::new();
    for (block, body) in flow.blocks.iter().enumerate() {
        for (index, _) in
            body.insts.iter().enumerate().filter(|(_, inst)| flow.code.is_recursive_call(inst))
        {
            additions.push((
                block,
                index,
                Call::new(flow, &liveness, block, index).recomputations(),
            ));
        }
    }
    for (block, index, insts) in additions.into_iter().rev() {
        // Parameters that were handed back are recovered first.
        let body = &mut flow.blocks[block].insts;
        let recoveries =
            body[index + 1..].iter().take_while(|inst| flow.code.steady.contains(&inst.dst));
        let place = index + 1 + recoveries.count();
        body.splice(place..place, insts);
    }
}

struct Call<'a> {
    flow: &'a Flow,
    liveness: &'a Liveness,
    block: u32,
    point: u32,
    /// The last definition of each value in the straight code up to the call.
    recent: FxHashMap<Reg, Definition>,
    /// The values that are live after the call, or have been computed there.
    available: Vec<Reg>,
}

impl<'a> Call<'a> {
    fn new(flow: &'a Flow, liveness: &'a Liveness, block: usize, index: usize) -> Self {
        let point = liveness.start(block) + 1 + index as u32;
        let straight = std::iter::successors(Some(block), |&at| {
            flow.predecessors(at).next().filter(|_| !flow.is_join(at))
        });
        let backwards = straight.flat_map(|at| {
            let insts = flow.blocks[at].insts.iter().enumerate().rev();
            insts.map(move |(index, &inst)| Definition {
                inst,
                block: at as u32,
                point: liveness.start(at) + 1 + index as u32,
            })
        });
        let mut recent = FxHashMap::default();
        for definition in backwards.filter(|definition| definition.point <= point).take(WINDOW) {
            flow.code.for_each_def(&definition.inst, |value| {
                _ = recent.entry(value).or_insert(definition)
            });
        }
        Call {
            flow,
            liveness,
            block: block as u32,
            point,
            recent,
            available: liveness.live_after(block, point),
        }
    }

    /// Starts from the oldest definition, so that operands are made before their results.
    fn recomputations(mut self) -> Vec<Inst> {
        let mut candidates: Vec<Definition> =
            self.available.iter().filter_map(|&value| self.definition(value)).collect();
        candidates.retain(|definition| {
            !definition.inst.is_constant() && !self.flow.code.steady.contains(&definition.inst.dst)
        });
        candidates.sort_by_key(|definition| definition.point);
        // Operands may have to live longer for it, so it must save half of a store and a load.
        let most = self.flow.code.weights.memory as usize;
        let mut out = Vec::new();
        for candidate in candidates {
            let start = out.len();
            if self.compute(candidate, most, &mut out) && out.len() - start <= most {
                rewrite!("value");
                self.available.extend(out[start..].iter().map(|inst| inst.dst));
            } else {
                out.truncate(start);
            }
        }
        out
    }

    fn compute(&self, definition: Definition, depth: usize, out: &mut Vec<Inst>) -> bool {
        use Opcode::*;
        let Inst { op, a, b, .. } = definition.inst;
        let is_cheap = matches!(op, Addu | Subu | Addiu | Sll | Sra | Srl | Andi | Move);
        let is_possible = is_cheap
            && depth > 0
            && [a, b].into_iter().filter(|operand| operand.is_virtual()).all(|operand| {
                self.flow.code.steady.contains(&operand)
                    || self.is_unchanged(operand, definition)
                        && (self.available.contains(&operand)
                            || self
                                .definition(operand)
                                .is_some_and(|inner| self.compute(inner, depth - 1, out)))
            });
        out.push(definition.inst);
        is_possible
    }

    /// The definition that gave a value what it holds at the call, if that is known.
    fn definition(&self, value: Reg) -> Option<Definition> {
        let sole = || {
            self.sole_definition(value).filter(|sole| self.precedes(*sole, self.block, self.point))
        };
        self.recent.get(&value).copied().or_else(sole)
    }

    fn sole_definition(&self, value: Reg) -> Option<Definition> {
        let mut definitions = self.liveness.of(value).filter(|mention| mention.is_def);
        let mention = definitions.next().filter(|_| definitions.next().is_none())?;
        let index = mention.point - self.liveness.start(mention.block as usize) - 1;
        let inst = self.flow.blocks[mention.block as usize].insts[index as usize];
        Some(Definition { inst, block: mention.block, point: mention.point })
    }

    fn precedes(&self, definition: Definition, block: u32, point: u32) -> bool {
        definition.point < point && self.flow.dominators.dominates(definition.block, block)
    }

    fn is_unchanged(&self, operand: Reg, since: Definition) -> bool {
        if self.recent.contains_key(&since.inst.dst) {
            self.recent.get(&operand).is_none_or(|latest| latest.point < since.point)
        } else {
            self.sole_definition(operand)
                .is_some_and(|sole| self.precedes(sole, since.block, since.point))
        }
    }
}
