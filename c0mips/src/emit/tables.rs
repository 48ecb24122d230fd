//! Tables for indexed jumps. They follow the function's code, as slots of one size.
//!
//! A slot holds a jump to its case. At level 2 a short case moves into its slot instead,
//! which saves the jump. The sizes must then be the same on every simulator, so only instructions
//! that are one word everywhere may move.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::branches::always_reach;
use crate::machine::{Code, Inst, Opcode, Reg, fits_signed, fits_unsigned};

const MAX_SLOT_WORDS: usize = 32;
const MAX_WORDS_PER_FUNCTION: usize = 1024;
const WORD_BYTES: usize = 4;

pub fn append(code: &mut Code, may_grow: bool) {
    if code.tables.is_empty() {
        return;
    }
    let may_move = may_grow && always_reach(code.insts.len() + MAX_WORDS_PER_FUNCTION);
    let mut runs = if may_move { movable_runs(&code.insts) } else { FxHashMap::default() };
    let mut is_moved = vec![false; code.insts.len()];
    let (mut slots, mut placed) = (Vec::new(), Vec::new());
    for table in std::mem::take(&mut code.tables) {
        let room = MAX_WORDS_PER_FUNCTION.saturating_sub(slots.len()) / table.labels.len().max(1);
        let sizes = table
            .labels
            .iter()
            .filter_map(|label| runs.get(label))
            .map(|run| run.words.next_power_of_two());
        let words = sizes.filter(|&words| words <= room).max().unwrap_or(1);
        let start = code.new_label();
        placed.push((start, (words * WORD_BYTES).ilog2() as i32));
        slots.push(Inst::bare(Opcode::Label, start));
        for label in table.labels {
            let used = match runs.remove(&label).filter(|run| run.words <= words) {
                Some(run) => {
                    is_moved[run.range.clone()].fill(true);
                    slots.extend(code.insts[run.range].iter().flat_map(spelt_out));
                    run.words
                }
                None => {
                    slots.push(Inst::bare(Opcode::Jump, label as i32));
                    1
                }
            };
            slots.extend(std::iter::repeat_n(Inst::bare(Opcode::Nop, 0), words - used));
        }
    }
    let mut is_moved = is_moved.into_iter();
    code.insts.retain(|_| is_moved.next() == Some(false));
    code.insts.extend(slots);
    for inst in &mut code.insts {
        match inst.op {
            Opcode::TableAddress => inst.imm = placed[inst.index()].0,
            Opcode::TableOffset => (inst.op, inst.imm) = (Opcode::Sll, placed[inst.index()].1),
            _ => {}
        }
    }
}

/// Instructions that nothing falls into or out of.
struct Run {
    range: Range<usize>,
    words: usize,
}

/// By the label at which each starts.
fn movable_runs(insts: &[Inst]) -> FxHashMap<u32, Run> {
    let mut runs = FxHashMap::default();
    let mut start = 0;
    for run in insts.split_inclusive(|inst| inst.op.ends_flow()) {
        let words = run.iter().flat_map(spelt_out).filter(|inst| inst.op != Opcode::Label).count();
        let takes_address =
            |inst: &Inst| matches!(inst.op, Opcode::FunctionAddress | Opcode::TableAddress);
        if start > 0
            && run[0].op == Opcode::Label
            && words <= MAX_SLOT_WORDS
            && !run.iter().any(takes_address)
        {
            runs.insert(run[0].imm as u32, Run { range: start..start + run.len(), words });
        }
        start += run.len();
    }
    runs
}

/// The simulators expand `li` differently, unless it is written as `lui`.
fn spelt_out(inst: &Inst) -> impl Iterator<Item = Inst> + use<> {
    let (high, low) = (inst.imm & !0xffff, inst.imm & 0xffff);
    let (first, second) = match inst.op {
        Opcode::Li if fits_signed(inst.imm) => (Inst { op: Opcode::Addiu, ..*inst }, None),
        Opcode::Li if fits_unsigned(inst.imm) => {
            (Inst { op: Opcode::Ori, a: Reg::ZERO, ..*inst }, None)
        }
        Opcode::Li if low != 0 => (
            Inst { imm: high, ..*inst },
            Some(Inst { op: Opcode::Ori, a: inst.dst, imm: low, ..*inst }),
        ),
        _ => (*inst, None),
    };
    std::iter::once(first).chain(second)
}
