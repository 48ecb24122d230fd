//! Divides by a small positive invariant with a multiplication: the one real division, which finds
//! `2^30 / d + 1`, is hoisted out of the loop. That is exact enough while `|x| * d < 2^30`. The
//! quotient is the high word of its product with `4 * x`, which must not overflow either.

use c0core::rewrite;

use crate::analysis::{Loops, Place, Ranges};
use crate::fold::Cursor;
use crate::ssa::{Binary, Body, Cfg, Heat, Value, World};

const SCALE_BITS: i32 = 30;
/// What brings the scale up to a whole word.
const SPARE_BITS: i32 = 32 - SCALE_BITS;

pub fn run(body: &mut Body, world: &World) -> bool {
    let by_variable = |inst: Value| {
        body.as_binary(inst, Binary::Divide).filter(|&(_, divisor)| !body.is_constant(divisor))
    };
    if !body.all_insts().any(|inst| by_variable(inst).is_some()) {
        return false;
    }
    let cfg = Cfg::new(body);
    let loops = Loops::new(body, &cfg);
    let is_hoistable = |&inst: &Value| {
        let innermost = loops
            .innermost(body[inst].block)
            .filter(|&id| body[loops[id].header].heat == Heat::Unknown);
        by_variable(inst)
            .zip(innermost)
            .is_some_and(|((_, divisor), id)| loops.is_invariant(body, id, divisor))
    };
    let mut divisions: Vec<Value> = body.all_insts().filter(is_hoistable).collect();
    if divisions.is_empty() {
        return false;
    }
    let ranges = Ranges::new(body, world, &cfg, &loops);
    divisions.retain(|&inst| {
        let (dividend, divisor) = (
            ranges.at(body, body[inst].args[0], Place::In(body[inst].block)),
            ranges.of(body, body[inst].args[1]),
        );
        !divisor.is_empty()
            && divisor.low > 0
            && dividend.is_within(i32::MIN >> SPARE_BITS, i32::MAX >> SPARE_BITS)
            && u64::from(dividend.magnitude()) * (divisor.high as u64) < 1 << SCALE_BITS
    });
    let (cfg, loops) = Loops::prepare(body);
    for &inst in &divisions {
        rewrite!("division");
        let (dividend, divisor) = (body[inst].args[0], body[inst].args[1]);
        let id = loops.innermost(body[inst].block).expect("it is in a loop");
        let mut cursor = Cursor::at(body, loops.shape(&cfg, id).preheader());
        let scale = cursor.int(1 << SCALE_BITS);
        let floor = cursor.binary(Binary::Divide, scale, divisor);
        let reciprocal = cursor.binary_by(Binary::Add, floor, 1);
        let quotient = Cursor::before(body, inst, |cursor| {
            let scaled = cursor.binary_by(Binary::ShiftLeft, dividend, SPARE_BITS);
            let floor = cursor.binary(Binary::MultiplyHigh, scaled, reciprocal);
            let sign = cursor.binary_by(Binary::ShiftRight, dividend, 31);
            cursor.binary(Binary::Subtract, floor, sign)
        });
        body.replace(inst, quotient);
    }
    !divisions.is_empty()
}
