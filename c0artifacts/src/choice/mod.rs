//! Chooses a program's dialect: by what the user has said, then the file's ending, then its content.

mod clue;
mod survey;

use std::collections::BTreeSet;
use std::path::Path;

use c0core::cli::{CONFIG_FILE, Failure, LanguageArgs};
use c0core::{Dialect, Extension, Family, Lang};
use clue::{Clue, Clues, STRONG};
pub use survey::Survey;

use crate::tokens::{TokenKind, Tokens, has_token};

/// The languages that stand for their families, in the order in which a tie is settled.
const FAMILIES: [Lang; 5] = [Lang::C0Ext, Lang::C1, Lang::C0Base, Lang::Ql, Lang::SysY];

/// Beihang's editions of SysY, newest first.
const EDITIONS: [Lang; 5] =
    [Lang::Buaa2026, Lang::Buaa2025, Lang::Buaa2024, Lang::Buaa2023, Lang::Buaa2022];

/// One construct that c0-ext lacks may be a slip, which deserves an error; this many are a year.
const CONSTRUCTS_OF_A_YEAR: usize = 2;

/// Who the output is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Audience {
    Anyone,
    /// Beihang's judge, whose formats show that extended C0 is one of its years.
    Judge,
}

/// The dialect of the source called `name`, which was read from `path`. If its content must decide,
/// `scan` shows its tokens to a survey, and `errors` counts those that it has in a dialect.
pub fn dialect_of_source<'a>(
    audience: Audience,
    flags: &LanguageArgs,
    path: Option<&Path>,
    name: &str,
    errors: &dyn Fn(Dialect) -> usize,
    scan: impl FnOnce(&mut Survey<'a>),
) -> Result<Dialect, Failure> {
    let ending = path.and_then(Path::extension).unwrap_or_default();
    let fits = |lang: &Lang| lang.file_endings().iter().any(|own| ending.eq_ignore_ascii_case(own));
    let by_ending = FAMILIES.into_iter().filter(fits).collect();
    Choice { audience, flags, settled: flags.settle(path)?, by_ending, errors }.decide(name, || {
        let mut survey = Survey::new();
        scan(&mut survey);
        survey.finish()
    })
}

/// The dialect of tokens that came without one, from the file at `path`.
pub fn guess_dialect(
    audience: Audience,
    flags: &LanguageArgs,
    path: Option<&Path>,
    tokens: &Tokens,
) -> Result<Dialect, Failure> {
    let kinds: BTreeSet<_> = tokens.tokens.iter().map(|token| token.kind).collect();
    let errors = &|dialect| kinds.iter().filter(|&&kind| !has_token(dialect, kind)).count();
    let choice =
        Choice { audience, flags, settled: flags.settle(path)?, by_ending: Vec::new(), errors };
    let dialect = choice.decide("the tokens", || survey::of_tokens(tokens))?;
    if dialect.lang() != Lang::C0Ext || choice.settled.lang.is_some() {
        return Ok(dialect);
    }
    // c0-ext reserves these words only with their extensions, so the lexer had those on.
    let reserved = [
        (TokenKind::Else, Extension::Else),
        (TokenKind::Do, Extension::Do),
        (TokenKind::For, Extension::For),
    ];
    let seen = reserved.iter().filter(|(kind, _)| kinds.contains(kind));
    Ok(dialect.with(&seen.map(|&(_, extension)| extension).collect::<Vec<_>>())?)
}

struct Choice<'a> {
    audience: Audience,
    flags: &'a LanguageArgs,
    /// The flags, completed from the environment and the course's file.
    settled: LanguageArgs,
    /// The languages that the file's ending allows; none if it says nothing.
    by_ending: Vec<Lang>,
    errors: &'a dyn Fn(Dialect) -> usize,
}

impl Choice<'_> {
    fn decide(&self, name: &str, survey: impl FnOnce() -> Clues) -> Result<Dialect, Failure> {
        if let Some(dialect) = self.settled.dialect()? {
            return Ok(dialect);
        }
        let lang = match self.by_ending[..] {
            [Lang::SysY] => self.edition(&survey()),
            [only] => only,
            _ => self.by_content(&survey()).map_err(|why| {
                format!(
                    "cannot tell the language of {name}: {why}. Name it with --lang or in a \
                     {CONFIG_FILE}; `c0 langs` lists the names"
                )
            })?,
        };
        Ok(self.settled.dialect_on(lang, self.flags)?)
    }

    /// The language that the fewest clues speak against.
    fn by_content(&self, clues: &Clues) -> Result<Lang, String> {
        let is_open = self.by_ending.is_empty();
        if is_open && clues.is_empty() {
            return Err("nothing in it is typical of one".to_owned());
        }
        let mut named = Extension::ALL.to_vec();
        named.retain(|extension| self.flags.with.contains(extension));
        let lacks_extension = |lang: Lang| !named.iter().all(|it| lang.extensions().contains(it));
        let mut ranking = if is_open { FAMILIES.to_vec() } else { self.by_ending.clone() };
        let doubt = |lang: &Lang| {
            clues.weight_against(lang.family()) + u32::from(lacks_extension(*lang)) * STRONG
        };
        ranking.sort_by_key(doubt);
        let (best, second) = (ranking[0], ranking[1]);
        if is_open && doubt(&best) == doubt(&second) && clues.contradict(best.family()) {
            return Err(format!("it is as much like {best} as like {second}"));
        }
        Ok(match best.family() {
            Family::Extended if self.settled.with.is_empty() => self.year(clues),
            Family::SysY => self.edition(clues),
            _ => best,
        })
    }

    /// A program that writes as Beihang's do is in the newest edition that it has the fewest errors in.
    fn edition(&self, clues: &Clues) -> Lang {
        if !clues.has(Clue::Printf) && !clues.has(Clue::GetPut) && self.audience != Audience::Judge
        {
            return Lang::SysY;
        }
        let mut best = (usize::MAX, Lang::SysY);
        for lang in EDITIONS {
            if best.0 > 0
                && let Ok(dialect) = self.settled.dialect_on(lang, self.flags)
            {
                best = std::cmp::min_by_key(best, ((self.errors)(dialect), lang), |it| it.0);
            }
        }
        best.1
    }

    /// Which edition of extended C0 a program is in.
    fn year(&self, clues: &Clues) -> Lang {
        let count = |wanted: &[Clue]| wanted.iter().filter(|&&clue| clues.has(clue)).count();
        let (against_2019, against_2020) = (count(&Clue::NOT_IN_2019), count(&Clue::NOT_IN_2020));
        let year = if against_2019 <= against_2020 { Lang::C02019 } else { Lang::C02020 };
        let fits = against_2019.min(against_2020) == 0 && !clues.has(Clue::Comment);
        let is_clear = fits && count(&Clue::NOT_IN_C0_EXT) >= CONSTRUCTS_OF_A_YEAR;
        if is_clear || self.audience == Audience::Judge { year } else { Lang::C0Ext }
    }
}
