//! The parser accepts what the manual's grammars describe, and nothing more.

use c0artifacts::tokens::{Token, TokenKind, Tokens};
use c0core::Span;
use c0core::artifact::Payload;
use fastrand::Rng;

use crate::dialect;
use crate::ebnf::Grammar;

const DIALECTS: [&str; 11] = [
    "c0-ext",
    "c0-ext+else+do+for",
    "c0-2019",
    "c0-2020",
    "c0-base",
    "c0-base+char+do",
    "c0-base+double+switch",
    "c0-base+for+block-scopes",
    "c0-base+char+switch",
    "c1",
    "ql",
];

fn tokens(kinds: &[TokenKind], random: &mut Rng) -> Tokens {
    let mut line = 1;
    let token = |&kind: &TokenKind| {
        line += u32::from(random.u8(..5) == 0);
        let text = kind.spelling().unwrap_or(match kind {
            TokenKind::Ident => ["x", "y", "whlie", "itn"][random.usize(..4)],
            TokenKind::Integer => "1",
            TokenKind::Floating => "1.5",
            TokenKind::Character => "'c'",
            _ => "\"s\"",
        });
        Token { kind, text: text.into(), span: Span::on_line(line) }
    };
    Tokens { tokens: kinds.iter().map(token).collect() }
}

/// Deletes, inserts, replaces or swaps a token, or splices in a piece of another sentence.
fn mutate(sentence: &mut Vec<TokenKind>, other: &[TokenKind], random: &mut Rng) {
    let at = random.usize(..=sentence.len());
    let kind = *random.choice(TokenKind::ALL).unwrap();
    match random.u8(..7) {
        0 if at < sentence.len() => drop(sentence.remove(at)),
        1 if at < sentence.len() => sentence[at] = kind,
        2 if at + 1 < sentence.len() => sentence.swap(at, at + 1),
        3 => sentence.insert(at, kind),
        _ => {
            let end = sentence.len().min(at + random.usize(..4));
            let piece = other.iter().skip(random.usize(..=other.len())).take(random.usize(..6));
            sentence.splice(at..end, piece.copied());
        }
    }
}

#[test]
fn the_parser_agrees_with_the_manual() {
    const MUTANTS_PER_SENTENCE: usize = 8;
    let sentences = std::env::var("C0_SENTENCES").map_or(150, |count| count.parse().unwrap());
    let grammars = DIALECTS.map(|name| Grammar::of(dialect(name)));
    let mut random = Rng::with_seed(1);
    for (name, grammar) in DIALECTS.iter().zip(&grammars) {
        let mut verdicts = [0, 0];
        for _ in 0..sentences {
            let foreign = random.choice(&grammars).unwrap();
            let [own, other] = [grammar, foreign].map(|grammar| {
                std::iter::repeat_with(|| grammar.sentence(&mut random)).flatten().next().unwrap()
            });
            let mut samples = vec![own; 1 + MUTANTS_PER_SENTENCE];
            samples[1..].iter_mut().for_each(|sample| mutate(sample, &other, &mut random));
            for sample in samples.iter().chain([&other]) {
                let (program, diagnostics) =
                    c0parse::parse(&tokens(sample, &mut random), dialect(name));
                let text: Vec<_> = sample.iter().map(|kind| kind.name()).collect();
                let is_right = grammar.accepts(sample);
                assert_eq!(
                    diagnostics.is_empty(),
                    is_right,
                    "{name}: {}\n{diagnostics:?}",
                    text.join(" ")
                );
                if !c0core::diagnostic::has_errors(&diagnostics) {
                    assert_eq!(program.validate(), Ok(()), "{name}: {}", text.join(" "));
                }
                verdicts[usize::from(is_right)] += 1;
            }
        }
        assert!(verdicts.iter().all(|&count| count > sentences), "{name}: {verdicts:?}");
    }
}

#[test]
fn any_tokens_at_all_are_parsed_to_the_end() {
    let mut random = Rng::with_seed(2);
    let kinds = [TokenKind::ALL, &[TokenKind::Invalid], &[TokenKind::Ident; 12]].concat();
    for name in DIALECTS {
        let grammar = Grammar::of(dialect(name));
        for _ in 0..1000 {
            let soup: Vec<_> =
                (0..random.usize(1..40)).map(|_| *random.choice(&kinds).unwrap()).collect();
            let (_, diagnostics) = c0parse::parse(&tokens(&soup, &mut random), dialect(name));
            if !soup.contains(&TokenKind::Invalid) {
                assert_eq!(diagnostics.is_empty(), grammar.accepts(&soup), "{name}: {soup:?}");
            }
        }
    }
}

#[test]
fn the_manual_has_a_right_example_of_each_language() {
    for lang in c0core::Lang::ALL {
        let path = format!("{}/../docs/languages/{lang}.md", env!("CARGO_MANIFEST_DIR"));
        let page = std::fs::read_to_string(path).unwrap();
        let (_, rest) = page.split_once(&format!("```{lang}\n")).unwrap();
        crate::tree(lang.name(), rest.split("```").next().unwrap());
    }
}
