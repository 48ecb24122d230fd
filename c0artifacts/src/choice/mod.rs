//! Chooses a program's dialect: by what the user has said, then the file's ending, then its content.

mod clue;
mod survey;

use std::path::Path;

use c0core::cli::{CONFIG_FILE, Failure, LanguageArgs};
use c0core::{Dialect, Extension, Family, Lang};
use clue::{Clue, Clues, STRONG};
pub use survey::Survey;

use crate::tokens::{TokenKind, Tokens};

/// The languages that stand for their families, in the order in which a tie is settled.
const FAMILIES: [Lang; 4] = [Lang::C0Ext, Lang::C1, Lang::C0Base, Lang::Ql];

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
/// `scan` shows its tokens to a survey.
pub fn dialect_of_source<'a>(
    audience: Audience,
    flags: &LanguageArgs,
    path: Option<&Path>,
    name: &str,
    scan: impl FnOnce(&mut Survey<'a>),
) -> Result<Dialect, Failure> {
    let ending = path.and_then(Path::extension).unwrap_or_default();
    let fits = |lang: &Lang| lang.file_endings().iter().any(|own| ending.eq_ignore_ascii_case(own));
    let by_ending = FAMILIES.into_iter().filter(fits).collect();
    Choice { audience, flags, settled: flags.settle(path)?, by_ending }.decide(name, || {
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
    let choice = Choice { audience, flags, settled: flags.settle(path)?, by_ending: Vec::new() };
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
    let seen =
        reserved.iter().filter(|(kind, _)| tokens.tokens.iter().any(|token| token.kind == *kind));
    Ok(dialect.with(&seen.map(|&(_, extension)| extension).collect::<Vec<_>>())?)
}

struct Choice<'a> {
    audience: Audience,
    flags: &'a LanguageArgs,
    /// The flags, completed from the environment and the course's file.
    settled: LanguageArgs,
    /// The languages that the file's ending allows; none if it says nothing.
    by_ending: Vec<Lang>,
}

impl Choice<'_> {
    fn decide(&self, name: &str, survey: impl FnOnce() -> Clues) -> Result<Dialect, Failure> {
        if let Some(dialect) = self.settled.dialect()? {
            return Ok(dialect);
        }
        let lang = match self.by_ending[..] {
            [only] => only,
            _ => self.by_content(&survey()).map_err(|why| {
                let langs = Lang::ALL.map(Lang::name).join(", ");
                format!(
                    "cannot tell the language of {name}: {why}. Name it with --lang ({langs}), \
                     or in a {CONFIG_FILE}"
                )
            })?,
        };
        // A course's file may list extensions for other languages too; a flag must fit.
        let offered = |extension: &Extension| lang.extensions().contains(extension);
        let wanted: Vec<_> = self.settled.with.iter().copied().filter(offered).collect();
        Ok(Dialect::new(lang).with(&self.flags.with)?.with(&wanted)?)
    }

    /// The language that the fewest clues speak against.
    fn by_content(&self, clues: &Clues) -> Result<Lang, String> {
        let is_open = self.by_ending.is_empty();
        if is_open && clues.is_empty() {
            return Err("nothing in it is typical of one".to_owned());
        }
        let lacks_extension =
            |lang: Lang| !self.flags.with.iter().all(|wanted| lang.extensions().contains(wanted));
        let mut ranking = if is_open { FAMILIES.to_vec() } else { self.by_ending.clone() };
        let doubt = |lang: &Lang| {
            clues.weight_against(lang.family()) + u32::from(lacks_extension(*lang)) * STRONG
        };
        ranking.sort_by_key(doubt);
        let (best, second) = (ranking[0], ranking[1]);
        if is_open && doubt(&best) == doubt(&second) && clues.contradict(best.family()) {
            return Err(format!("it is as much like {best} as like {second}"));
        }
        let may_be_a_year = best.family() == Family::Extended && self.settled.with.is_empty();
        Ok(if may_be_a_year { self.year(clues) } else { best })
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
