//! The range of every integer value, by abstract interpretation.
//!
//! Every value starts empty and every block unreached. Blocks are evaluated in order, and a loop
//! again until its header's parameters stop growing; those are widened, so that they soon do. Once
//! nothing grows the ranges are sound, and one more sweep, which only recomputes each from sound
//! ones, wins back some of what widening lost.

use c0artifacts::quads::{Comparison, Element, Type};
use smallvec::SmallVec;

use super::facts::{Fact, Facts, Relation};
use super::{Loops, Place};
use crate::ssa::{
    Binary, Block, Body, Cfg, EdgeId, Exit, Interval, Kind, Table, Test, Value, World,
};

/// After so many visits for each block, the search gives up on values that go round cycles.
const VISITS_PER_BLOCK: usize = 24;

pub struct Ranges<'a> {
    pub(super) cfg: &'a Cfg,
    pub(super) facts: Facts,
    /// Each value's range where it is defined.
    ranges: Table<Value, Interval>,
    reached: Table<Block, bool>,
    /// The rest serve only as addresses, or not at all, and are taken to be anything.
    is_wanted: Table<Value, bool>,
    /// How often each parameter has grown.
    pub(super) growths: Table<Value, u8>,
    /// The range of each of `Facts::joins`.
    joined: Vec<Interval>,
    /// Whether the search is over, so that a proof may rest on the ranges.
    is_sound: bool,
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
        let facts = Facts::new(body, cfg);
        let mut ranges = Ranges {
            cfg,
            joined: vec![Interval::EMPTY; facts.joins.len()],
            facts,
            is_sound: false,
            is_wanted: body.data_values(cfg),
            ranges: body.insts.ids().map(initial).collect(),
            reached: Table::filled(body.blocks.len(), false),
            growths: Table::filled(body.insts.len(), 0),
        };
        for (index, &param) in body.parameters().iter().enumerate() {
            ranges.ranges[param] = world.summaries.parameter(body.id, index);
        }
        let converged = ranges.ascend(body, world, loops);
        ranges.is_sound = converged;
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
    pub fn of(&self, body: &Body, value: Value) -> Interval {
        let unseen = || body.as_int(value).map_or(Interval::FULL, Interval::exactly);
        self.ranges.get(value).copied().unwrap_or_else(unseen)
    }

    /// The range of `value` at one place. It is empty only if no run without faults gets there.
    pub fn at(&self, body: &Body, value: Value, place: Place) -> Interval {
        let range = self.of(body, value);
        if body.is_constant(value) {
            return range;
        }
        let range = self.refine(body, value, range, place);
        match body.as_binary_by(value, Binary::Add) {
            Some((core, offset)) if !matches!(place, Place::In(block) if block == body[value].block) => {
                range.meet(self.sum_at(body, core, offset, place))
            }
            _ => range,
        }
    }

    /// The range of `core + offset`, from what is known of `core` and of its sums with other constants.
    fn sum_at(&self, body: &Body, core: Value, offset: i32, place: Place) -> Interval {
        let range = self.refine(body, core, self.of(body, core), place).shifted(offset.into());
        if range != Interval::FULL {
            return range;
        }
        let from_sibling = |fact: &Fact| {
            let Fact::SumCompared { addend, sum, relation: Relation { comparison, other } } = *fact
            else {
                return None;
            };
            let distance = i64::from(offset) - i64::from(body.as_int(addend)?);
            Some(self.of(body, sum).constrain(comparison, self.of(body, other)).shifted(distance))
        };
        self.facts
            .about(body, self.cfg, core, place)
            .iter()
            .filter_map(from_sibling)
            .fold(range, Interval::meet)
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

    #[inline]
    pub(super) fn refine(
        &self,
        body: &Body,
        value: Value,
        range: Interval,
        place: Place,
    ) -> Interval {
        if !self.facts.may_know(value, place) {
            return range;
        }
        // The other side of a comparison is refined too, but only by what needs no further search.
        let other_side = |other: Value| match self.of(body, other) {
            range if body.is_constant(other) || !self.facts.may_know(other, place) => range,
            range => self.apply_facts(body, other, range, place, |third| self.of(body, third)),
        };
        self.apply_facts(body, value, range, place, other_side)
    }

    #[inline]
    fn apply_facts(
        &self,
        body: &Body,
        value: Value,
        mut range: Interval,
        place: Place,
        range_of: impl Fn(Value) -> Interval,
    ) -> Interval {
        for &fact in self.facts.about(body, self.cfg, value, place).iter().rev() {
            range = match fact {
                Fact::Within(bounds) => range.meet(bounds),
                Fact::Joined(position) => range.meet(self.joined[position as usize]),
                Fact::Compared(Relation { comparison, other }) => {
                    range.constrain(comparison, range_of(other))
                }
                Fact::SumWithin { addend, range: sum } => range.solve(self.of(body, addend), sum),
                Fact::SumCompared { addend, sum, relation: Relation { comparison, other } } => {
                    range.solve(
                        self.of(body, addend),
                        self.of(body, sum).constrain(comparison, range_of(other)),
                    )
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
        let position = |block: Block| self.cfg.preorder_position(block);
        if let Ok(at) =
            self.facts.joins.binary_search_by_key(&position(block), |join| position(join.0))
        {
            let brought =
                feasible.iter().map(|&edge| self.at(body, self.facts.joins[at].1, Place::On(edge)));
            self.joined[at] = brought.fold(Interval::EMPTY, Interval::join);
        }
        let brought = |(index, &param): (usize, &Value)| {
            let passed = |&edge: &EdgeId| self.at(body, body[edge].args[index], Place::On(edge));
            let range = feasible.iter().map(passed).fold(Interval::EMPTY, Interval::join);
            match phase {
                Phase::Widen if starts_cycle => self.widen(body, block, index, range),
                Phase::Narrow if starts_cycle => range.meet(self.ranges[param]),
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

    fn evaluate_block(&mut self, body: &Body, world: &World, block: Block) {
        for &inst in &body[block].insts {
            self.ranges[inst] = match self.reached[block] {
                true if self.is_wanted[inst] && body[inst].ty == Type::Int => {
                    self.evaluate(body, world, inst)
                }
                true => Interval::FULL,
                false => Interval::EMPTY,
            };
        }
    }

    /// A difference is not negative if its operands have been found to be in order.
    fn difference(&self, body: &Body, value: Value, a: Interval, b: Interval) -> Interval {
        let (args, place) = (&body[value].args, Place::In(body[value].block));
        let least = |fact: &Fact| match *fact {
            Fact::Compared(Relation { comparison: Comparison::Greater, other })
                if other == args[1] =>
            {
                Some(1)
            }
            Fact::Compared(Relation { comparison: Comparison::GreaterEqual, other })
                if other == args[1] =>
            {
                Some(0)
            }
            _ => None,
        };
        let is_proved = || {
            self.is_sound
                && b.low >= 0
                && a.low < b.high
                && self.is_at_most(body, args[1], args[0], 0, place)
        };
        let tested = self.facts.about(body, self.cfg, args[0], place).iter().find_map(least);
        let least = tested.or_else(|| is_proved().then_some(0)).unwrap_or(i64::MIN);
        let ((a_low, a_high), (b_low, b_high)) = (a.bounds(), b.bounds());
        Interval::wrapping((a_low - b_high).max(least), a_high - b_low)
    }

    /// Each side of a selection is taken only when the condition allows.
    fn selected(&self, body: &Body, value: Value) -> Interval {
        let (args, place) = (&body[value].args, Place::In(body[value].block));
        let at = |value| self.at(body, value, place);
        let side = |chosen: Value, comparison: Comparison| match body.as_int_test(args[0]) {
            Some((Test::Less, left, right)) if chosen == left => {
                at(left).constrain(comparison, at(right))
            }
            Some((Test::Less, left, right)) if chosen == right => {
                at(right).constrain(comparison.swapped(), at(left))
            }
            _ => at(chosen),
        };
        side(args[1], Comparison::Less).join(side(args[2], Comparison::GreaterEqual))
    }

    fn evaluate(&self, body: &Body, world: &World, value: Value) -> Interval {
        let inst = &body[value];
        let arg = |index: usize| self.at(body, inst.args[index], Place::In(inst.block));
        if let Some((core, offset)) = body.as_binary_by(value, Binary::Add) {
            return self.sum_at(body, core, offset, Place::In(inst.block));
        }
        match inst.kind {
            Kind::Binary(_) | Kind::Compare(_) if body[inst.args[0]].ty == Type::Int => {
                match (inst.kind, arg(0), arg(1)) {
                    (_, a, b) if a.is_empty() || b.is_empty() => Interval::EMPTY,
                    (Kind::Compare(test), a, b) => Interval::compare(test, a, b),
                    (Kind::Binary(Binary::Subtract), a, b) => self.difference(body, value, a, b),
                    (Kind::Binary(op), a, b) => Interval::apply(op, a, b),
                    _ => Interval::FULL,
                }
            }
            Kind::Compare(_) => Interval::BOOLEAN,
            Kind::Copy => arg(0),
            Kind::Select => self.selected(body, value),
            Kind::Load(access) if access.element == Element::Char => Interval::BYTE,
            Kind::Load(access) => world.contents(access),
            Kind::Call(callee) => world.summaries.result(callee),
            _ => Interval::FULL,
        }
    }
}
