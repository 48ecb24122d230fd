//! Notices when the order of two operands matters.
//!
//! It cannot matter if neither writes what the other reads or writes. So everything that can be
//! accessed remembers when it was, and an access in a second operand looks whether the earlier ones
//! fell into the time of the first.

/// When something was read and written. 0 is never.
#[derive(Clone, Copy, Default)]
pub struct History {
    read: u64,
    written: u64,
}

/// The times of a first operand whose second is being evaluated.
struct Finished {
    start: u64,
    end: u64,
    line: u32,
}

#[derive(Default)]
pub struct Order {
    now: u64,
    /// The outermost, and so the earliest, comes first.
    finished: Vec<Finished>,
    /// The line of the first operator whose order was seen to matter.
    pub clash: Option<u32>,
}

impl Order {
    /// Gives the time to pass to [`Self::begin_second`].
    pub fn begin_first(&mut self) -> u64 {
        self.now += 1;
        self.now
    }

    pub fn begin_second(&mut self, start: u64, line: u32) {
        self.now += 1;
        self.finished.push(Finished { start, end: self.now, line });
    }

    pub fn end_second(&mut self) {
        self.finished.pop();
    }

    pub fn read(&mut self, history: &mut History) {
        self.clash = self.clash.or(self.rival_at(history.written));
        // A read in a first operand must be remembered until the second is over.
        if self.rival_at(history.read).is_none() {
            history.read = self.now;
        }
    }

    pub fn write(&mut self, history: &mut History) {
        self.clash = self.clash.or(self.rival_at(history.written)).or(self.rival_at(history.read));
        history.written = self.now;
    }

    /// The line of the operator whose finished first operand was running at `time`.
    fn rival_at(&self, time: u64) -> Option<u32> {
        let position = self.finished.partition_point(|operand| operand.end <= time);
        self.finished.get(position).filter(|operand| operand.start <= time).map(|it| it.line)
    }
}
