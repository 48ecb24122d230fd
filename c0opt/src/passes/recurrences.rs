//! Leaps over the iterations of a counted loop that only steps its variables.
//!
//! The variables get the values that they would have near the end, and the loop runs from there.
//! Sums of counters have closed forms, and so have repeated doubling and halving. For any other
//! linear step, the step is squared until it covers thousands of iterations at once.

use c0artifacts::quads::{Comparison, Type};
use c0core::rewrite;

use super::divide::by_shifted_one;
use crate::analysis::induction::CountedLoop;
use crate::analysis::{Linear, LoopShape, Loops};
use crate::fold::Cursor;
use crate::ssa::Binary::{self, *};
use crate::ssa::{Block, Body, Edge, Heat, Test, Value, Values, World};

const MAX_VARIABLES: usize = 8;
/// The iterations that each loop in front of a linear one takes at once, as powers of two.
const STRIDE_BITS: [u32; 2] = [12, 6];
/// The most products that one such stride may take.
const MAX_STRIDE_TERMS: usize = 32;

/// What a variable holds after `n` iterations, in terms of what they all hold before.
enum Form {
    /// Itself, plus `n` times the first of these and `n * (n - 1) / 2` times the second.
    Polynomial([Linear; 2]),
    /// Each iteration applies this operation with so many bits.
    Shifted(Binary, i32),
}

enum Leap {
    Closed(Vec<Form>),
    /// What each variable holds after one iteration.
    Strides(Vec<Linear>),
}

struct Plan {
    shape: LoopShape,
    counted: CountedLoop,
    step: i32,
    leap: Leap,
}

pub fn run(body: &mut Body, _: &World) -> bool {
    let (cfg, loops) = Loops::prepare(body);
    let plans: Vec<Plan> =
        loops.shapes(&cfg).filter_map(|shape| Plan::new(body, &loops, shape)).collect();
    plans.iter().for_each(|plan| plan.apply(body));
    !plans.is_empty()
}

/// `sum`, with each of `params` replaced by its entry in `with`.
fn substitute(sum: &Linear, params: &[Value], with: &[Linear]) -> Linear {
    let mut result = sum.without(|value| params.contains(&value));
    for term in &sum.terms {
        if let Some(at) = params.iter().position(|&param| param == term.value) {
            result.add_sum(&with[at], term.factor);
        }
    }
    result
}

/// How much `sum` grows in an iteration, after which `params` hold `nexts`.
fn growth(sum: &Linear, params: &[Value], nexts: &[Linear]) -> Linear {
    let mut growth = substitute(sum, params, nexts);
    growth.add_sum(sum, -1);
    growth
}

fn as_shift(body: &Body, param: Value, next: Value) -> Option<Form> {
    let by = |op| body.as_binary_by(next, op).filter(|it| it.0 == param).map(|it| it.1);
    let bits =
        |number: i32| (number > 1 && number.count_ones() == 1).then(|| number.ilog2() as i32);
    let shifted =
        |op, bits: Option<i32>| Some(Form::Shifted(op, bits.filter(|it| (1..32).contains(it))?));
    shifted(ShiftLeft, by(Multiply).and_then(bits).or(by(ShiftLeft)))
        .or_else(|| shifted(ShiftRight, by(ShiftRight)))
        .or_else(|| shifted(Divide, by(Divide).and_then(bits)))
}

impl Plan {
    fn new(body: &Body, loops: &Loops, shape: LoopShape) -> Option<Plan> {
        let (block, passed) = (&body[shape.header], &body[shape.back].args);
        let params = &block.params[..];
        if shape.latch() != shape.header
            || block.heat == Heat::Brief
            || params.len() > MAX_VARIABLES
            || block.insts.iter().any(|&inst| body[inst].kind.has_effect())
            || params.iter().any(|&param| body[param].ty != Type::Int)
        {
            return None;
        }
        let counted = CountedLoop::find(body, loops, shape).filter(|it| !it.is_unsigned)?;
        let step = body.as_int(counted.counter.step).filter(|&step| match counted.comparison {
            Comparison::Less | Comparison::LessEqual => step > 0,
            Comparison::Greater | Comparison::GreaterEqual => step < 0 && step != i32::MIN,
            Comparison::NotEqual => step.unsigned_abs() == 1,
            Comparison::Equal => false,
        })?;
        let is_inside = |value: Value| !loops.is_invariant(body, shape.id, value);
        let nexts: Vec<Linear> =
            passed.iter().map(|&next| Linear::opening(body, next, is_inside)).collect();
        let is_linear = |sum: &Linear| {
            sum.terms.iter().all(|term| !is_inside(term.value) || params.contains(&term.value))
        };
        if nexts.iter().any(|next| next.base.is_some()) {
            return None;
        }
        let form = |at: usize| {
            let mut first = nexts[at].clone();
            first.add(params[at], -1);
            let second = growth(&first, params, &nexts);
            let ends = is_linear(&first)
                && is_linear(&second)
                && growth(&second, params, &nexts) == Linear::default();
            let polynomial = ends.then_some(Form::Polynomial([first, second]));
            polynomial.or_else(|| as_shift(body, params[at], passed[at]))
        };
        let leap = match (0..params.len()).map(form).collect() {
            Some(forms) => Leap::Closed(forms),
            None if block.heat != Heat::Cold && nexts.iter().all(is_linear) => {
                let stride = squared(&nexts, params, STRIDE_BITS[0]);
                let terms: usize = stride.iter().map(|sum| sum.terms.len()).sum();
                (terms <= MAX_STRIDE_TERMS).then_some(Leap::Strides(nexts))?
            }
            None => return None,
        };
        Some(Plan { shape, counted, step, leap })
    }

    fn apply(&self, body: &mut Body) {
        let LoopShape { header, entry, .. } = self.shape;
        let (params, starts) = (body[header].params.clone(), body[entry].args.clone());
        let mut cursor = Cursor::at(body, self.shape.preheader());
        cursor.span = cursor.body[header].span;
        let (count, is_exact) = self.sure_repeats(&mut cursor);
        match &self.leap {
            Leap::Closed(forms) => {
                let after = |(form, &start): (&Form, &Value)| {
                    form.after(&mut cursor, count, start, [&params, &starts])
                };
                body[entry].args = forms.iter().zip(&starts).map(after).collect();
                if is_exact {
                    body[header].keep_edge(self.counted.exit.slot as usize);
                } else if body[header].heat != Heat::Cold {
                    body[header].heat = Heat::Brief;
                }
            }
            Leap::Strides(nexts) => {
                rewrite!("strides");
                let (mut from, mut state) = (entry.from, starts);
                state.push(count);
                for bits in STRIDE_BITS {
                    let stride = squared(nexts, &params, bits);
                    (from, state) =
                        add_striding_loop(body, from, state, &params, &stride, 1 << bits);
                }
                state.pop();
                body[from].jump(Edge { target: header, args: state });
            }
        }
    }

    /// How often the loop surely goes round, as an unsigned number, and whether it then ends.
    /// It counts whole steps that stay short of the limit, so nothing wraps on the way.
    fn sure_repeats(&self, cursor: &mut Cursor) -> (Value, bool) {
        let CountedLoop { counter, offset, comparison, limit, .. } = self.counted;
        let first = cursor.binary_by(Add, counter.start, self.step.wrapping_add(offset));
        let [low, high] = if self.step > 0 { [first, limit] } else { [limit, first] };
        let (distance, stride) = (cursor.binary(Subtract, high, low), self.step.abs());
        if comparison == Comparison::NotEqual {
            return rewrite!("to an exact limit", (distance, true));
        }
        let steps = if stride.count_ones() == 1 {
            cursor.binary_by(ShiftRightUnsigned, distance, stride.ilog2() as i32)
        } else {
            // A distance from 2^31 up is taken as less than it is.
            let natural = cursor.binary_by(And, distance, i32::MAX);
            rewrite!("by any step", cursor.binary_by(Divide, natural, stride))
        };
        let (is_short, none) = (cursor.test(Test::Less, low, high), cursor.int(0));
        let is_strict = matches!(comparison, Comparison::Less | Comparison::Greater);
        (cursor.select(is_short, steps, none), is_strict && stride == 1)
    }
}

/// The step that makes `2^times` iterations.
fn squared(nexts: &[Linear], params: &[Value], times: u32) -> Vec<Linear> {
    (0..times).fold(nexts.to_vec(), |step, _| {
        step.iter().map(|sum| substitute(sum, params, &step)).collect()
    })
}

/// The value of `sum`, where `params` hold `values`.
fn evaluate(cursor: &mut Cursor, sum: &Linear, [params, values]: [&[Value]; 2]) -> Value {
    let constant = cursor.int(sum.constant);
    sum.terms.iter().fold(constant, |total, term| {
        let at = params.iter().position(|&param| param == term.value);
        cursor.add_multiple(total, at.map_or(term.value, |at| values[at]), term.factor)
    })
}

/// Ends `from` with a loop that takes `stride` while `length` iterations are left. Their number is
/// the last of `state`. Gives the block after that loop, and the state there.
fn add_striding_loop(
    body: &mut Body,
    from: Block,
    state: Values,
    params: &[Value],
    stride: &[Linear],
    length: i32,
) -> (Block, Values) {
    let [test, round, after] = [(); 3].map(|()| body.add_block(from));
    let current: Values = state.iter().map(|_| body.add_param(test, Type::Int)).collect();
    body[from].jump(Edge { target: test, args: state });
    let left = current[params.len()];
    let mut cursor = Cursor::at(body, test);
    let is_done = cursor.test_by(Test::Below, left, length);
    cursor.block = round;
    let mut args: Values =
        stride.iter().map(|sum| evaluate(&mut cursor, sum, [params, &current])).collect();
    args.push(cursor.binary_by(Subtract, left, length));
    body[test].branch(is_done, Edge::to(after), Edge::to(round));
    body[round].jump(Edge { target: test, args });
    (body[test].heat, body[round].heat) = (Heat::Brief, Heat::Cold);
    (after, current)
}

impl Form {
    fn after(
        &self,
        cursor: &mut Cursor,
        count: Value,
        start: Value,
        state: [&[Value]; 2],
    ) -> Value {
        match *self {
            Form::Polynomial(ref growths) => {
                rewrite!("sum");
                // Of `n` and `n - 1`, the even one is halved.
                let half = cursor.binary_by(ShiftRightUnsigned, count, 1);
                let before = cursor.binary_by(Subtract, count, 1);
                let odd = cursor.binary_by(Or, before, 1);
                let pairs = cursor.binary(Multiply, half, odd);
                growths.iter().zip([count, pairs]).fold(start, |total, (growth, times)| {
                    let growth = evaluate(cursor, growth, state);
                    let product = cursor.binary(Multiply, times, growth);
                    cursor.binary(Add, total, product)
                })
            }
            Form::Shifted(op, bits) => {
                let fits = cursor.test_by(Test::Below, count, 31 / bits + 1);
                let (amount, zero) = (cursor.binary_by(Multiply, count, bits), cursor.int(0));
                let shifted = match op {
                    ShiftRight => {
                        let most = cursor.int(31);
                        let amount = cursor.select(fits, amount, most);
                        return rewrite!("shifting right", cursor.binary(op, start, amount));
                    }
                    Divide => rewrite!("halving", by_shifted_one(cursor, op, start, amount, true)),
                    _ => rewrite!("doubling", cursor.binary(op, start, amount)),
                };
                cursor.select(fits, shifted, zero)
            }
        }
    }
}
