//! Shrinks a program that shows a fault in some tool, until only what shows it is left.
//!
//! The reducer proposes smaller programs, and a [`Judge`] keeps each that is still sound and still
//! fails. Soundness is checked here, so the caller's test, which may be slow, sees few candidates,
//! and never one on which a right compiler could differ from the reference.

mod edits;
mod names;
mod text;
mod tree;

use c0core::{Dialect, Feature};
use rustc_hash::FxHashSet;

use crate::fairness::{self, Findings};
use crate::reference::{self, Compiled};
use crate::{Rigor, print};

/// A candidate may take twice the steps of the best program so far, and so many more. Deleting a
/// statement often makes a loop endless, so a low limit saves much time.
const SPARE_STEPS: u64 = 2000;

/// The smallest program found for which `still_fails` holds.
///
/// `still_fails` never sees a program twice. It sees only programs that compile, with no more
/// warnings than `text` has, and that end without a fault on `input`. It is an error if `text` is
/// not such a program, or does not fail. If `text` is [fair](fairness), so are they all; if not, they
/// depend on no further open point. Deep programs need
/// [`with_deep_stack`](c0core::limits::with_deep_stack).
pub fn reduce(
    text: &str,
    dialect: Dialect,
    input: &[u8],
    still_fails: impl FnMut(&str) -> bool,
) -> Result<String, String> {
    reduce_with(Rigor::Fair, text, dialect, input, still_fails)
}

/// Like [`reduce`]; but if it is pedantic, the programs need not stay fair.
pub fn reduce_with(
    rigor: Rigor,
    text: &str,
    dialect: Dialect,
    input: &[u8],
    mut still_fails: impl FnMut(&str) -> bool,
) -> Result<String, String> {
    let mut judge = Judge::new(rigor, text, dialect, input, &mut still_fails)?;
    loop {
        let Compiled { ast: program, source, .. } = reference::compile(&judge.best, dialect)?;
        // Printing loses comments and layout, and so may lose a lexer's fault.
        let reprinted = print::plain(&program, dialect, &source);
        if reprinted == judge.best || judge.accepts(reprinted) {
            tree::TreeReducer { judge: &mut judge, dialect, source, program }.run();
            return Ok(judge.best);
        }
        if !text::reduce(&mut judge) {
            return Ok(judge.best);
        }
    }
}

struct Judge<'a> {
    dialect: Dialect,
    input: &'a [u8],
    still_fails: &'a mut dyn FnMut(&str) -> bool,
    /// The smallest failing program so far, and what the reference found out about it.
    best: String,
    steps: u64,
    warnings: usize,
    status: u8,
    /// What the original depends on; `None` if fairness is not asked for.
    open_points: Option<Findings>,
    /// Hashes of the programs that have been judged.
    seen: FxHashSet<u64>,
    successes: usize,
}

impl<'a> Judge<'a> {
    fn new(
        rigor: Rigor,
        text: &str,
        dialect: Dialect,
        input: &'a [u8],
        still_fails: &'a mut dyn FnMut(&str) -> bool,
    ) -> Result<Self, String> {
        let compiled = reference::compile(text, dialect)
            .map_err(|why| format!("the program is not valid: {why}"))?;
        let (behavior, steps) = reference::run(&compiled.quads, input, reference::MAX_STEPS);
        let status = behavior.ending.map_err(|why| format!("the program is faulty: {why}"))?;
        if !still_fails(text) {
            return Err(
                "the program does not show the failure, so there is nothing to keep".to_owned()
            );
        }
        let (best, warnings, seen) =
            (text.to_owned(), compiled.warnings.len(), FxHashSet::from_iter([hash(text)]));
        let open_points = (rigor == Rigor::Fair).then(|| fairness::check(text, dialect, input));
        Ok(Judge {
            dialect,
            input,
            still_fails,
            best,
            steps,
            warnings,
            status,
            open_points,
            seen,
            successes: 0,
        })
    }

    /// Takes the candidate if it is smaller, sound and failing.
    fn improves(&mut self, candidate: String) -> bool {
        size(&candidate) < size(&self.best) && self.accepts(candidate)
    }

    fn accepts(&mut self, candidate: String) -> bool {
        if !self.seen.insert(hash(&candidate)) {
            return false;
        }
        let compiled = reference::compile(&candidate, self.dialect).ok();
        let Some(compiled) = compiled.filter(|it| it.warnings.len() <= self.warnings) else {
            return false;
        };
        let (behavior, steps) =
            reference::run(&compiled.quads, self.input, 2 * self.steps + SPARE_STEPS);
        let is_sound = behavior.ending.is_ok_and(|status| {
            status == 0 || status == self.status || self.dialect.has(Feature::ExitStatus)
        });
        if !is_sound || !self.stays_fair(&candidate) || !(self.still_fails)(&candidate) {
            return false;
        }
        (self.best, self.steps, self.warnings) = (candidate, steps, compiled.warnings.len());
        self.successes += 1;
        true
    }

    fn stays_fair(&self, candidate: &str) -> bool {
        self.open_points.as_ref().is_none_or(|known| {
            let found = fairness::check(candidate, self.dialect, self.input);
            found.keys().all(|point| known.contains_key(point))
        })
    }
}

/// Lines count most, then bytes, then capitals.
fn size(text: &str) -> [usize; 3] {
    [text.lines().count(), text.len(), text.bytes().filter(u8::is_ascii_uppercase).count()]
}

fn hash(text: &str) -> u64 {
    use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
    BuildHasherDefault::<DefaultHasher>::new().hash_one(text)
}
