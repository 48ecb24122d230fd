//! Which values are live where.
//!
//! Places in a function are numbered: each block has a point for its start, then one for each
//! instruction.

use std::ops::Range;

use c0artifacts::graph::{Groups, LiveBlocks};

use crate::flow::Flow;
use crate::machine::Reg;

/// The `next` of a value that is not read again.
pub const DEAD: u32 = u32::MAX;
/// The `next` of a value that is read again only in a later block.
pub const LIVE_OUT: u32 = u32::MAX - 1;

/// A value may be live in this many blocks for each time that it is mentioned. Beyond that it
/// draws on an allowance for the whole function, so that the total stays linear.
const BLOCKS_PER_MENTION: usize = 2;
const ALLOWANCE_PER_BLOCK: usize = 10;
const BASE_ALLOWANCE: usize = 150_000;

/// One reading or writing of a value. An instruction's reads come before its writes.
#[derive(Clone, Copy, Debug)]
pub struct Mention {
    pub value: Reg,
    pub block: u32,
    pub point: u32,
    /// The point at which what the value holds after this is next read.
    pub next: u32,
    pub is_def: bool,
}

pub struct Liveness {
    /// In the order of their points.
    pub mentions: Vec<Mention>,
    /// For each block and one more, its first mention and its first point.
    first_mentions: Vec<u32>,
    starts: Vec<u32>,
    /// For each value, positions in `mentions`.
    pub mentions_of: Groups<u32>,
    /// For each block, the values that are live at its start.
    pub live_in: Groups<Reg>,
    /// Values that were left out because the allowance ran out. They must go to memory.
    pub too_long: Vec<Reg>,
}

impl Liveness {
    /// `bounded` says whether values may be left out.
    pub fn new(flow: &Flow, bounded: bool) -> Liveness {
        let points = flow.blocks.iter().map(|block| 1 + block.insts.len()).sum::<usize>();
        let mut mentions = Vec::with_capacity(5 * points / 2);
        let (mut first_mentions, mut starts) = (vec![0], vec![0]);
        let mut point = 0;
        for (block, body) in (0..).zip(&flow.blocks) {
            for inst in &body.insts {
                point += 1;
                let mention = |value, is_def| Mention { value, block, point, next: DEAD, is_def };
                flow.code.for_each_use(inst, |value| mentions.push(mention(value, false)));
                flow.code.for_each_def(inst, |value| mentions.push(mention(value, true)));
            }
            point += 1;
            first_mentions.push(mentions.len() as u32);
            starts.push(point);
        }
        let mentions_of = group_by_value(&mentions, flow.code.types.len());
        let (live_in, too_long) = live_in(flow, &mentions, &mentions_of, bounded);
        let mut liveness =
            Liveness { mentions, first_mentions, starts, mentions_of, live_in, too_long };
        liveness.link_mentions(flow);
        liveness
    }

    /// The liveness of code that has been edited since. The old one is freed first.
    pub fn refresh(self, flow: &Flow) -> Liveness {
        drop(self);
        Liveness::new(flow, false)
    }

    fn link_mentions(&mut self, flow: &Flow) {
        // For each value, a block and its next read there. What is known of other blocks is stale.
        let mut next_read = vec![(usize::MAX, DEAD); flow.code.types.len()];
        for block in 0..flow.blocks.len() {
            for value in flow.successors(block).flat_map(|next| &self.live_in[next]) {
                next_read[value.index()] = (block, LIVE_OUT);
            }
            let range = self.mention_range(block);
            for mention in self.mentions[range].iter_mut().rev() {
                let entry = &mut next_read[mention.value.index()];
                mention.next = if entry.0 == block { entry.1 } else { DEAD };
                *entry = (block, if mention.is_def { DEAD } else { mention.point });
            }
        }
    }

    pub fn start(&self, block: usize) -> u32 {
        self.starts[block]
    }

    /// The first point after a block.
    pub fn end(&self, block: usize) -> u32 {
        self.starts[block + 1]
    }

    pub fn point_count(&self) -> usize {
        self.starts[self.starts.len() - 1] as usize
    }

    pub fn mention_range(&self, block: usize) -> Range<usize> {
        self.first_mentions[block] as usize..self.first_mentions[block + 1] as usize
    }

    /// The values that are live just after a point of a block.
    pub fn live_after(&self, block: usize, point: u32) -> Vec<Reg> {
        let mut live = self.live_in[block].to_vec();
        for mention in self.mentions[self.mention_range(block)]
            .iter()
            .take_while(|mention| mention.point <= point)
        {
            live.retain(|&value| value != mention.value);
            live.extend((mention.next != DEAD).then_some(mention.value));
        }
        live
    }

    /// The mentions in a block, an instruction at a time.
    pub fn steps(&self, block: usize) -> impl Iterator<Item = Step<'_>> {
        let mut rest = &self.mentions[self.mention_range(block)];
        (self.start(block) + 1..self.end(block)).map(move |point| {
            let mut take = |is_def: bool| {
                let belongs =
                    |mention: &&Mention| mention.point == point && mention.is_def == is_def;
                let taken;
                (taken, rest) = rest.split_at(rest.iter().take_while(belongs).count());
                taken
            };
            Step { point, uses: take(false), defs: take(true) }
        })
    }

    pub fn of(&self, value: Reg) -> impl Iterator<Item = &Mention> + Clone {
        self.mentions_of[value.index()].iter().map(|&position| &self.mentions[position as usize])
    }
}

/// What one instruction reads and writes.
pub struct Step<'a> {
    pub point: u32,
    pub uses: &'a [Mention],
    pub defs: &'a [Mention],
}

pub fn group_by_value(mentions: &[Mention], values: usize) -> Groups<u32> {
    Groups::new(values, mentions.iter().map(|mention| mention.value.index()).zip(0..))
}

/// The values that are live at the start of each block, and those that had no allowance left.
fn live_in(
    flow: &Flow,
    mentions: &[Mention],
    mentions_of: &Groups<u32>,
    bounded: bool,
) -> (Groups<Reg>, Vec<Reg>) {
    let of = |value: Reg| mentions_of[value.index()].iter().map(|&at| &mentions[at as usize]);
    let blocks = flow.blocks.len();
    let mut values: Vec<Reg> = (0..flow.code.types.len()).map(Reg::virtual_at).collect();
    let mut allowance = BASE_ALLOWANCE + ALLOWANCE_PER_BLOCK * blocks;
    if !bounded {
        allowance = usize::MAX / 2;
    } else if values.len() * blocks > allowance {
        let weight = |value| of(value).map(|it| flow.blocks[it.block as usize].frequency).sum();
        values.sort_by_cached_key(|&value| std::cmp::Reverse(f32::to_bits(weight(value))));
    }
    let (mut search, mut found) = (LiveBlocks::new(blocks), Vec::new());
    values.retain(|&value| {
        let own = BLOCKS_PER_MENTION * of(value).len();
        let predecessors = |block| flow.graph.predecessors(block).iter().copied();
        let live =
            search.of(of(value).map(|it| (it.block, it.is_def)), predecessors, own + allowance);
        allowance = live.map_or(0, |live| allowance - live.len().saturating_sub(own));
        found.extend(live.unwrap_or_default().iter().map(|&block| (block as usize, value)));
        live.is_none()
    });
    (Groups::new(blocks, found.iter().copied()), values)
}
