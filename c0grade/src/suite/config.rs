//! A suite's TOML file, and the options that it shares with the command line.

use std::collections::BTreeMap;

use c0core::Weights;
use c0core::cli::{LanguageArgs, split_definition};
use serde::{Deserialize, Serialize};

use super::{Case, SpeedMark};

/// The group of the cases that no other claims.
const DEFAULT_GROUP: &str = "cases";

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Config {
    pub title: Option<String>,
    #[serde(skip)]
    pub language: LanguageArgs,
    #[serde(rename = "group")]
    pub groups: Vec<Group>,
    #[serde(skip)]
    pub options: Options,
    #[serde(skip)]
    pub commands: Commands,
}

/// How every submission is built and run, unless the flags say.
#[derive(Clone, Debug, Default, Deserialize)]
pub struct Commands {
    pub build: Option<String>,
    cmd: Option<StageCommands>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(untagged, expecting = "a command, or a table with one for each stage")]
enum StageCommands {
    Same(String),
    Each(BTreeMap<String, String>),
}

impl Commands {
    /// `None` if the suite gives no commands.
    pub fn for_stage(&self, stage: &str) -> Result<Option<&str>, String> {
        Ok(Some(match &self.cmd {
            None => return Ok(None),
            Some(StageCommands::Same(command)) => command,
            Some(StageCommands::Each(all)) => {
                all.get(stage).ok_or(format!("the suite's [cmd] has no command for `{stage}`"))?
            }
        }))
    }
}

/// What a suite may set and a flag may overrule.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, clap::Args)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Options {
    /// The time that the stage may take on one case [default: 10]
    #[arg(long, value_name = "SECONDS")]
    pub timeout: Option<f64>,
    /// The memory that its processes may hold together [default: 512]
    #[arg(long, value_name = "MIB")]
    pub memory: Option<f64>,
    /// How much it may write [default: 16]
    #[arg(long, value_name = "MIB")]
    pub max_output: Option<f64>,
    /// The full score [default: 100]
    #[arg(long)]
    pub points: Option<f64>,
    /// The share of the score, from 0 to 1, that depends on the cost of the generated code
    /// [default: 0.5 for opt, else 0]
    #[arg(long, value_name = "SHARE")]
    pub speed: Option<f64>,
    /// The cost that earns all of that share: the reference's at a level (O1) or after some passes
    /// (simplify,hoist), or a ratio to its unoptimised cost (0.8) [default: O2]
    #[arg(long, value_name = "MARK", allow_hyphen_values = true)]
    pub speed_mark: Option<SpeedMark>,
    /// Count cycles as Beihang's contest of that year does [default: the language's year, or 2020]
    #[arg(long, value_name = "YEAR")]
    pub cost: Option<u16>,
    /// A rejection must name the right line
    #[arg(long)]
    pub error_lines: bool,
    /// Where a key of the suite and the reference disagree, grade by the key
    #[arg(long)]
    pub trust_keys: bool,
    /// A command that decides whether an answer is right, in place of the comparison
    #[arg(long, value_name = "COMMAND")]
    pub checker: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Group {
    pub name: String,
    /// Patterns for the names of its cases. They stay out of reports, since they may name hidden ones.
    #[serde(default, skip_serializing)]
    pub cases: Vec<String>,
    /// Its share of the score, against the other groups'; the number of its cases if missing.
    pub weight: Option<f64>,
    #[serde(default)]
    pub credit: Credit,
    #[serde(default)]
    pub hidden: bool,
    /// When Gradescope shows its results.
    #[serde(default)]
    pub visibility: Visibility,
}

/// The smallest thing that earns points.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Credit {
    /// The whole group.
    All,
    #[default]
    Cases,
    /// Each right line of output, or whatever share a checker gives.
    Partial,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Visibility {
    #[default]
    Visible,
    AfterDueDate,
    AfterPublished,
    Hidden,
}

impl Config {
    pub fn parse(text: &str) -> Result<Config, String> {
        // Serde's `flatten` would let a misspelt key pass, so the keys are dealt out by hand.
        const OWN_KEYS: [&str; 2] = ["title", "group"];
        let explain = |error: toml::de::Error| error.to_string().trim_end().to_owned();
        let (definition, table) = split_definition(text)?;
        let (own, options): (toml::Table, toml::Table) =
            table.into_iter().partition(|(key, _)| OWN_KEYS.contains(&key.as_str()));
        let (commands, options): (toml::Table, toml::Table) =
            options.into_iter().partition(|(key, _)| key == "cmd" || key == "build");
        let config = Config {
            commands: commands.try_into().map_err(explain)?,
            language: definition.try_into()?,
            options: options.try_into().map_err(explain)?,
            ..own.try_into().map_err(explain)?
        };
        config.options.check()?;
        for (position, group) in config.groups.iter().enumerate() {
            if group.weight.is_some_and(|weight| !(0.0..=1e9).contains(&weight)) {
                return Err(format!(
                    "the weight of the group `{}` must be a number from 0 up",
                    group.name
                ));
            } else if group.cases.is_empty() {
                return Err(format!(
                    "the group `{}` needs `cases`, such as [\"loops/*\"]",
                    group.name
                ));
            } else if config.groups[..position].iter().any(|earlier| earlier.name == group.name) {
                return Err(format!("two groups are named `{}`", group.name));
            }
        }
        Ok(config)
    }
}

impl Options {
    /// These options, with `weaker` ones where they say nothing.
    pub fn or(self, weaker: Options) -> Options {
        Options {
            timeout: self.timeout.or(weaker.timeout),
            memory: self.memory.or(weaker.memory),
            max_output: self.max_output.or(weaker.max_output),
            points: self.points.or(weaker.points),
            speed: self.speed.or(weaker.speed),
            speed_mark: self.speed_mark.or(weaker.speed_mark),
            cost: self.cost.or(weaker.cost),
            error_lines: self.error_lines || weaker.error_lines,
            trust_keys: self.trust_keys || weaker.trust_keys,
            checker: self.checker.or(weaker.checker),
        }
    }

    pub fn check(&self) -> Result<(), String> {
        const LARGEST: f64 = 1e6;
        let amounts = [
            ("timeout", self.timeout),
            ("memory", self.memory),
            ("max-output", self.max_output),
            ("points", self.points),
        ];
        for (name, amount) in amounts {
            if amount.is_some_and(|amount| !(amount > 0.0 && amount <= LARGEST)) {
                return Err(format!("`{name}` must be above 0 and at most {LARGEST}"));
            }
        }
        if let Some(year) = self.cost {
            year.to_string().parse::<Weights>().map_err(|why| format!("`cost`: {why}"))?;
        }
        match self.speed {
            Some(share) if !(0.0..=1.0).contains(&share) => {
                Err("`speed` must be from 0 to 1".to_owned())
            }
            _ => Ok(()),
        }
    }
}

impl Group {
    pub fn named(name: &str) -> Group {
        Group { name: name.to_owned(), ..Group::default() }
    }
}

/// Puts each case in the first group that claims it. Hidden groups choose first, and a pattern that
/// finds nothing is an error, so that no slip in the file lays a hidden case open.
pub(super) fn assign(groups: &mut Vec<Group>, cases: &mut [Case]) -> Result<(), String> {
    for group in groups.iter() {
        if let Some(pattern) =
            group.cases.iter().find(|pattern| !cases.iter().any(|case| case.matches(pattern)))
        {
            return Err(format!("in the group `{}`, `{pattern}` matches no case", group.name));
        }
    }
    for case in cases.iter_mut() {
        let claims =
            |&index: &usize| groups[index].cases.iter().any(|pattern| case.matches(pattern));
        case.group = (0..groups.len())
            .filter(claims)
            .min_by_key(|&index| !groups[index].hidden)
            .unwrap_or(groups.len());
    }
    if cases.iter().any(|case| case.group == groups.len()) {
        let mut rest = Group::named(if groups.is_empty() { DEFAULT_GROUP } else { "other cases" });
        if cases.iter().any(|case| case.group == groups.len() && case.rule.is_some()) {
            rest.credit = Credit::Partial;
        }
        groups.push(rest);
    }
    Ok(())
}

impl Case {
    /// Whether a pattern fits its name, with or without the file's ending, or a folder that it is in.
    pub fn matches(&self, pattern: &str) -> bool {
        let in_folder = format!("{}/*", pattern.trim_end_matches('/'));
        let with_ending = |ending: &&str| matches(pattern, &format!("{}.{ending}", self.name));
        matches(pattern, &self.name)
            || matches(&in_folder, &self.name)
            || self.dialect.lang().file_endings().iter().any(with_ending)
    }
}

/// Whether `name` fits a pattern in which `*` stands for any text.
fn matches(pattern: &str, name: &str) -> bool {
    let Some((first, rest)) = pattern.split_once('*') else { return pattern == name };
    let (middle, last) = rest.rsplit_once('*').unwrap_or(("", rest));
    let between = name.strip_prefix(first).and_then(|name| name.strip_suffix(last));
    between
        .and_then(|between| {
            middle.split('*').try_fold(between, |text, piece| Some(text.split_once(piece)?.1))
        })
        .is_some()
}

#[cfg(test)]
mod tests {
    use c0core::Lang;

    use super::*;

    #[test]
    fn a_star_stands_for_any_text() {
        assert!(matches("a*", "a/b") && matches("*-b*c", "a-bxc") && matches("*", ""));
        assert!(!matches("a*a", "a") && !matches("a", "ab") && !matches("*b*b*", "ab"));
    }

    #[test]
    fn slips_in_the_file_are_errors() {
        let problem = |text| Config::parse(text).unwrap_err();
        assert!(problem("timout = 3").contains("timout"));
        assert!(problem("[[group]]\nname = 'a'\ncases = ['*']\nhiden = true").contains("hiden"));
        assert!(problem("speed = 2").contains("from 0 to 1"));
        assert!(problem("timeout = nan").contains("above 0"));
        assert!(problem("[[group]]\nname = 'a'").contains("needs `cases`"));
        assert_eq!(Config::parse("timeout = 3\nlang = 'ql'").unwrap().options.timeout, Some(3.0));
    }

    #[test]
    fn hidden_groups_choose_first() {
        let text = "[[group]]\nname = 'open'\ncases = ['a*']\n[[group]]\nname = 'exam'\ncases = ['a/x', 'a2.c0']\nhidden = true";
        let mut groups = Config::parse(text).unwrap().groups;
        let mut cases = ["a1", "a2", "a/x/y", "b"]
            .map(|name| Case::generated(name, Lang::C0Ext.into(), String::new(), None));
        assign(&mut groups, &mut cases).unwrap();
        assert_eq!(
            cases.each_ref().map(|case| &*groups[case.group].name),
            ["open", "exam", "exam", "other cases"]
        );
        assert!(
            assign(&mut groups, &mut cases[..2]).unwrap_err().contains("`a/x` matches no case")
        );
    }
}
