//! Checks that each load and store is to the object that it says it is.
//!
//! Passes add and subtract the addresses of several objects, as in `(b - a) + (a + i)`. So every
//! integer is given the number of times that each object's address is part of it. The address of an
//! access must hold its own object's, and may hold no other's unless that one escapes.

use std::collections::BTreeMap;

use super::{Binary, Block, Body, Cfg, Kind, ObjectId, Table, Value, World};

#[derive(Clone, Debug, PartialEq)]
enum Parts {
    /// No way to its definition has been followed yet.
    Pending,
    /// No factor is 0. What comes from memory or from another function has no parts.
    Sum(BTreeMap<ObjectId, i32>),
    /// It differs from path to path, or is no sum.
    Unknown,
}

const PLAIN: Parts = Parts::Sum(BTreeMap::new());

pub fn check(body: &Body, world: &World, cfg: &Cfg) -> Result<(), String> {
    let parts = solve(body, cfg);
    for &inst in cfg.order().iter().flat_map(|&block| &body[block].insts) {
        let Some(access) = body[inst].kind.access() else { continue };
        let Parts::Sum(sum) = &parts[body[inst].args[0]] else { continue };
        let has_own = access.object.is_none_or(|id| sum.contains_key(&id));
        if !has_own || sum.keys().any(|&id| access.object != Some(id) && !world.objects[id].escapes)
        {
            return Err(format!("{inst:?} claims {:?}, but its address is {sum:?}", access.object));
        }
    }
    Ok(())
}

fn solve(body: &Body, cfg: &Cfg) -> Table<Value, Parts> {
    let initial = |value: Value| match body[value].kind {
        Kind::Address(object, _) => Parts::Sum([(object, 1)].into()),
        kind if kind.is_constant() => PLAIN,
        _ => Parts::Pending,
    };
    let mut parts: Table<Value, Parts> = body.insts.ids().map(initial).collect();
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for &block in cfg.order() {
            for (index, &value) in body[block].params.iter().chain(&body[block].insts).enumerate() {
                let found = if index < body[block].params.len() && block != Block::ENTRY {
                    let passed = cfg.incoming(block).iter().map(|&edge| body[edge].args[index]);
                    passed.fold(parts[value].clone(), |all, arg| all.join(&parts[arg]))
                } else {
                    evaluate(body, &parts, value)
                };
                changed |= parts[value] != found;
                parts[value] = found;
            }
        }
    }
    parts
}

fn evaluate(body: &Body, parts: &Table<Value, Parts>, value: Value) -> Parts {
    let args = &body[value].args;
    let arg = |index: usize| &parts[args[index]];
    match body[value].kind {
        Kind::Copy => arg(0).clone(),
        Kind::Select => arg(1).clone().join(arg(2)),
        Kind::Binary(Binary::Add) => arg(0).plus(arg(1), 1),
        Kind::Binary(Binary::Subtract) => arg(0).plus(arg(1), -1),
        Kind::Binary(op) => match (op, body.as_int(body.resolve(args[1]))) {
            (Binary::Multiply, Some(factor)) => PLAIN.plus(arg(0), factor),
            (Binary::ShiftLeft, Some(bits)) => PLAIN.plus(arg(0), 1i32.wrapping_shl(bits as u32)),
            _ => PLAIN.join(arg(0)).join(arg(1)),
        },
        _ => PLAIN,
    }
}

impl Parts {
    fn join(self, other: &Parts) -> Parts {
        match (self, other) {
            (Parts::Pending, other) => other.clone(),
            (own, other) if *other == Parts::Pending || own == *other => own,
            _ => Parts::Unknown,
        }
    }

    /// `self + other * times`.
    fn plus(&self, other: &Parts, times: i32) -> Parts {
        let (Parts::Sum(own), Parts::Sum(other)) = (self, other) else { return Parts::Unknown };
        let mut sum = own.clone();
        for (&object, factor) in other {
            let total = sum.entry(object).or_default();
            *total = total.wrapping_add(factor.wrapping_mul(times));
        }
        sum.retain(|_, factor| *factor != 0);
        Parts::Sum(sum)
    }
}
