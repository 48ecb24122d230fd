//! One change to a language, and how it is written as one word.

use std::fmt;
use std::str::FromStr;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Feature;
use crate::Name;
use crate::diagnostic::closest;

/// A change to a language that `--with` can name.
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
    /// Switches on a feature that has no case above: `remainder`.
    #[serde(skip)]
    With(Feature),
    /// Switches a feature off: `no-switch`.
    #[serde(skip)]
    Without(Feature),
    /// Gives a word or a sign a new spelling: `printf=write`. All but letters, digits and `_` are
    /// written as in a URL, so `%3D=%3A%3D` spells `=` as `:=`.
    #[serde(skip)]
    Spell(Name, Name),
}

/// The feature that each of [`Extension::ALL`] switches.
const SWITCHED: [Feature; Extension::ALL.len()] = {
    use Feature::*;
    [Else, Do, For, Comments, Caseless, PrintfNewline, Strict, Char, Double, Switch, BlockScopes]
};

impl Extension {
    /// The extensions of format version 1.
    pub const ALL: [Extension; 11] = {
        use Extension::*;
        [Else, Do, For, Comments, Caseless, NoNewline, Strict, Char, Double, Switch, BlockScopes]
    };

    pub fn switching(feature: Feature, on: bool) -> Extension {
        let own = Extension::ALL.into_iter().find(|own| own.switch() == Some((feature, on)));
        own.unwrap_or(if on { Extension::With(feature) } else { Extension::Without(feature) })
    }

    /// The feature that it switches, and whether it switches it on.
    pub fn switch(self) -> Option<(Feature, bool)> {
        match self {
            Extension::With(feature) => Some((feature, true)),
            Extension::Without(feature) => Some((feature, false)),
            _ => {
                let position = Extension::ALL.iter().position(|&own| own == self)?;
                Some((SWITCHED[position], self != Extension::NoNewline))
            }
        }
    }

    pub fn name(self) -> &'static str {
        let text = match (self, self.switch()) {
            (Extension::Spell(usual, new), _) => format!("{}={}", escape(&usual), escape(&new)),
            (_, Some((feature, false))) => format!("no-{}", feature.name()),
            (_, switch) => return switch.map_or("", |(feature, _)| feature.name()),
        };
        Name::new(&text).as_str()
    }

    pub fn summary(self) -> &'static str {
        match self.switch() {
            Some((feature, true)) => feature.summary(),
            Some((Feature::PrintfNewline, false)) => "`printf` adds no newline",
            Some((_, false)) => "switches a feature off",
            None => "changes a spelling",
        }
    }
}

fn escape(text: &str) -> String {
    let escaped = |byte: u8| match byte.is_ascii_alphanumeric() || byte == b'_' {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    text.bytes().map(escaped).collect()
}

fn unescape(text: &str) -> Option<Name> {
    let mut parts = text.split('%');
    let mut bytes = parts.next()?.as_bytes().to_vec();
    for part in parts {
        let (code, rest) = part.split_at_checked(2)?;
        bytes.push(u8::from_str_radix(code, 16).ok()?);
        bytes.extend(rest.bytes());
    }
    str::from_utf8(&bytes).ok().map(Name::new)
}

impl FromStr for Extension {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        if let Some((usual, new)) = text.trim().split_once('=') {
            let spelling = unescape(usual).zip(unescape(new));
            let spelling = spelling.map(|(usual, new)| Extension::Spell(usual, new));
            return spelling.ok_or_else(|| format!("`{text}` has a `%` that starts no escape"));
        }
        match text.trim().to_ascii_lowercase().strip_prefix("no-") {
            Some(name) => Ok(Extension::switching(name.parse()?, false)),
            None => Ok(Extension::switching(text.parse()?, true)),
        }
    }
}

impl FromStr for Feature {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        Feature::named(text.trim()).ok_or_else(|| {
            let near = closest(text, Feature::ALL.iter().map(|feature| feature.name()));
            let near = near.map_or(";".to_owned(), |near| format!("; did you mean `{near}`?"));
            format!("there is no feature `{text}`{near} `c0 langs LANG` lists them all")
        })
    }
}

impl fmt::Display for Extension {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Display for Feature {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}
