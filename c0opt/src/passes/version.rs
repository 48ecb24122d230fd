//! Gives a loop a fast copy, for the usual case that the values it starts from are not negative.
//!
//! The tests in front of that copy let `ranges` drop its checks of subscripts and the sign fix-ups
//! of its divisions. The original stays for all other cases, and is marked as cold.

use c0core::rewrite;

use super::unswitch::fork;
use crate::analysis::{LoopShape, Loops, Place, Ranges};
use crate::fold::Cursor;
use crate::ssa::{Binary, Body, Cfg, Heat, Interval, Kind, Test, Value, World, variables};

const MAX_SIZE: usize = 60;
const MAX_GUESSES: usize = 4;
/// How many values one operand is traced through.
const MAX_TRACED: usize = 12;
/// A function may always grow by this much, and otherwise by a quarter.
const MIN_GROWTH: usize = 200;

pub fn run(body: &mut Body, world: &World) -> bool {
    let (cfg, loops) = Loops::prepare(body);
    let is_candidate = |shape: &LoopShape| {
        loops[shape.id].height == 0
            && body[shape.header].heat == Heat::Unknown
            && body.size_of(loops.blocks(shape.id)) <= MAX_SIZE
    };
    let traces = |shape: LoopShape| {
        let traced = |subject| Some((subject, sources(body, &cfg, &loops, shape, subject)?));
        (shape, subjects(body, &loops, shape).into_iter().filter_map(traced).collect::<Vec<_>>())
    };
    let candidates: Vec<_> = loops
        .shapes(&cfg)
        .filter(is_candidate)
        .map(traces)
        .filter(|(_, traces)| !traces.is_empty())
        .collect();
    if candidates.is_empty() {
        return false;
    }
    let ranges = Ranges::new(body, world, &cfg, &loops);
    let mut growth_left = MIN_GROWTH.max(body.size() / 4);
    let mut plans = Vec::new();
    for (shape, traces) in candidates {
        let is_in_doubt = |range: Interval| range.low < 0 && range.high > 0;
        let doubtful = traces
            .into_iter()
            .filter(|&((value, place), _)| is_in_doubt(ranges.at(body, value, place)));
        let mut guesses: Vec<Value> = doubtful.flat_map(|(_, sources)| sources).collect();
        guesses.retain(|&value| is_in_doubt(ranges.at(body, value, Place::On(shape.entry))));
        guesses.sort_unstable();
        guesses.dedup();
        let size = body.size_of(loops.blocks(shape.id));
        if (1..=MAX_GUESSES).contains(&guesses.len()) && size <= growth_left {
            growth_left -= size;
            rewrite!("loop");
            plans.push((shape, guesses));
        }
    }
    for (shape, guesses) in &mut plans {
        let mut cursor = Cursor::at(body, shape.preheader());
        let zero = cursor.int(0);
        guesses.iter_mut().for_each(|value| *value = cursor.test(Test::LessEqual, zero, *value));
    }
    for (shape, conditions) in &plans {
        let copies = fork(body, &loops, *shape, conditions);
        loops.blocks(shape.id).iter().for_each(|block| body[copies[block]].heat = Heat::Cold);
    }
    if !plans.is_empty() {
        variables::rename(body);
    }
    !plans.is_empty()
}

/// The values whose sign costs time in the loop, and where.
fn subjects(body: &Body, loops: &Loops, shape: LoopShape) -> Vec<(Value, Place)> {
    let mut found = Vec::new();
    for &block in loops.blocks(shape.id) {
        for &inst in &body[block].insts {
            let division =
                body.as_binary(inst, Binary::Divide).or(body.as_binary(inst, Binary::Remainder));
            // A divisor that is not yet a constant may become one by unrolling.
            let is_cheap = |divisor: Value| match body.parameter_index(divisor) {
                Some(index) if body[divisor].block == shape.header => {
                    body.as_binary_by(body[shape.back].args[index], Binary::Multiply).is_some()
                }
                _ => body.is_constant(divisor),
            };
            found.extend(
                division
                    .filter(|&(_, divisor)| is_cheap(divisor))
                    .map(|(dividend, _)| (dividend, Place::In(block))),
            );
        }
        if let Some((Test::Less, index, zero)) = body.branch_test(block)
            && body.as_int(zero) == Some(0)
            && body.is_dead_end(body[block].edges[0].target)
        {
            found.push((index, Place::In(block)));
        }
    }
    found
}

/// The values from before the loop of which `subject` is made, if it is likely to have their sign.
fn sources(
    body: &Body,
    cfg: &Cfg,
    loops: &Loops,
    shape: LoopShape,
    (subject, _): (Value, Place),
) -> Option<Vec<Value>> {
    let (mut seen, mut pending, mut found) = (Vec::new(), vec![subject], Vec::new());
    while let Some(value) = pending.pop() {
        if body.is_constant(value) || seen.contains(&value) {
            continue;
        }
        seen.push(value);
        match body[value].kind {
            _ if seen.len() > MAX_TRACED => return None,
            _ if loops.is_invariant(body, shape.id, value) => found.push(value),
            Kind::Parameter => pending.extend(
                cfg.incoming(body[value].block).iter().filter_map(|&edge| body.before(edge, value)),
            ),
            Kind::Binary(Binary::Add)
                if body.as_int(body[value].args[1]).is_none_or(|step| step > 0) =>
            {
                pending.extend(&body[value].args)
            }
            Kind::Binary(Binary::Divide | Binary::Remainder) => pending.push(body[value].args[0]),
            _ => return None,
        }
    }
    Some(found)
}
