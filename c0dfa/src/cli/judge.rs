//! `c0dfa check` and `c0dfa equiv`.

use std::path::Path;

use c0core::cli::{Failure, report, write_output};

use super::loading::{Loaded, Matching};
use crate::automata::entry;
use crate::limits::MAX_STATE_PAIRS;
use crate::study::equivalence::{Verdict, Witness, compare, end_name, token_length};
use crate::study::overlap::{Overlap, Overlaps};
use crate::study::problems::{diagnostics, warnings};
use crate::study::{counted, quoted};
use crate::{Fault, Outcome};

/// The number of overlaps can grow as the square of the number of rules.
const MAX_LISTED_OVERLAPS: usize = 1000;

pub(super) fn check(path: &Path) -> Result<(), Failure> {
    let Loaded { source, lexer } = Loaded::read(path, Matching::Text)?;
    let warnings = warnings(&lexer);
    report(&diagnostics(&source, &warnings), &source)?;
    let Some(construction) = &lexer.construction else {
        return write_output(
            None,
            format!("a transition table of {}\n", counted(lexer.dfa.state_count(), "state"))
                .as_bytes(),
        );
    };

    let rules = &construction.spec.rules;
    let named = |rule: usize| match &rules[rule].outcome {
        Outcome::Token(kind) => format!("rule {} ({kind})", rule + 1),
        Outcome::Skip | Outcome::Error(_) => format!("rule {}", rule + 1),
    };
    let overlaps = Overlaps::find(construction);
    let mut text = String::new();
    for Overlap { winner, loser, example } in overlaps.iter().take(MAX_LISTED_OVERLAPS) {
        let place = source.locate(source.span(rules[loser].range.clone()));
        text += &format!(
            "{place}: {} overlaps {}, which wins {}\n",
            named(loser),
            named(winner),
            quoted(&example)
        );
    }
    text += &format!(
        "{}, {}; states: {} in the NFA, {} in the σ-DFA, {} when minimal\n",
        counted(rules.len(), "rule"),
        counted(overlaps.count(), "overlap"),
        construction.nfa.states.len(),
        construction.determinized.dfa.state_count(),
        lexer.dfa.state_count()
    );
    write_output(None, text.as_bytes())?;
    if warnings.iter().any(|warning| warning.fault == Fault::NeverWins) {
        Err(Failure::Rejected)
    } else {
        Ok(())
    }
}

pub(super) fn equiv(paths: [&Path; 2]) -> Result<(), Failure> {
    let sides = [
        Loaded::with_warnings(paths[0], Matching::Text)?,
        Loaded::with_warnings(paths[1], Matching::Text)?,
    ];
    match compare(sides.each_ref().map(|side| &side.lexer)) {
        Verdict::Equal => write_output(None, b"equal: both give every string the same mark\n"),
        Verdict::Different(witness) => {
            write_output(None, difference(&sides, &witness).as_bytes())?;
            Err(Failure::Rejected)
        }
        Verdict::Undecided(witness) => Err(format!(
            "cannot decide: every string has the same mark, but the rules for {} have unlike trailing contexts",
            quoted(&witness.text)
        )
        .into()),
        Verdict::TooManyPairs => Err(format!("cannot decide: the comparison needs more than {MAX_STATE_PAIRS} pairs of states").into()),
    }
}

fn difference(sides: &[Loaded; 2], witness: &Witness) -> String {
    let mut text = match &witness.text[..] {
        [] => "different at the end of the input\n".to_owned(),
        string if witness.at_line_start => format!("different on {}\n", quoted(string)),
        string => format!("different on {} in the middle of a line\n", quoted(string)),
    };
    for (side, Loaded { source, lexer }) in sides.iter().enumerate() {
        let condition = &lexer.conditions[witness.conditions[side]];
        let finding = match witness.marks[side] {
            _ if witness.text.is_empty() => end_name(condition),
            Some(mark) => match token_length(&lexer.marks[mark], &witness.text) {
                length if length < witness.text.len() => format!(
                    "{}, of which the token is {}",
                    lexer.describe(mark),
                    quoted(&witness.text[..length])
                ),
                _ => lexer.describe(mark),
            },
            None => "not a token".into(),
        };
        let mut state =
            Some(lexer.dfa.starts[entry(witness.conditions[side], witness.at_line_start)]);
        witness
            .text
            .iter()
            .for_each(|&byte| state = state.and_then(|state| lexer.dfa.on_byte(state, byte)));
        let place = match state {
            _ if lexer.conditions.len() > 1 => format!(" in <{}>", condition.name),
            Some(state) if lexer.construction.is_none() => {
                format!(" (state {})", lexer.state_names[state])
            }
            _ => String::new(),
        };
        text += &format!("  {}: {finding}{place}\n", source.name());
    }
    text
}
