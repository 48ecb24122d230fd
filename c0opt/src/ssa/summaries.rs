//! Ranges that cross functions: those of parameters, of results, and of what objects hold.

use c0artifacts::quads::FunctionId;

use super::{Access, Interval, ObjectId, Table, World};

/// A range may grow exactly so many times; then it keeps only its sign; then nothing.
const EXACT_GROWTHS: u8 = 2;

/// Whatever is not listed may be anything.
#[derive(Clone, Default)]
pub struct Summaries {
    pub contents: Table<ObjectId, Growing>,
    pub parameters: Table<FunctionId, Vec<Growing>>,
    pub results: Table<FunctionId, Growing>,
}

#[derive(Clone, Copy)]
pub struct Growing {
    range: Interval,
    /// What this round has seen.
    seen: Interval,
    growths: u8,
}

impl Growing {
    pub fn new(range: Interval) -> Growing {
        Growing { range, seen: range, growths: 0 }
    }

    pub fn see(&mut self, range: Interval) {
        self.seen = self.seen.join(range);
    }

    /// Makes room for what has been seen, and tells whether that was needed.
    pub fn settle(&mut self) -> bool {
        let (old, mut new) = (self.range, self.range.join(self.seen));
        if self.growths >= EXACT_GROWTHS && new.high > old.high {
            new.high = i32::MAX;
        }
        if self.growths >= EXACT_GROWTHS && new.low < old.low {
            new.low = if new.low >= 0 { 0 } else { i32::MIN };
        }
        self.range = new;
        self.growths += u8::from(new != old);
        new != old
    }
}

impl Summaries {
    pub fn parameter(&self, function: FunctionId, index: usize) -> Interval {
        let known = self.parameters.get(function).and_then(|ranges| ranges.get(index));
        known.map_or(Interval::FULL, |growing| growing.range)
    }

    pub fn result(&self, function: FunctionId) -> Interval {
        self.results.get(function).map_or(Interval::FULL, |growing| growing.range)
    }
}

impl World {
    /// The range of the integer that an access reads.
    pub fn contents(&self, access: Access) -> Interval {
        let object = access.object.filter(|&id| self.objects[id].element() == access.element);
        let known = object.and_then(|id| self.summaries.contents.get(id));
        known.map_or(Interval::FULL, |growing| growing.range)
    }
}
