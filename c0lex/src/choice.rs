//! Chooses a source's dialect. For that it is scanned with the words of all languages at once.

use std::path::Path;

pub use c0artifacts::choice::{Audience, guess_dialect};
use c0core::cli::{Failure, LanguageArgs};
use c0core::dialect::hint::Checker;
use c0core::{Dialect, Source};

use crate::rules::{Lexicon, Meaning};
use crate::scanner::{lex, scan};

/// The dialect of the program in `source`, which was read from `path`.
pub fn choose_dialect(
    flags: &LanguageArgs,
    path: Option<&Path>,
    source: &Source,
) -> Result<Dialect, Failure> {
    choose_dialect_for(Audience::Anyone, flags, path, source)
}

/// [`choose_dialect`], with one more thing to go by.
pub fn choose_dialect_for(
    audience: Audience,
    flags: &LanguageArgs,
    path: Option<&Path>,
    source: &Source,
) -> Result<Dialect, Failure> {
    choose_dialect_by(|source, dialect| lex(source, dialect).1, audience, flags, path, source)
}

/// Only a whole front end, `check`, can tell all the editions of SysY apart.
pub fn choose_dialect_by(
    check: Checker,
    audience: Audience,
    flags: &LanguageArgs,
    path: Option<&Path>,
    source: &Source,
) -> Result<Dialect, Failure> {
    let errors = |dialect| check(source, dialect).iter().filter(|it| it.is_error()).count();
    c0artifacts::choice::dialect_of_source(
        audience,
        flags,
        path,
        source.name(),
        &errors,
        |survey| {
            scan(source, &Lexicon::any(), |meaning, span| match meaning {
                Meaning::Token(kind) => survey.see(kind, &source.text()[span.range()]),
                Meaning::Comment => survey.see_comment(),
                Meaning::Blank | Meaning::Mistake(_) => {}
            });
        },
    )
}
