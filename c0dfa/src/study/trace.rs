//! The step-by-step table of a scan.
//!
//! A row shows the scanner just before it consumes `ch`. `textval` is what it has read of this
//! token, `index` the place of `ch` in that, and `lastloc` and `lastkind` say where it would back
//! up to and what it would then return. Places count from 0.

use super::columns::aligned;
use super::{Lexer, one_line};

const HEADINGS: [&str; 6] = ["state", "ch", "textval", "index", "lastloc", "lastkind"];
const DEAD_STATE: &str = "⊥";
/// Of a longer `textval`, only the end is shown.
const MAX_SHOWN_BYTES: usize = 40;
/// Of a longer run, the steps in the middle are left out.
const MAX_ROWS: usize = 1000;

/// The table for the match that begins `text`. `entry` says which start state it has.
pub fn steps(lexer: &Lexer, entry: usize, text: &[u8]) -> String {
    steps_until(lexer, entry, text, "EOF")
}

/// The same, with `end` as the name of the end of the text.
pub(crate) fn steps_until(lexer: &Lexer, entry: usize, text: &[u8], end: &str) -> String {
    let mut rows = vec![HEADINGS.map(String::from).to_vec()];
    let (mut state, mut index, mut last) = (lexer.dfa.starts[entry], 0, None);
    // The bytes of the last row's `ch`, and where that of each row starts.
    let (mut shown, mut places) = (0..1, Vec::new());
    loop {
        if index >= MAX_ROWS && !lexer.state_names[state].is_empty() {
            places.push(index);
        }
        let next = text.get(index).and_then(|&byte| lexer.dfa.on_byte(state, byte));
        if lexer.state_names[state].is_empty() {
            // It is part of the way through a character, which the last row has shown whole.
        } else if index < MAX_ROWS || next.is_none() {
            let is_whole = next.is_none_or(|next| lexer.state_names[next].is_empty());
            let length = text[index..]
                .utf8_chunks()
                .next()
                .and_then(|it| it.valid().chars().next())
                .filter(|_| is_whole)
                .map_or(1, char::len_utf8);
            shown = index..index + length;
            places.extend((index < MAX_ROWS).then_some(index));
            rows.push(row(
                lexer,
                &lexer.state_names[state],
                text,
                shown.clone(),
                &places,
                last,
                end,
            ));
        } else if index == MAX_ROWS {
            rows.push(vec!["…".into()]);
        }
        let Some(next) = next else { break };
        last = lexer.dfa.marks[next].map(|mark| (index, mark)).or(last);
        (state, index) = (next, index + 1);
    }
    rows.push(row(lexer, DEAD_STATE, text, shown, &places, last, end));
    aligned(&rows)
}

/// `last` is the place and the mark of the latest acceptance.
fn row(
    lexer: &Lexer,
    state: &str,
    text: &[u8],
    ch: std::ops::Range<usize>,
    places: &[usize],
    last: Option<(usize, usize)>,
    end: &str,
) -> Vec<String> {
    let visible = |bytes: &[u8]| one_line(bytes).replace(' ', "␣");
    let read = &text[..text.len().min(ch.end)];
    let place = |offset: usize| (places.partition_point(|&start| start <= offset) - 1).to_string();
    let hidden = read.len().saturating_sub(MAX_SHOWN_BYTES);
    vec![
        state.to_owned(),
        text.get(ch.clone()).map_or(end.into(), visible),
        format!("{}{}", if hidden > 0 { "…" } else { "" }, visible(&read[hidden..])),
        place(ch.start),
        place(last.map_or(0, |(offset, _)| offset)),
        last.map_or("ERR".into(), |(_, mark)| lexer.describe(mark)),
    ]
}
