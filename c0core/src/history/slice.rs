//! The few steps that explain a value: those that made it, and the last choices before it.

use rustc_hash::FxHashMap;

use super::{Access, History, Place, Role};

/// So many steps before it are searched.
const MAX_REACH: usize = 200_000;
/// How far from the value a step may be, counting what each link in the chain adds.
const MAX_DISTANCE: f64 = 6.0;

impl History {
    /// At most `count` steps that led to what `step` reads, on different lines, in the order of the run.
    /// Values that `is_right` vouches for are followed less far than the others.
    pub fn makers(&self, step: usize, count: usize, is_right: &dyn Fn(f64) -> bool) -> Vec<usize> {
        let mut wanted: FxHashMap<Place, f64> = FxHashMap::default();
        let mut found: Vec<(f64, usize)> = Vec::new();
        for at in (step.saturating_sub(MAX_REACH)..=step).rev() {
            let accesses = self.accesses_of(at);
            let writes = accesses.iter().filter(|it| it.role == Role::Write);
            let reached = writes.clone().filter_map(|it| wanted.remove(&it.place)).reduce(f64::min);
            let Some(distance) = reached.or((at == step).then_some(0.0)) else { continue };
            let is_copy = writes.clone().any(|write| {
                accesses.iter().any(|it| it.role == Role::Read && it.value == write.value)
            });
            // A wrong value out of right ones is the likeliest fault. A mere copy is the least likely.
            let reads = accesses.iter().filter(|it| it.role != Role::Write);
            let is_origin = writes.clone().any(|it| !is_right(it.value))
                && reads.clone().all(|it| it.role == Role::Locate || is_right(it.value));
            found.push((
                if is_origin { distance / 4.0 } else { distance + if is_copy { 0.6 } else { 0.0 } },
                at,
            ));
            for read in reads {
                let further = distance + link(read, is_copy, is_right);
                if further <= MAX_DISTANCE {
                    wanted
                        .entry(read.place)
                        .and_modify(|it| *it = it.min(further))
                        .or_insert(further);
                }
            }
            if wanted.is_empty() {
                break;
            }
        }
        // The step itself always stands, as the last.
        found[1..].sort_by(|left, right| left.0.total_cmp(&right.0));
        self.one_for_each_line(found.into_iter().map(|it| it.1), count)
    }

    /// The last steps before `step` that chose a way, on different lines, in the order of the run.
    pub fn choices(&self, step: usize, count: usize) -> Vec<usize> {
        let before = (step.saturating_sub(MAX_REACH)..step).rev();
        self.one_for_each_line(before.filter(|&at| self.line_at(at).decides), count)
    }

    fn one_for_each_line(&self, steps: impl Iterator<Item = usize>, count: usize) -> Vec<usize> {
        let mut kept: Vec<usize> = Vec::new();
        for step in steps {
            if kept.len() == count {
                break;
            } else if kept.iter().all(|&other| self.steps[other].line != self.steps[step].line) {
                kept.push(step);
            }
        }
        kept.sort();
        kept
    }
}

fn link(read: &Access, is_copy: bool, is_right: &dyn Fn(f64) -> bool) -> f64 {
    match read.role {
        Role::Locate => 0.9,
        _ if !is_right(read.value) => 0.1,
        _ if is_copy => 0.2,
        _ => 1.0,
    }
}
