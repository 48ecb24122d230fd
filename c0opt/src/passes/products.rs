//! Steps the product of a counter and an invariant, such as the `i * n` of `a[i * n + j]`, beside
//! that counter. An addition then takes the place of the multiplication. The product of two
//! counters, such as `i * i`, takes two additions, since its step grows too.

use c0artifacts::quads::Type;
use c0core::rewrite;
use rustc_hash::FxHashMap;

use crate::analysis::induction::Counter;
use crate::analysis::{Frequency, Linear, LoopShape, Loops};
use crate::fold::Cursor;
use crate::ssa::Binary::{Add, Multiply};
use crate::ssa::{Body, Heat, Value, World};

/// What one more counter is guessed to cost in an iteration: its addition, and its register.
const COUNTER_CYCLES: f64 = 1.5;

/// A counter plus invariants.
struct Moving {
    counter: Counter,
    rest: Linear,
}

enum Product {
    ByInvariant(Moving, Value),
    OfCounters([Moving; 2]),
}

pub fn run(body: &mut Body, _: &World) -> bool {
    let by_variable = |&inst: &Value| {
        body.as_binary(inst, Multiply).is_some_and(|(_, factor)| !body.is_constant(factor))
    };
    let insts: Vec<Value> = body.all_insts().filter(by_variable).collect();
    if insts.is_empty() {
        return false;
    }
    let (cfg, loops) = Loops::prepare(body);
    let frequency = Frequency::new(body, &loops);
    let find = |inst: Value| {
        let shape = loops.shape(&cfg, loops.innermost(body[inst].block)?);
        let product = Product::find(body, &loops, shape, body.as_binary(inst, Multiply)?)?;
        let counters = if let Product::OfCounters(_) = product { 2.0 } else { 1.0 };
        let share = frequency.of(body[inst].block) / frequency.of(shape.header);
        let pays = share * f64::from(body.weights.multiply) > counters * COUNTER_CYCLES;
        (pays && body[shape.header].heat != Heat::Cold).then_some((inst, shape, product))
    };
    let products: Vec<_> = insts.into_iter().filter_map(find).collect();
    // `(i - 1) * n` and `(i + 1) * n` share `i * n`.
    let mut stepped = FxHashMap::default();
    for &(inst, shape, ref product) in &products {
        let mut cursor = Cursor::at(body, shape.preheader());
        let result = match *product {
            Product::ByInvariant(Moving { counter, ref rest }, factor) => {
                rewrite!("by an invariant");
                let [start, step, offset] = [counter.start, counter.step, cursor.linear(rest)]
                    .map(|value| cursor.binary(Multiply, value, factor));
                let param = *stepped
                    .entry((counter.param, factor))
                    .or_insert_with(|| add_counter(body, shape, start, step));
                Cursor::before(body, inst, |cursor| cursor.binary(Add, param, offset))
            }
            Product::OfCounters(ref factors) => {
                rewrite!("of two counters");
                let [(a, s), (b, t)] = factors.each_ref().map(|Moving { counter, rest }| {
                    let rest = cursor.linear(rest);
                    (cursor.binary(Add, counter.start, rest), counter.step)
                });
                // (a + s)(b + t) = ab + (at + bs + st)
                let [ab, at, bs, st] =
                    [(a, b), (a, t), (b, s), (s, t)].map(|(x, y)| cursor.binary(Multiply, x, y));
                let cross = cursor.binary(Add, at, bs);
                let (first_step, growth) =
                    (cursor.binary(Add, cross, st), cursor.binary(Add, st, st));
                let step = add_counter(body, shape, first_step, growth);
                add_counter(body, shape, ab, step)
            }
        };
        body.replace(inst, result);
    }
    !products.is_empty()
}

impl Product {
    fn find(
        body: &Body,
        loops: &Loops,
        shape: LoopShape,
        (a, b): (Value, Value),
    ) -> Option<Product> {
        let varies = |value: Value| !loops.is_invariant(body, shape.id, value);
        let moving = |value: Value| {
            let sum = Linear::opening(body, value, varies);
            let mut terms = sum.terms.iter().filter(|term| varies(term.value));
            let (term, None) = (terms.next()?, terms.next()) else { return None };
            let index = body[shape.header].params.iter().position(|&param| param == term.value)?;
            let counter = Counter::find(body, loops, shape, index).filter(|_| term.factor == 1)?;
            Some(Moving { counter, rest: sum.without(varies) })
        };
        Some(match (varies(a), varies(b)) {
            (true, true) => Product::OfCounters([moving(a)?, moving(b)?]),
            (true, false) => Product::ByInvariant(moving(a)?, b),
            (false, _) => Product::ByInvariant(moving(b)?, a),
        })
    }
}

fn add_counter(body: &mut Body, shape: LoopShape, start: Value, step: Value) -> Value {
    let param = body.add_param(shape.header, Type::Int);
    let next = Cursor::at(body, shape.latch()).binary(Add, param, step);
    body[shape.entry].args.push(start);
    body[shape.back].args.push(next);
    param
}
