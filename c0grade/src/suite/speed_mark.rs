//! The cost at which code earns all the points for speed.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "toml::Value", into = "String")]
pub enum SpeedMark {
    /// What the reference's code costs at this level.
    Level(u8),
    /// What it costs after these passes of `c0opt`.
    Passes(Vec<String>),
    /// This share of what it costs unoptimised.
    Ratio(f64),
}

impl FromStr for SpeedMark {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let pass = |name: &str| {
            let known = c0opt::PASSES
                .iter()
                .map(|pass| pass.name)
                .find(|it| *it == name.trim())
                .map(str::to_owned);
            known.ok_or(format!(
                "`{name}` is no level such as O1, no ratio such as 0.8, and no pass that `c0opt --list-passes` knows"
            ))
        };
        match (text.trim_start_matches('-'), text.parse::<f64>()) {
            (level @ ("O0" | "O1" | "O2"), _) => Ok(SpeedMark::Level(level.as_bytes()[1] - b'0')),
            (_, Ok(ratio)) if ratio > 0.0 && ratio.is_finite() => Ok(SpeedMark::Ratio(ratio)),
            _ => text.split(',').map(pass).collect::<Result<_, _>>().map(SpeedMark::Passes),
        }
    }
}

impl TryFrom<toml::Value> for SpeedMark {
    type Error = String;

    fn try_from(value: toml::Value) -> Result<Self, String> {
        let text =
            |value: &toml::Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
        value
            .as_array()
            .map_or_else(|| text(&value), |all| all.iter().map(text).collect::<Vec<_>>().join(","))
            .parse()
    }
}

impl From<SpeedMark> for String {
    fn from(mark: SpeedMark) -> String {
        mark.to_string()
    }
}

impl fmt::Display for SpeedMark {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            SpeedMark::Level(level) => write!(f, "O{level}"),
            SpeedMark::Passes(names) => names.join(",").fmt(f),
            SpeedMark::Ratio(ratio) => ratio.fmt(f),
        }
    }
}
