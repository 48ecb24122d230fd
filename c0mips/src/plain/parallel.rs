//! Translates a program's functions. They are independent, so a large program is shared among
//! threads; the text is the same however it is cut.

use c0artifacts::quads::FunctionId;
use c0core::threads;

use crate::emit::Emitter;
use crate::linkage::Linkage;
use crate::{Context, select};

/// A thread is worth starting for this many quadruples.
const QUADS_PER_THREAD: usize = 20_000;
const MAX_THREADS: usize = 4;

pub fn translate(context: &Context, order: &[FunctionId], emitter: &mut Emitter) {
    let (linkage, shares) = (Linkage::plain(context.program), shares(context, order));
    let mut parts: Vec<Emitter> = shares[1..].iter().map(|_| emitter.continuation()).collect();
    let jobs = std::iter::once(&mut *emitter).chain(&mut parts).zip(shares).collect();
    threads::for_each(jobs, |(emitter, share)| {
        for &id in share {
            let mut code = select::select(context, &linkage, id);
            let homes = super::allocate(&mut code, context.returns(id));
            emitter.function(id, code, &homes);
        }
    });
    parts.into_iter().for_each(|part| emitter.append(part));
}

/// Cuts the functions into runs of about the same size, one for each thread.
fn shares<'a>(context: &Context, order: &'a [FunctionId]) -> Vec<&'a [FunctionId]> {
    let size = |&id: &FunctionId| context.program[id].quads.len();
    let total: usize = order.iter().map(size).sum();
    if total < 2 * QUADS_PER_THREAD {
        return vec![order];
    }
    let share = total.div_ceil(threads::cores().min(MAX_THREADS)).max(QUADS_PER_THREAD);
    let mut taken = 0;
    let is_last = |id: &FunctionId| {
        taken += size(id);
        (taken >= share).then(|| taken = 0).is_some()
    };
    order.split_inclusive(is_last).collect()
}
