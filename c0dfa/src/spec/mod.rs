//! A specification: an ordered list of rules, read from a plain list or from a Lex file.

mod action;
mod c_tokens;
mod helpers;
mod reader;

use std::borrow::Cow;
use std::ops::Range;

use crate::Problem;
use crate::pattern::Pattern;

/// Gives the bytes that a character of a pattern stands for.
pub type Encoder = fn(char) -> Vec<u8>;

/// The kind of a rule whose action is `return yytext[0]`; see [`token_kind`].
pub const FIRST_BYTE_KIND: &str = "yytext[0]";

/// The start condition in which a scan begins.
pub const INITIAL: usize = 0;

#[derive(Clone, Debug)]
pub struct Spec {
    pub conditions: Vec<Condition>,
    /// Of two rules that match the same text, the earlier wins. `<<EOF>>` rules are not among them.
    pub rules: Vec<Rule>,
    pub warnings: Vec<Problem>,
}

/// A start condition: a mode of the scanner, with rules of its own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Condition {
    pub name: String,
    /// Whether rules that name no condition are off in this one.
    pub exclusive: bool,
    /// The outcome of its `<<EOF>>` rule.
    pub at_end: Option<Outcome>,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub pattern: Pattern,
    /// Where the pattern stands in the specification's text.
    pub range: Range<usize>,
    /// The start conditions in which the rule applies.
    pub conditions: Vec<usize>,
    pub outcome: Outcome,
    pub switch: Switch,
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

/// What a match does to the start condition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Switch {
    Stay,
    Begin(usize),
    /// Begins a condition, and remembers the present one for a `Pop`.
    Push(usize),
    Pop,
}

impl Spec {
    /// Reads a specification whose patterns are to match UTF-8 text.
    pub fn read(text: &str) -> Result<Spec, Vec<Problem>> {
        Spec::read_encoded(text, utf8)
    }

    pub fn read_encoded(text: &str, encode: Encoder) -> Result<Spec, Vec<Problem>> {
        reader::read(text, encode)
    }
}

impl Condition {
    pub fn initial() -> Self {
        Condition { name: "INITIAL".into(), exclusive: false, at_end: None }
    }
}

/// The kind of a token, given its rule's kind and its text. A rule that returns the first byte
/// gives a kind for each character, named as Yacc names it.
pub fn token_kind<'a>(kind: &'a str, lexeme: &[u8]) -> Cow<'a, str> {
    match lexeme.first() {
        Some(byte) if kind == FIRST_BYTE_KIND => format!("'{}'", byte.escape_ascii()).into(),
        _ => kind.into(),
    }
}

pub fn utf8(character: char) -> Vec<u8> {
    character.to_string().into_bytes()
}
