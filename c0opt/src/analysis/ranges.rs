//! The range of every integer value, by abstract interpretation.
//!
//! Every value starts empty and every block unreached. Blocks are evaluated in order, and a loop
//! again until its header's parameters stop growing; those are widened, so that they soon do. Once
//! nothing grows the ranges are sound, and one more sweep, which only recomputes each from sound
//! ones, wins back some of what widening lost.

use c0ir::quads::{Element, Type};
use smallvec::SmallVec;

use super::facts::{Fact, Facts};
use super::{Cfg, Interval, Loops, Place};
use crate::ssa::{Block, Body, EdgeId, Exit, Kind, Table, Value, World};

/// After so many visits for each block, the search gives up on values that go round cycles.
const VISITS_PER_BLOCK: usize = 24;
/// A bound that is small enough for counters to step past it without wrapping.
const ROOMY_BOUND: i32 = 1 << 28;

pub struct Ranges<'a> {
    pub(super) cfg: &'a Cfg,
    pub(super) facts: Facts,
    /// Each value's range where it is defined.
    ranges: Table<Value, Interval>,
    reached: Table<Block, bool>,
    /// How often each parameter has grown.
    growths: Table<Value, u8>,
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Widen,
    Narrow,
    /// Takes every cycle to be reached, with any values.
    GiveUp,
}

impl<'a> Ranges<'a> {
    pub fn new(body: &Body, world: &World, cfg: &'a Cfg, loops: &Loops) -> Ranges<'a> {
        let initial = |value: Value| match body[value].kind {
            Kind::Int(number) => Interval::exactly(number),
            kind if kind.is_constant() => Interval::FULL,
            _ => Interval::EMPTY,
        };
        let mut ranges = Ranges {
            cfg,
            facts: Facts::new(body, cfg),
            ranges: body.insts.ids().map(initial).collect(),
            reached: Table::filled(body.blocks.len(), false),
            growths: Table::filled(body.insts.len(), 0),
        };
        for (index, &param) in body.parameters().iter().enumerate() {
            ranges.ranges[param] = world.summaries.parameter(body.id, index);
        }
        let converged = ranges.ascend(body, world, loops);
        if !converged || cfg.has_cycle() {
            let phase = if converged { Phase::Narrow } else { Phase::GiveUp };
            for &block in loops.order() {
                ranges.merge(body, block, phase);
                ranges.evaluate_block(body, world, block);
            }
        }
        ranges
    }

    pub fn is_reached(&self, block: Block) -> bool {
        self.reached[block]
    }

    /// The range of `value` wherever it is used. Values made after the analysis may be anything.
    #[inline]
    pub fn of(&self, body: &Body, value: Value) -> Interval {
        let unseen = || body.as_int(value).map_or(Interval::FULL, Interval::exactly);
        self.ranges.get(value).copied().unwrap_or_else(unseen)
    }

    /// The range of `value` at one place. It is empty only if no run without faults gets there.
    #[inline]
    pub fn at(&self, body: &Body, value: Value, place: Place) -> Interval {
        let range = self.of(body, value);
        if body.is_constant(value) { range } else { self.refine(body, value, range, place) }
    }

    /// Whether control may pass along an edge.
    pub fn is_feasible(&self, body: &Body, edge: EdgeId) -> bool {
        self.reached[edge.from]
            && match body[edge.from].exit {
                Exit::Branch(condition) => match self.of(body, condition) {
                    range if edge.slot == 0 => range.single() != Some(0) && !range.is_empty(),
                    range => range.low <= 0 && 0 <= range.high,
                },
                _ => true,
            }
    }

    fn refine(&self, body: &Body, value: Value, mut range: Interval, place: Place) -> Interval {
        for &fact in self.facts.about(body, self.cfg, value, place).iter().rev() {
            range = match fact {
                Fact::Within(bounds) => range.meet(bounds),
                Fact::Compared { offset: 0, comparison, other, .. } => {
                    range.constrain(comparison, self.of(body, other))
                }
                Fact::Compared { compared, offset, comparison, other } => {
                    let sum = self.of(body, compared).constrain(comparison, self.of(body, other));
                    range.meet(sum.shifted(-i64::from(offset)))
                }
            };
        }
        range
    }

    /// Evaluates blocks until nothing grows, and tells whether that happened soon enough.
    fn ascend(&mut self, body: &Body, world: &World, loops: &Loops) -> bool {
        let order = loops.order();
        let mut position = 0;
        for _ in 0..VISITS_PER_BLOCK * order.len() {
            let Some(&block) = order.get(position) else { return true };
            self.merge(body, block, Phase::Widen);
            self.evaluate_block(body, world, block);
            let here = position;
            position += 1;
            for target in body[block].successors() {
                if loops.position(target) <= here && self.merge(body, target, Phase::Widen) {
                    position = position.min(loops.position(target));
                }
            }
        }
        false
    }

    /// Gives the parameters of a block the ranges that its edges bring. Tells whether any changed.
    fn merge(&mut self, body: &Body, block: Block, phase: Phase) -> bool {
        let starts_cycle = self.cfg.starts_cycle(block);
        if block == Block::ENTRY || (starts_cycle && phase == Phase::GiveUp) {
            self.reached[block] = true;
            let params = body[block].params.iter().filter(|_| starts_cycle);
            params.for_each(|&param| self.ranges[param] = Interval::FULL);
            return false;
        }
        let edges = self.cfg.incoming(block).iter().copied();
        let feasible: SmallVec<[EdgeId; 4]> =
            edges.filter(|&edge| self.is_feasible(body, edge)).collect();
        let reached = !feasible.is_empty();
        let mut changed = std::mem::replace(&mut self.reached[block], reached) != reached;
        let brought = |(index, &param): (usize, &Value)| {
            let passed = |&edge: &EdgeId| self.at(body, body[edge].args[index], Place::On(edge));
            let range = feasible.iter().map(passed).fold(Interval::EMPTY, Interval::join);
            match phase {
                Phase::Widen if starts_cycle => self.widen(body, param, index, range),
                _ => range,
            }
        };
        let ranges: SmallVec<[Interval; 8]> =
            body[block].params.iter().enumerate().map(brought).collect();
        for (&param, &range) in body[block].params.iter().zip(&ranges) {
            if std::mem::replace(&mut self.ranges[param], range) != range {
                self.growths[param] = self.growths[param].saturating_add(1);
                changed = true;
            }
        }
        changed
    }

    /// A bound that has moved goes to the one that the loop's test sets, or else far out.
    fn widen(&self, body: &Body, param: Value, index: usize, brought: Interval) -> Interval {
        let old = self.ranges[param];
        let new = old.join(brought);
        if new == old || old.is_empty() {
            return new;
        }
        let block = body[param].block;
        let back_edges =
            self.cfg.incoming(block).iter().filter(|edge| self.cfg.retreats(edge.from, block));
        let tested = back_edges
            .map(|&edge| self.refine(body, body[edge].args[index], Interval::FULL, Place::On(edge)))
            .fold(new, Interval::join);
        let growths = self.growths[param];
        let highs = match growths {
            0..=1 if tested.high == i32::MAX => [new.high; 2],
            0..=6 => [tested.high.min(ROOMY_BOUND), tested.high.min(i32::MAX - 1)],
            _ => [i32::MAX; 2],
        };
        let lows = match growths {
            0..=1 if tested.low == i32::MIN => [new.low; 2],
            0..=6 => [tested.low.max(0), tested.low.max(i32::MIN + 1)],
            _ => [i32::MIN; 2],
        };
        let high = [old.high, highs[0], highs[1]].into_iter().find(|&high| high >= new.high);
        let low = [old.low, lows[0], lows[1]].into_iter().find(|&low| low <= new.low);
        Interval { low: low.unwrap_or(i32::MIN), high: high.unwrap_or(i32::MAX) }
    }

    fn evaluate_block(&mut self, body: &Body, world: &World, block: Block) {
        for &inst in &body[block].insts {
            self.ranges[inst] = match self.reached[block] {
                true if body[inst].ty == Type::Int => self.evaluate(body, world, inst),
                true => Interval::FULL,
                false => Interval::EMPTY,
            };
        }
    }

    fn evaluate(&self, body: &Body, world: &World, value: Value) -> Interval {
        let inst = &body[value];
        let arg = |index: usize| self.at(body, inst.args[index], Place::In(inst.block));
        match inst.kind {
            Kind::Binary(_) | Kind::Compare(_) if body[inst.args[0]].ty == Type::Int => {
                match (inst.kind, arg(0), arg(1)) {
                    (_, a, b) if a.is_empty() || b.is_empty() => Interval::EMPTY,
                    (Kind::Compare(test), a, b) => Interval::compare(test, a, b),
                    (Kind::Binary(op), a, b) => Interval::apply(op, a, b),
                    _ => Interval::FULL,
                }
            }
            Kind::Compare(_) => Interval::BOOLEAN,
            Kind::Copy => arg(0),
            Kind::Select => arg(1).join(arg(2)),
            Kind::Load(access) if access.element == Element::Char => Interval::BYTE,
            Kind::Load(access) => world.contents(access),
            Kind::Call(callee) => world.summaries.result(callee),
            _ => Interval::FULL,
        }
    }
}
