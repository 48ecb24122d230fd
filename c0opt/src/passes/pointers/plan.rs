//! Weighs what a web's pointers would cost against what they would save, in cycles.

use rustc_hash::FxHashSet;

use super::Context;
use super::web::{Group, Web};
use crate::analysis::induction::CountedLoop;
use crate::analysis::{Linear, Place, User};
use crate::cost;
use crate::ssa::{Block, Body, Exit, Interval, Kind, Test, Value};

const MAX_POINTERS: usize = 6;
/// How far the search for the ends of address arithmetic goes, and how wide.
const MAX_DEPTH: u32 = 5;
const MAX_USERS: usize = 16;
/// The share of its steps that a loop still takes once it is unrolled.
const UNROLLED_SHARE: f64 = 0.4;
/// To turn an index into a pointer, or back.
const CONVERSION_COST: f64 = 2.0;
const CLAMP_COST: f64 = 3.0;
/// Indices that scale to no more than this give different pointers if they differ.
const EQUALITY_MARGIN: u64 = 1 << 30;
/// Objects lie well over twice this from both ends of memory, so pointers this near keep their order.
const ORDER_MARGIN: u64 = 1 << 26;

pub struct Plan {
    /// With only the groups that get pointers.
    pub web: Web,
    pub services: Services,
    pub gain: f64,
}

/// If the index goes, how the first pointer serves its other uses.
#[derive(Default)]
pub struct Services {
    pub tests: Vec<ScaledTest>,
    /// The members that are computed back from the pointer, and for whom.
    pub recoveries: Vec<(Value, User)>,
}

/// A block whose branch can compare pointers.
pub struct ScaledTest {
    pub block: Block,
    pub clamp: Option<Clamp>,
}

/// A limit that could wrap when it is scaled is first brought to just outside the counter's range,
/// which changes the outcome of no test.
#[derive(Clone, Copy)]
pub struct Clamp {
    pub known: Interval,
    pub bounds: Interval,
}

impl Plan {
    pub fn new(body: &Body, context: Context, mut web: Web) -> Option<Plan> {
        let rank = |group: &Group| {
            (
                group.scale.count_ones(),
                -(address_count(body, context, group) as i64),
                group.base.terms.len(),
            )
        };
        web.groups.sort_by_cached_key(rank);
        let steps = stepping_cost(body, context, &web);
        let has_call = context
            .loops
            .insts(body, context.shape.id)
            .iter()
            .any(|&inst| body[inst].kind.is_call());
        let register = if has_call && body.id != context.world.main {
            cost::saved_register(body)
        } else {
            0.0
        };
        let upkeep = steps + entering_cost(body, context, &web) + register;
        let gains: Vec<f64> =
            web.groups.iter().map(|group| saving(body, context, &web, group) - upkeep).collect();
        let beside_index: f64 = gains.iter().filter(|&&gain| gain > 0.0).take(MAX_POINTERS).sum();
        let riding = |group: &Group| {
            let can_ride = group.scale.unsigned_abs() == web.groups[0].scale.unsigned_abs();
            Some(address_count(body, context, group)).filter(|&cost| can_ride && cost < upkeep)
        };
        let fares: Vec<Option<f64>> =
            std::iter::once(None).chain(web.groups[1..].iter().map(riding)).collect();
        let spared: f64 = fares.iter().flatten().map(|fare| upkeep - fare).sum();
        if fares.iter().filter(|fare| fare.is_none()).count() <= MAX_POINTERS
            && let Some((services, cost)) = services(body, context, &web)
            && let gain = gains.iter().sum::<f64>() + spared + steps + register - cost
            && gain > beside_index
        {
            web.groups.iter_mut().zip(fares).for_each(|(group, fare)| group.rides = fare.is_some());
            return Some(Plan { web, services, gain });
        }
        let mut gains = gains.into_iter();
        web.groups.retain(|_| gains.next().is_some_and(|gain| gain > 0.0));
        web.groups.truncate(MAX_POINTERS);
        (!web.groups.is_empty()).then_some(Plan {
            web,
            services: Services::default(),
            gain: beside_index,
        })
    }
}

/// The cost of the sums that carry the web from one parameter to another.
fn stepping_cost(body: &Body, context: Context, web: &Web) -> f64 {
    let is_passed = |member: Value| {
        context
            .users
            .of(member)
            .iter()
            .any(|&user| is_internal(body, web, user) && !matches!(user, User::Inst(_)))
    };
    let steps = web
        .members
        .iter()
        .filter(|&&member| body[member].kind != Kind::Parameter && is_passed(member));
    let is_counted = CountedLoop::find(body, context.loops, context.shape)
        .is_some_and(|counted| web.members.contains(&counted.counter.param));
    let share = if is_counted
        && is_only_exit(body, context, context.shape.latch())
        && context.loops[context.shape.id].height == 0
    {
        UNROLLED_SHARE
    } else {
        1.0
    };
    share * steps.map(|&member| context.frequency.of(body[member].block)).sum::<f64>()
}

/// The cost of making pointers from the values that come into the web from elsewhere.
fn entering_cost(body: &Body, context: Context, web: &Web) -> f64 {
    let mut cost = 0.0;
    for &member in &web.members {
        let Some(index) = body.parameter_index(member) else { continue };
        for &edge in context.cfg.incoming(body[member].block) {
            let arg = body[edge].args[index];
            if !web.members.contains(&arg) {
                let each = if body.is_constant(arg) { 1.0 } else { CONVERSION_COST };
                cost += each * context.frequency.edge(body, edge);
            }
        }
    }
    cost
}

/// The cost of computing a group's addresses from the index. Groups share the scaling.
fn saving(body: &Body, context: Context, web: &Web, group: &Group) -> f64 {
    let sharers = web.groups.iter().filter(|other| other.scale == group.scale).count();
    let has_base = group.base != Default::default();
    let each = f64::from(u8::from(has_base))
        + f64::from(cost::of_product(body, group.scale)) / sharers as f64;
    each * address_count(body, context, group)
}

/// How many times the addresses of a group are computed.
fn address_count(body: &Body, context: Context, group: &Group) -> f64 {
    let mut seen = FxHashSet::default();
    let addresses = group
        .accesses
        .iter()
        .map(|access| {
            if body[access.inst].kind.access().is_some() {
                body[access.inst].args[0]
            } else {
                access.inst
            }
        })
        .filter(|&address| seen.insert(address));
    addresses.map(|address| context.frequency.of(body[address].block)).sum()
}

fn is_internal(body: &Body, web: &Web, user: User) -> bool {
    match user {
        User::Inst(inst) => web.members.contains(&inst),
        User::Edge(edge, index) => {
            web.members.contains(&body[body[edge].target].params[index as usize])
        }
        User::Exit(_) => false,
    }
}

fn is_only_exit(body: &Body, context: Context, block: Block) -> bool {
    context.loops.exits(body, context.shape.id).iter().all(|edge| edge.from == block)
}

/// How the index's remaining uses could do without it, and what that would cost.
fn services(body: &Body, context: Context, web: &Web) -> Option<(Services, f64)> {
    let (mut services, mut cost) = (Services::default(), 0.0);
    let scale = web.groups[0].scale;
    for &member in &web.members {
        for &user in context.users.of(member) {
            if is_internal(body, web, user)
                || !is_needed(body, context, web, member, user, MAX_DEPTH)
            {
                continue;
            }
            if let Some((tests, test_cost)) = scaled_tests(body, context, web, user) {
                services.tests.extend(tests);
                cost += test_cost;
                continue;
            }
            let (place, runs) = match user {
                User::Inst(inst) => {
                    (Place::In(body[inst].block), context.frequency.of(body[inst].block))
                }
                User::Edge(edge, _) => (Place::On(edge), context.frequency.edge(body, edge)),
                User::Exit(block) => (Place::In(block), context.frequency.of(block)),
            };
            let fits = u64::from(context.ranges.at(body, member, place).magnitude())
                * u64::from(scale.unsigned_abs())
                < 1 << 31;
            if !(scale == 1 || (scale > 0 && scale.count_ones() == 1 && fits)) {
                return None;
            }
            cost += CONVERSION_COST * runs;
            services.recoveries.push((member, user));
        }
    }
    Some((services, cost))
}

/// Whether a use of `value` is still there once the groups' accesses go through pointers.
fn is_needed(
    body: &Body,
    context: Context,
    web: &Web,
    value: Value,
    user: User,
    depth: u32,
) -> bool {
    let User::Inst(inst) = user else { return true };
    if web.groups.iter().flat_map(|group| &group.accesses).any(|access| access.inst == inst) {
        return body.stored(inst) == Some(value);
    }
    let onward = context.users.of(inst);
    !body[inst].kind.is_arithmetic()
        || depth == 0
        || onward.len() > MAX_USERS
        || onward.iter().any(|&user| is_needed(body, context, web, inst, user, depth - 1))
}

/// If `user` is a comparison that only branches use, and that pointers can make too.
fn scaled_tests(
    body: &Body,
    context: Context,
    web: &Web,
    user: User,
) -> Option<(Vec<ScaledTest>, f64)> {
    let User::Inst(compare) = user else { return None };
    let (test, left, right) = body.as_int_test(compare)?;
    let limit = [left, right].iter().position(|value| !web.members.contains(value));
    if limit.is_some_and(|side| {
        !context.loops.is_invariant(body, context.shape.id, [left, right][side])
    }) {
        return None;
    }
    let (group, mut services, mut cost) = (&web.groups[0], Vec::new(), 0.0);
    let is_equality = matches!(test, Test::Equal | Test::NotEqual);
    let Linear { base, terms, constant } = &group.base;
    let is_plain = group.scale > 0
        && base.is_some()
        && terms.is_empty()
        && u64::from(constant.unsigned_abs()) < ORDER_MARGIN;
    if !(is_equality || (test == Test::Less && is_plain)) {
        return None;
    }
    let margin = if is_equality { EQUALITY_MARGIN } else { ORDER_MARGIN };
    let is_near = |range: Interval| {
        u64::from(range.magnitude()) * u64::from(group.scale.unsigned_abs()) <= margin
    };
    for &branch in context.users.of(compare) {
        let User::Exit(block) = branch else { return None };
        context.loops.contains(context.shape.id, block).then_some(())?;
        let ranges =
            context.tests.get(&block).filter(|_| body[block].exit == Exit::Branch(compare))?;
        let is_exact =
            is_equality && (group.scale % 2 != 0 || must_reach_limit(body, context, group, block));
        let clamp = match limit {
            _ if is_exact || ranges.iter().copied().all(is_near) => None,
            Some(side) if is_near(ranges[1 - side]) && !ranges[1 - side].is_empty() => {
                let tested = ranges[1 - side];
                Some(Clamp {
                    known: ranges[side],
                    bounds: Interval { low: tested.low - 1, high: tested.high + 1 },
                })
            }
            _ => return None,
        };
        let conversion = if limit.is_some() { 1.0 } else { 0.0 }
            + if clamp.is_some() { CLAMP_COST } else { 0.0 };
        cost += conversion * context.frequency.of(context.shape.preheader());
        services.push(ScaledTest { block, clamp });
    }
    Some((services, cost))
}

/// Whether a loop that ended early, because the scaled limit has wrapped, would otherwise have run
/// on through all of memory: it has no other exit, and every iteration uses the pointer.
fn must_reach_limit(body: &Body, context: Context, group: &Group, block: Block) -> bool {
    let Context { world, cfg, loops, shape, .. } = context;
    let Some(counted) = CountedLoop::find(body, loops, shape).filter(|_| block == shape.latch())
    else {
        return false;
    };
    let is_stepped = |member: Value| member == counted.counter.param;
    is_only_exit(body, context, block)
        && body.as_int(counted.counter.step).is_some_and(|step| step.unsigned_abs() == 1)
        && loops.last_sure_block(body, world, cfg, shape).is_some()
        && group.accesses.iter().any(|access| {
            is_stepped(access.member)
                && body[access.inst].kind.access().is_some()
                && cfg.dominates(body[access.inst].block, block)
        })
}
