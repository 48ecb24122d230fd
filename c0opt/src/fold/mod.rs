//! Makes instructions, in their simplest form.
//!
//! A [`Cursor`] appends to a block. Whatever it is asked to compute is first folded: constants are
//! evaluated and algebraic identities applied, so no pass needs to look for those cases itself.
//! Floating arithmetic is only ever evaluated, never regrouped.

mod arithmetic;
mod conditions;

use std::hash::{Hash, Hasher};

use c0artifacts::quads::evaluate::{self, Number};
use c0artifacts::quads::{Comparison, Type};
use c0core::{Span, rewrite};
use rustc_hash::FxHashMap;

use crate::analysis::Linear;
use crate::ssa::{Binary, Block, Body, Cfg, Id, Kind, Test, Value};

/// Numbering starts afresh after this many computations. That keeps its table in the cache, and a
/// value from so far back would not have stayed in a register.
const MAX_REMEMBERED: usize = 3500;

pub struct Cursor<'a> {
    pub body: &'a mut Body,
    pub block: Block,
    /// The place in the source that new instructions get.
    pub span: Span,
    numbering: Option<Numbering<'a>>,
}

/// The computations seen so far on a walk of the dominator tree.
struct Numbering<'a> {
    cfg: &'a Cfg,
    known: FxHashMap<Computation, Value>,
}

#[derive(PartialEq, Eq)]
struct Computation {
    kind: Kind,
    ty: Type,
    /// The first is repeated to fill the places that are left.
    args: [Value; 4],
}

/// One word that tells nearly all computations apart, since hashing is much of what numbering does.
impl Hash for Computation {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let detail = match self.kind {
            Kind::Binary(op) => op as usize,
            Kind::Call(callee) => callee.index(),
            Kind::Load(access) => access.offset as usize,
            _ => usize::MAX,
        };
        let words = self.args.map(Value::index);
        state.write_usize(words.into_iter().fold(detail, |hash, word| hash.rotate_left(15) ^ word));
    }
}

impl<'a> Cursor<'a> {
    /// A cursor at the end of `block`.
    pub fn at(body: &'a mut Body, block: Block) -> Cursor<'a> {
        let span = body[block].span;
        Cursor { body, block, span, numbering: None }
    }

    /// Has `build` make instructions just before `inst`.
    pub fn before(body: &mut Body, inst: Value, build: impl FnOnce(&mut Cursor) -> Value) -> Value {
        let (block, span) = (body[inst].block, body[inst].span);
        let position =
            body[block].insts.iter().position(|&other| other == inst).expect("its block lists it");
        let rest = body[block].insts.split_off(position);
        let value = build(&mut Cursor { span, ..Cursor::at(body, block) });
        body[block].insts.extend(rest);
        value
    }

    /// A cursor that also reuses what a dominating block has computed. It must visit blocks in the
    /// preorder of the dominator tree.
    pub fn numbering(body: &'a mut Body, cfg: &'a Cfg) -> Cursor<'a> {
        let known = FxHashMap::with_capacity_and_hasher(
            MAX_REMEMBERED.min(body.insts.len() / 2),
            Default::default(),
        );
        Cursor { numbering: Some(Numbering { cfg, known }), ..Cursor::at(body, Block::ENTRY) }
    }

    /// Goes through a block, in which `rewrite` may put new instructions before each old one and
    /// give a value to replace it. Tells whether it ever did.
    pub fn rewrite_block(
        &mut self,
        block: Block,
        mut rewrite: impl FnMut(&mut Self, Value) -> Option<Value>,
    ) -> bool {
        let mut changed = false;
        for inst in self.reopen(block) {
            self.span = self.body[inst].span;
            if let Some(replacement) = rewrite(self, inst).filter(|&other| other != inst) {
                self.body.replace(inst, replacement);
                changed = true;
            }
            self.body.place(block, inst);
        }
        self.span = self.body[block].span;
        changed
    }

    /// Moves to `block` and takes its instructions out, to be put back one by one.
    pub fn reopen(&mut self, block: Block) -> Vec<Value> {
        self.block = block;
        let room = Vec::with_capacity(self.body[block].insts.len());
        std::mem::replace(&mut self.body[block].insts, room)
    }

    /// Appends an instruction as it is.
    pub fn append(&mut self, kind: Kind, ty: Type, args: &[Value]) -> Value {
        let value = self.body.create(self.block, kind, ty, args);
        self.body[value].span = self.span;
        self.body.place(self.block, value);
        value
    }

    /// The value of some arithmetic, by as few new instructions as it takes.
    pub fn compute(&mut self, kind: Kind, ty: Type, args: &[Value]) -> Value {
        if let Some(simpler) = self.fold(kind, ty, args) {
            return simpler;
        }
        let value = self.append(kind, ty, args);
        let Some(earlier) = self.number(value) else { return value };
        self.body[self.block].insts.pop();
        earlier
    }

    /// A simpler value that equals some arithmetic, if there is one.
    pub fn fold(&mut self, kind: Kind, ty: Type, args: &[Value]) -> Option<Value> {
        let on_integers = self.body[args[0]].ty == Type::Int;
        match kind {
            Kind::Binary(op) if on_integers => self.fold_binary(op, args[0], args[1]),
            Kind::Compare(test) if on_integers => self.fold_test(test, args[0], args[1]),
            Kind::Select => self.fold_select(args[0], args[1], args[2]),
            _ => self.fold_floating(kind, ty, args),
        }
    }

    fn fold_floating(&mut self, kind: Kind, ty: Type, args: &[Value]) -> Option<Value> {
        let number = |index: usize| Number::of(self.body.as_number(args[index])?);
        let result = match kind {
            Kind::Negate => number(0)?.negate(),
            Kind::Convert => number(0)?.convert(ty)?,
            Kind::Binary(op) => evaluate::binary(op.op(), number(0)?, number(1)?)?,
            Kind::Compare(test) => {
                evaluate::binary(test.comparison()?.value_op(), number(0)?, number(1)?)?
            }
            _ => return None,
        };
        rewrite!("floating constants", self.body.number(result.operand()))
    }

    /// An instruction that dominates `value` and computes the same. If there is none, `value`
    /// becomes the one that later blocks find.
    pub fn number(&mut self, value: Value) -> Option<Value> {
        let Numbering { cfg, known } = self.numbering.as_mut()?;
        if known.len() == MAX_REMEMBERED {
            known.clear();
        }
        let inst = &self.body[value];
        let mut args = [*inst.args.first()?; 4];
        let commutes = match inst.kind {
            Kind::Binary(op) => op.commutes(),
            kind => matches!(kind, Kind::Compare(Test::Equal | Test::NotEqual)),
        };
        if commutes {
            args = [args[0].min(inst.args[1]); 4];
            args[1] = inst.args[0].max(inst.args[1]);
        } else {
            args.get_mut(..inst.args.len())?.copy_from_slice(&inst.args);
        }
        let first =
            known.entry(Computation { kind: inst.kind, ty: inst.ty, args }).or_insert(value);
        if !cfg.dominates(self.body[*first].block, self.block) {
            *first = value;
        }
        (*first != value).then_some(*first)
    }

    pub fn int(&mut self, number: i32) -> Value {
        self.body.int(number)
    }

    pub fn binary(&mut self, op: Binary, a: Value, b: Value) -> Value {
        self.compute(Kind::Binary(op), self.body[a].ty, &[a, b])
    }

    /// An operation with a constant on the right.
    pub fn binary_by(&mut self, op: Binary, a: Value, number: i32) -> Value {
        let b = self.int(number);
        self.binary(op, a, b)
    }

    pub fn negate(&mut self, value: Value) -> Value {
        let zero = self.int(0);
        self.binary(Binary::Subtract, zero, value)
    }

    pub fn test(&mut self, test: Test, a: Value, b: Value) -> Value {
        self.compute(Kind::Compare(test), Type::Int, &[a, b])
    }

    pub fn test_by(&mut self, test: Test, a: Value, number: i32) -> Value {
        let b = self.int(number);
        self.test(test, a, b)
    }

    pub fn compare(&mut self, comparison: Comparison, a: Value, b: Value) -> Value {
        let (test, [a, b]) = Test::from_comparison(comparison, a, b);
        self.test(test, a, b)
    }

    pub fn select(&mut self, condition: Value, yes: Value, no: Value) -> Value {
        self.compute(Kind::Select, self.body[yes].ty, &[condition, yes, no])
    }

    /// `sum + value * factor`.
    pub fn add_multiple(&mut self, sum: Value, value: Value, factor: i32) -> Value {
        let (op, factor) = match factor {
            ..0 => (Binary::Subtract, factor.wrapping_neg()),
            _ => (Binary::Add, factor),
        };
        let product = self.binary_by(Binary::Multiply, value, factor);
        self.binary(op, sum, product)
    }

    /// The constant part of a sum, with the address of its base.
    pub fn linear_start(&mut self, linear: &Linear) -> Value {
        match linear.base {
            Some(object) => self.body.constant(Kind::Address(object, linear.constant), Type::Int),
            None => self.int(linear.constant),
        }
    }

    pub fn linear(&mut self, linear: &Linear) -> Value {
        let start = self.linear_start(linear);
        linear.terms.iter().fold(start, |sum, term| self.add_multiple(sum, term.value, term.factor))
    }
}
