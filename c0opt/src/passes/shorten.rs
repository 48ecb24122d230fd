//! Spares counted loops work that cannot change their results.
//!
//! - A loop with no effects stops as soon as its results are settled: at once if it has none, or
//!   when its one result, a flag, gets the only value that it is ever given.
//! - A running remainder, `sum = (sum + term) % m`, is taken once after the loop, if nothing is
//!   negative and the plain sum cannot overflow.

use c0artifacts::quads::Comparison;
use c0core::rewrite;
use rustc_hash::FxHashSet;

use crate::analysis::induction::CountedLoop;
use crate::analysis::{LoopShape, Loops, Place, Ranges, User, Users};
use crate::ssa::{Binary, Body, Cfg, EdgeId, Kind, LoopId, Value, World, variables};

const MAX_SIZE: usize = 100;

struct Context<'a> {
    body: &'a Body,
    cfg: &'a Cfg,
    loops: &'a Loops,
    users: &'a Users,
    shape: LoopShape,
    counted: CountedLoop,
}

enum Saving {
    /// The latch may leave at once.
    Useless,
    /// After these edges into the latch, it may leave.
    Settled(Vec<EdgeId>),
    /// The parameter at `index` may get `sum`, of itself and `term`, in place of its remainder.
    Deferred { index: usize, sum: Value, term: Value },
}

pub fn run(body: &mut Body, world: &World) -> bool {
    let (cfg, loops) = Loops::prepare(body);
    if loops.len() == 0 {
        return false;
    }
    let users = Users::new(body);
    let find = |shape: LoopShape| {
        let is_small =
            loops[shape.id].height == 0 && body.size_of(loops.blocks(shape.id)) <= MAX_SIZE;
        let counted = is_small.then(|| CountedLoop::find(body, &loops, shape))??;
        let context = Context { body, cfg: &cfg, loops: &loops, users: &users, shape, counted };
        Some((shape, counted, context.settled().or_else(|| context.running_remainder())?))
    };
    let mut savings: Vec<_> = loops.shapes(&cfg).filter_map(find).collect();
    if savings.is_empty() {
        return false;
    }
    let ranges = Ranges::new(body, world, &cfg, &loops);
    savings.retain(|(shape, counted, saving)| match *saving {
        Saving::Deferred { index, term, .. } => {
            ranges.of(body, term).low >= 0
                && ranges
                    .running_total(body, [shape.entry, shape.back], index, term)
                    .is_some_and(|total| total.low >= 0)
        }
        _ => ends(body, &ranges, *shape, counted),
    });
    forget_assumptions(body, &loops, savings.iter().map(|(shape, ..)| shape.id).collect());
    for (shape, counted, saving) in &savings {
        match saving {
            Saving::Useless => {
                rewrite!("useless loop", body[shape.latch()].keep_edge(counted.exit.slot as usize))
            }
            Saving::Settled(edges) => {
                rewrite!("settled flag");
                let copy = body.clone_block(shape.latch());
                body[copy].keep_edge(counted.exit.slot as usize);
                edges.iter().for_each(|&edge| body[edge].target = copy);
            }
            &Saving::Deferred { index, sum, .. } => {
                rewrite!("running remainder");
                body[shape.back].args[index] = sum;
            }
        }
    }
    variables::rename(body);
    true
}

/// The values that nothing uses will now end up otherwise, so what was assumed of them may be false.
fn forget_assumptions(body: &mut Body, loops: &Loops, shortened: FxHashSet<LoopId>) {
    for block in body.blocks.ids() {
        body.retain_insts(block, |body, inst| {
            let home = || loops.innermost(body[body[inst].args[0]].block);
            !matches!(body[inst].kind, Kind::Assume(_))
                || home().is_none_or(|id| !shortened.contains(&id))
        });
    }
}

/// Whether the counter surely gets to its limit. A loop that never ends must stay so.
fn ends(body: &Body, ranges: &Ranges, shape: LoopShape, counted: &CountedLoop) -> bool {
    let step = body.as_int(counted.counter.step).unwrap_or(0);
    let approaches = match counted.comparison {
        Comparison::Less | Comparison::LessEqual => step > 0,
        Comparison::Greater | Comparison::GreaterEqual => step < 0,
        Comparison::Equal | Comparison::NotEqual => false,
    };
    let is_strict = matches!(counted.comparison, Comparison::Less | Comparison::Greater);
    approaches
        && !counted.is_unsigned
        && counted.offset == 0
        && ((is_strict && step.abs_diff(0) == 1)
            || !ranges.may_wrap(body, counted.counter.next, Place::In(shape.latch())))
}

impl Context<'_> {
    fn is_outside(&self, user: User) -> bool {
        match user {
            User::Inst(inst) => self.loops.is_invariant(self.body, self.shape.id, inst),
            User::Exit(block) => !self.loops.contains(self.shape.id, block),
            User::Edge(edge, _) => {
                edge == self.counted.exit || !self.loops.contains(self.shape.id, edge.from)
            }
        }
    }

    fn has_one_exit(&self) -> bool {
        self.loops.exits(self.body, self.shape.id) == [self.counted.exit]
    }

    fn settled(&self) -> Option<Saving> {
        let Context { body, cfg, loops, shape, .. } = *self;
        let blocks = loops.blocks(shape.id);
        let values = || {
            blocks
                .iter()
                .flat_map(|&block| body[block].params.iter().chain(&body[block].insts).copied())
        };
        if values().any(|value| body[value].kind.has_effect())
            || blocks[1..].iter().any(|&block| cfg.starts_cycle(block))
            || !self.has_one_exit()
        {
            return None;
        }
        let mut results = values()
            .filter(|&value| self.users.of(value).iter().any(|&user| self.is_outside(user)));
        let Some(flag) = results.next() else { return Some(Saving::Useless) };
        let index = body[shape.back].args.iter().position(|&arg| arg == flag)?;
        if results.next().is_some()
            || body[flag].kind != Kind::Parameter
            || body[flag].block != shape.latch()
            || blocks.len() == 1
        {
            return None;
        }
        let mut edges = cfg.incoming(shape.latch()).to_vec();
        edges.retain(|&edge| body.before(edge, flag) != Some(body[shape.header].params[index]));
        let set_to = body
            .before(*edges.first()?, flag)
            .filter(|&value| loops.is_invariant(body, shape.id, value))?;
        edges
            .iter()
            .all(|&edge| body.before(edge, flag) == Some(set_to))
            .then_some(Saving::Settled(edges))
    }

    fn running_remainder(&self) -> Option<Saving> {
        let Context { body, shape, .. } = *self;
        body[shape.header].params.iter().enumerate().find_map(|(index, &param)| {
            let remainder = body[shape.back].args[index];
            let (sum, _) = body.as_binary_by(remainder, Binary::Remainder)?;
            let (a, b) = body.as_binary(sum, Binary::Add)?;
            let term = (a == param).then_some(b).or((b == param).then_some(a))?;
            let is_result = |&user: &User| {
                user == User::Edge(shape.back, index as u32) || self.is_outside(user)
            };
            let is_private = self.users.of(param).len() == 1 && self.users.of(sum).len() == 1;
            (is_private && self.has_one_exit() && self.users.of(remainder).iter().all(is_result))
                .then_some(Saving::Deferred { index, sum, term })
        })
    }
}
