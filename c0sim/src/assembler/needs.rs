//! Finds how much memory a program needs, at a fraction of the cost of assembling it.

use c0core::{Source, Span};

use super::{Assembler, Segment};
use crate::codes;
use crate::layout::DATA_START;
use crate::program::Mode;

/// The bytes from the start of the data segment to the end of the static data.
pub fn data_bytes(source: &Source) -> u64 {
    let (mut assembler, mut tokens) = (Assembler::new(Mode::Lenient), Vec::new());
    let mut rest = source.text();
    loop {
        // Among the instructions, only a line with a dot can be a directive.
        if assembler.segment != Segment::Data {
            let Some(dot) = rest.find('.') else { break };
            rest = &rest[rest[..dot].rfind('\n').map_or(0, |end| end + 1)..];
        } else if rest.is_empty() {
            break;
        }
        let text;
        (text, rest) = rest.split_once('\n').unwrap_or((rest, ""));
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
    let size = |at: usize| {
        let previous_line = text[..at].rsplit('\n').nth(1)?.trim_start();
        let (_, constant) = previous_line.strip_prefix("li ")?.split_once(',')?;
        constant.trim().parse().ok().map(i64::unsigned_abs)
    };
    memchr::memmem::find_iter(text.as_bytes(), "u $sp, $sp, $").filter_map(size).max().unwrap_or(0)
}
