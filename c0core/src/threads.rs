//! All the threads that the libraries start. Without the feature `threads`, as in a browser, the
//! work is done on the caller's.

use std::sync::Mutex;
use std::thread;

use crate::limits::STACK_BYTES;

const HAS_THREADS: bool = cfg!(feature = "threads");

/// Runs `work` on a stack that is deep enough for any tree within the limits. Without threads, the
/// caller's stack must be.
pub fn with_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    if !HAS_THREADS {
        return work();
    }
    thread::scope(|scope| {
        let thread = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        let ending = thread.expect("there is address space for a stack").join();
        ending.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

/// How many jobs can run at once.
pub fn cores() -> usize {
    if HAS_THREADS { thread::available_parallelism().map_or(1, usize::from) } else { 1 }
}

/// Does the jobs side by side, as far as threads can be had for them.
pub fn for_each<T: Send>(jobs: Vec<T>, work: impl Fn(T) + Sync) {
    let helpers = if HAS_THREADS { jobs.len().saturating_sub(1) } else { 0 };
    let jobs = Mutex::new(jobs.into_iter());
    let next = || jobs.lock().expect("no job runs under the lock").next();
    let work_off = || std::iter::from_fn(next).for_each(&work);
    thread::scope(|scope| {
        (0..helpers).for_each(|_| drop(thread::Builder::new().spawn_scoped(scope, work_off)));
        work_off();
    });
}
