//! Regroups sums so that their invariant terms come first and can be hoisted together, and so that
//! the constant part of an address becomes the offset of its load or store. Neighbouring elements,
//! such as `a[i][j - 1]` and `a[i + 1][j]`, then share one address.

use std::cell::Cell;

use c0core::rewrite;

use super::simplify::MAX_OFFSET;
use crate::analysis::{Linear, Loops, Term};
use crate::fold::Cursor;
use crate::ssa::{Binary, Block, Body, Cfg, Table, Value, World};

/// How many loops out from its use the definition of a term is looked for.
const MAX_LEVELS: usize = 8;

struct Regrouper<'a> {
    loops: &'a Loops,
    /// Whether a value is needed for more than addresses.
    is_data: Table<Value, bool>,
    /// Whether its one use is in a sum in the same loop.
    is_partial: Table<Value, bool>,
}

pub fn run(body: &mut Body, _: &World) -> bool {
    let cfg = Cfg::new(body);
    let loops = Loops::new(body, &cfg);
    let regrouper = Regrouper::new(body, &cfg, &loops);
    let mut cursor = Cursor::at(body, Block::ENTRY);
    for &block in cfg.order() {
        cursor.rewrite_block(block, |cursor, inst| {
            cursor.body.resolve_args(inst);
            if cursor.body[inst].kind.access().is_some() {
                regrouper.address(cursor, inst);
            }
            regrouper.sum(cursor, inst)
        });
    }
    true
}

impl<'a> Regrouper<'a> {
    fn new(body: &Body, cfg: &Cfg, loops: &'a Loops) -> Self {
        let uses = body.use_counts();
        let mut is_partial = Table::filled(body.insts.len(), false);
        for inst in body.all_insts().filter(|&inst| body.is_linear(inst)) {
            for &arg in &body[inst].args {
                is_partial[arg] |= uses[arg] == 1
                    && loops.innermost(body[arg].block) == loops.innermost(body[inst].block);
            }
        }
        Regrouper { loops, is_data: body.data_values(cfg), is_partial }
    }

    /// The depth of the innermost loop around `block` in which `value` changes.
    fn rank(&self, body: &Body, value: Value, block: Block) -> u32 {
        let mut around = self.loops.around(block).take(MAX_LEVELS);
        around
            .find(|&id| !self.loops.is_invariant(body, id, value))
            .map_or(0, |id| self.loops[id].depth)
    }

    fn address(&self, cursor: &mut Cursor, inst: Value) {
        let (body, block) = (&*cursor.body, cursor.block);
        // A sum that is computed anyway is as cheap as a term can be, unless a part of it is invariant.
        let is_worth_opening = |value: Value| {
            let [a, b] = [0, 1].map(|index| body[value].args[index]);
            self.is_data.get(value) == Some(&false)
                || body.is_constant(b)
                || body.is_constant(a)
                || self.rank(body, a, block) != self.rank(body, b, block)
        };
        let mut linear = Linear::opening(body, body[inst].args[0], is_worth_opening);
        let Some(access) = cursor.body[inst].kind.access_mut() else { return };
        linear.shift(access.offset);
        access.offset = linear.constant % MAX_OFFSET;
        linear.constant -= access.offset;
        cursor.body[inst].args[0] = self.build(cursor, &linear);
    }

    fn sum(&self, cursor: &mut Cursor, inst: Value) -> Option<Value> {
        let (body, block) = (&*cursor.body, cursor.block);
        if !body.is_linear(inst) || !self.is_data[inst] || self.is_partial[inst] {
            return None;
        }
        let old_cost = Cell::new(0);
        let linear = Linear::opening(body, inst, |value| {
            let opens = value == inst
                || (self.is_partial.get(value) == Some(&true) && body.is_linear(value));
            old_cost.set(old_cost.get() + usize::from(opens));
            opens
        });
        let depth = self.loops.depth(block);
        let varying =
            || linear.terms.iter().filter(|term| self.rank(body, term.value, block) == depth);
        let has_fixed_part =
            linear.constant != 0 || linear.base.is_some() || varying().count() < linear.terms.len();
        let is_negated = !has_fixed_part && varying().all(|term| term.factor < 0);
        let products = varying().filter(|term| term.factor.unsigned_abs() != 1).count();
        let operands = varying().count() + usize::from(has_fixed_part || is_negated);
        (products + operands <= old_cost.get())
            .then(|| rewrite!("sum", self.build(cursor, &linear)))
    }

    /// Adds up the terms, those of outer loops first.
    fn build(&self, cursor: &mut Cursor, linear: &Linear) -> Value {
        let rank = |term: &Term| self.rank(cursor.body, term.value, cursor.block);
        let mut terms: Vec<(u32, Term)> =
            linear.terms.iter().map(|term| (rank(term), *term)).collect();
        terms.sort_by_key(|(rank, term)| {
            (*rank, std::cmp::Reverse(term.factor.unsigned_abs()), term.factor < 0)
        });
        let mut sum = cursor.linear_start(linear);
        for level in terms.chunk_by(|a, b| a.0 == b.0) {
            // By Horner's rule, wherever a factor divides the one before it.
            let mut part = cursor.int(0);
            let mut factor = 0i32;
            for &(_, term) in level {
                if let Some(ratio) = factor
                    .checked_div(term.factor)
                    .filter(|&ratio| ratio != 0 && ratio * term.factor == factor)
                {
                    rewrite!("common factor");
                    let scaled = cursor.binary_by(Binary::Multiply, part, ratio.wrapping_abs());
                    part = cursor.add_multiple(scaled, term.value, ratio.signum());
                    factor = term.factor.wrapping_mul(ratio.signum());
                } else {
                    sum = cursor.add_multiple(sum, part, factor);
                    (part, factor) = (term.value, term.factor);
                }
            }
            sum = cursor.add_multiple(sum, part, factor);
        }
        sum
    }
}
