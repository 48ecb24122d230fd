//! Finds the webs of a loop, and the accesses whose addresses follow them.

use c0core::rewrite;

use super::Context;
use crate::analysis::{Linear, User};
use crate::passes::simplify::MAX_OFFSET;
use crate::ssa::{Binary, Body, Kind, Value};

const MAX_MEMBERS: usize = 96;

pub struct Web {
    /// Parameters, and sums of an earlier member and an invariant.
    pub members: Vec<Value>,
    pub groups: Vec<Group>,
}

/// Accesses at `base + scale * member`, give or take a constant.
pub struct Group {
    pub base: Linear,
    pub scale: i32,
    pub accesses: Vec<Follower>,
    /// Whether its addresses are computed from the first group's pointer, with none of its own.
    pub rides: bool,
}

/// A load, a store, or an address that is passed on to one.
pub struct Follower {
    pub inst: Value,
    pub member: Value,
    pub offset: i32,
}

impl Web {
    /// The webs that some address follows.
    pub fn all(body: &Body, context: Context) -> Vec<Web> {
        let insts = context.loops.insts(body, context.shape.id).into_iter();
        let is_passed =
            |inst: Value| context.users.of(inst).iter().any(|user| matches!(user, User::Edge(..)));
        let accesses = insts.filter(|&inst| {
            body[inst].kind.access().is_some() || (body.is_linear(inst) && is_passed(inst))
        });
        let address = |inst: Value| {
            if body.is_linear(inst) { Linear::of(body, inst) } else { Linear::address(body, inst) }
        };
        let addresses: Vec<(Value, Linear)> = accesses
            .map(|inst| (inst, address(inst)))
            .filter(|(inst, address)| !body.is_linear(*inst) || address.base.is_some())
            .collect();
        let is_invariant = |value| context.loops.is_invariant(body, context.shape.id, value);
        let mut webs: Vec<Web> = Vec::new();
        for &param in body[context.shape.header].params.iter().take(MAX_MEMBERS) {
            let mut web = Web { members: members(body, context, param), groups: Vec::new() };
            for (inst, address) in &addresses {
                let mut varying = address.terms.iter().filter(|term| !is_invariant(term.value));
                if let (Some(term), None) = (varying.next(), varying.next())
                    && web.members.contains(&term.value)
                    && !web.members.contains(inst)
                {
                    web.add(
                        address.without(|value| value == term.value),
                        term.factor,
                        *inst,
                        term.value,
                    );
                }
            }
            if webs
                .iter()
                .any(|other| other.members.iter().any(|member| web.members.contains(member)))
            {
                continue;
            }
            match webs.iter_mut().find(|other| other.runs_against(body, context, &web)) {
                Some(other) => rewrite!("indices that meet", other.absorb(web)),
                None if !web.groups.is_empty() => webs.push(web),
                None => {}
            }
        }
        webs
    }

    fn add(&mut self, mut base: Linear, scale: i32, inst: Value, member: Value) {
        let is_near = |group: &Group| {
            base.distance(&group.base).is_some_and(|gap| gap.unsigned_abs() < MAX_OFFSET as u32)
        };
        let position = self.groups.iter().position(|group| group.scale == scale && is_near(group));
        let constant = base.constant;
        let position = position.unwrap_or_else(|| {
            base.constant -= constant % MAX_OFFSET;
            self.groups.push(Group { base, scale, accesses: Vec::new(), rides: false });
            self.groups.len() - 1
        });
        let group = &mut self.groups[position];
        group.accesses.push(Follower {
            inst,
            member,
            offset: constant.wrapping_sub(group.base.constant),
        });
    }

    /// Whether two webs index one array and are compared with each other, as in a partition.
    fn runs_against(&self, body: &Body, context: Context, other: &Web) -> bool {
        let compares = |user: &User| match *user {
            User::Inst(inst) => {
                matches!(body[inst].kind, Kind::Compare(_))
                    && body[inst].args.iter().any(|arg| self.members.contains(arg))
            }
            _ => false,
        };
        matches!((&self.groups[..], &other.groups[..]), ([a], [b]) if a.base == b.base && a.scale == b.scale)
            && other.members.iter().any(|&member| context.users.of(member).iter().any(compares))
    }

    fn absorb(&mut self, mut other: Web) {
        self.members.append(&mut other.members);
        self.groups[0].accesses.append(&mut other.groups[0].accesses);
    }
}

/// The member that a sum moves on, and the invariant by which it does.
pub fn step_of(body: &Body, context: Context, value: Value) -> Option<(Value, Value)> {
    let (a, b) = body.as_binary(value, Binary::Add)?;
    let is_invariant = |value| context.loops.is_invariant(body, context.shape.id, value);
    [(a, b), (b, a)].into_iter().find(|&(_, step)| is_invariant(step))
}

/// The values through which `root` comes round to itself, and those a constant away from them.
fn members(body: &Body, context: Context, root: Value) -> Vec<Value> {
    let Context { cfg, loops, shape, .. } = context;
    let sources = |value: Value| -> Vec<Value> {
        match body.parameter_index(value) {
            Some(index) => {
                cfg.incoming(body[value].block).iter().map(|&edge| body[edge].args[index]).collect()
            }
            None => step_of(body, context, value).map(|(from, _)| from).into_iter().collect(),
        }
    };
    let mut feeding = vec![(root, sources(root))];
    let mut next = 0;
    while next < feeding.len() && feeding.len() < MAX_MEMBERS {
        for source in feeding[next].1.clone() {
            let is_other_root =
                body[source].block == shape.header && body[source].kind == Kind::Parameter;
            if !loops.is_invariant(body, shape.id, source)
                && !is_other_root
                && feeding.iter().all(|known| known.0 != source)
            {
                feeding.push((source, sources(source)));
            }
        }
        next += 1;
    }
    let mut members = vec![root];
    let mut next = 0;
    while let Some(&member) = members.get(next).filter(|_| members.len() < MAX_MEMBERS) {
        let fed = feeding
            .iter()
            .filter(|(_, sources)| sources.contains(&member))
            .map(|&(value, _)| value);
        let near = context.users.of(member).iter().filter_map(|&user| match user {
            User::Inst(inst) if !loops.is_invariant(body, shape.id, inst) => {
                body.as_binary_by(inst, Binary::Add).map(|_| inst)
            }
            _ => None,
        });
        for value in fed.chain(near) {
            if !members.contains(&value) {
                members.push(value);
            }
        }
        next += 1;
    }
    members
}
