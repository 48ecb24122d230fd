//! The threads that do the work, each with a deep stack and a sandbox of its own.

use std::io;
use std::panic::resume_unwind;
use std::sync::atomic::{AtomicUsize, Ordering};

use c0core::limits::STACK_BYTES;

use crate::interrupt;
use crate::sandbox::Sandbox;

pub struct Workers {
    sandboxes: Vec<Sandbox>,
}

impl Workers {
    pub fn start(count: usize, confined: bool) -> io::Result<Workers> {
        Ok(Workers {
            sandboxes: (0..count).map(|_| Sandbox::start(confined)).collect::<io::Result<_>>()?,
        })
    }

    /// Does `work` on every item, starting them in order. It stops at an error or an interruption.
    pub fn map<Item: Sync, Output: Send>(
        &mut self,
        items: &[Item],
        work: impl Fn(&mut Sandbox, &Item) -> io::Result<Output> + Sync,
    ) -> io::Result<Vec<Output>> {
        let next = AtomicUsize::new(0);
        let take_turns = |sandbox: &mut Sandbox| -> io::Result<Vec<(usize, Output)>> {
            let positions = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed))
                .take_while(|&position| position < items.len());
            let done = positions.map(|position| {
                interrupt::check().and_then(|()| Ok((position, work(sandbox, &items[position])?)))
            });
            done.collect::<io::Result<_>>()
                .inspect_err(|_| next.store(items.len(), Ordering::Relaxed))
        };
        let mut done = std::thread::scope(|scope| {
            let start = |sandbox| {
                std::thread::Builder::new()
                    .stack_size(STACK_BYTES)
                    .spawn_scoped(scope, || take_turns(sandbox))
            };
            // Under a cap on address space there is room for a few stacks only, and those will do.
            let threads: Vec<_> = self
                .sandboxes
                .iter_mut()
                .take(items.len())
                .map_while(|sandbox| start(sandbox).ok())
                .collect();
            let parts = threads
                .into_iter()
                .map(|thread| thread.join().unwrap_or_else(|panic| resume_unwind(panic)));
            parts
                .collect::<io::Result<Vec<_>>>()
                .map(|parts| parts.into_iter().flatten().collect::<Vec<_>>())
        })?;
        if done.len() < items.len() {
            return Err(io::Error::other("there is no memory for a thread"));
        }
        done.sort_by_key(|&(position, _)| position);
        Ok(done.into_iter().map(|(_, output)| output).collect())
    }
}
