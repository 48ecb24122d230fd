//! The languages, as data: a family that picks the grammar, and features that adjust it.

use std::fmt;
use std::str::FromStr;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::diagnostic::closest;

/// A language that `--lang` can name.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize, JsonSchema,
)]
pub enum Lang {
    #[serde(rename = "c0-ext")]
    C0Ext,
    #[serde(rename = "c0-base")]
    C0Base,
    #[serde(rename = "c1")]
    C1,
    #[serde(rename = "ql")]
    Ql,
    #[serde(rename = "c0-2019")]
    C02019,
    #[serde(rename = "c0-2020")]
    C02020,
}

/// Languages of one family share a grammar and a set of semantic rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Family {
    /// Extended C0, in its three editions.
    Extended,
    /// Basic C0.
    Basic,
    C1,
    Ql,
}

/// An addition to a language that `--with` can name.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize, JsonSchema,
)]
#[serde(rename_all = "kebab-case")]
pub enum Extension {
    Else,
    Do,
    For,
    Comments,
    Caseless,
    NoNewline,
    Strict,
    Char,
    Double,
    Switch,
    BlockScopes,
}

/// One point on which the members of a family differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Feature {
    Else,
    Do,
    For,
    Switch,
    /// `//` and `/* */`.
    Comments,
    /// Names and keywords ignore case.
    Caseless,
    /// A decimal literal may start with 0.
    LeadingZeros,
    /// `""` is a string.
    EmptyString,
    /// The type `char`, with its literals.
    Char,
    /// The type `double`, with its literals.
    Double,
    /// Any block may begin with declarations.
    BlockScopes,
    /// Arrays of two dimensions.
    Matrices,
    /// Variables may be given constants where they are declared.
    Initializers,
    /// A condition may be one expression, with no comparison.
    BareCondition,
    /// One `scanf` may read several variables.
    ScanfList,
    /// A `switch` must have a `default`.
    RequiredDefault,
    /// `printf` ends the line.
    PrintfNewline,
    /// What would be a warning about sloppy code is an error.
    Strict,
}

impl Lang {
    pub const ALL: [Lang; 6] =
        [Lang::C0Ext, Lang::C0Base, Lang::C1, Lang::Ql, Lang::C02019, Lang::C02020];

    pub fn name(self) -> &'static str {
        match self {
            Lang::C0Ext => "c0-ext",
            Lang::C0Base => "c0-base",
            Lang::C1 => "c1",
            Lang::Ql => "ql",
            Lang::C02019 => "c0-2019",
            Lang::C02020 => "c0-2020",
        }
    }

    pub fn summary(self) -> &'static str {
        match self {
            Lang::C0Ext => {
                "Beihang's extended C0, with const, char, arrays, switch, scanf and printf"
            }
            Lang::C0Base => "Beihang's basic C0, with hex literals, initialisers, scan and print",
            Lang::C1 => "C-Minus with float, double and char",
            Lang::Ql => "nested functions, function parameters and n-dimensional arrays",
            Lang::C02019 => "the extended C0 of Beihang's 2019 course",
            Lang::C02020 => "the extended C0 of Beihang's 2020 course",
        }
    }

    pub fn family(self) -> Family {
        match self {
            Lang::C0Ext | Lang::C02019 | Lang::C02020 => Family::Extended,
            Lang::C0Base => Family::Basic,
            Lang::C1 => Family::C1,
            Lang::Ql => Family::Ql,
        }
    }

    /// The endings of its files, without the dot; the usual one is first.
    pub fn file_endings(self) -> &'static [&'static str] {
        match self.family() {
            Family::Extended | Family::Basic => &["c0"],
            Family::C1 => &["c1", "cm", "cminus"],
            Family::Ql => &["ql"],
        }
    }

    pub fn extensions(self) -> &'static [Extension] {
        use Extension::*;
        match self {
            Lang::C0Ext => &[Else, Do, For, Comments, Caseless, NoNewline, Strict],
            Lang::C0Base => &[Char, Double, Do, For, Switch, BlockScopes],
            Lang::Ql => &[Strict],
            Lang::C1 | Lang::C02019 | Lang::C02020 => &[],
        }
    }

    fn features(self) -> &'static [Feature] {
        use Feature::*;
        match self {
            Lang::C0Ext => &[Switch, Char, EmptyString, BareCondition, ScanfList, PrintfNewline],
            Lang::C02019 => {
                &[Else, Do, For, Char, EmptyString, BareCondition, ScanfList, PrintfNewline, Strict]
            }
            Lang::C02020 => &[
                Else,
                For,
                Switch,
                Char,
                Caseless,
                LeadingZeros,
                Matrices,
                Initializers,
                RequiredDefault,
                PrintfNewline,
                Strict,
            ],
            Lang::C0Base => &[Else, Comments, EmptyString, Initializers, BareCondition],
            Lang::C1 => &[Else, Comments, LeadingZeros, Char, Double, BlockScopes, BareCondition],
            Lang::Ql => &[Else, Comments, LeadingZeros, Matrices, BareCondition],
        }
    }
}

impl Extension {
    pub const ALL: [Extension; 11] = {
        use Extension::*;
        [Else, Do, For, Comments, Caseless, NoNewline, Strict, Char, Double, Switch, BlockScopes]
    };

    pub fn name(self) -> &'static str {
        match self {
            Extension::Else => "else",
            Extension::Do => "do",
            Extension::For => "for",
            Extension::Comments => "comments",
            Extension::Caseless => "caseless",
            Extension::NoNewline => "no-newline",
            Extension::Strict => "strict",
            Extension::Char => "char",
            Extension::Double => "double",
            Extension::Switch => "switch",
            Extension::BlockScopes => "block-scopes",
        }
    }

    pub fn summary(self) -> &'static str {
        match self {
            Extension::Else => "if may have an else",
            Extension::Do => "do-while loops",
            Extension::For => "for loops",
            Extension::Comments => "// and /* */ comments",
            Extension::Caseless => "names and keywords ignore case",
            Extension::NoNewline => "printf adds no newline",
            Extension::Strict => "what the course forbids is an error, not a warning",
            Extension::Char => "the type char, character and string literals, and casts",
            Extension::Double => "the type double, its literals, and casts",
            Extension::Switch => "switch, with fall-through and break",
            Extension::BlockScopes => "any block may begin with declarations",
        }
    }

    /// The feature that it switches: on for most, off for `no-newline`.
    fn feature(self) -> Feature {
        match self {
            Extension::Else => Feature::Else,
            Extension::Do => Feature::Do,
            Extension::For => Feature::For,
            Extension::Comments => Feature::Comments,
            Extension::Caseless => Feature::Caseless,
            Extension::NoNewline => Feature::PrintfNewline,
            Extension::Strict => Feature::Strict,
            Extension::Char => Feature::Char,
            Extension::Double => Feature::Double,
            Extension::Switch => Feature::Switch,
            Extension::BlockScopes => Feature::BlockScopes,
        }
    }
}

/// A language together with the extensions that are switched on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Dialect {
    lang: Lang,
    /// One bit per [`Feature`].
    features: u32,
}

impl Dialect {
    pub fn new(lang: Lang) -> Self {
        Dialect { lang, features: lang.features().iter().map(|&feature| bit(feature)).sum() }
    }

    /// This dialect with more extensions, or a message if its language lacks one of them.
    pub fn with(mut self, extensions: &[Extension]) -> Result<Self, String> {
        for &extension in extensions {
            if !self.lang.extensions().contains(&extension) {
                let offered = match self.lang.extensions() {
                    [] => "it has none".to_owned(),
                    offered => format!("it has {}", join(offered, ", ")),
                };
                return Err(format!("{} has no extension `{extension}`; {offered}", self.lang));
            }
            if !self.uses(extension) {
                self.features ^= bit(extension.feature());
            }
        }
        Ok(self)
    }

    pub fn lang(self) -> Lang {
        self.lang
    }

    pub fn family(self) -> Family {
        self.lang.family()
    }

    pub fn has(self, feature: Feature) -> bool {
        self.features & bit(feature) != 0
    }

    /// The extensions that are on, in a fixed order.
    pub fn extensions(self) -> Vec<Extension> {
        self.lang.extensions().iter().copied().filter(|&extension| self.uses(extension)).collect()
    }

    /// The extensions that are on, as `--with` takes them.
    pub fn extension_list(self) -> String {
        join(&self.extensions(), ",")
    }

    /// The flag that would allow a missing `feature`: an extension of this language if there is
    /// one, or else another language, of the same family if possible.
    pub fn flag_for(self, feature: Feature) -> Option<String> {
        if let Some(extension) =
            self.lang.extensions().iter().find(|extension| extension.feature() == feature)
        {
            return Some(format!("--with {extension}"));
        }
        let others = Lang::ALL.into_iter().filter(|&lang| Dialect::new(lang).has(feature));
        others
            .min_by_key(|lang| lang.family() != self.family())
            .map(|lang| format!("--lang {lang}"))
    }

    /// The command-line flags that select this dialect.
    pub fn flags(self) -> Vec<String> {
        let mut flags = vec!["--lang".to_owned(), self.lang.to_string()];
        if !self.extensions().is_empty() {
            flags.extend(["--with".to_owned(), self.extension_list()]);
        }
        flags
    }

    fn uses(self, extension: Extension) -> bool {
        self.has(extension.feature()) != Dialect::new(self.lang).has(extension.feature())
    }
}

fn bit(feature: Feature) -> u32 {
    1 << feature as u32
}

fn join(items: &[impl ToString], separator: &str) -> String {
    items.iter().map(ToString::to_string).collect::<Vec<_>>().join(separator)
}

fn parse_choice<T: Copy + ToString>(
    what: &str,
    text: &str,
    all: &[T],
    name: fn(T) -> &'static str,
) -> Result<T, String> {
    let chosen = all.iter().copied().find(|&choice| name(choice).eq_ignore_ascii_case(text.trim()));
    chosen.ok_or_else(|| {
        let near = closest(text, all.iter().map(|&choice| name(choice)));
        let lead = near.map_or("the".to_owned(), |near| format!("did you mean `{near}`? The"));
        format!("there is no {what} `{text}`; {lead} choices are {}", join(all, ", "))
    })
}

impl From<Lang> for Dialect {
    fn from(lang: Lang) -> Self {
        Dialect::new(lang)
    }
}

impl FromStr for Lang {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        parse_choice("language", text, &Lang::ALL, Lang::name)
    }
}

impl FromStr for Extension {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        parse_choice("extension", text, &Extension::ALL, Extension::name)
    }
}

/// Reads what `Display` writes: `c0-ext` or `c0-ext+else+for`.
impl FromStr for Dialect {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut words = text.split('+');
        let lang: Lang = words.next().unwrap_or_default().parse()?;
        Dialect::new(lang).with(&words.map(str::parse).collect::<Result<Vec<_>, _>>()?)
    }
}

impl fmt::Display for Lang {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Display for Extension {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", self.lang)?;
        self.extensions().iter().try_for_each(|extension| write!(f, "+{extension}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn extensions_switch_features() {
        let dialect: Dialect = "c0-ext+no-newline+else+else".parse().unwrap();
        assert!(
            dialect.has(Feature::Else)
                && !dialect.has(Feature::PrintfNewline)
                && !dialect.has(Feature::For)
        );
        assert_eq!(dialect.to_string(), "c0-ext+else+no-newline");
        assert_eq!(dialect.flags(), ["--lang", "c0-ext", "--with", "else,no-newline"]);
    }

    #[test]
    fn a_missing_feature_names_its_flag() {
        assert_eq!(Dialect::new(Lang::C0Ext).flag_for(Feature::For).unwrap(), "--with for");
        assert_eq!(
            Dialect::new(Lang::C02019).flag_for(Feature::Matrices).unwrap(),
            "--lang c0-2020"
        );
    }

    #[test]
    fn wrong_names_are_explained() {
        assert_eq!(
            "c1+do".parse::<Dialect>().unwrap_err(),
            "c1 has no extension `do`; it has none"
        );
        assert!("c0ext".parse::<Lang>().unwrap_err().contains("did you mean `c0-ext`?"));
    }
}
