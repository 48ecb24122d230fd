//! Chooses for each value the register in which it had best stay: its home.
//!
//! This is graph colouring without the graph. Each point has the set of registers taken there, so
//! a value's choices are those that are free at all of its points. Values that a call or a copy
//! wants in a certain register choose first, the most frequent wish first; then long lives; then
//! short ones in the order of the code. A value may be left without a home: homes are advice, and
//! [`assign`](super::assign) is correct with any.

use std::cmp::Reverse;

use c0artifacts::graph::Groups;
use smallvec::SmallVec;

use super::liveness::{DEAD, Liveness};
use crate::flow::Flow;
use crate::machine::{Inst, Opcode, Reg, RegSet};

/// How often a value is offered the registers that it wishes for. Each try scans its whole life.
const MAX_TRIES: u8 = 3;

/// A value would save a move of this frequency if it lived in a register, or with another value.
#[derive(Clone, Copy, Default)]
struct Wish {
    partner: Reg,
    frequency: f32,
}

/// The points after which a value is live, from the first to just past the last.
type Stretch = (u32, u32);

/// The home of each value, or `$zero`.
pub fn choose(flow: &Flow, liveness: &Liveness) -> Vec<Reg> {
    let count = flow.code.types.len();
    let (stretches, forbidden) = lives(flow, liveness);
    let wishes = wishes(flow);
    let mut chooser = Chooser {
        flow,
        stretches: Groups::new(count, stretches.iter().copied()),
        wishes: Groups::new(count, wishes.iter().copied()),
        forbidden,
        taken: vec![RegSet::EMPTY; liveness.point_count()],
        homes: vec![Reg::ZERO; count],
        is_settled: vec![false; count],
        tries: vec![0; count],
    };
    let mut fixed = wishes;
    fixed.retain(|(_, wish)| !wish.partner.is_virtual());
    fixed.sort_by_key(|(_, wish)| Reverse(wish.frequency.to_bits()));
    for (value, _) in fixed {
        chooser.settle(value, true);
    }
    let mut long: Vec<usize> =
        (0..count).filter(|&value| chooser.stretches[value].len() > 1).collect();
    long.sort_by_cached_key(|&value| Reverse(chooser.length(value)));
    let defined = liveness.mentions.iter().filter(|mention| mention.is_def);
    for value in long.into_iter().chain(defined.map(|mention| mention.value.index())) {
        chooser.settle(value, false);
    }
    chooser.homes
}

/// The stretches of the values, and the registers in which each would not survive some transfer.
fn lives(flow: &Flow, liveness: &Liveness) -> (Vec<(usize, Stretch)>, Vec<RegSet>) {
    let mut stretches = Vec::new();
    let mut forbidden = vec![RegSet::EMPTY; flow.code.types.len()];
    let mut open: Vec<(Reg, u32)> = Vec::new();
    for (block, body) in flow.blocks.iter().enumerate() {
        open.extend(liveness.live_in[block].iter().map(|&value| (value, liveness.start(block))));
        for (inst, step) in body.insts.iter().zip(liveness.steps(block)) {
            for mention in step.uses.iter().filter(|mention| mention.next == DEAD) {
                if let Some(position) = open.iter().rposition(|&(value, _)| value == mention.value)
                {
                    stretches
                        .push((mention.value.index(), (open.swap_remove(position).1, step.point)));
                }
            }
            if inst.op.has_transfer() {
                let transfer = &flow.code.transfers[inst.index()];
                let disturbed = transfer.disturbed();
                open.iter().for_each(|&(value, _)| {
                    forbidden[value.index()] |= disturbed - transfer.keeps(value)
                });
            }
            for mention in step.defs {
                match mention.next {
                    DEAD => stretches.push((mention.value.index(), (step.point, step.point + 1))),
                    _ => open.push((mention.value, step.point)),
                }
            }
        }
        stretches.extend(
            open.drain(..).map(|(value, start)| (value.index(), (start, liveness.end(block)))),
        );
    }
    (stretches, forbidden)
}

fn wishes(flow: &Flow) -> Vec<(usize, Wish)> {
    let mut wishes = Vec::new();
    for block in &flow.blocks {
        let mut wish = |value: Reg, partner: Reg| {
            if value.is_virtual() {
                wishes.push((value.index(), Wish { partner, frequency: block.frequency }));
            }
        };
        for inst @ &Inst { op, dst, a, .. } in &block.insts {
            if op.has_transfer() {
                let transfer = &flow.code.transfers[inst.index()];
                let bindings = transfer.inputs.iter().chain(&transfer.outputs);
                bindings.for_each(|binding| wish(binding.value, binding.register));
                if op == Opcode::Return {
                    wish(a, Reg::RA);
                }
            } else if op.is_copy() && a.is_virtual() {
                wish(dst, a);
                wish(a, dst);
            }
        }
    }
    wishes
}

struct Chooser<'a> {
    flow: &'a Flow,
    stretches: Groups<Stretch>,
    wishes: Groups<Wish>,
    forbidden: Vec<RegSet>,
    /// For each point, the homes of the values that are live after it.
    taken: Vec<RegSet>,
    homes: Vec<Reg>,
    is_settled: Vec<bool>,
    tries: Vec<u8>,
}

impl Chooser<'_> {
    fn length(&self, value: usize) -> u32 {
        self.stretches[value].iter().map(|(start, end)| end - start).sum()
    }

    /// Gives a value a home, and offers the same one to the values that are copied to or from it.
    fn settle(&mut self, value: usize, only_as_wished: bool) {
        if self.is_settled[value] || !self.house(value, only_as_wished) {
            return;
        }
        let mut pending = SmallVec::<[usize; 8]>::from_slice(&[value]);
        while let Some(value) = pending.pop() {
            for position in self.wishes.range(value) {
                let partner = self.wishes.items[position].partner;
                if partner.is_virtual()
                    && !self.is_settled[partner.index()]
                    && self.house(partner.index(), true)
                {
                    pending.push(partner.index());
                }
            }
        }
    }

    fn house(&mut self, value: usize, only_as_wished: bool) -> bool {
        if only_as_wished {
            if self.tries[value] == MAX_TRIES {
                return false;
            }
            self.tries[value] += 1;
        }
        let free = self.free(value);
        let unwished =
            || (!only_as_wished).then(|| self.free_for_partners(value, free).preferred()).flatten();
        let home = self.most_wished(value, free).or_else(unwished);
        self.is_settled[value] = home.is_some() || !only_as_wished;
        let Some(home) = home else { return false };
        self.homes[value] = home;
        for &(start, end) in &self.stretches[value] {
            self.taken[start as usize..end as usize]
                .iter_mut()
                .for_each(|taken| taken.insert(home));
        }
        true
    }

    fn free(&mut self, value: usize) -> RegSet {
        let points = self.stretches[value]
            .iter()
            .flat_map(|&(start, end)| &self.taken[start as usize..end as usize]);
        self.forbidden[value] = points.fold(self.forbidden[value], |all, &taken| all | taken);
        RegSet::for_type(self.flow.code.types[value]) - self.forbidden[value]
    }

    /// Narrows `free` to the registers that the value's partners could share, if there are any.
    fn free_for_partners(&self, value: usize, free: RegSet) -> RegSet {
        let partners = self.wishes[value].iter().filter(|wish| wish.partner.is_virtual());
        partners.fold(free, |free, wish| {
            let shared = free - self.forbidden[wish.partner.index()];
            if shared.is_empty() { free } else { shared }
        })
    }

    fn most_wished(&self, value: usize, free: RegSet) -> Option<Reg> {
        let mut totals = SmallVec::<[(Reg, f32); 4]>::new();
        for &Wish { partner, frequency } in &self.wishes[value] {
            let register = if partner.is_virtual() { self.homes[partner.index()] } else { partner };
            match totals.iter_mut().find(|(known, _)| *known == register) {
                Some((_, total)) => *total += frequency,
                None if free.contains(register) => totals.push((register, frequency)),
                None => {}
            }
        }
        totals.iter().max_by_key(|(_, total)| total.to_bits()).map(|&(register, _)| register)
    }
}
