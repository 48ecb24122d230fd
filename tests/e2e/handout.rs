//! The grammar that `c0 grammar` prints is the one that the parser has.

use std::collections::{BTreeSet, HashMap};

use c0artifacts::tokens::TokenKind;
use c0core::{Dialect, Lang, Source};
use c0gen::difftest::random_dialect;
use c0pipe::FrontEnd;
use fastrand::Rng;

use crate::support::Scratch;

/// Each class of token in the grammar, with its kind and a few of its members.
const CLASSES: [(&str, TokenKind, &[&str]); 5] = [
    ("NAME", TokenKind::Ident, &["a", "b", "count", "iff"]),
    ("INTEGER", TokenKind::Integer, &["0", "7"]),
    ("FLOATING", TokenKind::Floating, &["1.5"]),
    ("CHARACTER", TokenKind::Character, &["'c'"]),
    ("STRING", TokenKind::String, &["\"text\""]),
];

enum Part {
    Token(String),
    Rule(String),
    /// One of these sequences, at least and at most so many times.
    Group(Vec<Vec<Part>>, usize, usize),
}

struct Grammar(HashMap<String, Part>);

impl Grammar {
    fn printed_for(dialect: Dialect) -> Grammar {
        let handout = Scratch::new().ok(&format!("c0 grammar {}", dialect.flags().join(" ")));
        assert!(!handout.contains(['«', '»']), "{handout}");
        let text = handout
            .split_once("```ebnf\n")
            .unwrap()
            .1
            .split_once("\n```")
            .unwrap()
            .0
            .replace("\n ", " ");
        let rule = |line: &str| {
            let (name, body) = line.split_once(" = ").unwrap();
            (name.trim().to_owned(), Part::Group(alternatives(&mut { body }), 1, 1))
        };
        Grammar(text.lines().filter(|line| !line.is_empty()).map(rule).collect())
    }

    /// Adds a random sentence of `part`. Once the `fuel` is spent, it takes the shortest ways.
    fn derive(
        &self,
        part: &Part,
        fuel: usize,
        heights: &HashMap<&str, usize>,
        random: &mut Rng,
        out: &mut Vec<String>,
    ) {
        match part {
            Part::Token(text) => out.push(text.clone()),
            Part::Rule(name) => match CLASSES.iter().find(|class| class.0 == name) {
                Some(class) => out.push(random.choice(class.2).unwrap().to_string()),
                None => self.derive(&self.0[name], fuel.saturating_sub(1), heights, random, out),
            },
            Part::Group(choices, least, most) => {
                let is_spent = fuel == 0 || out.len() > 300;
                let times = if is_spent || random.u32(..5) < 2 {
                    *least
                } else {
                    random.usize(1..=(*most).min(2))
                };
                for _ in 0..times {
                    let shortest = choices.iter().min_by_key(|it| height_of(it, heights)).unwrap();
                    let chosen = if is_spent { shortest } else { random.choice(choices).unwrap() };
                    chosen.iter().for_each(|part| self.derive(part, fuel, heights, random, out));
                }
            }
        }
    }

    /// For each rule, how deep its shallowest derivation is.
    fn heights(&self) -> HashMap<&str, usize> {
        let mut heights: HashMap<&str, usize> = CLASSES.iter().map(|class| (class.0, 0)).collect();
        for _ in 0..self.0.len() {
            for (name, part) in &self.0 {
                heights.insert(
                    name,
                    height_of(std::slice::from_ref(part), &heights).saturating_add(1),
                );
            }
        }
        heights
    }

    /// The positions at which `part` can end, if it starts at `start`.
    fn ends<'a>(
        &'a self,
        part: &'a Part,
        words: &[&str],
        start: usize,
        known: &mut Known<'a>,
    ) -> BTreeSet<usize> {
        match part {
            Part::Rule(name) if let Some(rule) = self.0.get(name) => {
                if !known.contains_key(&(name, start)) {
                    let ends = self.ends(rule, words, start, known);
                    known.insert((name, start), ends);
                }
                known[&(name, start)].clone()
            }
            Part::Token(word) | Part::Rule(word) => (words.get(start) == Some(&word.as_str()))
                .then_some(start + 1)
                .into_iter()
                .collect(),
            Part::Group(choices, least, most) => {
                let (mut all, mut last) =
                    (BTreeSet::from_iter((*least == 0).then_some(start)), BTreeSet::from([start]));
                for _ in (0..*most).take(words.len()) {
                    let mut after = |choice: &'a Vec<Part>| {
                        choice.iter().fold(last.clone(), |starts, part| {
                            starts
                                .into_iter()
                                .flat_map(|at| self.ends(part, words, at, known))
                                .collect()
                        })
                    };
                    last = &choices.iter().flat_map(&mut after).collect::<BTreeSet<_>>() - &all;
                    all.extend(&last);
                    if last.is_empty() {
                        break;
                    }
                }
                all
            }
        }
    }
}

type Known<'a> = HashMap<(&'a String, usize), BTreeSet<usize>>;

fn height_of(parts: &[Part], heights: &HashMap<&str, usize>) -> usize {
    let height = |part: &Part| match part {
        Part::Token(_) | Part::Group(_, 0, _) => 0,
        Part::Rule(name) => heights.get(name.as_str()).copied().unwrap_or(usize::MAX),
        Part::Group(choices, ..) => choices.iter().map(|it| height_of(it, heights)).min().unwrap(),
    };
    parts.iter().map(height).max().unwrap_or(0)
}

/// Reads up to and including a closing bracket.
fn alternatives(text: &mut &str) -> Vec<Vec<Part>> {
    let mut choices = vec![Vec::new()];
    while let Some(first) = text.trim_start().chars().next() {
        let rest = text.trim_start();
        let length = match first {
            '"' => rest[1..].find('"').unwrap() + 2,
            _ if first.is_alphabetic() => {
                rest.find(|it: char| !it.is_alphabetic() && it != '-').unwrap_or(rest.len())
            }
            _ => 1,
        };
        *text = &rest[length..];
        let part = match first {
            ')' | ']' | '}' => break,
            '|' => {
                choices.push(Vec::new());
                continue;
            }
            '(' => Part::Group(alternatives(text), 1, 1),
            '[' => Part::Group(alternatives(text), 0, 1),
            '{' => Part::Group(alternatives(text), 0, usize::MAX),
            '"' => Part::Token(rest[1..length - 1].to_owned()),
            _ => Part::Rule(rest[..length].to_owned()),
        };
        choices.last_mut().unwrap().push(part);
    }
    choices
}

fn dialects() -> impl Iterator<Item = Dialect> {
    Lang::BUILT_IN.iter().copied().map(Dialect::new).chain((0..300).map(random_dialect))
}

fn assert_none(wrong: &[String]) {
    let shortest = wrong.iter().min_by_key(|text| text.len());
    assert!(wrong.is_empty(), "{} are wrong, such as {}", wrong.len(), shortest.unwrap());
}

#[test]
fn the_parser_accepts_what_the_grammar_derives() {
    let (mut random, mut wrong) = (Rng::with_seed(1), Vec::new());
    for dialect in dialects() {
        let grammar = Grammar::printed_for(dialect);
        let heights = grammar.heights();
        for fuel in (0..60).map(|round| 6 + round % 24) {
            let mut words = Vec::new();
            grammar.derive(&grammar.0["program"], fuel, &heights, &mut random, &mut words);
            let text: String = words
                .iter()
                .flat_map(|word| [word.as_str(), if random.u32(..5) == 0 { "\n" } else { " " }])
                .collect();
            let [lexical, syntactic, _] =
                FrontEnd::run(&Source::new("", &text), dialect).diagnostics;
            let first = lexical.iter().chain(&syntactic).next();
            wrong.extend(
                first.map(|it| {
                    format!("{dialect}, line {}: {}\n{text}", it.span().line, it.message)
                }),
            );
        }
    }
    assert_none(&wrong);
}

/// Random programs, and such of their mutants as are still valid.
#[test]
fn the_grammar_derives_what_the_compiler_accepts() {
    let (mut random, mut wrong, mut mutants) = (Rng::with_seed(2), Vec::new(), 0);
    for (dialect, seed) in dialects().zip(0..) {
        let grammar = Grammar::printed_for(dialect);
        let source = Source::new("", c0gen::generate(dialect, seed, 25));
        let original = c0lex::lex(&source, dialect).0.tokens;
        for round in 0..40 {
            let mut tokens = original.clone();
            let (place, other) = (random.usize(..tokens.len()), *random.choice(&original).unwrap());
            match round % 3 {
                _ if round == 0 => {}
                0 => _ = tokens.remove(place),
                1 => tokens.insert(place, other),
                _ => tokens[place] = other,
            }
            let text = tokens.iter().map(|token| token.text.as_str()).collect::<Vec<_>>().join(" ");
            if !c0pipe::diagnose(&Source::new("", &text), dialect).is_empty() {
                assert!(round > 0, "{dialect}: {text}");
                continue;
            }
            mutants += usize::from(round > 0);
            let word = |kind: TokenKind| {
                kind.spelling_in(dialect)
                    .unwrap_or_else(|| CLASSES.iter().find(|class| class.1 == kind).unwrap().0)
            };
            let words: Vec<_> = tokens.iter().map(|token| word(token.kind)).collect();
            let is_derived = grammar
                .ends(&grammar.0["program"], &words, 0, &mut Known::new())
                .contains(&words.len());
            wrong.extend(
                (!is_derived)
                    .then(|| format!("{dialect}, near token {place} in round {round}:\n{text}")),
            );
        }
    }
    assert_none(&wrong);
    assert!(mutants > 300, "{mutants}");
}
