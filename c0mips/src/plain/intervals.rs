//! Where each virtual register may be live, as one stretch of the instructions.
//!
//! No data flow is solved. A value is certainly dead outside the stretch from its first mention
//! to its last if that stretch starts by writing it and no jump enters from outside. Any other
//! stretch is widened over the loops that hold its ends, since only a backward jump could carry
//! the value beyond them.

use crate::machine::{Code, Opcode, Reg, Target};

/// Past this many labels, a stretch is widened rather than checked.
const MAX_LABELS_CHECKED: usize = 8;
/// A mention counts 8 times more for each loop around it, up to this depth.
const MAX_LOOP_DEPTH: usize = 6;

#[derive(Clone, Copy)]
pub struct Interval {
    pub value: Reg,
    pub start: u32,
    pub end: u32,
    /// What it would cost to keep it in memory.
    pub weight: u32,
    pub crosses_call: bool,
    /// Whether it is made and used up in one pass through its stretch.
    pub is_temporary: bool,
}

/// The first and last places from which a label is reached.
#[derive(Clone, Copy)]
struct Sources {
    first: u32,
    last: u32,
}

/// What stands before an instruction.
#[derive(Clone, Copy, Default)]
struct Counts {
    calls: u32,
    labels: u32,
}

/// The intervals of the registers that are mentioned, by their starts.
pub fn intervals(code: &Code) -> Vec<Interval> {
    let sources = sources(code);
    let mut scan = Scan::new(code);
    scan.run(code, &sources);
    let Scan { mut intervals, counts, labels, loops, .. } = scan;
    let enclosing_loop = |position: u32| {
        let after = loops.partition_point(|&(start, _)| start <= position);
        loops[..after].last().copied().filter(|&(_, end)| position <= end)
    };
    let mut widened = false;
    for interval in &mut intervals {
        let Interval { start, end, .. } = *interval;
        let inside =
            &labels[counts[start as usize].labels as usize..counts[end as usize].labels as usize];
        interval.is_temporary &= inside.len() <= MAX_LABELS_CHECKED
            && inside.iter().all(|sources| start <= sources.first && sources.last <= end);
        if !interval.is_temporary {
            interval.start = enclosing_loop(start).map_or(start, |(start, _)| start);
            interval.end = enclosing_loop(end).map_or(end, |(_, end)| end + 1);
            widened |= interval.start != start;
        }
        // A value that is read before it is written may be live across a call at its very start.
        let after_start = interval.start + u32::from(interval.is_temporary);
        interval.crosses_call =
            counts[after_start as usize].calls < counts[interval.end as usize].calls;
    }
    if widened {
        intervals.sort_by_key(|interval| interval.start);
    }
    intervals
}

fn sources(code: &Code) -> Vec<Sources> {
    let mut sources = vec![Sources { first: u32::MAX, last: 0 }; code.label_count as usize];
    let mut reach = |label: usize, position: u32| {
        sources[label] = Sources { first: sources[label].first.min(position), last: position };
    };
    for (position, inst) in (0..).zip(&code.insts) {
        if inst.op.has_target() {
            reach(inst.index(), position);
        } else if inst.op == Opcode::JumpTable {
            let labels = &code.tables[inst.index()].labels;
            labels.iter().for_each(|&label| reach(label as usize, position));
        }
    }
    sources
}

struct Scan {
    /// In the order of their first mentions.
    intervals: Vec<Interval>,
    /// For each virtual register, 1 more than its position in `intervals`, or 0.
    positions: Vec<u32>,
    counts: Vec<Counts>,
    /// The sources of the labels, in the order in which they stand.
    labels: Vec<Sources>,
    /// The first and last positions of the outermost loops; those that overlap are merged.
    loops: Vec<(u32, u32)>,
}

impl Scan {
    fn new(code: &Code) -> Scan {
        Scan {
            intervals: Vec::with_capacity(code.types.len()),
            positions: vec![0; code.types.len()],
            counts: Vec::with_capacity(code.insts.len() + 1),
            labels: Vec::with_capacity(code.label_count as usize),
            loops: Vec::new(),
        }
    }

    fn run(&mut self, code: &Code, sources: &[Sources]) {
        let mut counts = Counts::default();
        let mut open_loop_ends = Vec::new();
        for (position, inst) in (0..).zip(&code.insts) {
            self.counts.push(counts);
            if inst.op == Opcode::Label {
                let sources = sources[inst.index()];
                self.labels.push(sources);
                counts.labels += 1;
                if sources.last > position {
                    open_loop_ends.push(sources.last);
                    self.add_loop(position, sources.last);
                }
            } else if matches!(inst.op, Opcode::Call | Opcode::CallIndirect) {
                let target = code.transfers[inst.index()].target;
                counts.calls += u32::from(!matches!(target, Some(Target::Routine(_))));
            }
            let weight = 1 << (3 * open_loop_ends.len().min(MAX_LOOP_DEPTH));
            code.for_each_use(inst, |value| self.mention(value, position, weight, false));
            code.for_each_def(inst, |value| self.mention(value, position, weight, true));
            while open_loop_ends.pop_if(|end| *end <= position).is_some() {}
        }
        self.counts.push(counts);
    }

    fn add_loop(&mut self, start: u32, end: u32) {
        match self.loops.last_mut() {
            Some((_, open_end)) if start <= *open_end => *open_end = end.max(*open_end),
            _ => self.loops.push((start, end)),
        }
    }

    fn mention(&mut self, value: Reg, position: u32, weight: u32, is_write: bool) {
        match self.positions[value.index()] {
            0 => {
                let (start, end, is_temporary) = (position, position, is_write);
                self.intervals.push(Interval {
                    value,
                    start,
                    end,
                    weight,
                    crosses_call: false,
                    is_temporary,
                });
                self.positions[value.index()] = self.intervals.len() as u32;
            }
            known => {
                let interval = &mut self.intervals[known as usize - 1];
                interval.end = position;
                interval.weight = interval.weight.saturating_add(weight);
            }
        }
    }
}
