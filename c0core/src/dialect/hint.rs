//! Hints such as "`--lang c0-ext --with else` allows this".
//!
//! A stage sees only its own error, so its hint is a guess. [`verify`] compiles the program as the
//! hints say, and keeps them only if that helps.

use super::{Dialect, Extension, Feature, Lang};
use crate::{Diagnostic, Source};

/// The whole front end, which no stage has. It gives a program's diagnostics.
pub type Checker = fn(&Source, Dialect) -> Vec<Diagnostic>;

const OPENING: &str = "`--lang ";
const ENDING: &str = "` allows this";
/// How much source the trials may compile in all, beyond the first.
const BUDGET_BYTES: usize = 4 << 20;
/// How often a trial may take up the further hints that it meets.
const MAX_ROUNDS: usize = 6;

impl Diagnostic {
    /// Adds the hint to switch these features on.
    #[doc(hidden)]
    pub fn allowed_with(self, dialect: Dialect, features: &[Feature]) -> Self {
        let changes: Vec<_> = features.iter().map(|&it| Extension::switching(it, true)).collect();
        self.allowed_by(dialect, &changes)
    }

    /// Adds the hint to switch this feature off.
    #[doc(hidden)]
    pub fn allowed_without(self, dialect: Dialect, feature: Feature) -> Self {
        self.allowed_by(dialect, &[Extension::switching(feature, false)])
    }

    /// Adds the hint to switch on what brings a token or a predeclared function.
    #[doc(hidden)]
    pub fn allowed_with_word(self, dialect: Dialect, word: &str) -> Self {
        self.allowed_with(dialect, &dialect.features.lacking_for(word).unwrap_or_default())
    }

    #[doc(hidden)]
    pub fn allowed_in(self, dialect: Dialect, other: Dialect) -> Self {
        if other == dialect { self } else { self.help(wording(dialect, other)) }
    }

    fn allowed_by(self, dialect: Dialect, changes: &[Extension]) -> Self {
        self.allowed_in(dialect, dialect.with(changes).unwrap_or(dialect))
    }
}

/// The flags name the base, which may have been guessed, and undo what a `c0.toml` may have said.
fn wording(dialect: Dialect, other: Dialect) -> String {
    let mut on = other.on.iter().collect::<Vec<_>>();
    let mut off = other.off.iter().collect::<Vec<_>>();
    if dialect.lang == other.lang {
        on.extend(dialect.off.iter().filter(|&it| !other.off.has(it) && !other.on.has(it)));
        off.extend(dialect.on.iter().filter(|&it| !other.has(it) && !other.off.has(it)));
    }
    let flag = |flag: &str, features: Vec<Feature>| match &features[..] {
        [] => String::new(),
        _ => {
            format!(" {flag} {}", features.iter().map(|it| it.name()).collect::<Vec<_>>().join(","))
        }
    };
    format!("{OPENING}{}{}{}{ENDING}", other.lang, flag("--with", on), flag("--without", off))
}

/// The base and the changes that a hint names.
fn meaning(help: &str) -> Option<(Lang, Vec<Extension>)> {
    let mut words = help.strip_prefix(OPENING)?.strip_suffix(ENDING)?.split(' ');
    let (lang, mut changes) = (words.next()?.parse().ok()?, Vec::new());
    while let (Some(flag), Some(names)) = (words.next(), words.next()) {
        let features = names.split(',').filter_map(Feature::named);
        changes.extend(features.map(|it| Extension::switching(it, flag == "--with")));
    }
    Some((lang, changes))
}

fn is_hint(help: &str) -> bool {
    help.starts_with(OPENING) && help.ends_with(ENDING)
}

fn hints(diagnostics: &[Diagnostic]) -> Vec<(Lang, Vec<Extension>)> {
    let mut helps: Vec<_> =
        diagnostics.iter().flat_map(|it| &it.help).filter(|it| is_hint(it)).collect();
    helps.sort();
    helps.dedup();
    helps.into_iter().filter_map(|help| meaning(help)).collect()
}

/// Gives every hint among `diagnostics` the flags under which the program does best, and takes it
/// away where they do not remove its error, or bring as many new ones.
pub fn verify(diagnostics: &mut [Diagnostic], source: &Source, dialect: Dialect, check: Checker) {
    let own = hints(diagnostics);
    if own.is_empty() {
        return;
    }
    let mut trials = Trials { source, check, bytes_left: BUDGET_BYTES };
    let original = trials.run(dialect);
    let is_relative = |lang: &&Lang| lang.family() == dialect.family() && !dialect.is_respelt();
    let mut bases: Vec<_> = own.iter().map(|hint| hint.0).collect();
    // Rather than loosen one edition of a language, a student should name the right one.
    if dialect.extensions().is_empty() {
        bases.extend(Lang::BUILT_IN.iter().filter(is_relative));
    }
    bases.retain(|&lang| lang != dialect.lang);
    bases.sort();
    bases.dedup();
    let mut best = trials.follow_hints(original.clone());
    for lang in bases {
        if (best.errors.is_empty() && best.dialect.off == dialect.off) || trials.is_spent() {
            break;
        }
        let start = trials.run(lang.into());
        best = std::cmp::min_by_key(best, trials.follow_hints(start), Trial::rank);
    }
    let helps = best.progress() < original.progress();
    for diagnostic in diagnostics.iter_mut().filter(|it| it.help.iter().any(|help| is_hint(help))) {
        diagnostic.help.retain(|help| !is_hint(help));
        if helps && !best.errors.iter().any(|error| error.span().start == diagnostic.span().start) {
            diagnostic.help.push(wording(dialect, best.dialect));
        }
    }
}

#[derive(Clone)]
struct Trial {
    dialect: Dialect,
    errors: Vec<Diagnostic>,
}

impl Trial {
    /// Less is better: fewer errors, or else a later first one.
    fn progress(&self) -> (usize, i64) {
        let first = self.errors.iter().map(|error| i64::from(error.span().start)).min();
        (self.errors.len(), -first.unwrap_or(0))
    }

    fn rank(&self) -> impl Ord + use<> {
        (self.progress(), self.dialect.off.iter().count())
    }
}

struct Trials<'a> {
    source: &'a Source,
    check: Checker,
    bytes_left: usize,
}

impl Trials<'_> {
    fn is_spent(&self) -> bool {
        self.bytes_left == 0
    }

    fn run(&mut self, dialect: Dialect) -> Trial {
        self.bytes_left = self.bytes_left.saturating_sub(self.source.text().len());
        let mut errors = (self.check)(self.source, dialect);
        errors.retain(Diagnostic::is_error);
        Trial { dialect, errors }
    }

    /// The best that comes of taking a trial's hints, then those of the outcome, and so on.
    fn follow_hints(&mut self, start: Trial) -> Trial {
        let (mut best, mut last) = (start.clone(), start);
        for _ in 0..MAX_ROUNDS {
            let own = hints(&last.errors).into_iter().filter(|hint| hint.0 == last.dialect.lang);
            let next = own.fold(last.dialect, |next, hint| next.with(&hint.1).unwrap_or(next));
            if next == last.dialect {
                break;
            }
            last = self.run(next);
            best = std::cmp::min_by_key(best, last.clone(), Trial::rank);
            if self.is_spent() {
                break;
            }
        }
        best
    }
}
