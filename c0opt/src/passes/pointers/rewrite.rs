//! Builds the pointers that a plan calls for.

use c0core::rewrite;
use rustc_hash::FxHashMap;

use super::Context;
use super::plan::{Clamp, Plan, ScaledTest};
use super::web::{Follower, Group, Web, step_of};
use crate::analysis::User;
use crate::fold::Cursor;
use crate::ssa::{Binary, Body, Exit, Kind, Test, Value};

/// The web of one group's pointer.
struct Pointer<'a> {
    context: Context<'a>,
    base: Value,
    scale: i32,
    /// By the member of the index's web.
    twins: FxHashMap<Value, Value>,
}

/// One web's index may be another's step or limit, so no index goes until all pointers are there.
pub fn apply(body: &mut Body, plans: &[(Context, Plan)]) {
    let mut serving = Vec::new();
    for (context, plan) in plans {
        let (first, others) = plan.web.groups.split_first().expect("a plan has a group");
        let pointer = Pointer::new(body, *context, &plan.web, first);
        for group in others {
            if group.rides {
                pointer.carry(body, group);
            } else {
                Pointer::new(body, *context, &plan.web, group);
            }
        }
        serving.push((pointer, plan));
    }
    for (pointer, plan) in &serving {
        plan.services.tests.iter().for_each(|test| pointer.test(body, test));
    }
    for (pointer, plan) in &serving {
        plan.services
            .recoveries
            .iter()
            .for_each(|&(member, user)| pointer.recover(body, member, user));
    }
}

impl<'a> Pointer<'a> {
    fn new(body: &mut Body, context: Context<'a>, web: &Web, group: &Group) -> Self {
        rewrite!("pointer");
        let base = Cursor::at(body, context.shape.preheader()).linear(&group.base);
        let mut pointer =
            Pointer { context, base, scale: group.scale, twins: FxHashMap::default() };
        for &member in &web.members {
            let twin = match step_of(body, context, member) {
                None => body.add_param(body[member].block, body[member].ty),
                Some((from, step)) => {
                    let step = Cursor::at(body, context.shape.preheader()).binary_by(
                        Binary::Multiply,
                        step,
                        group.scale,
                    );
                    let args = [pointer.twins[&from], step];
                    Cursor::before(body, member, |cursor| {
                        cursor.append(Kind::Binary(Binary::Add), cursor.body[member].ty, &args)
                    })
                }
            };
            pointer.twins.insert(member, twin);
        }
        // In the order of the new parameters.
        for &member in &web.members {
            let Some(index) = body.parameter_index(member) else { continue };
            for &edge in context.cfg.incoming(body[member].block) {
                let arg = body[edge].args[index];
                let twin = pointer.scaled(&mut Cursor::at(body, edge.from), arg);
                body[edge].args.push(twin);
            }
        }
        group
            .accesses
            .iter()
            .for_each(|access| redirect(body, access, pointer.twins[&access.member]));
        pointer
    }

    /// Serves a group of the same scale, or the opposite one, with one addition for each address.
    fn carry(&self, body: &mut Body, group: &Group) {
        let direction = match group.scale == self.scale {
            true => rewrite!("rides along", 1),
            false => rewrite!("rides against", -1),
        };
        let mut cursor = Cursor::at(body, self.context.shape.preheader());
        let base = cursor.linear(&group.base);
        let distance = cursor.add_multiple(base, self.base, -direction);
        for access in &group.accesses {
            let twin = self.twins[&access.member];
            let address = Cursor::before(body, access.inst, |cursor| {
                cursor.add_multiple(distance, twin, direction)
            });
            redirect(body, access, address);
        }
    }

    fn scaled(&self, cursor: &mut Cursor, index: Value) -> Value {
        self.twins
            .get(&index)
            .copied()
            .unwrap_or_else(|| cursor.add_multiple(self.base, index, self.scale))
    }

    fn test(&self, body: &mut Body, &ScaledTest { block, clamp }: &ScaledTest) {
        let Some((test, left, right)) = body.branch_test(block) else { return };
        // A test between two members is listed for each of them.
        if !self.twins.contains_key(&left) && !self.twins.contains_key(&right) {
            return;
        }
        let preheader = self.context.shape.preheader();
        let [left, right] = [left, right].map(|mut value| {
            let mut cursor = Cursor::at(body, preheader);
            if let Some(clamp) = clamp.filter(|_| !self.twins.contains_key(&value)) {
                value = self::clamp(&mut cursor, value, clamp);
            }
            self.scaled(&mut cursor, value)
        });
        let test = match test {
            Test::Less => rewrite!("order of pointers", Test::Below),
            _ => rewrite!("equality of pointers", test),
        };
        let ty = body[left].ty;
        let condition = Cursor::at(body, block).append(Kind::Compare(test), ty, &[left, right]);
        body[block].exit = Exit::Branch(condition);
    }

    fn recover(&self, body: &mut Body, member: Value, user: User) {
        rewrite!("index from the pointer");
        let index = |cursor: &mut Cursor| {
            let bytes = cursor.binary(Binary::Subtract, self.twins[&member], self.base);
            cursor.binary_by(Binary::ShiftRight, bytes, self.scale.trailing_zeros() as i32)
        };
        match user {
            User::Inst(inst) => {
                let index = Cursor::before(body, inst, index);
                body[inst]
                    .args
                    .iter_mut()
                    .filter(|arg| **arg == member)
                    .for_each(|arg| *arg = index);
            }
            User::Edge(edge, position) => {
                body[edge].args[position as usize] = index(&mut Cursor::at(body, edge.from))
            }
            User::Exit(block) => {
                let index = index(&mut Cursor::at(body, block));
                if let Some(operand) = body[block].exit.operand_mut() {
                    *operand = index;
                }
            }
        }
    }
}

fn clamp(cursor: &mut Cursor, mut limit: Value, Clamp { known, bounds }: Clamp) -> Value {
    if known.high > bounds.high {
        let (highest, is_inside) =
            (cursor.int(bounds.high), cursor.test_by(Test::Less, limit, bounds.high));
        limit = rewrite!("clamp from above", cursor.select(is_inside, limit, highest));
    }
    if known.low < bounds.low {
        let (lowest, is_outside) =
            (cursor.int(bounds.low), cursor.test_by(Test::Less, limit, bounds.low));
        limit = rewrite!("clamp from below", cursor.select(is_outside, lowest, limit));
    }
    limit
}

fn redirect(body: &mut Body, access: &Follower, address: Value) {
    if let Some(through) = body[access.inst].kind.access_mut() {
        through.offset = access.offset;
        body[access.inst].args[0] = address;
    } else {
        let offset = body.int(access.offset);
        rewrite!("address that is passed on");
        body.rewrite(access.inst, Kind::Binary(Binary::Add), &[address, offset]);
    }
}
