//! Tests of the lexer, of its listings, and of the choice of dialect.

mod choice;
mod listings;
mod scanning;

use c0artifacts::tokens::Tokens;
use c0core::{Diagnostic, Dialect, Source};

fn dialect(name: &str) -> Dialect {
    name.parse().unwrap()
}

fn lex(dialect_name: &str, text: &str) -> (Tokens, Vec<Diagnostic>) {
    c0lex::lex(&Source::new("test", text), dialect(dialect_name))
}

/// The tokens' kinds, with the text of each that its kind does not fix.
fn shown(tokens: &Tokens) -> String {
    let show = |token: &c0artifacts::tokens::Token| match token.kind.spelling() {
        Some(spelling) => spelling.to_owned(),
        None => format!("{}:{}", token.kind.name(), token.text),
    };
    tokens.tokens.iter().map(show).collect::<Vec<_>>().join(" ")
}
