//! Uses what is known of the ranges of values, and of their order: decides tests, such as C1's checks
//! of subscripts, and drops the work that only other values would need.

use c0artifacts::quads::Type;
use c0core::rewrite;

use super::thread::{self, Question};
use crate::analysis::{Loops, Place, Ranges};
use crate::fold::Cursor;
use crate::ssa::{Binary, Block, Body, Cfg, EdgeId, Exit, Interval, Kind, Test, Value, World};

pub fn run(body: &mut Body, world: &World) -> bool {
    let cfg = Cfg::new(body);
    let loops = Loops::new(body, &cfg);
    let ranges = Ranges::new(body, world, &cfg, &loops);
    let reached: Vec<Block> =
        cfg.order().iter().copied().filter(|&block| ranges.is_reached(block)).collect();
    // The analysis reads the function, so all questions come before any change.
    let decided: Vec<EdgeId> =
        reached.iter().filter_map(|&block| taken_edge(body, &ranges, block)).collect();
    let threads = thread::find(body, &cfg, |Question { edge, test, left, right }| {
        ranges.decide(body, test, left, right, Place::On(edge))
    });
    let insts = reached.iter().flat_map(|&block| &body[block].insts);
    let changes: Vec<(Value, Change)> =
        insts.filter_map(|&inst| Some((inst, change(body, &ranges, inst)?))).collect();
    let mut sums: Vec<_> =
        reached.iter().filter_map(|&block| SumTest::find(body, &loops, &ranges, block)).collect();
    if !sums.is_empty() {
        let uses = body.use_counts();
        sums.retain(|test| uses[test.sum] == 1);
    }
    let changed = !(decided.is_empty() && changes.is_empty() && sums.is_empty());
    sums.into_iter().for_each(|sum| sum.isolate(body));
    for (inst, change) in changes {
        match change {
            Change::Constant(number) => {
                let constant = body.int(number);
                body.replace(inst, constant);
            }
            Change::Operand => body.replace(inst, body[inst].args[0]),
            Change::By(op, number) => {
                let args = [body[inst].args[0], body.int(number)];
                body.rewrite(inst, Kind::Binary(op), &args);
            }
        }
    }
    for edge in decided {
        let outcome = body.int((edge.slot == 0).into());
        body[edge.from].exit = Exit::Branch(outcome);
    }
    thread::apply(body, threads) || changed
}

enum Change {
    Constant(i32),
    /// Its first operand.
    Operand,
    /// Another operation on its first operand and a constant.
    By(Binary, i32),
}

/// A branch in a loop on `varying + addend < limit`, or the reverse, where only `varying` changes and
/// nothing can wrap. The addend may then go to the other side, and out of the loop.
struct SumTest {
    block: Block,
    sum: Value,
    sum_is_left: bool,
    varying: Value,
    addend: Value,
    limit: Value,
}

impl SumTest {
    fn find(body: &Body, loops: &Loops, ranges: &Ranges, block: Block) -> Option<SumTest> {
        let (id, (Test::Less, left, right)) = (loops.innermost(block)?, body.branch_test(block)?)
        else {
            return None;
        };
        let is_invariant = |value: Value| loops.is_invariant(body, id, value);
        let (sum, limit) = if is_invariant(right) { (left, right) } else { (right, left) };
        let (a, b) = body.as_binary(sum, Binary::Add).filter(|_| is_invariant(limit))?;
        let (varying, addend) = if is_invariant(b) { (a, b) } else { (b, a) };
        if !is_invariant(addend) || body.is_constant(addend) {
            return None;
        }
        let [(low, high), (least, most), (limit_low, limit_high)] =
            [varying, addend, limit].map(|value| ranges.at(body, value, Place::In(block)).bounds());
        let fits = [low + least, high + most, limit_low - most, limit_high - least]
            .iter()
            .all(|&end| i32::try_from(end).is_ok());
        fits.then_some(SumTest { block, sum, sum_is_left: sum == left, varying, addend, limit })
    }

    fn isolate(self, body: &mut Body) {
        rewrite!("addend to the other side");
        let mut cursor = Cursor::at(body, self.block);
        let limit = cursor.binary(Binary::Subtract, self.limit, self.addend);
        let [left, right] =
            if self.sum_is_left { [self.varying, limit] } else { [limit, self.varying] };
        body[self.block].exit = Exit::Branch(cursor.test(Test::Less, left, right));
    }
}

fn taken_edge(body: &Body, ranges: &Ranges, block: Block) -> Option<EdgeId> {
    let (test, left, right) = body.branch_test(block)?;
    let holds = ranges.decide(body, test, left, right, Place::In(block))?;
    Some(EdgeId::new(block, usize::from(!holds)))
}

fn change(body: &Body, ranges: &Ranges, inst: Value) -> Option<Change> {
    let kind = body[inst].kind;
    if body[inst].ty != Type::Int || kind.has_effect() {
        return None;
    }
    if let Some(number) = ranges.of(body, inst).single() {
        return rewrite!("constant", Some(Change::Constant(number)));
    }
    let Kind::Binary(op @ (Binary::Divide | Binary::Remainder | Binary::And)) = kind else {
        return None;
    };
    let [left, right] =
        [0, 1].map(|index| ranges.at(body, body[inst].args[index], Place::In(body[inst].block)));
    if left.is_empty() || right.is_empty() || left.low < 0 {
        return None;
    }
    let is_power = |number: i32| number > 0 && number.count_ones() == 1;
    match (op, right.single()) {
        (Binary::Remainder, _) if left.high < right.low => {
            rewrite!("small dividend", Some(Change::Operand))
        }
        (Binary::Remainder, Some(divisor)) if is_power(divisor) => {
            rewrite!("mask", Some(Change::By(Binary::And, divisor - 1)))
        }
        (Binary::Divide, Some(divisor)) if is_power(divisor) => {
            let bits = divisor.trailing_zeros() as i32;
            rewrite!("shift", Some(Change::By(Binary::ShiftRight, bits)))
        }
        (Binary::And, Some(mask @ ..0)) if mask != -1 => {
            rewrite!("mask without the sign", Some(Change::By(Binary::And, mask & i32::MAX)))
        }
        (Binary::And, Some(mask)) if is_power(mask.wrapping_add(1)) && left.high <= mask => {
            rewrite!("needless mask", Some(Change::Operand))
        }
        _ => None,
    }
}

impl Ranges<'_> {
    /// The outcome of a test at some place, if it is always the same.
    fn decide(
        &self,
        body: &Body,
        test: Test,
        left: Value,
        right: Value,
        place: Place,
    ) -> Option<bool> {
        let [a, b] = [left, right].map(|value| self.at(body, value, place));
        if a.is_empty() || b.is_empty() {
            return None;
        }
        if let Some(outcome) = Interval::compare(test, a, b).single() {
            return rewrite!("test by ranges", Some(outcome == 1));
        }
        let at_most = |left, right, slack| self.is_at_most(body, left, right, slack, place);
        match test {
            _ if body.is_constant(right) => None,
            Test::Less if at_most(left, right, -1) => rewrite!("proved less", Some(true)),
            Test::Less if at_most(right, left, 0) => rewrite!("proved not less", Some(false)),
            Test::Equal if at_most(left, right, -1) || at_most(right, left, -1) => {
                rewrite!("proved unequal", Some(false))
            }
            _ => None,
        }
    }
}
