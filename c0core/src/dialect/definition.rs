//! A language as `c0.toml`, `suite.toml` and the JSON envelope write it.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::Deserialize;

use super::{Dialect, Extension, Feature, Lang, Topic};

#[derive(Clone, Debug, Default, PartialEq, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Definition {
    /// The language of the program, or the one that it is based on.
    pub lang: Option<Lang>,
    /// The features that are switched on.
    pub with: Vec<String>,
    /// The features that are switched off.
    pub without: Vec<String>,
    /// New spellings, each under the usual one.
    pub spell: BTreeMap<String, String>,
}

impl Definition {
    pub const KEYS: [&str; 4] = ["lang", "with", "without", "spell"];

    /// The changes that it makes to its base.
    pub fn extensions(&self) -> Result<Vec<Extension>, String> {
        let mut all: Vec<Extension> =
            self.with.iter().map(|it| it.parse()).collect::<Result<_, _>>()?;
        for name in &self.without {
            let feature = name.parse()?;
            if all.contains(&Extension::switching(feature, true)) {
                return Err(format!("`{feature}` is in both `with` and `without`"));
            }
            all.push(Extension::switching(feature, false));
        }
        let spellings = self.spell.iter();
        all.extend(
            spellings.map(|(usual, new)| Extension::Spell(usual[..].into(), new[..].into())),
        );
        Ok(all)
    }

    /// `None` if it names no base.
    pub fn dialect(&self) -> Result<Option<Dialect>, String> {
        let extensions = self.extensions()?;
        self.lang.map(|lang| Dialect::new(lang).with(&extensions)).transpose()
    }

    pub fn of(dialect: Dialect) -> Definition {
        let mut definition = Definition { lang: Some(dialect.lang), ..Definition::default() };
        for extension in dialect.extensions() {
            match extension {
                Extension::Without(feature) => definition.without.push(feature.to_string()),
                Extension::Spell(usual, new) => {
                    definition.spell.insert(usual.to_string(), new.to_string());
                }
                _ => definition.with.push(extension.to_string()),
            }
        }
        definition
    }
}

impl Dialect {
    /// A `c0.toml` for it, in which every possible change stands as a comment.
    #[doc(hidden)]
    pub fn to_toml(self) -> String {
        let lang = self.lang;
        let mut text = format!("# {lang}: {}.\n", lang.summary());
        text += &format!("# To make a change, take the # off its line.\nlang = \"{lang}\"\n");
        text += &format!("\n# What can be added.\nwith = [\n{}]\n", self.choices(true));
        text += &format!("\n# What it has, and can lose.\nwithout = [\n{}]\n", self.choices(false));
        text += "\n[spell]\n";
        for usual in self.words() {
            let new = self.spelling(usual);
            let (mark, key) = (if new == usual { "# " } else { "" }, format!("\"{usual}\""));
            let is_bare = usual.starts_with(char::is_alphabetic);
            text += &format!("{mark}{} = \"{new}\"\n", if is_bare { usual } else { &key });
        }
        text
    }

    /// The lines of `with`, or of `without`.
    fn choices(self, on: bool) -> String {
        let (made, opposite) = if on { (self.on, self.off) } else { (self.off, self.on) };
        let is_listed = |&it: &Feature| made.has(it) || self.has(it) != on && !opposite.has(it);
        let line = |feature: Feature| {
            let entry = format!("{}\"{feature}\",", if made.has(feature) { "" } else { "# " });
            format!("    {entry:26} # {}\n", feature.summary().replace('`', ""))
        };
        let section = |topic: &Topic| match topic.features().filter(is_listed).map(line).collect() {
            lines if String::is_empty(&lines) => lines,
            lines => format!("    # {}\n{lines}", topic.title()),
        };
        Topic::ALL.iter().map(section).collect()
    }
}
