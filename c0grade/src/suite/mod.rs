//! Suites: the programs that a stage is graded on, their inputs, and how they are grouped.

mod builtin;
mod config;
mod derived;
mod features;
mod files;
mod folder;
mod key;
mod official;
mod speed_mark;

use std::path::{Path, PathBuf};

pub use builtin::{builtin_file, control};
use c0core::cli::{Failure, LanguageArgs};
use c0core::{Dialect, Extension, Lang, Source};
use c0lex::Audience;
pub use config::{Commands, Config, Credit, Group, Options, Visibility};
pub use files::Files;
pub use key::KeyKind;
pub use official::ScoreRule;
pub use speed_mark::SpeedMark;

/// Starts the name of a program that is meant to be invalid.
const REJECT_PREFIX: &str = "reject-";

#[derive(Clone)]
pub struct Suite {
    pub title: String,
    pub options: Options,
    pub commands: Commands,
    pub groups: Vec<Group>,
    pub cases: Vec<Case>,
    /// The canonical path of its folder, if it has one to itself.
    pub folder: Option<PathBuf>,
    /// Every file that it was read from, as canonical paths.
    pub files: Vec<PathBuf>,
}

/// One program, with all its inputs.
#[derive(Clone, Debug)]
pub struct Case {
    pub name: String,
    pub dialect: Dialect,
    pub program: Text,
    /// Never empty: a program without an input file is run once, on nothing.
    pub trials: Vec<Trial>,
    /// A position in the suite's groups.
    pub group: usize,
    /// Further keys, each for one of the course's listings.
    pub listings: Vec<Text>,
    /// How the course's judge scores an answer that is partly right, if the suite says.
    pub rule: Option<ScoreRule>,
    /// Whether it is a built-in case that a right compiler may fail.
    pub is_pedantic: bool,
}

/// One run of a program.
#[derive(Clone, Debug, Default)]
pub struct Trial {
    pub input: Option<Text>,
    /// Its key: what the suite says that it prints, or one of the listings of [`KeyKind`].
    pub output: Option<Text>,
}

/// The decoded content of a file, and how a user can get at it.
#[derive(Clone, Debug)]
pub struct Text {
    pub content: String,
    pub origin: Origin,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Origin {
    File(PathBuf),
    /// The name that `c0grade show` takes.
    BuiltIn(String),
    /// A command that prints it.
    Command(String),
    /// Nothing holds it, so a command must spell it out.
    Inline,
}

impl Suite {
    /// Reads a folder, a suite's TOML file or a single program; with no path, the built-in suite.
    pub fn load(
        path: Option<&Path>,
        language: &LanguageArgs,
        audience: Audience,
    ) -> Result<Suite, Failure> {
        match path {
            Some(path) => folder::load(path, language, audience),
            None => Ok(builtin::load(settled_dialect(language, audience)?)),
        }
    }

    /// The same programs for a student whose language is a `variant` of the one that they are spelt in.
    /// Only those stay that are valid there, or invalid if their names say so.
    pub fn for_variant(&self, variant: Dialect) -> Suite {
        let adapted = |case: &Case| {
            let mut spellings = case.dialect.extensions();
            spellings.retain(|it| matches!(it, Extension::Spell(usual, _) if variant.words().any(|word| *word == **usual)));
            let from = variant.unspelt().with(&spellings).unwrap_or(case.dialect);
            let content = c0lex::transcribe(&case.program.content, from, variant);
            let is_invalid = derived::first_error(&content, variant).is_some();
            let origin = if content == case.program.content {
                case.program.origin.clone()
            } else {
                Origin::Inline
            };
            (is_invalid == case.is_named_invalid()).then(|| Case {
                dialect: variant,
                program: Text { content, origin },
                ..case.clone()
            })
        };
        Suite { cases: self.cases.iter().filter_map(adapted).collect(), ..self.clone() }
    }

    /// A warning if programs with one ending are in several languages, which is likely a wrong guess:
    /// a program that must be rejected for its `else` looks like a valid one of another year.
    pub fn doubt(&self) -> Option<String> {
        let mut langs: Vec<Lang> = self.cases.iter().map(|case| case.dialect.lang()).collect();
        langs.retain(|lang| lang.file_endings() == Lang::C0Ext.file_endings());
        langs.sort();
        langs.dedup();
        let names: Vec<_> = langs.iter().map(|lang| lang.name()).collect();
        (names.len() > 1).then(|| {
            format!(
                "the programs were taken for {}; --lang, or `lang` in suite.toml, makes them one",
                names.join(" and ")
            )
        })
    }
}

/// The dialect for programs that have no file from which to tell it.
pub fn settled_dialect(language: &LanguageArgs, audience: Audience) -> Result<Dialect, Failure> {
    let language = language.settle(None)?;
    let usual = if audience == Audience::Judge { Lang::C02020 } else { Lang::C0Ext };
    Ok(Dialect::new(language.lang.unwrap_or(usual)).with(&language.with)?)
}

/// What a title calls a dialect.
pub fn short_name(dialect: Dialect) -> String {
    match dialect.is_of_version_1() || dialect.extensions().is_empty() {
        true => dialect.to_string(),
        false => format!("{} variant", dialect.lang()),
    }
}

impl Case {
    fn new(name: &str, dialect: Dialect, program: Text, trials: Vec<Trial>) -> Case {
        let (listings, rule) = Default::default();
        Case {
            name: name.to_owned(),
            dialect,
            program,
            trials,
            group: 0,
            listings,
            rule,
            is_pedantic: false,
        }
    }

    pub fn generated(name: &str, dialect: Dialect, program: String, input: Option<String>) -> Case {
        let text = |content| Text { content, origin: Origin::Inline };
        let trials = vec![Trial { input: input.map(text), output: None }];
        Case::new(name, dialect, text(program), trials)
    }

    /// The program under a name that tells a stage nothing about what is expected of it.
    pub fn source(&self) -> Source {
        Source::new(
            format!("program.{}", self.dialect.lang().file_endings()[0]),
            &self.program.content,
        )
    }

    /// The name of the program's file in feedback.
    pub fn file_name(&self) -> String {
        match &self.program.origin {
            Origin::File(path) => path.display().to_string(),
            Origin::BuiltIn(name) => name.clone(),
            Origin::Command(_) | Origin::Inline => self.name.clone(),
        }
    }

    pub fn is_named_invalid(&self) -> bool {
        self.name.rsplit('/').next().is_some_and(|name| name.starts_with(REJECT_PREFIX))
    }
}

impl Trial {
    pub fn input_text(&self) -> &str {
        self.input.as_ref().map_or("", |input| &input.content)
    }
}

/// The names of the files of one run.
#[derive(Debug, PartialEq, Eq)]
struct TrialFiles {
    input: Option<String>,
    output: Option<String>,
}

/// Finds the runs of the program `stem` among the sorted `names` of its folder: `STEM.in` with
/// `STEM.out`, and `STEM.X.in` with `STEM.X.out` unless `STEM.X` is a program itself.
fn trial_files(stem: &str, names: &[String]) -> Vec<TrialFiles> {
    let existing = |name: String| names.binary_search(&name).is_ok().then_some(name);
    let is_program = |base: &str| {
        Lang::BUILT_IN
            .iter()
            .flat_map(|lang| lang.file_endings())
            .any(|ending| existing(format!("{base}.{ending}")).is_some())
    };
    let prefix = format!("{stem}.");
    let related = names[names.partition_point(|name| *name < prefix)..]
        .iter()
        .take_while(|name| name.starts_with(&prefix));
    let bases = related.filter_map(|name| name.strip_suffix(".in").or(name.strip_suffix(".out")));
    let mut bases: std::collections::BTreeSet<&str> =
        bases.filter(|&base| base == stem || !is_program(base)).collect();
    if bases.is_empty() {
        bases.insert(stem);
    }
    let files = |base| TrialFiles {
        input: existing(format!("{base}.in")),
        output: existing(format!("{base}.out")),
    };
    bases.into_iter().map(files).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_program_may_have_several_inputs() {
        let names = ["a.1.in", "a.1.out", "a.2.c0", "a.2.in", "a.big.in", "a.c0", "ab.in", "b.c0"]
            .map(String::from);
        let files = |input: &str, output: Option<&str>| TrialFiles {
            input: Some(input.into()),
            output: output.map(Into::into),
        };
        assert_eq!(
            trial_files("a", &names),
            [files("a.1.in", Some("a.1.out")), files("a.big.in", None)]
        );
        assert_eq!(trial_files("a.2", &names), [files("a.2.in", None)]);
        assert_eq!(trial_files("b", &names), [TrialFiles { input: None, output: None }]);
    }
}
