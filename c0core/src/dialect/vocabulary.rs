//! The words and signs of all languages, and the features that bring each.
//!
//! The build script of `c0lex` compiles this file too, so it uses nothing but `std`.

use super::catalogue::Feature::{self, *};
use super::catalogue::Features;

/// Words with their usual spelling, which a language has if it has one feature of each list.
type Entry = (&'static str, &'static [&'static [Feature]]);

/// Keywords and punctuators.
const TOKENS: &[Entry] = &[
    ("if int return void + - * / < <= > >= == != = ; , ( ) { }", &[]),
    ("else", &[&[Else]]),
    ("while", &[&[While, Do]]),
    ("do", &[&[Do]]),
    ("for", &[&[For]]),
    ("repeat until", &[&[Repeat]]),
    ("switch case default :", &[&[Switch]]),
    ("break", &[&[Break, FallThrough]]),
    ("continue", &[&[Break]]),
    ("char", &[&[Char]]),
    ("float", &[&[Float]]),
    ("double", &[&[Double]]),
    ("bool true false", &[&[Bool]]),
    ("const", &[&[Const]]),
    ("static", &[&[Static]]),
    ("struct", &[&[ReservedWords]]),
    ("main", &[&[MainKeyword]]),
    ("printf", &[&[Printf, FormatPrintf]]),
    ("print", &[&[Print, BarePrint]]),
    ("scanf", &[&[Scanf]]),
    ("scan", &[&[Scan]]),
    ("input", &[&[BareInput]]),
    ("getint", &[&[GetintStatement]]),
    ("getchar", &[&[GetintStatement], &[Char]]),
    ("[ ]", &[&[Arrays]]),
    ("&& ||", &[&[Logic, AndOr]]),
    ("!", &[&[Logic]]),
    ("%", &[&[Remainder]]),
    ("& | ^ ~ << >>", &[&[Bitwise]]),
    ("++ -- += -= *= /=", &[&[Increment]]),
    ("%=", &[&[Increment], &[Remainder]]),
    ("&= |= ^= <<= >>=", &[&[Increment], &[Bitwise]]),
];

/// Predeclared functions.
const FUNCTIONS: &[Entry] = &[
    ("input output", &[&[IoFunctions]]),
    ("inputChar outputChar", &[&[IoFunctions], &[Char]]),
    ("inputFloat outputFloat", &[&[IoFunctions], &[Float]]),
    ("inputDouble outputDouble", &[&[IoFunctions], &[Double]]),
    ("getint", &[&[GetintStatement, GetintFunction, SysyLibrary]]),
    ("getchar", &[&[GetintStatement], &[Char]]),
    ("get_int put_int", &[&[GetPut]]),
    ("get_char put_char", &[&[GetPut], &[Char]]),
    ("get_string put_string", &[&[GetPut], &[Char], &[Arrays]]),
    ("getch putint putch starttime stoptime", &[&[SysyLibrary]]),
    ("getarray putarray", &[&[SysyLibrary], &[Arrays]]),
    ("getfloat putfloat", &[&[SysyLibrary], &[Float]]),
    ("getfarray putfarray", &[&[SysyLibrary], &[Float], &[Arrays]]),
    ("putf", &[&[Putf]]),
];

/// The classes of literal, by their names as kinds of token.
const LITERALS: &[Entry] = &[
    ("ident integer", &[]),
    ("floating", &[&[Double, Float]]),
    ("character", &[&[Char]]),
    ("string", &[&[Strings]]),
];

/// What `reserved-words` keeps from being names, unless a course switches it off by name.
const RESERVED: Features = Features::NONE.with(&[Char, Double, Do, For, Switch, Break]);

fn words_of(entries: &'static [Entry], features: Features) -> impl Iterator<Item = &'static str> {
    let is_on = move |(_, needs): &&Entry| needs.iter().all(|need| features.has_any(need));
    entries.iter().filter(is_on).flat_map(|(words, _)| words.split(' '))
}

impl Features {
    /// The usual spellings of the keywords and punctuators. `off` has what a course switched off.
    pub fn tokens(self, off: Features) -> impl Iterator<Item = &'static str> {
        let reserved = RESERVED.iter().filter(|&it| self.has(ReservedWords) && !off.has(it));
        words_of(TOKENS, reserved.fold(self, |all, feature| all.with(&[feature])))
    }

    /// The usual names of the predeclared functions.
    pub fn functions(self) -> impl Iterator<Item = &'static str> {
        words_of(FUNCTIONS, self)
    }

    /// What may follow the `%` that stands for a value in a format.
    pub fn format_letters(self) -> String {
        let letters: [(char, &[Feature]); 3] =
            [('c', &[Char, Putf]), ('f', &[Float, Double]), ('s', &[StringFormat])];
        letters
            .into_iter()
            .filter(|(_, needs)| self.has_any(needs))
            .map(|it| it.0)
            .chain(['d'])
            .collect()
    }

    pub fn token_classes(self) -> impl Iterator<Item = &'static str> {
        words_of(LITERALS, self)
    }

    /// The features that, added to these, would bring a kind of token or a predeclared function.
    pub fn lacking_for(self, word: &str) -> Option<Vec<Feature>> {
        let mut entries = TOKENS.iter().chain(LITERALS).chain(FUNCTIONS);
        let (_, needs) = entries.find(|(words, _)| words.split(' ').any(|it| it == word))?;
        Some(needs.iter().filter(|need| !self.has_any(need)).map(|need| need[0]).collect())
    }
}
