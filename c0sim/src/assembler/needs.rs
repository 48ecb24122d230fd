//! Finds how much memory a program needs, at a fraction of the cost of assembling it.

use c0core::{Source, Span};

use super::{Assembler, Segment};
use crate::codes;
use crate::layout::DATA_START;
use crate::program::Mode;

/// The bytes from the start of the data segment to the end of the static data.
pub fn data_bytes(source: &Source) -> u64 {
    let (mut assembler, mut tokens) = (Assembler::new(Mode::Lenient), Vec::new());
    for text in source.text().lines() {
        if assembler.segment == Segment::Data || text.trim_start().starts_with('.') {
            tokens.clear();
            let read = assembler.read_line(text, Span::UNKNOWN, &mut tokens);
            if read.is_err_and(|error| error.code == codes::TOO_LARGE) {
                return u64::MAX;
            }
        }
    }
    (assembler.data.end - DATA_START).into()
}

/// The largest frame that is too large for `addiu`, and so is made with `li` and `addu` or `subu`.
pub fn largest_frame_bytes(source: &Source) -> u64 {
    let text = source.text();
    let size = |(at, _)| {
        let previous_line = text[..at].rsplit('\n').nth(1)?.trim_start();
        let (_, constant) = previous_line.strip_prefix("li ")?.split_once(',')?;
        constant.trim().parse().ok().map(i64::unsigned_abs)
    };
    text.match_indices("u $sp, $sp, $").filter_map(size).max().unwrap_or(0)
}
