//! An independent check of the allocator, for tests.
//!
//! It runs the code from before and from after allocation side by side, along random paths through
//! the flow graph. Values are not numbers but fingerprints of how they were computed. If every
//! store, branch and transfer sees the same fingerprints in both, the right values were in the
//! right registers. It shares nothing with the allocator, not even liveness.

use std::hash::{DefaultHasher, Hash, Hasher};

use rustc_hash::FxHashMap;

use crate::flow::Flow;
use crate::machine::{Format, Inst, Opcode, Reg, Transfer};

const PATHS: u64 = 4;
/// The length of a path, for each block in the function.
const STEPS_PER_BLOCK: u64 = 4;

type Fingerprint = u64;

fn fingerprint(parts: impl Hash) -> Fingerprint {
    let mut hasher = DefaultHasher::new();
    parts.hash(&mut hasher);
    hasher.finish()
}

pub fn check(before: &Flow, after: &Flow) -> Result<(), String> {
    for path in 0..PATHS {
        let (mut original, mut allocated) = (Run::new(before, false), Run::new(after, true));
        let mut block = 0;
        for step in 0..STEPS_PER_BLOCK * before.blocks.len() as u64 {
            let (wanted, found) = (original.block(block), allocated.block(block));
            // What was computed from a variable that was never set may be anything.
            let agree = |(wanted, found): (&Seen, &Seen)| wanted.is_none() || wanted == found;
            if wanted.len() != found.len() || !wanted.iter().zip(&found).all(agree) {
                let (before, after) = (&before.blocks[block].insts, &after.blocks[block].insts);
                return Err(format!("block {block} was\n{before:?}\nand became\n{after:?}"));
            }
            match &before.blocks[block].successors[..] {
                [] => break,
                next => block = next[fingerprint((path, step)) as usize % next.len()] as usize,
            }
        }
    }
    Ok(())
}

/// A fingerprint, or `None` for rubbish.
type Seen = Option<Fingerprint>;

struct Run<'a> {
    flow: &'a Flow,
    is_allocated: bool,
    registers: FxHashMap<Reg, Seen>,
    slots: FxHashMap<i32, Seen>,
    transfers: u64,
    seen: Vec<Seen>,
}

impl<'a> Run<'a> {
    fn new(flow: &'a Flow, is_allocated: bool) -> Self {
        let fixed =
            [Reg::ZERO, Reg::GP, Reg::SP].map(|register| (register, Some(fingerprint(register))));
        let registers = fixed.into_iter().collect();
        let mut run = Run {
            flow,
            is_allocated,
            registers,
            slots: FxHashMap::default(),
            transfers: 0,
            seen: Vec::new(),
        };
        if is_allocated {
            run.transfer(&flow.code.transfers[0]);
        }
        run
    }

    fn block(&mut self, block: usize) -> Vec<Seen> {
        self.flow.blocks[block].insts.iter().for_each(|inst| self.inst(inst));
        std::mem::take(&mut self.seen)
    }

    fn read(&self, register: Reg) -> Seen {
        self.registers.get(&register).copied().flatten()
    }

    fn result(&self, inst: &Inst) -> Seen {
        if inst.op.is_copy() {
            return self.read(inst.a);
        }
        let old = if inst.op.reads_destination() { self.read(inst.dst)? } else { 0 };
        Some(fingerprint((inst.op, self.read(inst.a)?, self.read(inst.b)?, inst.imm, old)))
    }

    fn inst(&mut self, inst: &Inst) {
        if inst.op.has_transfer() {
            self.seen.extend((inst.op != Opcode::Enter).then(|| self.read(inst.a)));
            self.transfer(&self.flow.code.transfers[inst.index()]);
        } else if inst.a == Reg::SLOTS && inst.op.format() == Format::Store {
            self.slots.insert(inst.imm, self.read(inst.b));
        } else if inst.a == Reg::SLOTS || inst.op == Opcode::Reload {
            let argument =
                self.flow.code.frame.is_argument(inst.imm).then(|| fingerprint(inst.imm));
            self.registers.insert(inst.dst, self.slots.get(&inst.imm).copied().unwrap_or(argument));
        } else if inst.dst == Reg::ZERO {
            self.seen.push(self.result(inst));
        } else {
            self.registers.insert(inst.dst, self.result(inst));
        }
    }

    fn transfer(&mut self, transfer: &Transfer) {
        for input in &transfer.inputs {
            self.seen.push(match input.value {
                _ if self.is_allocated => self.read(input.register),
                value if value.is_virtual() => self.read(value),
                base => self.result(&Inst::offset(input.register, base, input.offset)),
            });
        }
        if self.is_allocated {
            transfer.clobbers.for_each(|register| _ = self.registers.remove(&register));
        }
        self.transfers += 1;
        for output in &transfer.outputs {
            let place = if self.is_allocated { output.register } else { output.value };
            self.registers.insert(place, Some(fingerprint((self.transfers, output.register))));
        }
    }
}
