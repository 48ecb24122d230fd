//! If-conversion: computes both arms of a small branch and selects, where that takes fewer cycles.

use c0artifacts::quads::Type;
use c0core::rewrite;

use super::simplify;
use crate::analysis::{Frequency, Loops};
use crate::cost;
use crate::fold::Cursor;
use crate::ssa::{Block, Body, Cfg, Edge, EdgeId, Exit, Kind, Test, Value, World};

const MAX_ARM: usize = 4;
/// How deep branches within branches are converted.
const MAX_ROUNDS: usize = 3;
/// A loop with more variables than this has no registers to spare for constants.
const MAX_ROOMY_PARAMS: usize = 10;

/// One side of a branch, up to the join.
#[derive(Clone, Copy)]
struct Arm {
    /// The block on it, if there is one.
    block: Option<Block>,
    /// The edge into the join.
    last: EdgeId,
}

struct Odds {
    /// That the condition holds.
    chance: f64,
    /// Below 1 if other branches have the same condition, and so probably make the same selections,
    /// which will then be made only once.
    share: f64,
    /// Of selecting a constant, which must be loaded or else kept in a register.
    constant_cost: f64,
}

pub fn run(body: &mut Body, world: &World) -> bool {
    convert_all(body, world, false);
    false
}

/// Converts only the branches whose selections can then be hoisted. The others may yet be
/// threaded, or have loads moved into their arms.
pub fn convert_invariant(body: &mut Body, world: &World) -> bool {
    convert_all(body, world, true)
}

fn convert_all(body: &mut Body, world: &World, only_invariant: bool) -> bool {
    for round in 0..MAX_ROUNDS {
        let cfg = Cfg::new(body);
        let loops = Loops::new(body, &cfg);
        let (frequency, uses) = (Frequency::new(body, &loops), body.use_counts());
        let mut changed = false;
        for &block in cfg.order() {
            let Exit::Branch(condition) = body[block].exit else { continue };
            let arms = [0, 1].map(|slot| Arm::new(body, &cfg, EdgeId::new(block, slot)));
            let is_crowded = loops
                .innermost(block)
                .is_some_and(|id| body[loops[id].header].params.len() > MAX_ROOMY_PARAMS);
            let odds = || Odds {
                chance: frequency.chance(body, EdgeId::new(block, 0)),
                share: 1.0 / f64::from(uses[condition]),
                constant_cost: if is_crowded { 2.5 } else { 1.6 },
            };
            if body[arms[0].last].target == body[arms[1].last].target
                && (is_invariant(body, &loops, block, arms)
                    || (!only_invariant && pays(body, condition, arms, odds())))
            {
                rewrite!("branch");
                convert(body, block, condition, arms);
                changed = true;
            }
        }
        if !changed {
            return round > 0;
        }
        simplify::run(body, world);
    }
    true
}

impl Arm {
    fn new(body: &Body, cfg: &Cfg, edge: EdgeId) -> Arm {
        let block = body[edge].target;
        let is_light = || {
            let mut insts = body[block].insts.iter();
            body.block_size(block) <= MAX_ARM
                && insts.all(|&inst| {
                    body.is_speculable(inst) || matches!(body[inst].kind, Kind::Assume(_))
                })
        };
        if cfg.incoming(block).len() == 1
            && body[block].exit == Exit::Jump
            && body[block].params.is_empty()
            && is_light()
        {
            Arm { block: Some(block), last: EdgeId::new(block, 0) }
        } else {
            Arm { block: None, last: edge }
        }
    }

    fn cycles(self, body: &Body) -> f64 {
        self.block
            .iter()
            .flat_map(|&block| &body[block].insts)
            .map(|&inst| f64::from(cost::of(body, inst)))
            .sum()
    }
}

/// Whether the selections could be hoisted out of the loop, as a branch cannot.
fn is_invariant(body: &Body, loops: &Loops, block: Block, arms: [Arm; 2]) -> bool {
    let Some(id) = loops.innermost(block) else { return false };
    let is_fixed = |value: Value| {
        loops.is_invariant(body, id, value)
            || arms.iter().any(|arm| arm.block == Some(body[value].block))
    };
    let insts = arms.iter().filter_map(|arm| arm.block).flat_map(|block| &body[block].insts);
    let mut pairs = body[arms[0].last].args.iter().zip(&body[arms[1].last].args);
    body[block].exit.operand().is_some_and(is_fixed)
        && insts.flat_map(|&inst| &body[inst].args).all(|&arg| is_fixed(arg))
        && pairs.all(|(&yes, &no)| {
            yes == no || (is_fixed(yes) && is_fixed(no) && body[yes].ty == Type::Int)
        })
}

fn pays(
    body: &Body,
    condition: Value,
    arms: [Arm; 2],
    Odds { chance, share, constant_cost }: Odds,
) -> bool {
    let Some((test, _, limit)) = body.as_int_test(condition) else { return false };
    let work = arms.map(|arm| arm.cycles(body));
    let (mut branching, mut selecting) = (work, work[0] + work[1]);
    for (&yes, &no) in
        body[arms[0].last].args.iter().zip(&body[arms[1].last].args).filter(|(yes, no)| yes != no)
    {
        if body[yes].ty != Type::Int {
            return false;
        }
        let is_made_in = |arm: Arm, value: Value| arm.block == Some(body[value].block);
        let (made, constant) = (
            [is_made_in(arms[0], yes), is_made_in(arms[1], no)],
            [yes, no].map(|value| body.as_int(value)),
        );
        // One value that is already at hand can share the join's variable; any other is a copy.
        let shared = (0..2).rev().find(|&side| !made[side] && constant[side].is_none());
        (0..2)
            .filter(|&side| !made[side] && shared != Some(side))
            .for_each(|side| branching[side] += 1.0);
        selecting += match (constant, body.difference(yes, no)) {
            ([Some(1), Some(0)], _) if test != Test::Equal => 0.0,
            ([Some(0 | 1), Some(0 | 1)], _) => 1.0,
            (_, Some(1 | -1)) if test != Test::Equal => {
                1.0 - f64::from(u8::from(made[0] && !made[1]))
            }
            ([Some(_), Some(_)], _) => 2.0,
            ([Some(number), _] | [_, Some(number)], _) if number != 0 => constant_cost,
            _ => 1.0,
        };
    }
    let both_work = branching[0] > 0.0 && branching[1] > 0.0;
    let test_for_branch = f64::from(u8::from(cost::needs_set(body, condition)));
    let test_for_select = f64::from(u8::from(test != Test::Equal || body.as_int(limit) != Some(0)));
    let skip = if both_work { body.weights.jump * chance.min(1.0 - chance) } else { 0.0 };
    let is_repeated = share < 1.0 && arms.iter().all(|arm| arm.cycles(body) <= 1.0);
    selecting * if is_repeated { share } else { 1.0 } + test_for_select
        < test_for_branch
            + body.weights.jump
            + skip
            + chance * branching[0]
            + (1.0 - chance) * branching[1]
}

fn convert(body: &mut Body, block: Block, condition: Value, arms: [Arm; 2]) {
    for arm in arms.iter().filter_map(|arm| arm.block) {
        for inst in std::mem::take(&mut body[arm].insts) {
            // What an arm assumes need not hold on the other.
            if !matches!(body[inst].kind, Kind::Assume(_)) {
                body.place(block, inst);
            }
        }
    }
    let [yes, no] = arms.map(|arm| body[arm.last].clone());
    let mut cursor = Cursor::at(body, block);
    let args = yes
        .args
        .iter()
        .zip(&no.args)
        .map(|(&yes, &no)| cursor.select(condition, yes, no))
        .collect();
    body[block].jump(Edge { target: yes.target, args });
}
