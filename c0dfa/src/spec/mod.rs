//! A specification: an ordered list of rules, read from a plain list or from a Lex file.

use std::ops::Range;

use crate::pattern::{Pattern, PatternReader};
use crate::{Fault, Problem};

/// Gives the bytes that a character of a pattern stands for.
pub type Encoder = fn(char) -> Vec<u8>;

#[derive(Clone, Debug)]
pub struct Spec {
    /// The names of the start conditions. The first is `INITIAL`.
    pub conditions: Vec<String>,
    /// Of two rules that match the same text, the earlier wins.
    pub rules: Vec<Rule>,
    pub warnings: Vec<Problem>,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub pattern: Pattern,
    /// Where the pattern stands in the specification's text.
    pub range: Range<usize>,
    /// The start conditions in which the rule applies.
    pub conditions: Vec<usize>,
    pub outcome: Outcome,
}

/// What becomes of the text that a rule matches.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Outcome {
    /// A token of the named kind.
    Token(String),
    Skip,
    /// A lexical error, with its message.
    Error(String),
}

pub(crate) fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'-'
}

impl Spec {
    pub fn read(text: &str) -> Result<Spec, Vec<Problem>> {
        let mut patterns = PatternReader::new(text, |character| character.to_string().into_bytes());
        let mut in_definitions = text.lines().any(|line| line.trim_end() == "%%");
        let (mut rules, mut next_line) = (Vec::new(), 0);
        for line in text.split_inclusive('\n') {
            let start = next_line;
            next_line += line.len();
            let line = line.trim_end();
            if line == "%%" {
                in_definitions = false;
            } else if line == "%option caseless" {
                patterns.flags.caseless = true;
            } else if line.is_empty() || line.trim_start().starts_with("//") {
                continue;
            } else if in_definitions {
                let (name, body) = line.split_once([' ', '\t']).unwrap_or((line, ""));
                let end = start + line.len();
                patterns.definitions.insert(name, end - body.trim_start().len()..end);
            } else {
                let (pattern, end) = patterns.read(start).map_err(|problem| vec![problem])?;
                let outcome = match text[end..next_line].trim() {
                    "" => {
                        return Err(vec![Problem::new(
                            Fault::Layout,
                            start..end,
                            "this rule has no name",
                        )]);
                    }
                    "-" => Outcome::Skip,
                    name => name.strip_prefix('!').map_or(Outcome::Token(name.into()), |message| {
                        Outcome::Error(message.trim().into())
                    }),
                };
                rules.push(Rule { pattern, range: start..end, conditions: vec![0], outcome });
            }
        }
        Ok(Spec { conditions: vec!["INITIAL".into()], rules, warnings: patterns.warnings })
    }
}
