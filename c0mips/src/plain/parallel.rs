//! Translates a program's functions. They are independent, so a large program is shared among
//! threads; the text is the same however it is cut.

use std::thread;

use c0ir::quads::FunctionId;

use crate::emit::Emitter;
use crate::linkage::Linkage;
use crate::{Context, select};

/// A thread is worth starting for this many quadruples.
const QUADS_PER_THREAD: usize = 20_000;
const MAX_THREADS: usize = 4;

pub fn translate<'a>(context: &Context, order: &[FunctionId], emitter: &mut Emitter<'a>) {
    let linkage = Linkage::plain(context.program);
    let write = |share: &[FunctionId], emitter: &mut Emitter<'a>| {
        for &id in share {
            let mut code = select::select(context, &linkage, id);
            let homes = super::allocate(&mut code, context.returns(id));
            emitter.function(id, code, &homes);
        }
    };
    let shares = shares(context, order);
    thread::scope(|scope| {
        let start = |&share| {
            let mut part = emitter.continuation();
            let work = move || {
                write(share, &mut part);
                part
            };
            (share, thread::Builder::new().spawn_scoped(scope, work))
        };
        let others: Vec<_> = shares[1..].iter().map(start).collect();
        write(shares[0], emitter);
        for (share, thread) in others {
            match thread.map(|thread| thread.join()) {
                Ok(Ok(part)) => emitter.append(part),
                Ok(Err(panic)) => std::panic::resume_unwind(panic),
                Err(_) => write(share, emitter),
            }
        }
    });
}

/// Cuts the functions into runs of about the same size, one for each thread.
fn shares<'a>(context: &Context, order: &'a [FunctionId]) -> Vec<&'a [FunctionId]> {
    let size = |&id: &FunctionId| context.program[id].quads.len();
    let total: usize = order.iter().map(size).sum();
    if total < 2 * QUADS_PER_THREAD {
        return vec![order];
    }
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let share = total.div_ceil(cores.min(MAX_THREADS)).max(QUADS_PER_THREAD);
    let mut taken = 0;
    let is_last = |id: &FunctionId| {
        taken += size(id);
        (taken >= share).then(|| taken = 0).is_some()
    };
    order.split_inclusive(is_last).collect()
}
