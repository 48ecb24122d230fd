//! Runs a lexicon's σ-DFA over a source, and makes tokens of its matches.

use c0artifacts::tokens::{Token, TokenKind, Tokens};
use c0core::limits::MAX_TOKENS;
use c0core::{Diagnostic, Dialect, Name, Source, Span};
use c0dfa::Scanner;

use crate::lexicon::{automaton, lexicon_of};
use crate::mistake::{Mistakes, too_long};
use crate::rules::{Lexicon, Meaning, Mistake};
use crate::texts::Texts;

/// Splits a source into tokens. Where there is an error, the tokens are the likeliest meant, and
/// an [`Invalid`](TokenKind::Invalid) one warns the parser if they may not fit together.
pub fn lex(source: &Source, dialect: Dialect) -> (Tokens, Vec<Diagnostic>) {
    /// Few programs are denser, and room that is never used costs nothing.
    const BYTES_PER_TOKEN: usize = 2;
    let mut tokens = Vec::with_capacity(MAX_TOKENS.min(source.text().len() / BYTES_PER_TOKEN));
    let mut mistakes = Mistakes::new(source, dialect);
    let mut texts = Texts::new(source, dialect);
    let excess = scan(source, &lexicon_of(dialect), |meaning, span| match meaning {
        Meaning::Token(kind) => tokens.push(Token { kind, text: texts.of(kind, span), span }),
        Meaning::Mistake(mistake) => mistakes.report(mistake, span, &mut tokens),
        Meaning::Blank | Meaning::Comment => {}
    });
    let mut errors = mistakes.finish();
    crate::mistake::habits::explain(source, &mut tokens, &mut errors);
    if let Some(span) = excess {
        tokens = vec![Token { kind: TokenKind::Invalid, text: Name::default(), span }];
        errors.push(too_long(span));
    }
    (Tokens { tokens }, errors)
}

/// Shows `found` every match in turn, with the meaning of its rule.
/// It stops at a token or a mistake that is past [`MAX_TOKENS`], and gives its place.
pub fn scan(
    source: &Source,
    lexicon: &Lexicon,
    mut found: impl FnMut(Meaning, Span),
) -> Option<Span> {
    let rules = lexicon.rules();
    let meanings: Vec<_> = rules.iter().map(|rule| rule.meaning).collect();
    let bytes = source.text().as_bytes();
    let mut line_ends = memchr::memchr_iter(b'\n', bytes);
    let (mut line, mut line_end, mut count) = (1, line_ends.next(), 0);
    for matched in Scanner::new(automaton(&rules), bytes) {
        let meaning = matched.rule.map_or(Meaning::Mistake(Mistake::Stray), |rule| meanings[rule]);
        while line_end.is_some_and(|end| end < matched.start) {
            (line, line_end) = (line + 1, line_ends.next());
        }
        let span = Span { line, start: matched.start as u32, end: matched.end as u32 };
        count += usize::from(!matches!(meaning, Meaning::Blank | Meaning::Comment));
        if count > MAX_TOKENS {
            return Some(span);
        }
        found(meaning, span);
    }
    None
}
