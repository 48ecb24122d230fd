//! Rewrites a program from one spelling of a language into another.

use c0artifacts::tokens::{Token, TokenKind};
use c0core::{Dialect, Source};

use crate::lex;

/// The text with each keyword, punctuator and predeclared name of `from` as `to` spells it. Layout
/// and comments stay, and so do the lines. A name that `to` has taken gets a longer one.
pub fn transcribe(text: &str, from: Dialect, to: Dialect) -> String {
    if !from.is_respelt() && !to.is_respelt() {
        return text.to_owned();
    }
    let tokens = lex(&Source::new("", text), from).0.tokens;
    let changes: Vec<_> =
        (from.words().map(|usual| (usual, from.spelling(usual), to.spelling(usual))))
            .filter(|(_, old, new)| old != new)
            .collect();
    let is_taken = |name: &str| changes.iter().any(|change| to.is_same_word(change.2, name));
    let new_text = |token: &Token| {
        let is_name = token.kind == TokenKind::Ident;
        let change = changes.iter().find(|(usual, old, _)| match is_name {
            true => from.is_same_word(old, &token.text),
            false => token.kind.spelling() == Some(usual),
        });
        let is_free = |name: &String| {
            to.word_spelt(name).is_none()
                && !tokens.iter().any(|it| to.is_same_word(&it.text, name))
        };
        let mut longer = (1..).map(|count| format!("{}{}", token.text, "x".repeat(count)));
        change
            .map(|change| change.2.to_owned())
            .or_else(|| (is_name && is_taken(&token.text)).then(|| longer.find(is_free))?)
    };
    let (mut out, mut copied, mut last) = (String::new(), 0, 0);
    for token in tokens.iter().filter(|token| text[token.span.range()] == *token.text) {
        let range = token.span.range();
        let new = new_text(token).unwrap_or_else(|| token.text.to_string());
        if range.start == copied && would_join(to, &changes, &out[last..], &new) {
            out.push(' ');
        }
        out += &text[copied..range.start];
        (last, copied) = (out.len(), range.end);
        out += &new;
    }
    out + &text[copied..]
}

/// Whether two tokens that touch could now be read in another way.
fn would_join(to: Dialect, changes: &[(&str, &str, &str)], left: &str, right: &str) -> bool {
    let is_word_part = |it: char| it.is_alphanumeric() || matches!(it, '_' | '.');
    let joint = format!("{left}{}", right.chars().next().unwrap_or_default());
    let is_new = |text: &str| changes.iter().any(|change| change.2 == text);
    let starts_word = || to.words().any(|word| to.spelling(word).starts_with(&joint));
    !left.is_empty()
        && (left.ends_with(is_word_part)
            && right.starts_with(is_word_part)
            && (is_new(left) || is_new(right))
            || joint.ends_with("//")
            || joint.ends_with("/*")
            || changes.iter().any(|change| change.2.starts_with(&joint))
            || (is_new(left) || is_new(right)) && starts_word())
}
