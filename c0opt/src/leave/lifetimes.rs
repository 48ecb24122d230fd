//! Where values are live, as stretches of one numbering of the function's instructions.

use std::ops::Range;

use smallvec::SmallVec;

use crate::analysis::Cfg;
use crate::ssa::{Block, Body, Id, Table, Value};

/// How many blocks the search may step through for each instruction. A value that it cannot afford
/// has no lifetime, and so keeps a variable of its own.
const STEPS_PER_INSTRUCTION: usize = 64;

pub type Stretches = SmallVec<[Range<u32>; 2]>;

pub struct Lifetimes {
    /// Parameters are defined at the start of a block; its exit uses values just before the end.
    pub blocks: Table<Block, Range<u32>>,
    /// For the values that were asked about: sorted, and apart from one another.
    pub values: Vec<(Value, Stretches)>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Use {
    value: Value,
    block: Block,
    /// The first position at which this use no longer needs the value.
    end: u32,
}

impl Lifetimes {
    pub fn new(body: &Body, cfg: &Cfg, order: &[Block], wanted: &Table<Value, bool>) -> Lifetimes {
        let mut blocks = Table::filled(body.blocks.len(), 0..0);
        let mut defined = Table::filled(body.insts.len(), 0);
        let mut uses = Vec::new();
        let mut position = 0;
        for &block in order {
            let start = position;
            let mut note = |value: Value, end: u32| {
                uses.extend(wanted[value].then_some(Use { value, block, end }));
            };
            for &param in &body[block].params {
                defined[param] = start;
                note(param, start + 1);
            }
            for &inst in &body[block].insts {
                position += 1;
                body[inst].args.iter().for_each(|&arg| note(arg, position));
                defined[inst] = position;
                note(inst, position + 1);
            }
            position += 2;
            body[block].exit_uses().for_each(|value| note(value, position));
            blocks[block] = start..position;
        }
        uses.sort_unstable();
        let mut search = Search {
            cfg,
            blocks: &blocks,
            live_in: Table::filled(body.blocks.len(), usize::MAX),
            pending: Vec::new(),
            steps: STEPS_PER_INSTRUCTION * position as usize,
        };
        let values = uses.chunk_by(|a, b| a.value == b.value).filter_map(|uses| {
            let value = uses[0].value;
            Some((value, search.stretches(uses, body[value].block, defined[value])?))
        });
        let values = values.collect();
        Lifetimes { blocks, values }
    }
}

struct Search<'a> {
    cfg: &'a Cfg,
    blocks: &'a Table<Block, Range<u32>>,
    /// The index of the last value that was found live on entry to each block.
    live_in: Table<Block, usize>,
    pending: Vec<(Block, u32)>,
    steps: usize,
}

impl Search<'_> {
    /// Walks back from each use of a value to its definition, at `defined` in `home`.
    fn stretches(&mut self, uses: &[Use], home: Block, defined: u32) -> Option<Stretches> {
        let mark = uses[0].value.index();
        let mut stretches = Stretches::new();
        self.pending.clear();
        self.pending.extend(uses.iter().map(|used| (used.block, used.end)));
        while let Some((block, end)) = self.pending.pop() {
            stretches.push(if block == home { defined } else { self.blocks[block].start }..end);
            if block != home && std::mem::replace(&mut self.live_in[block], mark) != mark {
                let edges = self.cfg.incoming(block);
                self.steps = self.steps.checked_sub(edges.len())?;
                self.pending
                    .extend(edges.iter().map(|edge| (edge.from, self.blocks[edge.from].end)));
            }
        }
        stretches.sort_unstable_by_key(|stretch| stretch.start);
        stretches.dedup_by(|later, earlier| {
            let touches = later.start <= earlier.end;
            if touches {
                earlier.end = earlier.end.max(later.end);
            }
            touches
        });
        stretches.shrink_to_fit();
        Some(stretches)
    }
}
