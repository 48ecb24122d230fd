//! Proves that one value is at most another, where their ranges alone cannot tell.
//!
//! The search works back from the goal, in the manner of Bodík, Gupta and Sarkar's ABCD: through
//! the tests that dominate a place, through sums with constants, and through parameters by
//! induction. Goals are about true integers, so a sum is opened only if wrapping cannot mislead.

use c0artifacts::quads::Comparison;
use smallvec::SmallVec;

use super::facts::{Fact, Relation};
use super::{Place, Ranges};
use crate::ssa::{Block, Body, Kind, Value};

/// How many goals one proof may try.
const MAX_STEPS: u32 = 48;

/// `left <= right + slack`.
#[derive(Clone, Copy)]
struct Goal {
    left: Value,
    right: Value,
    slack: i64,
}

struct Prover<'a> {
    body: &'a Body,
    ranges: &'a Ranges<'a>,
    steps: u32,
    /// The goals about parameters that are being proved by induction.
    assumed: SmallVec<[Goal; 4]>,
}

impl Ranges<'_> {
    /// Whether `left <= right + slack` surely holds at `place`.
    pub fn is_at_most(
        &self,
        body: &Body,
        left: Value,
        right: Value,
        slack: i64,
        place: Place,
    ) -> bool {
        let mut prover = Prover { body, ranges: self, steps: MAX_STEPS, assumed: SmallVec::new() };
        prover.prove(Goal { left, right, slack }, place)
    }

    /// Whether `value`, a sum with a constant, may have wrapped.
    pub fn may_wrap(&self, body: &Body, value: Value, place: Place) -> bool {
        let (inner, offset) = body.split_offset(value);
        let overflows = |value: Value, amount: i64| {
            let (low, high) = self.at(body, value, place).bounds();
            low + amount < i32::MIN.into() || high + amount > i32::MAX.into()
        };
        overflows(inner, offset.into()) && overflows(value, -i64::from(offset))
    }
}

impl Prover<'_> {
    fn prove(&mut self, goal: Goal, place: Place) -> bool {
        let (Goal { left, right, slack }, body) = (goal, self.body);
        if left == right {
            return slack >= 0;
        }
        if self.steps == 0 {
            return false;
        }
        self.steps -= 1;
        let [(left_low, left_high), (right_low, right_high)] =
            [left, right].map(|value| self.ranges.at(body, value, place).bounds());
        if left_high <= right_low + slack || self.by_tests(goal, place) {
            return true;
        }
        // A sum that wraps upwards only gets smaller, and one that wraps downwards larger.
        let (inner, offset) = body.split_offset(left);
        if offset > 0 || (offset < 0 && !self.ranges.may_wrap(body, left, place)) {
            return self
                .prove(Goal { left: inner, slack: slack - i64::from(offset), right }, place);
        }
        let is_parameter = body[left].kind == Kind::Parameter;
        if is_parameter && left_low <= right_high + slack && self.by_induction(goal) {
            return true;
        }
        let (inner, offset) = body.split_offset(right);
        if offset < 0 || (offset > 0 && !self.ranges.may_wrap(body, right, place)) {
            return self
                .prove(Goal { right: inner, slack: slack + i64::from(offset), left }, place);
        }
        if let (Kind::Select, &[_, yes, no]) = (body[right].kind, &body[right].args[..]) {
            return [yes, no].into_iter().all(|right| self.prove(Goal { right, ..goal }, place));
        }
        !is_parameter && left_low <= right_high + slack && self.by_induction(goal)
    }

    /// Uses a test between `left` and `right`, or between `left` and a value near `right`.
    fn by_tests(&mut self, goal: Goal, place: Place) -> bool {
        let (target, _) = self.body.split_offset(goal.right);
        for fact in self.ranges.facts.about(self.body, self.ranges.cfg, goal.left, place) {
            let Fact::Compared(Relation { comparison, other }) = fact else { continue };
            if self.body.split_offset(other).0 != target {
                continue;
            }
            let rest = match comparison {
                Comparison::Less => Goal { left: other, slack: goal.slack + 1, ..goal },
                Comparison::LessEqual | Comparison::Equal => Goal { left: other, ..goal },
                Comparison::NotEqual if other == goal.right && goal.slack == -1 => {
                    Goal { slack: 0, ..goal }
                }
                _ => continue,
            };
            if self.prove(rest, place) {
                return true;
            }
        }
        false
    }

    /// Proves the goal on every edge into the block whose parameter is the later of the two values.
    fn by_induction(&mut self, goal: Goal) -> bool {
        let same = |other: &&Goal| other.left == goal.left && other.right == goal.right;
        if let Some(assumed) = self.assumed.iter().find(same) {
            return assumed.slack <= goal.slack;
        }
        let (body, cfg) = (self.body, self.ranges.cfg);
        let [first, second] = [goal.left, goal.right].map(|value| body[value].block);
        let block = if cfg.dominates(first, second) { second } else { first };
        let is_opaque =
            |value: Value| body[value].block == block && body[value].kind != Kind::Parameter;
        if block == Block::ENTRY || is_opaque(goal.left) || is_opaque(goal.right) {
            return false;
        }
        self.assumed.push(goal);
        let holds = cfg.incoming(block).iter().all(|&edge| {
            let passed = |value: Value| body.before(edge, value).unwrap_or(value);
            let before = Goal { left: passed(goal.left), right: passed(goal.right), ..goal };
            self.prove(before, Place::On(edge))
        });
        self.assumed.pop();
        holds
    }
}
