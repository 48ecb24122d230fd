//! Where a dialect comes from: flags, the environment, or a course's `c0.toml`.

use std::path::Path;

use serde::Deserialize;

use super::files::named_file;
use super::{Failure, InputFile};
use crate::{Dialect, Extension, Lang};

/// The file that sets the dialect for the sources in its folder and below.
pub const CONFIG_FILE: &str = "c0.toml";
/// The variable that names the language to a stage; `c0grade` and `--swap` set it.
pub const LANG_VARIABLE: &str = "C0_LANG";
/// The variable that names the extensions, separated by commas.
pub const WITH_VARIABLE: &str = "C0_WITH";

/// A choice of language, which may be partial.
#[derive(Clone, Debug, Default, PartialEq, Eq, clap::Args, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct LanguageArgs {
    /// The language: c0-ext, c0-base, c1, ql, c0-2019 or c0-2020
    #[arg(long, value_name = "LANG")]
    pub lang: Option<Lang>,
    /// Extensions to switch on, such as else,for (`c0 langs` lists them)
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    pub with: Vec<Extension>,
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
    fn or(mut self, weaker: LanguageArgs) -> LanguageArgs {
        if self.lang.is_none() || weaker.lang.is_none() || self.lang == weaker.lang {
            self.lang = self.lang.or(weaker.lang);
            let applies = |extension: &Extension| {
                weaker.lang.is_some()
                    || self.lang.is_none_or(|lang| lang.extensions().contains(extension))
            };
            self.with.extend(weaker.with.iter().copied().filter(applies).collect::<Vec<_>>());
        }
        self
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
        let config: LanguageArgs = toml::from_str(InputFile::read_source(Some(&path))?.text())
            .map_err(|why| in_file(why.to_string()))?;
        if let Some(lang) = config.lang {
            Dialect::new(lang).with(&config.with).map_err(in_file)?;
        }
        Ok(config)
    }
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
    }

    #[test]
    fn a_wrong_course_file_is_named() {
        for config in ["language = 'c1'", "lang = 'c2'", "lang = 'c1'\nwith = ['for']"] {
            let Err(Failure::Trouble(message)) = settle(config, LanguageArgs::default()) else {
                panic!("accepted {config}")
            };
            assert!(message.contains(CONFIG_FILE), "{message}");
        }
    }
}
