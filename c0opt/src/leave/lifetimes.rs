//! Where values are live, as stretches of one numbering of the function's instructions.

use std::ops::Range;

use c0artifacts::graph::LiveBlocks;
use smallvec::SmallVec;

use crate::ssa::{Block, Body, Cfg, Table, Value};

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
        let mut search = LiveBlocks::new(body.blocks.len());
        let mut steps = STEPS_PER_INSTRUCTION * position as usize;
        let values = uses.chunk_by(|a, b| a.value == b.value).filter_map(|uses| {
            let (value, home) = (uses[0].value, body[uses[0].value].block);
            let reads = uses.iter().map(|used| (used.block.node(), false));
            let mentions = std::iter::once((home.node(), true)).chain(reads);
            let live_in = search.of(mentions, |block| cfg.sources(block), steps);
            steps = live_in.map_or(0, |blocks| steps - blocks.len());
            let edges = live_in?.iter().flat_map(|&block| cfg.incoming(Block::from_node(block)));
            let ends = edges.map(|edge| (edge.from, blocks[edge.from].end));
            let ends = ends.chain(uses.iter().map(|used| (used.block, used.end)));
            let start = |block| if block == home { defined[value] } else { blocks[block].start };
            Some((value, merged(ends.map(|(block, end)| start(block)..end).collect())))
        });
        let values = values.collect();
        Lifetimes { blocks, values }
    }
}

fn merged(mut stretches: Stretches) -> Stretches {
    stretches.sort_unstable_by_key(|stretch| stretch.start);
    stretches.dedup_by(|later, earlier| {
        let touches = later.start <= earlier.end;
        if touches {
            earlier.end = earlier.end.max(later.end);
        }
        touches
    });
    stretches.shrink_to_fit();
    stretches
}
