//! Reduction on the text, for a failure that depends on how the program is spelt or laid out.

use std::ops::Range;

use c0core::Source;
use c0pipe::FrontEnd;

use super::Judge;

/// The most tokens to delete at once: enough for `+ a[1]` or `, x = -1`.
const MAX_TOKEN_RUN: usize = 6;

/// Deletes lines or, when no more of those can go, braces and tokens. Tells whether anything went.
pub fn reduce(judge: &mut Judge) -> bool {
    let before = judge.successes;
    delete_lines(judge);
    if judge.successes == before {
        delete_braces(judge);
        delete_tokens(judge);
    }
    judge.successes > before
}

fn delete(judge: &mut Judge, bytes: Range<usize>) -> bool {
    let mut candidate = judge.best.clone();
    candidate.replace_range(bytes, "");
    judge.improves(candidate)
}

/// Goes upwards, so that uses go before their declarations. At each line it tries ever shorter
/// runs that end there and whose braces match.
fn delete_lines(judge: &mut Judge) {
    let mut end = judge.best.len();
    while end > 0 {
        let starts = balanced_starts(&judge.best[..end]);
        let lengths = std::iter::successors(Some(starts.len()), |length| Some(length / 4));
        let mut runs = lengths.take_while(|&length| length > 1).chain(starts.first().map(|_| 1));
        let deleted = runs.find(|&length| delete(judge, starts[length - 1]..end));
        end = match deleted {
            Some(length) => starts[length - 1],
            None => judge.best[..end].trim_end_matches('\n').rfind('\n').map_or(0, |at| at + 1),
        };
    }
}

/// The starts of the lines from which the braces match up to the end of `text`, nearest first.
fn balanced_starts(text: &str) -> Vec<usize> {
    let (mut starts, mut start, mut open) = (Vec::new(), text.len(), 0);
    for line in text.split_inclusive('\n').rev() {
        start -= line.len();
        open += line.matches('}').count() as isize - line.matches('{').count() as isize;
        match open {
            ..0 => break,
            0 => starts.push(start),
            _ => {}
        }
    }
    starts
}

/// Deletes each line that opens a brace together with the line that closes it.
fn delete_braces(judge: &mut Judge) {
    let mut lines: Vec<String> = judge.best.split_inclusive('\n').map(str::to_owned).collect();
    let mut closers = Vec::new();
    for place in (0..lines.len()).rev() {
        if lines[place].contains('{')
            && let Some(closer) = closers.pop()
        {
            let mut candidate = lines.clone();
            candidate[place].clear();
            String::clear(&mut candidate[closer]);
            if judge.improves(candidate.concat()) {
                lines = candidate;
            }
        }
        if lines[place].contains('}') {
            closers.push(place);
        }
    }
}

/// Deletes runs of tokens, and pairs of brackets with what stands between them.
fn delete_tokens(judge: &mut Judge) {
    let tokens = FrontEnd::run(&Source::new("", judge.best.as_str()), judge.dialect).tokens;
    let mut spans: Vec<_> = tokens.tokens.iter().map(|token| token.span.range()).collect();
    // Going backwards keeps the places of the earlier tokens right.
    while let Some(last) = spans.last().cloned() {
        let depths = spans.iter().rev().scan(0, |depth, span| {
            *depth += i32::from(matches!(&judge.best[span.clone()], ")" | "]" | "}"));
            *depth -= i32::from(matches!(&judge.best[span.clone()], "(" | "[" | "{"));
            (*depth >= 0).then_some(*depth)
        });
        let balanced = depths.zip(1..).filter(|&(depth, _)| depth == 0).map(|(_, length)| length);
        let lengths: Vec<usize> = balanced.take(MAX_TOKEN_RUN).collect();
        let start = |length: usize| spans[spans.len() - length].start;
        let deleted =
            lengths.into_iter().rev().find(|&length| delete(judge, start(length)..last.end));
        spans.truncate(spans.len() - deleted.unwrap_or(1));
    }
}
