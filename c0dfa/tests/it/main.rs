//! Tests of the library: reading, construction, scanning, checks and views.

mod checks;
mod lecture;
mod lex_files;
mod patterns;
mod reference;
mod tables;
mod views;

use c0dfa::spec::{token_kind, utf8};
use c0dfa::study::{Lexer, one_line};
use c0dfa::{Fault, Outcome, Scanner};

const NUMBERS: &str = include_str!("../../../examples/lexers/numbers.lex");
const NUMBERS_TABLE: &str = include_str!("../../../examples/lexers/numbers.table");

#[track_caller]
fn lexer(text: &str) -> Lexer {
    Lexer::read(text, utf8).unwrap_or_else(|problems| panic!("{text}\n{problems:?}"))
}

/// The tokens of `input` as `KIND:text`, with `?` for the kind of an unmatched byte.
#[track_caller]
fn tokens(spec: &str, input: &str) -> String {
    let lexer = lexer(spec);
    let tables = lexer.tables().unwrap();
    let shown = Scanner::new(&tables, input.as_bytes()).filter_map(|found| {
        let text = &input.as_bytes()[found.start..found.end];
        let kind = match found.rule.map(|rule| &lexer.marks[rule].outcome) {
            Some(Outcome::Token(kind)) => token_kind(kind, text),
            Some(Outcome::Skip) => return None,
            Some(Outcome::Error(_)) => "!".into(),
            None => "?".into(),
        };
        Some(format!("{kind}:{}", one_line(text)))
    });
    shown.collect::<Vec<_>>().join(" ")
}

/// The errors in a specification, each with the text that it points at.
#[track_caller]
fn errors(text: &str) -> Vec<(Fault, &str)> {
    let problems = Lexer::read(text, utf8).err().unwrap_or_else(|| panic!("accepted:\n{text}"));
    problems.into_iter().map(|problem| (problem.fault, &text[problem.range])).collect()
}
