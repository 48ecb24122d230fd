//! Compares tokens by kind and by what their text stands for.

use c0core::{Dialect, Feature, Source, Span};

use super::{Difference, shorten};
use crate::tokens::{Token, TokenKind, Tokens, floating_value, integer_in};

pub fn tokens(
    source: &Source,
    dialect: Dialect,
    expected: &Tokens,
    found: &Tokens,
) -> Option<Difference> {
    let (expected, found) = (&expected.tokens[..], &found.tokens[..]);
    let common = expected
        .iter()
        .zip(found)
        .take_while(|(left, right)| mean_the_same(dialect, left, right))
        .count();
    let message = match (&expected[common..], &found[common..]) {
        ([], []) => return None,
        ([], [extra, ..]) => {
            format!("the program has ended, but you go on with {}", describe(extra))
        }
        ([wanted, ..], []) => format!("your tokens end too soon: next comes {}", describe(wanted)),
        (expected, found) => explain(dialect, expected, found),
    };
    let end = Span::on_line(source.line_count());
    Some(Difference {
        span: expected.get(common).or(expected.last()).map_or(end, |token| token.span),
        message,
    })
}

/// `0x10` is `16`, and `∧` is `&&`: no later stage can tell them apart.
fn mean_the_same(dialect: Dialect, left: &Token, right: &Token) -> bool {
    left.kind == right.kind
        && (left.text == right.text
            || match left.kind {
                TokenKind::Ident => {
                    dialect.has(Feature::Caseless) && left.text.eq_ignore_ascii_case(&right.text)
                }
                TokenKind::Integer => {
                    integer_in(Some(dialect), &left.text) == integer_in(Some(dialect), &right.text)
                }
                TokenKind::Floating => floating_value(&left.text) == floating_value(&right.text),
                kind => kind.spelling().is_some(),
            })
}

/// Both lists start at the first token on which they differ.
fn explain(dialect: Dialect, expected: &[Token], found: &[Token]) -> String {
    let (wanted, given) = (&expected[0], &found[0]);
    let same =
        |left: Option<&Token>, right| left.is_some_and(|left| mean_the_same(dialect, left, right));
    if wanted.text == given.text {
        format!(
            "`{}` is {}, but you made it {}",
            shorten(&wanted.text),
            noun(wanted.kind),
            noun(given.kind)
        )
    } else if let Some(pieces) = pieces_of(wanted, found) {
        format!("`{}` is one token, but you split it into {pieces}", shorten(&wanted.text))
    } else if let Some(pieces) = pieces_of(given, expected) {
        format!("{pieces} are separate tokens, but you joined them into `{}`", shorten(&given.text))
    } else if same(expected.get(1), given) && !same(found.get(1), wanted) {
        format!("you left out {}", describe(wanted))
    } else if same(found.get(1), wanted) && !same(expected.get(1), given) {
        format!("you have {} too many, before {}", describe(given), describe(wanted))
    } else {
        format!("here comes {}, but you have {}", describe(wanted), describe(given))
    }
}

/// The first few of `tokens`, in words, if their texts together make that of `whole`.
fn pieces_of(whole: &Token, tokens: &[Token]) -> Option<String> {
    const MAX_PIECES: usize = 4;
    let joined =
        |count: usize| tokens[..count].iter().map(|token| token.text.as_str()).collect::<String>();
    let count = (2..=tokens.len().min(MAX_PIECES)).find(|&count| joined(count) == *whole.text)?;
    let quoted: Vec<_> =
        tokens[..count].iter().map(|token| format!("`{}`", shorten(&token.text))).collect();
    Some(format!("{} and {}", quoted[..count - 1].join(", "), quoted[count - 1]))
}

fn describe(token: &Token) -> String {
    match token.kind.spelling() {
        Some(_) => format!("`{}`", token.text),
        None => format!(
            "{} `{}`",
            noun(token.kind).replacen("an ", "a ", 1).replacen("a ", "the ", 1),
            shorten(&token.text)
        ),
    }
}

fn noun(kind: TokenKind) -> &'static str {
    match kind {
        TokenKind::Ident => "a name",
        TokenKind::Integer => "an integer",
        TokenKind::Floating => "a floating literal",
        TokenKind::Character => "a character",
        TokenKind::String => "a string",
        _ if kind.is_keyword() => "a keyword",
        _ => "a punctuator",
    }
}
