//! Where a dialect comes from: flags, the environment, or a course's `c0.toml`.

use std::path::Path;

use clap::{ArgMatches, Command, FromArgMatches};
use serde::Deserialize;

use super::files::named_file;
use super::{Failure, InputFile};
use crate::dialect::Definition;
use crate::{Dialect, Extension, Feature, Lang};

/// The file that sets the dialect for the sources in its folder and below.
pub const CONFIG_FILE: &str = "c0.toml";
/// The variable that names the language to a stage; `c0grade` and `--swap` set it.
pub const LANG_VARIABLE: &str = "C0_LANG";
/// The variable that names the extensions, separated by commas.
pub const WITH_VARIABLE: &str = "C0_WITH";

/// A choice of language, which may be partial.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(try_from = "Definition")]
pub struct LanguageArgs {
    pub lang: Option<Lang>,
    /// Every kind of change to it. Of two to one thing, the later counts.
    pub with: Vec<Extension>,
}

#[derive(clap::Args)]
struct Flags {
    /// The language, such as c0-ext, c1 or buaa-2025 (`c0 langs` lists them)
    #[arg(long, value_name = "LANG", overrides_with = "lang")]
    lang: Option<Lang>,
    /// Features to switch on, such as else,for (`c0 langs LANG` lists them)
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    with: Vec<Extension>,
    /// Features to switch off
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    without: Vec<Feature>,
}

impl clap::Args for LanguageArgs {
    fn augment_args(command: Command) -> Command {
        Flags::augment_args(command)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Flags::augment_args_for_update(command)
    }
}

impl FromArgMatches for LanguageArgs {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let Flags { lang, mut with, without } = Flags::from_arg_matches(matches)?;
        with.extend(without.into_iter().map(|feature| Extension::switching(feature, false)));
        Ok(LanguageArgs { lang, with })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?.or(self.clone());
        Ok(())
    }
}

impl TryFrom<Definition> for LanguageArgs {
    type Error = String;

    fn try_from(definition: Definition) -> Result<Self, String> {
        definition.dialect()?;
        Ok(LanguageArgs { lang: definition.lang, with: definition.extensions()? })
    }
}

impl LanguageArgs {
    /// Completes the flags from the environment, then from the `c0.toml` nearest to `input`: a file,
    /// a folder, or the standard input, which counts as being in the current folder.
    pub fn settle(&self, input: Option<&Path>) -> Result<LanguageArgs, Failure> {
        Ok(self.clone().or(Self::from_environment()?).or(Self::from_config(input)?))
    }

    /// The dialect, if the language is known.
    pub fn dialect(&self) -> Result<Option<Dialect>, Failure> {
        Ok(self.lang.map(|lang| Dialect::new(lang).with(&self.with)).transpose()?)
    }

    /// Adds a weaker choice, unless that is meant for another language.
    #[doc(hidden)]
    pub fn or(self, weaker: LanguageArgs) -> LanguageArgs {
        match (self.lang, weaker.lang) {
            (Some(own), Some(other)) if own != other => self,
            (own, other) => {
                let applies = |extension: &&Extension| {
                    other.is_some() || own.is_none_or(|lang| applies_unnamed(lang, extension))
                };
                let with = weaker.with.iter().filter(applies).chain(&self.with).copied().collect();
                LanguageArgs { lang: own.or(other), with }
            }
        }
    }

    /// The dialect on a base that had to be guessed. `flags` is what this was settled from.
    #[doc(hidden)]
    pub fn dialect_on(&self, lang: Lang, flags: &LanguageArgs) -> Result<Dialect, String> {
        let applies = |it: &&Extension| applies_unnamed(lang, it) || flags.with.contains(it);
        Dialect::new(lang).with(&self.with.iter().filter(applies).copied().collect::<Vec<_>>())
    }

    fn from_environment() -> Result<LanguageArgs, String> {
        let [lang, with] =
            [LANG_VARIABLE, WITH_VARIABLE].map(|name| std::env::var(name).unwrap_or_default());
        let lang = (!lang.is_empty())
            .then(|| lang.parse())
            .transpose()
            .map_err(|why| format!("{LANG_VARIABLE}: {why}"))?;
        let with = with
            .split(',')
            .filter(|word| !word.is_empty())
            .map(str::parse)
            .collect::<Result<_, _>>();
        Ok(LanguageArgs { lang, with: with.map_err(|why| format!("{WITH_VARIABLE}: {why}"))? })
    }

    fn from_config(input: Option<&Path>) -> Result<LanguageArgs, Failure> {
        let start =
            std::fs::canonicalize(named_file(input).unwrap_or(Path::new("."))).unwrap_or_default();
        let Some(path) =
            start.ancestors().map(|folder| folder.join(CONFIG_FILE)).find(|path| path.is_file())
        else {
            return Ok(LanguageArgs::default());
        };
        let in_file = |why: String| format!("{}: {}", path.display(), why.trim_end());
        let definition: Definition = toml::from_str(InputFile::read_source(Some(&path))?.text())
            .map_err(|why| in_file(why.to_string()))?;
        Ok(definition.try_into().map_err(in_file)?)
    }
}

/// A file that names no language may list the extensions of several, each for those that hand it out.
fn applies_unnamed(lang: Lang, extension: &Extension) -> bool {
    !Extension::ALL.contains(extension)
        || !Lang::ALL.contains(&lang)
        || lang.extensions().contains(extension)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn settle(config: &str, flags: LanguageArgs) -> Result<String, Failure> {
        let course = tempfile::tempdir().unwrap();
        let program = course.path().join("week1/a.c0");
        std::fs::create_dir(course.path().join("week1")).unwrap();
        std::fs::write(&program, "").unwrap();
        std::fs::write(course.path().join(CONFIG_FILE), config).unwrap();
        Ok(flags.settle(Some(&program))?.dialect()?.unwrap().to_string())
    }

    #[test]
    fn flags_add_to_a_course_file_or_replace_it() {
        let config = "\u{feff}lang = 'c0-ext'\r\nwith = ['else']\r\n";
        let flags = |lang, with: &[Extension]| LanguageArgs { lang, with: with.to_vec() };
        assert_eq!(settle(config, flags(None, &[])).unwrap(), "c0-ext+else");
        assert_eq!(
            settle(config, flags(Some(Lang::C0Ext), &[Extension::For])).unwrap(),
            "c0-ext+else+for"
        );
        assert_eq!(settle(config, flags(Some(Lang::C1), &[])).unwrap(), "c1");
        let without_else = flags(None, &[Extension::Without(Feature::Else)]);
        assert_eq!(settle(config, without_else).unwrap(), "c0-ext");
        assert_eq!(settle("with = ['do', 'hex']", flags(Some(Lang::C1), &[])).unwrap(), "c1+hex");
    }

    #[test]
    fn a_wrong_course_file_is_named() {
        let configs = [
            "language = 'c1'",
            "lang = 'c2'",
            "lang = 'c1'\nwith = ['fro']",
            "with = ['for']\nwithout = ['for']",
            "lang = 'c1'\n[spell]\nif = 'while'",
        ];
        for config in configs {
            let Err(Failure::Trouble(message)) = settle(config, LanguageArgs::default()) else {
                panic!("accepted {config}")
            };
            assert!(message.contains(CONFIG_FILE), "{message}");
        }
    }
}
