//! Turns a function's calls of itself into a loop, where nothing is left to do after them.
//!
//! An integer that would only be added to the result afterwards, or multiplied into it, goes into an
//! accumulator beforehand: wrapping sums and products may be taken in any order.

use c0artifacts::quads::Type;
use c0core::rewrite;

use super::inline::uses_frame;
use crate::fold::Cursor;
use crate::ssa::{Binary, Block, Body, Edge, Exit, Kind, Value, World};

/// How many instructions may follow the call.
const MAX_TRAILING: usize = 12;

struct TailCall {
    call: Value,
    /// How its value reaches the result, if not as it is.
    through: Option<Binary>,
}

pub fn run(body: &mut Body, world: &World) -> bool {
    let mut found: Vec<TailCall> =
        body.blocks.ids().filter_map(|block| tail_call(body, world, block)).collect();
    if found.is_empty() || uses_frame(body, world) {
        return false;
    }
    let operation = found.iter().find_map(|tail| tail.through);
    found.retain(|tail| tail.through.is_none() || tail.through == operation);
    let header = make_header(body);
    let accumulator = operation.map(|op| {
        let identity = body.int(match op {
            Binary::Multiply => rewrite!("product", 1),
            _ => rewrite!("sum", 0),
        });
        body[Block::ENTRY].edges[0].args.push(identity);
        (op, body.add_param(header, Type::Int), identity)
    });
    let mut next_arguments = Vec::new();
    for TailCall { call, .. } in found {
        rewrite!("call");
        next_arguments.push((body[call].block, body[call].args.clone()));
        let stand_in =
            accumulator.map_or_else(|| body.zero(body[call].ty), |(.., identity)| identity);
        body.replace(call, stand_in);
    }
    for block in body.blocks.ids() {
        if let (Some((op, so_far, _)), Exit::Return(Some(result))) = (accumulator, body[block].exit)
        {
            let total = Cursor::at(body, block).binary(op, so_far, result);
            body[block].exit = Exit::Return(Some(total));
        }
    }
    for (block, mut args) in next_arguments {
        args.extend(accumulator.and(body[block].exit.operand()));
        body[block].jump(Edge { target: header, args });
    }
    true
}

fn tail_call(body: &Body, world: &World, block: Block) -> Option<TailCall> {
    let Exit::Return(result) = body[block].exit else { return None };
    let insts = &body[block].insts;
    let position = insts.iter().rposition(|&inst| body[inst].kind.has_effect())?;
    let (call, trailing) = (insts[position], &insts[position + 1..]);
    if body[call].kind != Kind::Call(body.id) || trailing.len() > MAX_TRAILING {
        return None;
    }
    // The value of the call must pass through one chain of instructions, all of one operation.
    let (mut chain, mut through) = (vec![call], None);
    for &inst in trailing {
        let (kind, args) = (body[inst].kind, &body[inst].args);
        let carried = chain[chain.len() - 1];
        let op = match (kind, args.iter().filter(|arg| chain.contains(arg)).count()) {
            (_, 0)
                if !world.effects_of(kind).reads.meets(world.effects[body.id].writes)
                    && !world.effects[body.id].observable =>
            {
                continue;
            }
            (_, 0) if body.is_speculable(inst) => continue,
            (Kind::Binary(op @ (Binary::Add | Binary::Multiply)), 1) if args.contains(&carried) => {
                op
            }
            (Kind::Binary(Binary::Subtract), 1) if args[0] == carried => Binary::Add,
            _ => return None,
        };
        if body[inst].ty != Type::Int || *through.get_or_insert(op) != op {
            return None;
        }
        chain.push(inst);
    }
    result.is_none_or(|value| chain.last() == Some(&value)).then_some(TailCall { call, through })
}

/// Moves all of the entry block to a new block, to which the calls can jump.
fn make_header(body: &mut Body) -> Block {
    let header = body.add_block(Block::ENTRY);
    let entry = std::mem::take(&mut body[Block::ENTRY]);
    entry.params.iter().chain(&entry.insts).for_each(|&value| body[value].block = header);
    body[header] = entry;
    let args = body.add_params_like(Block::ENTRY, header);
    body[Block::ENTRY].jump(Edge { target: header, args });
    header
}
