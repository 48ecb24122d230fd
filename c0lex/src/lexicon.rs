//! A dialect's rules, and the σ-DFA that is made of them.

use std::sync::{Mutex, PoisonError};

use c0core::Dialect;
use c0dfa::{Spec, Tables};

use crate::rules::{Lexicon, Meaning, Rule, patterns};

// The rules of the built-in languages, each with its automaton from the build script.
include!(concat!(env!("OUT_DIR"), "/tables.rs"));

pub fn lexicon_of(dialect: Dialect) -> Lexicon {
    Lexicon::new(dialect.features(), dialect.tokens(), |usual| dialect.spelling(usual))
}

/// For a course's own language it is built on first use, and kept.
pub fn automaton(rules: &[Rule]) -> &'static Tables {
    static BUILT: Mutex<Vec<(String, &Tables)>> = Mutex::new(Vec::new());
    let text = patterns(rules);
    if let Some((_, tables)) = PREBUILT.iter().find(|(known, _)| *known == text) {
        return tables;
    }
    let mut built = BUILT.lock().unwrap_or_else(PoisonError::into_inner);
    built.iter().find(|(known, _)| *known == text).map(|entry| entry.1).unwrap_or_else(|| {
        let spec = Spec::read(&text).expect("the rules are well formed");
        let tables = Tables::build(&spec).expect("the automaton is small");
        built.push_mut((text, Box::leak(tables.into()))).1
    })
}

/// The dialect's rules as a specification that `c0dfa` and `c0lex --spec` read.
pub fn specification(dialect: Dialect) -> String {
    /// Longer patterns push their meaning out of the column.
    const PATTERN_WIDTH: usize = 30;
    let mut text = format!(
        "// The tokens of {dialect}. The longest match wins, and among those the first rule.\n\
         // `-` skips a match, and `!` makes it an error.\n%%\n"
    );
    for rule in lexicon_of(dialect).rules() {
        let outcome = match rule.meaning {
            Meaning::Blank | Meaning::Comment => "-".to_owned(),
            Meaning::Token(kind) => kind.lecture_name().to_owned(),
            Meaning::Mistake(mistake) => format!("!{} {}", mistake.code(), mistake.title(dialect)),
        };
        text += &format!("{:PATTERN_WIDTH$} {outcome}\n", rule.pattern);
    }
    text
}
