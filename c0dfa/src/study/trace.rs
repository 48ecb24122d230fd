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
    let mut rows = vec![HEADINGS.map(String::from).to_vec()];
    let (mut state, mut index, mut last) = (lexer.dfa.starts[entry], 0, None);
    loop {
        let next = text.get(index).and_then(|&byte| lexer.dfa.on_byte(state, byte));
        if index < MAX_ROWS || next.is_none() {
            rows.push(row(lexer, &lexer.state_names[state], text, index, last));
        } else if index == MAX_ROWS {
            rows.push(vec!["…".into()]);
        }
        let Some(next) = next else { break };
        last = lexer.dfa.marks[next].map(|mark| (index, mark)).or(last);
        (state, index) = (next, index + 1);
    }
    rows.push(row(lexer, DEAD_STATE, text, index, last));
    aligned(&rows)
}

/// `last` is the place and the mark of the latest acceptance.
fn row(
    lexer: &Lexer,
    state: &str,
    text: &[u8],
    index: usize,
    last: Option<(usize, usize)>,
) -> Vec<String> {
    let visible = |bytes: &[u8]| one_line(bytes).replace(' ', "␣");
    let read = &text[..text.len().min(index + 1)];
    let hidden = read.len().saturating_sub(MAX_SHOWN_BYTES);
    vec![
        state.to_owned(),
        text.get(index).map_or("EOF".into(), |&byte| visible(&[byte])),
        format!("{}{}", if hidden > 0 { "…" } else { "" }, visible(&read[hidden..])),
        index.to_string(),
        last.map_or(0, |(place, _)| place).to_string(),
        last.map_or("ERR".into(), |(_, mark)| lexer.describe(mark)),
    ]
}
