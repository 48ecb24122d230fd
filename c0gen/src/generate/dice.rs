//! Random choices that are the same on every platform.

use fastrand::Rng;

pub struct Dice(Rng);

impl Dice {
    pub fn new(seed: u64) -> Dice {
        Dice(Rng::with_seed(seed))
    }

    pub fn percent(&mut self, chance: u32) -> bool {
        self.0.u32(..100) < chance
    }

    /// A number from `low` to `high`, both included.
    pub fn between(&mut self, low: i32, high: i32) -> i32 {
        self.0.i32(low..=high)
    }

    /// A count from `low` to `high`, both included.
    pub fn count(&mut self, low: usize, high: usize) -> usize {
        self.0.u64(low as u64..=high as u64) as usize
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.count(0, choices.len() - 1)].clone()
    }

    /// One of the candidates, if there are any. The last few are likelier, as they are the
    /// innermost names.
    pub fn pick_recent<T>(&mut self, candidates: impl Iterator<Item = T> + Clone) -> Option<T> {
        const RECENT: usize = 4;
        let last = candidates.clone().count().checked_sub(1)?;
        let first = if self.percent(40) { last.saturating_sub(RECENT - 1) } else { 0 };
        { candidates }.nth(self.count(first, last))
    }

    pub fn weighted<T: Copy>(&mut self, choices: &[(u32, T)]) -> T {
        let mut ticket = self.0.u32(..choices.iter().map(|&(weight, _)| weight).sum::<u32>());
        for &(weight, choice) in choices {
            match ticket.checked_sub(weight) {
                Some(rest) => ticket = rest,
                None => return choice,
            }
        }
        unreachable!("the ticket is below the sum of the weights")
    }
}
