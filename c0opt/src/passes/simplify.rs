//! Constant propagation, algebra and value numbering, in one walk of the dominator tree; then the
//! removal of what that has left dead. It runs after every pass that changes a function.
//!
//! The walk meets a definition before its uses, and a block after the branches that lead to it, so
//! a chain of constants and of decided branches collapses at once.

use c0artifacts::quads::{Element, Operand, Shape, Type};
use c0core::rewrite;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{blocks, dead};
use crate::analysis::{Linear, Term};
use crate::fold::Cursor;
use crate::ssa::{
    Access, Binary, Block, Body, Cfg, EdgeId, Exit, Interval, Kind, Table, Value, World,
};

const MAX_ROUNDS: usize = 4;
/// A larger function is never quite settled, so it gets one round after each pass.
const MAX_PATIENT_SIZE: usize = 10_000;
/// The largest offset that a load or a store holds, with room left for unrolling.
pub const MAX_OFFSET: i32 = 30_000;
/// How many of the parameters before it each one is compared with.
const MAX_TWIN_DISTANCE: usize = 16;

pub fn run(body: &mut Body, world: &World) {
    let rounds = if body.insts.len() > MAX_PATIENT_SIZE { 1 } else { MAX_ROUNDS };
    for round in 1..=rounds {
        let unsettled = number_values(body, world);
        let cfg = dead::remove_dead(body);
        if !(blocks::tidy(body, &cfg) | unsettled) {
            break;
        }
        if round == rounds {
            dead::remove_dead(body);
        }
    }
    let listed: usize =
        body.blocks.values().map(|block| block.insts.len() + block.params.len() + 1).sum();
    if body.insts.len() > 2 * listed + 32 {
        body.compact(Cfg::new(body).order());
    }
}

/// Tells whether another round would find more.
fn number_values(body: &mut Body, world: &World) -> bool {
    let cfg = Cfg::new(body);
    let mut walk = Walk {
        world,
        cfg: &cfg,
        visits: Table::filled(body.blocks.len(), Visit::Pending),
        outcomes: FxHashMap::default(),
        cursor: Cursor::numbering(body, &cfg),
    };
    cfg.preorder().for_each(|block| walk.visit(block));
    let Walk { visits, .. } = walk;
    // A loop's back edges have only now been simplified. Inner loops go first.
    let mut unsettled = false;
    for &block in cfg.order().iter().rev().filter(|&&block| cfg.starts_cycle(block)) {
        let edges = live_edges(&cfg, &visits, block);
        unsettled |=
            simplify_params(body, &cfg, block, &edges) || edges.len() < cfg.incoming(block).len();
    }
    for &block in cfg.order() {
        // In a deep nest each copy leads to one further out. In this order, none is followed twice.
        for index in 0..body[block].params.len() {
            body.resolve_args(body[block].params[index]);
        }
        match visits[block] {
            Visit::Takes(slot) => body[block].keep_edge(slot as usize),
            Visit::Inverted => body[block].edges.swap(0, 1),
            _ => {}
        }
    }
    unsettled
}

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    Pending,
    Unreachable,
    Done,
    /// Its condition has been inverted. The walk knows edges by their slots, so they are
    /// exchanged afterwards.
    Inverted,
    /// Its exit always takes the edge in this slot.
    Takes(u32),
}

/// What a condition is known to be in the blocks that `block` dominates.
#[derive(Clone, Copy)]
struct Outcome {
    block: Block,
    holds: bool,
}

struct Walk<'a> {
    world: &'a World,
    cfg: &'a Cfg,
    cursor: Cursor<'a>,
    visits: Table<Block, Visit>,
    outcomes: FxHashMap<Value, Outcome>,
}

fn live_edges(cfg: &Cfg, visits: &Table<Block, Visit>, block: Block) -> SmallVec<[EdgeId; 4]> {
    let is_live = |edge: &EdgeId| match visits[edge.from] {
        Visit::Takes(slot) => slot == edge.slot,
        visit => visit != Visit::Unreachable,
    };
    cfg.incoming(block).iter().copied().filter(is_live).collect()
}

/// Replaces each parameter that always gets one value, or the same values as another.
fn simplify_params(body: &mut Body, cfg: &Cfg, block: Block, edges: &[EdgeId]) -> bool {
    // In a cycle that has lost both of its ways in, a value could come to be defined by itself.
    if edges.iter().all(|edge| cfg.retreats(edge.from, block)) {
        return false;
    }
    let mut changed = false;
    for index in 0..body[block].params.len() {
        let param = body[block].params[index];
        if body[param].kind != Kind::Parameter {
            continue;
        }
        let passed = |index: usize| edges.iter().map(move |&edge| (edge, index));
        let value = |(edge, index): (EdgeId, usize)| body.resolve(body[edge].args[index]);
        let mut others = passed(index).map(value).filter(|&arg| arg != param);
        let only = others.next().filter(|&first| others.all(|arg| arg == first));
        let twin = || {
            let is_twin = |&other: &usize| {
                let twin = body[block].params[other];
                let in_step = |(a, b): (Value, Value)| {
                    let ((a_core, a_step), (b_core, b_step)) =
                        (body.split_offset(a), body.split_offset(b));
                    a == b
                        || (a_step == b_step
                            && body.resolve(a_core) == param
                            && body.resolve(b_core) == twin)
                };
                body[twin].kind == Kind::Parameter
                    && passed(index).map(value).zip(passed(other).map(value)).all(in_step)
            };
            (index.saturating_sub(MAX_TWIN_DISTANCE)..index)
                .find(is_twin)
                .map(|other| body[block].params[other])
        };
        if let Some(replacement) = only.or_else(|| rewrite!("twin parameters", Some(twin()?))) {
            body.replace(param, replacement);
            changed = true;
        }
    }
    changed
}

impl Walk<'_> {
    fn visit(&mut self, block: Block) {
        let edges = live_edges(self.cfg, &self.visits, block);
        if block != Block::ENTRY && edges.iter().all(|edge| self.cfg.dominates(block, edge.from)) {
            self.visits[block] = Visit::Unreachable;
            return;
        }
        simplify_params(self.cursor.body, self.cfg, block, &edges);
        if let [edge] = edges[..]
            && let Exit::Branch(condition) = self.cursor.body[edge.from].exit
            && let visit @ (Visit::Done | Visit::Inverted) = self.visits[edge.from]
        {
            let holds = (edge.slot == 0) == (visit == Visit::Done);
            self.outcomes.insert(condition, Outcome { block, holds });
        }
        let insts = self.cursor.reopen(block);
        self.merge_steps(block, &edges);
        for inst in insts {
            self.cursor.span = self.cursor.body[inst].span;
            self.cursor.body.resolve_args(inst);
            match self.simplify(inst) {
                Some(simpler) => self.cursor.body.replace(inst, simpler),
                None => self.cursor.body.place(block, inst),
            }
        }
        self.cursor.span = self.cursor.body[block].span;
        self.cursor.body.resolve_exit(block);
        self.visits[block] = self.decide(block);
    }

    /// Makes a sum after a join, if every way there has just made it. A counter that is also
    /// stepped before a `continue` becomes a plain one.
    fn merge_steps(&mut self, block: Block, edges: &[EdgeId]) {
        if edges.len() < 2 || self.cfg.starts_cycle(block) {
            return;
        }
        for index in 0..self.cursor.body[block].params.len() {
            let body = &*self.cursor.body;
            let param = body[block].params[index];
            let sum = |&edge: &EdgeId| body.as_binary(body[edge].args[index], Binary::Add);
            if body[param].kind == Kind::Parameter
                && let Some((a, b)) = sum(&edges[0])
                && edges[1..].iter().all(|edge| sum(edge) == Some((a, b)))
            {
                self.cursor.span = body[body[edges[0]].args[index]].span;
                let merged =
                    rewrite!("same sum on every way", self.cursor.binary(Binary::Add, a, b));
                self.cursor.body.replace(param, merged);
            }
        }
    }

    /// A value that can stand for `inst`. It may also improve the instruction where it stands.
    fn simplify(&mut self, inst: Value) -> Option<Value> {
        let body = &mut *self.cursor.body;
        let (kind, ty) = (body[inst].kind, body[inst].ty);
        match kind {
            Kind::Copy => Some(body[inst].args[0]),
            Kind::Load(access) | Kind::Store(access) => self.simplify_access(inst, access),
            Kind::Assume(range) => self.simplify_assumption(inst, range),
            Kind::Call(callee) if self.world.effects[callee].is_pure() => {
                rewrite!("repeated pure call", Some(self.cursor.number(inst)?))
            }
            Kind::CallIndirect(wanted) => {
                self.make_direct(inst, wanted);
                None
            }
            _ if kind.is_arithmetic() => {
                let mut args = [inst; 3];
                let args = &mut args[..body[inst].args.len()];
                args.copy_from_slice(&body[inst].args);
                let value =
                    self.cursor.fold(kind, ty, args).or_else(|| self.cursor.number(inst))?;
                Some(if matches!(kind, Kind::Compare(_)) { self.known(value) } else { value })
            }
            _ => None,
        }
    }

    /// 0 or 1 if `value` is a comparison that a dominating branch has tested, or else `value`.
    fn known(&mut self, value: Value) -> Value {
        match self.outcomes.get(&value) {
            Some(&Outcome { block, holds }) if self.cfg.dominates(block, self.cursor.block) => {
                rewrite!("repeated test", self.cursor.int(holds.into()))
            }
            _ => value,
        }
    }

    fn decide(&mut self, block: Block) -> Visit {
        match self.cursor.body[block].exit {
            Exit::Branch(value) => {
                let condition = self.cursor.condition(value);
                let known = self.known(condition.value);
                if let Some(number) = self.cursor.body.as_int(known) {
                    return Visit::Takes(((number == 0) != condition.inverted).into());
                }
                self.cursor.body[block].exit = Exit::Branch(condition.value);
                if condition.inverted { Visit::Inverted } else { Visit::Done }
            }
            Exit::Table(index) => {
                let slot = self.cursor.body.as_int(index).map(|slot| slot as u32);
                let count = self.cursor.body[block].edges.len() as u32;
                slot.filter(|&slot| slot < count).map_or(Visit::Done, Visit::Takes)
            }
            _ => Visit::Done,
        }
    }

    fn simplify_access(&mut self, inst: Value, mut access: Access) -> Option<Value> {
        let body = &mut *self.cursor.body;
        let (core, offset) = body.split_offset(body[inst].args[0]);
        if let Some(total) = access
            .offset
            .checked_add(offset)
            .filter(|total| (-MAX_OFFSET..=MAX_OFFSET).contains(total))
        {
            (body[inst].args[0], access.offset) = (core, total);
        }
        if access.object.is_none()
            && let Kind::Address(object, _) = body[body.reference(inst).unwrap_or(core)].kind
        {
            rewrite!("reference becomes known");
            access.object = Some(object);
            body.drop_reference(inst);
        }
        *body[inst].kind.access_mut()? = access;
        if let Some(stored) = body.stored(inst) {
            if let (Element::Char, Some((wide, 0xff))) =
                (access.element, body.as_binary_by(stored, Binary::And))
            {
                rewrite!("mask before a char store");
                body[inst].args[1] = wide;
            }
            return None;
        }
        let object = &self.world.objects[access.object?];
        if !object.is_constant {
            return None;
        }
        match body.fixed_address(inst) {
            Some((_, offset)) => {
                rewrite!(
                    "constant element",
                    body.number(object.initial(object.index_of(access.element, offset)?))
                )
            }
            None => self.power_of_two(inst, access).or_else(|| {
                rewrite!("repeated load from a table", Some(self.cursor.number(inst)?))
            }),
        }
    }

    /// A language with no shifts has tables of the powers of two in their place.
    fn power_of_two(&mut self, load: Value, access: Access) -> Option<Value> {
        let table = &self.world.objects[access.object?];
        let Shape::Array(Element::Int, length @ 2..32) = table.shape else { return None };
        if access.element != Element::Int
            || (0..length).any(|bits| table.initial(bits as usize) != Operand::Int(1 << bits))
        {
            return None;
        }
        let address = Linear::address(self.cursor.body, load);
        let is_whole = |bytes: i32| bytes % 4 == 0;
        if address.base != access.object
            || !is_whole(address.constant)
            || !address.terms.iter().all(|term| is_whole(term.factor))
        {
            return None;
        }
        // The index may have lost its highest bits, but a shift takes only the lowest five.
        let (first, one) = (self.cursor.int(address.constant / 4), self.cursor.int(1));
        let add = |sum, term: &Term| self.cursor.add_multiple(sum, term.value, term.factor / 4);
        let index = address.terms.iter().fold(first, add);
        let power = self.cursor.binary(Binary::ShiftLeft, one, index);
        if !self.cursor.body.is_constant(power) {
            let powers = Interval { low: 1, high: 1 << (length - 1) };
            self.cursor.append(Kind::Assume(powers), Type::Int, &[power]);
        }
        rewrite!("table of powers", Some(power))
    }

    /// Gives some value if the assumption says nothing new.
    fn simplify_assumption(&mut self, inst: Value, range: Interval) -> Option<Value> {
        let body = &mut *self.cursor.body;
        let (core, offset) = body.split_offset(body[inst].args[0]);
        let range = range.shifted(-i64::from(offset));
        if body.is_constant(core) || range == Interval::FULL {
            return Some(core);
        }
        body.rewrite(inst, Kind::Assume(range), &[core]);
        self.cursor.number(inst)
    }

    /// Calls a known function directly. As through an address, it may be passed a link too many.
    fn make_direct(&mut self, inst: Value, wanted: Option<Type>) {
        let body = &mut *self.cursor.body;
        let Kind::Code(callee) = body[body[inst].args[0]].kind else { return };
        let signature = &self.world.signatures[callee];
        let args = body[inst].args.clone();
        let Some((args, [] | [_])) = args[1..].split_at_checked(signature.parameters.len()) else {
            return;
        };
        let fits = args.iter().map(|&arg| body[arg].ty).eq(signature.parameters.iter().copied());
        if fits && wanted.is_none_or(|ty| signature.result == Some(ty)) {
            rewrite!("direct call");
            body.rewrite(inst, Kind::Call(callee), args);
            body[inst].ty = signature.result.unwrap_or(Type::Int);
        }
    }
}
