//! The built-in languages, which are also the bases of all others.

use std::fmt;
use std::str::FromStr;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::built_in::DEFINITIONS;
use super::{Extension, Feature, Features};
use crate::diagnostic::closest;

macro_rules! languages {
    ($($lang:ident $name:literal $family:ident $summary:literal,)*) => {
        /// A language that `--lang` can name.
        #[derive(
            Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize,
            JsonSchema,
        )]
        pub enum Lang {
            $(#[serde(rename = $name)] $lang,)*
        }

        impl Lang {
            pub const BUILT_IN: &[Lang] = &[$(Lang::$lang,)*];
        }

        const ENTRIES: &[(&str, Family, &str)] = &[$(($name, Family::$family, $summary),)*];
    };
}

languages! {
    C0Ext "c0-ext" Extended "Beihang's extended C0, with const, char, arrays, switch, scanf and printf",
    C0Base "c0-base" Basic "Beihang's basic C0, with hex literals, initialisers, scan and print",
    C1 "c1" C1 "C-Minus with float, double and char",
    Ql "ql" Ql "nested functions, function parameters and n-dimensional arrays",
    C02019 "c0-2019" Extended "the extended C0 of Beihang's 2019 course",
    C02020 "c0-2020" Extended "the extended C0 of Beihang's 2020 course",
    CMinus "c-minus" C1 "C-Minus, as in Louden's Compiler Construction",
    Buaa2021 "buaa-2021" SysY "the SysY of Beihang's 2021 course",
    Buaa2022 "buaa-2022" SysY "the SysY of Beihang's 2022 course, with the grammar of 2021",
    Buaa2023 "buaa-2023" SysY "the SysY of Beihang's 2023 course, with for in place of while",
    Buaa2024 "buaa-2024" SysY "the SysY of Beihang's 2024 course, with char",
    Buaa2025 "buaa-2025" SysY "the SysY of Beihang's 2025 course, with static",
    Buaa2026 "buaa-2026" SysY "the SysY of Beihang's 2026 course, with exact types and switch",
    SysY "sysy" SysY "the SysY of the national contest and of Peking University",
}

/// Languages of one family have the same file endings, and the same judge if any.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Family {
    /// Extended C0, in its three editions.
    Extended,
    /// Basic C0.
    Basic,
    C1,
    Ql,
    SysY,
}

impl Lang {
    /// The languages of format version 1. [`Lang::BUILT_IN`] has the later ones too.
    pub const ALL: [Lang; 6] =
        [Lang::C0Ext, Lang::C0Base, Lang::C1, Lang::Ql, Lang::C02019, Lang::C02020];

    pub fn name(self) -> &'static str {
        ENTRIES[self as usize].0
    }

    pub fn family(self) -> Family {
        ENTRIES[self as usize].1
    }

    pub fn summary(self) -> &'static str {
        ENTRIES[self as usize].2
    }

    /// The year of the course, if it is one of Beihang's editions of SysY.
    pub fn sysy_year(self) -> Option<u16> {
        self.name().strip_prefix("buaa-")?.parse().ok()
    }

    /// The endings of its files, without the dot; the usual one is first.
    pub fn file_endings(self) -> &'static [&'static str] {
        match self.family() {
            Family::Extended | Family::Basic => &["c0"],
            Family::C1 if self == Lang::CMinus => &["cm", "cminus"],
            Family::C1 => &["c1", "cm", "cminus"],
            Family::Ql => &["ql"],
            Family::SysY => &["sy"],
        }
    }

    /// The extensions that its own course hands out. It takes any other feature too.
    pub fn extensions(self) -> &'static [Extension] {
        use Extension::*;
        match self {
            Lang::C0Ext => &[Else, Do, For, Comments, Caseless, NoNewline, Strict],
            Lang::C0Base => &[Char, Double, Do, For, Switch, BlockScopes],
            Lang::Ql => &[Strict],
            _ => &[],
        }
    }

    pub(super) fn definition(self) -> Features {
        DEFINITIONS[self as usize]
    }

    /// What comes along with a feature, since the language's course hands them out as one.
    pub(super) fn bundled_with(self, feature: Feature) -> &'static [Feature] {
        match (self, feature) {
            (Lang::C0Base, Feature::Char) => &[Feature::Strings, Feature::Casts],
            (Lang::C0Base, Feature::Double) => &[Feature::Casts],
            (Lang::C0Base, Feature::Do | Feature::For) => &[Feature::Break],
            _ => &[],
        }
    }
}

impl FromStr for Lang {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut all = Lang::BUILT_IN.iter().copied();
        all.find(|lang| lang.name().eq_ignore_ascii_case(text.trim())).ok_or_else(|| {
            let names: Vec<_> = Lang::BUILT_IN.iter().map(|lang| lang.name()).collect();
            let near = closest(text, names.iter().copied());
            let lead = near.map_or("the".to_owned(), |near| format!("did you mean `{near}`? The"));
            format!("there is no language `{text}`; {lead} choices are {}", names.join(", "))
        })
    }
}

impl fmt::Display for Lang {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}
