//! Keeps the old and the new value of a variable from being live at once, which would take a copy.
//!
//! A value that is passed along an edge is computed as late in its block as it can be. If it is the
//! old one plus a constant, whatever still uses the old one after it is made to use the new.

use c0artifacts::quads::Type;
use c0core::rewrite;
use rustc_hash::FxHashMap;

use crate::analysis::Loops;
use crate::fold::Cursor;
use crate::ssa::{Binary, Block, Body, Cfg, Kind, Table, Value};

/// The largest step that is taken out of an offset, which must stay within 16 bits.
const MAX_STEP: u32 = 2048;
/// How many edges into a block are searched for the old value.
const MAX_EDGES: usize = 4;

pub fn arrange(body: &mut Body) {
    let cfg = Cfg::new(body);
    let loops = Loops::new(body, &cfg);
    let is_update = updates(body, &cfg);
    let mut is_waiting = Table::filled(body.insts.len(), false);
    cfg.order().iter().for_each(|&block| delay(body, block, &is_update, &mut is_waiting));
    rebase(body, &cfg, &loops, &is_update);
}

/// The sums that are passed where the value that they add to came from, or is passed too.
fn updates(body: &Body, cfg: &Cfg) -> Table<Value, bool> {
    let mut is_update = Table::filled(body.insts.len(), false);
    for &block in cfg.order() {
        let edges = cfg.incoming(block);
        for (index, &param) in body[block].params.iter().enumerate() {
            let passed = || edges.iter().map(|&edge| body[edge].args[index]);
            for new in passed().filter(|&new| {
                matches!(body[new].kind, Kind::Binary(Binary::Add | Binary::Subtract))
            }) {
                let is_old = |&old: &Value| {
                    old == param || passed().take(MAX_EDGES).any(|other| other == old)
                };
                is_update[new] |= cfg.starts_cycle(block) || body[new].args.iter().any(is_old);
            }
        }
    }
    is_update
}

/// Moves each update to just before its first use in the block, or else to the end.
fn delay(
    body: &mut Body,
    block: Block,
    is_update: &Table<Value, bool>,
    is_waiting: &mut Table<Value, bool>,
) {
    let mut waiting = Vec::new();
    for inst in std::mem::take(&mut body[block].insts) {
        for index in 0..body[inst].args.len() {
            let arg = body[inst].args[index];
            if std::mem::take(&mut is_waiting[arg]) {
                body.place(block, arg);
            }
        }
        // Waiting until after a call would keep both operands alive across it.
        if body[inst].kind.is_call() {
            place_waiting(body, block, &mut waiting, is_waiting);
        }
        if is_update[inst] && body[inst].args.iter().any(|&arg| body[arg].kind == Kind::Parameter) {
            is_waiting[inst] = true;
            waiting.push(inst);
        } else {
            body.place(block, inst);
        }
    }
    place_waiting(body, block, &mut waiting, is_waiting);
}

fn place_waiting(
    body: &mut Body,
    block: Block,
    waiting: &mut Vec<Value>,
    is_waiting: &mut Table<Value, bool>,
) {
    for inst in waiting.drain(..).filter(|&inst| std::mem::take(&mut is_waiting[inst])) {
        body.place(block, inst);
    }
}

#[derive(Clone, Copy)]
struct Update {
    new: Value,
    step: i32,
}

fn rebase(body: &mut Body, cfg: &Cfg, loops: &Loops, is_update: &Table<Value, bool>) {
    // By the old value: the latest update on the way down the dominator tree.
    let mut updates: FxHashMap<Value, Update> = FxHashMap::default();
    let mut cursor = Cursor::at(body, Block::ENTRY);
    for block in cfg.preorder() {
        let current = |updates: &FxHashMap<Value, Update>, body: &Body, old: Value| {
            updates.get(&old).copied().filter(|update| cfg.dominates(body[update.new].block, block))
        };
        for inst in cursor.reopen(block) {
            let body = &mut *cursor.body;
            let sum = body.as_binary_by(inst, Binary::Add);
            let update = body[inst].args.first().and_then(|&old| current(&updates, body, old));
            match (update, sum) {
                (Some(Update { new, step }), Some((_, offset))) => {
                    rewrite!("sum from the new value");
                    let rest = body.int(offset.wrapping_sub(step));
                    body.rewrite(inst, Kind::Binary(Binary::Add), &[new, rest]);
                }
                (Some(Update { new, step }), None) => {
                    if let Some(access) = body[inst].kind.access_mut() {
                        rewrite!("access from the new value");
                        access.offset = access.offset.wrapping_sub(step);
                        body[inst].args[0] = new;
                    }
                }
                _ => {}
            }
            if let Some((old, step)) = sum.filter(|&(old, step)| {
                is_update[inst]
                    && body[old].kind == Kind::Parameter
                    && step.unsigned_abs() <= MAX_STEP
            }) {
                updates.insert(old, Update { new: inst, step });
            }
            // After the loop, one subtraction is cheaper than a copy in every iteration.
            for index in 0..cursor.body[inst].args.len() {
                let old = cursor.body[inst].args[index];
                if let Some(Update { new, step }) = current(&updates, cursor.body, old)
                    && loops.innermost(cursor.body[new].block).is_some_and(|id| {
                        !loops.contains(id, block) && loops.contains(id, cursor.body[old].block)
                    })
                {
                    rewrite!("old value after the loop");
                    let back = cursor.int(step.wrapping_neg());
                    cursor.body[inst].args[index] =
                        cursor.append(Kind::Binary(Binary::Add), Type::Int, &[new, back]);
                }
            }
            cursor.body.place(block, inst);
        }
    }
}
