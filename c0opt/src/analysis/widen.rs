//! Guesses how far a parameter of a loop will grow, so that the search for ranges need not count there.

use super::{Place, Ranges};
use crate::ssa::{Binary, Block, Body, EdgeId, Interval, Value};

/// A bound that is small enough for counters to step past it without wrapping.
const ROOMY_BOUND: i32 = 1 << 28;
/// After it has grown so often, a parameter may be anything.
const MAX_GROWTHS: u8 = 6;
/// How many of a loop's parameters are tried as its counter.
const MAX_COUNTERS: usize = 16;

impl Ranges<'_> {
    /// A bound that has moved goes to the one that the loop's test sets, or else far out.
    pub(super) fn widen(
        &self,
        body: &Body,
        block: Block,
        index: usize,
        brought: Interval,
    ) -> Interval {
        let param = body[block].params[index];
        let (old, growths) = (self.of(body, param), self.growths[param]);
        if let Some(total) = self.accumulated(body, block, index).filter(|_| growths <= MAX_GROWTHS)
        {
            return old.join(total);
        }
        let new = old.join(brought);
        if new == old || old.is_empty() {
            return new;
        }
        let back_edges =
            self.cfg.incoming(block).iter().filter(|edge| self.cfg.retreats(edge.from, block));
        let tested = back_edges
            .map(|&edge| self.refine(body, body[edge].args[index], Interval::FULL, Place::On(edge)))
            .fold(new, Interval::join);
        // With no test to go by, it first grows exactly, and then stops once more on its way out.
        let low = match growths {
            _ if new.low == old.low => old.low,
            0..=1 if tested.low == i32::MIN => new.low,
            0..=MAX_GROWTHS if new.low >= 0 => tested.low.max(0),
            0..=MAX_GROWTHS => tested.low,
            _ => i32::MIN,
        };
        let high = match growths {
            _ if new.high == old.high => old.high,
            0..=MAX_GROWTHS if tested.high < i32::MAX => tested.high,
            0..=1 => new.high,
            _ if new.high <= ROOMY_BOUND => ROOMY_BOUND,
            _ => i32::MAX,
        };
        Interval { low, high }
    }

    /// The range of a parameter to which each iteration adds something, if the iterations are few
    /// enough for it not to wrap.
    fn accumulated(&self, body: &Body, block: Block, index: usize) -> Option<Interval> {
        let &[entry, back] = self.cfg.incoming(block) else { return None };
        let (a, b) = body.as_binary(body[back].args[index], Binary::Add)?;
        let param = body[block].params[index];
        let term = (a == param)
            .then_some(b)
            .or((b == param).then_some(a))
            .filter(|&term| !body.is_constant(term))?;
        self.running_total(body, [entry, back], index, term)
    }

    /// The range of a parameter's first value plus `term` from any number of a loop's iterations.
    pub fn running_total(
        &self,
        body: &Body,
        [entry, back]: [EdgeId; 2],
        index: usize,
        term: Value,
    ) -> Option<Interval> {
        let start = self.at(body, body[entry].args[index], Place::On(entry));
        let term = self.at(body, term, Place::In(back.from));
        if !self.cfg.dominates(body[back].target, back.from)
            || !self.is_reached(back.from)
            || start.is_empty()
            || term.is_empty()
        {
            return None;
        }
        let trips = self.max_trips(body, back)?;
        let ((low, high), (least, most)) = (start.bounds(), term.bounds());
        let [low, high] =
            [low + trips * least.min(0), high + trips * most.max(0)].map(i32::try_from);
        Some(Interval { low: low.ok()?, high: high.ok()? })
    }

    /// How often a loop's latch can run: no more than any counter has values there.
    pub fn max_trips(&self, body: &Body, back: EdgeId) -> Option<i64> {
        let pairs = body[body[back].target].params.iter().zip(&body[back].args);
        let bound = |(&param, &next): (&Value, &Value)| {
            let (_, step) =
                body.as_binary_by(next, Binary::Add).filter(|&(from, _)| from == param)?;
            let (low, high) = self.at(body, param, Place::In(back.from)).bounds();
            let stride = i64::from(step).abs();
            (high - low < ROOMY_BOUND.into() && (1..ROOMY_BOUND.into()).contains(&stride))
                .then(|| (high - low).max(0) / stride + 1)
        };
        pairs.take(MAX_COUNTERS).filter_map(bound).min()
    }
}
