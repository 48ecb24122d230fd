//! Decides which values must give up their registers, and where.
//!
//! Wherever more values are live than there are registers, or than a call leaves alone, the ones
//! that will be missed least are evicted: those that the enclosing loops use least, that are cheap
//! to make again, and whose next use is far off. Only the points of eviction are chosen here;
//! every other value is counted as being in a register, so any placement of the loads will fit.

use c0artifacts::quads::Type;

use super::liveness::{DEAD, LIVE_OUT, Liveness, Step};
use crate::flow::Flow;
use crate::machine::{Inst, Reg, RegSet, Transfer};

/// What a use in the next loop out counts for, beside one in this loop.
const OUTER_LOOP_SHARE: f32 = 1.0 / 16.0;
const LOOPS_CONSIDERED: usize = 3;
/// A use this many instructions away doubles the cost of evicting a value.
const NEARBY: f32 = 12.0;
/// What it costs to evict a value again before it has been used, beside the first time.
const REPEAT_SHARE: f32 = 1.0 / 64.0;

/// The loss of a value's register, after the instruction at `point` has read its operands.
#[derive(Clone, Copy, Debug, Default)]
pub struct Eviction {
    pub value: Reg,
    pub block: u32,
    pub point: u32,
}

/// `recipes` has the instruction that makes each value that is a constant.
pub fn choose(flow: &Flow, liveness: &Liveness, recipes: &[Option<Inst>]) -> Vec<Eviction> {
    let mut evictor = Evictor {
        flow,
        liveness,
        recipes,
        states: vec![State::default(); recipes.len()],
        resident: Default::default(),
        block: 0,
        away: Vec::new(),
        away_starts: vec![0],
        running_costs: Vec::new(),
        evictions: Vec::new(),
    };
    for (block, body) in flow.blocks.iter().enumerate() {
        evictor.enter(block);
        for (inst, step) in body.insts.iter().zip(liveness.steps(block)) {
            evictor.step(inst, &step);
        }
        evictor.leave();
    }
    evictor.evictions
}

#[derive(Clone, Copy, Default)]
struct State {
    next: u32,
    is_resident: bool,
    /// Whether it has been evicted since it was last mentioned.
    is_away: bool,
    /// A loop, or `None` for the whole function, and what the value costs to keep out of it.
    cost: Option<(Option<u32>, f32)>,
}

struct Evictor<'a> {
    flow: &'a Flow,
    liveness: &'a Liveness,
    recipes: &'a [Option<Inst>],
    states: Vec<State>,
    /// The integer and the floating values that are counted as being in registers.
    resident: [Vec<Reg>; 2],
    block: usize,
    /// The values that are away at the end of each block so far, and where each block's start.
    away: Vec<Reg>,
    away_starts: Vec<usize>,
    /// Running totals of the cost of the mentions in `mentions_of`, made when first needed.
    running_costs: Vec<f64>,
    evictions: Vec<Eviction>,
}

const BANKS: [RegSet; 2] = [RegSet::INTEGER, RegSet::FLOATING];

impl Evictor<'_> {
    fn enter(&mut self, block: usize) {
        let (flow, liveness) = (self.flow, self.liveness);
        self.block = block;
        for value in self.resident.iter_mut().flat_map(|values| values.drain(..)) {
            self.states[value.index()].is_resident = false;
        }
        liveness.live_in[block].iter().for_each(|&value| self.admit(value, LIVE_OUT));
        for mention in liveness.mentions[liveness.mention_range(block)].iter().rev() {
            self.states[mention.value.index()].next = mention.point;
        }
        // What a loop keeps in registers does not depend on what came before it.
        if flow.predecessors(block).all(|before| before < block) {
            let frequency = |block: &usize| flow.blocks[*block].frequency.to_bits();
            if let Some(before) = flow.predecessors(block).max_by_key(frequency) {
                for value in &self.away[self.away_starts[before]..self.away_starts[before + 1]] {
                    self.states[value.index()].is_away = true;
                }
            }
        }
        self.fit(liveness.start(block), false);
    }

    fn leave(&mut self) {
        if !self.evictions.is_empty() {
            let live_out =
                self.flow.successors(self.block).flat_map(|next| &self.liveness.live_in[next]);
            self.away.extend(live_out.filter(|value| self.states[value.index()].is_away));
        }
        self.away_starts.push(self.away.len());
    }

    fn step(&mut self, inst: &Inst, step: &Step) {
        step.uses.iter().for_each(|mention| self.admit(mention.value, step.point));
        self.fit(step.point, true);
        step.uses.iter().for_each(|mention| self.advance(mention.value, mention.next));
        if inst.op.has_transfer() {
            self.survive(&self.flow.code.transfers[inst.index()], step.point);
        }
        step.defs.iter().for_each(|mention| self.admit(mention.value, step.point));
        self.fit(step.point, true);
        step.defs.iter().for_each(|mention| self.advance(mention.value, mention.next));
    }

    fn bank(&self, value: Reg) -> usize {
        usize::from(self.flow.code.types[value.index()] != Type::Int)
    }

    fn admit(&mut self, value: Reg, next: u32) {
        let bank = self.bank(value);
        let state = &mut self.states[value.index()];
        if !state.is_resident {
            self.resident[bank].push(value);
        }
        (state.next, state.is_resident, state.is_away) = (next, true, false);
    }

    fn advance(&mut self, value: Reg, next: u32) {
        self.states[value.index()].next = next;
        if next == DEAD {
            self.release(value);
        }
    }

    fn release(&mut self, value: Reg) {
        self.states[value.index()].is_resident = false;
        let resident = &mut self.resident[self.bank(value)];
        if let Some(position) = resident.iter().rposition(|&other| other == value) {
            resident.swap_remove(position);
        }
    }

    /// Evicts until the rest fit. `spare_operands` keeps what the instruction at `point` mentions.
    fn fit(&mut self, point: u32, spare_operands: bool) {
        for (bank, registers) in BANKS.into_iter().enumerate() {
            if self.resident[bank].len() > registers.size() {
                let excess = self.resident[bank].len() - registers.size();
                let mut candidates = self.resident[bank].clone();
                candidates
                    .retain(|value| !spare_operands || self.states[value.index()].next != point);
                self.evict_cheapest(candidates, excess, point);
            }
        }
    }

    /// Evicts the values that cannot all be kept across a transfer.
    fn survive(&mut self, transfer: &Transfer, point: u32) {
        let disturbed = transfer.disturbed();
        for (bank, registers) in BANKS.into_iter().enumerate() {
            let room = (registers - disturbed).size();
            if self.resident[bank].len() > room {
                let mut candidates = self.resident[bank].clone();
                candidates.retain(|&value| transfer.keeps(value).is_empty());
                let excess = candidates.len().saturating_sub(room);
                self.evict_cheapest(candidates, excess, point);
            }
        }
    }

    fn evict_cheapest(&mut self, mut candidates: Vec<Reg>, count: usize, point: u32) {
        if count < candidates.len() {
            candidates.sort_by_cached_key(|&value| (self.cost(value, point).to_bits(), value));
        }
        for &value in &candidates[..count] {
            let state = &mut self.states[value.index()];
            (state.is_resident, state.is_away) = (false, true);
            self.evictions.push(Eviction { value, block: self.block as u32, point });
        }
        for values in &mut self.resident {
            values.retain(|value| self.states[value.index()].is_resident);
        }
    }

    fn cost(&mut self, value: Reg, point: u32) -> f32 {
        let innermost = self.flow.loops.innermost(self.block as u32);
        let State { next, is_away, cost, .. } = self.states[value.index()];
        let cost = match cost {
            Some((known, cost)) if known == innermost => cost,
            _ => self.cost_in_loops(value),
        };
        self.states[value.index()].cost = Some((innermost, cost));
        cost * (1.0 + NEARBY / (next - point) as f32) * if is_away { REPEAT_SHARE } else { 1.0 }
    }

    /// What it would cost, for each turn, to keep a value in memory throughout the loops here.
    fn cost_in_loops(&mut self, value: Reg) -> f32 {
        if self.running_costs.is_empty() {
            self.running_costs = running_costs(self.flow, self.liveness, self.recipes);
        }
        let Liveness { mentions, mentions_of, .. } = self.liveness;
        let total_before = |block: usize| {
            let is_before = |&at: &u32| (mentions[at as usize].block as usize) < block;
            let count = mentions_of[value.index()].partition_point(is_before);
            self.running_costs[mentions_of.range(value.index()).start + count]
        };
        let loops = self.flow.loops_around(self.block);
        let extents =
            loops.map(|id| self.flow.header(id)..self.flow.loop_ends[id as usize] as usize + 1);
        let (mut cost, mut share) = (0.0, 1.0);
        for extent in extents.chain(std::iter::once(0..usize::MAX)).take(LOOPS_CONSIDERED) {
            cost += share * (total_before(extent.end) - total_before(extent.start)) as f32;
            share *= OUTER_LOOP_SHARE;
        }
        cost
    }
}

/// A mention costs its cycles for each turn of the innermost loop around it.
fn running_costs(flow: &Flow, liveness: &Liveness, recipes: &[Option<Inst>]) -> Vec<f64> {
    let costs = liveness.mentions_of.items.iter().map(|&position| {
        let mention = liveness.mentions[position as usize];
        let cycles = match recipes[mention.value.index()] {
            Some(_) if mention.is_def => 0.0,
            Some(recipe) => recipe.constant_cycles() as f32,
            None => flow.code.weights.memory as f32,
        };
        let header = flow.loops.innermost(mention.block).map_or(0, |id| flow.header(id));
        cycles * flow.blocks[mention.block as usize].frequency / flow.blocks[header].frequency
    });
    let totals = costs.scan(0.0, |total, cost| {
        *total += f64::from(cost);
        Some(*total)
    });
    std::iter::once(0.0).chain(totals).collect()
}
