//! Reads the grammars in the manual, makes sentences of them, and recognises sentences.
//!
//! The recogniser tries every choice and shares nothing with the parser, so it can judge it.

use std::collections::{BTreeSet, HashMap};
use std::iter::Peekable;

use c0artifacts::tokens::TokenKind;
use c0core::Dialect;
use fastrand::Rng;

enum Node {
    Token(TokenKind),
    Rule(String),
    Sequence(Vec<Node>),
    Choice(Vec<Node>),
    Optional(Box<Node>),
    Repeated(Box<Node>),
}

/// The choices of each rule.
pub struct Grammar(HashMap<String, Vec<Node>>);

impl Grammar {
    /// The blocks marked `ebnf` on the language's page, but for those of extensions that are off.
    pub fn of(dialect: Dialect) -> Grammar {
        let path =
            format!("{}/../docs/languages/{}.md", env!("CARGO_MANIFEST_DIR"), dialect.lang());
        let page = std::fs::read_to_string(path).unwrap();
        let mut rules: HashMap<String, Vec<Node>> = HashMap::new();
        for block in page.split("```ebnf").skip(1) {
            let (needs, text) = block.split("```").next().unwrap().split_once('\n').unwrap();
            if !needs
                .split_whitespace()
                .all(|name| dialect.extensions().contains(&name.parse().unwrap()))
            {
                continue;
            }
            for rule in text.replace("\n ", " ").lines().filter(|line| !line.is_empty()) {
                let mut words = rule.split_whitespace();
                let name = words.next().unwrap().to_owned();
                rules.entry(name).or_default().push(choice(&mut words.skip(1).peekable()));
            }
        }
        Grammar(rules)
    }

    /// A random program, or `None` if it grew too long.
    pub fn sentence(&self, random: &mut Rng) -> Option<Vec<TokenKind>> {
        let mut sentence = Vec::new();
        self.expand(&Node::Rule("program".into()), random, &mut sentence).map(|()| sentence)
    }

    fn expand(&self, node: &Node, random: &mut Rng, out: &mut Vec<TokenKind>) -> Option<()> {
        const MAX_TOKENS: usize = 70;
        match node {
            _ if out.len() > MAX_TOKENS => return None,
            Node::Token(kind) => out.push(*kind),
            Node::Rule(name) => self.expand(random.choice(&self.0[name])?, random, out)?,
            Node::Choice(choices) => self.expand(random.choice(choices)?, random, out)?,
            Node::Sequence(parts) => {
                parts.iter().try_for_each(|part| self.expand(part, random, out))?
            }
            Node::Optional(inner) if random.bool() => self.expand(inner, random, out)?,
            Node::Optional(_) => {}
            Node::Repeated(inner) => {
                // Lists of statements and functions are worth more than long sums.
                let percent = if matches!(**inner, Node::Rule(_)) { 50 } else { 20 };
                while random.u8(..100) < percent {
                    self.expand(inner, random, out)?;
                }
            }
        }
        Some(())
    }

    pub fn accepts(&self, tokens: &[TokenKind]) -> bool {
        Search { grammar: self, tokens, known: HashMap::new() }
            .rule("program", 0)
            .contains(&tokens.len())
    }
}

/// The positions at which a match may end.
type Ends = BTreeSet<usize>;

struct Search<'a> {
    grammar: &'a Grammar,
    tokens: &'a [TokenKind],
    known: HashMap<(&'a str, usize), Ends>,
}

impl<'a> Search<'a> {
    fn rule(&mut self, name: &'a str, start: usize) -> Ends {
        if !self.known.contains_key(&(name, start)) {
            let ends = self.any(&self.grammar.0[name], start);
            self.known.insert((name, start), ends);
        }
        self.known[&(name, start)].clone()
    }

    fn any(&mut self, choices: &'a [Node], start: usize) -> Ends {
        choices.iter().flat_map(|choice| self.ends(choice, start)).collect()
    }

    fn step(&mut self, node: &'a Node, starts: &Ends) -> Ends {
        starts.iter().flat_map(|&start| self.ends(node, start)).collect()
    }

    fn ends(&mut self, node: &'a Node, start: usize) -> Ends {
        let here = || Ends::from([start]);
        match node {
            Node::Token(kind) if self.tokens.get(start) == Some(kind) => Ends::from([start + 1]),
            Node::Token(_) => Ends::new(),
            Node::Rule(name) => self.rule(name, start),
            Node::Choice(choices) => self.any(choices, start),
            Node::Sequence(parts) => parts.iter().fold(here(), |ends, part| self.step(part, &ends)),
            Node::Optional(inner) => &self.ends(inner, start) | &here(),
            Node::Repeated(inner) => {
                let (mut all, mut fresh) = (here(), here());
                while !fresh.is_empty() {
                    fresh = &self.step(inner, &fresh) - &all;
                    all.extend(&fresh);
                }
                all
            }
        }
    }
}

fn choice<'a>(words: &mut Peekable<impl Iterator<Item = &'a str>>) -> Node {
    let mut choices = vec![sequence(words)];
    while words.next_if_eq(&"|").is_some() {
        choices.push(sequence(words));
    }
    if choices.len() == 1 { choices.remove(0) } else { Node::Choice(choices) }
}

fn sequence<'a>(words: &mut Peekable<impl Iterator<Item = &'a str>>) -> Node {
    let mut parts = Vec::new();
    while let Some(word) = words.next_if(|word| !["|", ")", "]", "}"].contains(word)) {
        let mut group = || (choice(words), words.next().expect("the group is closed")).0;
        parts.push(match word {
            "(" => group(),
            "[" => Node::Optional(Box::new(group())),
            "{" => Node::Repeated(Box::new(group())),
            "NAME" => Node::Token(TokenKind::Ident),
            "INTEGER" => Node::Token(TokenKind::Integer),
            "FLOATING" => Node::Token(TokenKind::Floating),
            "CHARACTER" => Node::Token(TokenKind::Character),
            "STRING" => Node::Token(TokenKind::String),
            _ if word.starts_with('"') => {
                Node::Token(TokenKind::spelt(word.trim_matches('"')).unwrap())
            }
            _ => Node::Rule(word.to_owned()),
        });
    }
    if parts.len() == 1 { parts.remove(0) } else { Node::Sequence(parts) }
}
