//! A language for each student, drawn from a file of choices.

use std::path::Path;

use serde::Deserialize;

use super::{Failure, InputFile};
use crate::dialect::Definition;
use crate::{Dialect, Extension};

/// With more variants than this, only those that are drawn are checked.
const MAX_CHECKED: usize = 4096;

#[derive(Clone, Debug)]
pub struct Choices {
    /// What every student's language starts from.
    pub common: Dialect,
    seed: String,
    /// For each choice, the changes that each of its options makes.
    options: Vec<Vec<Vec<Extension>>>,
}

/// What the file has beside a definition.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Draws {
    seed: String,
    choice: Vec<Choice>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct Choice {
    one_of: Vec<Definition>,
}

impl Choices {
    pub fn load(path: &Path) -> Result<Choices, Failure> {
        let source = InputFile::read_source(Some(path))?;
        let in_file = |why: String| format!("{}: {}", path.display(), why.trim_end());
        Ok(Choices::parse(source.text()).map_err(in_file)?)
    }

    fn parse(text: &str) -> Result<Choices, String> {
        let (definition, rest) = split_definition(text)?;
        let Draws { seed, choice } = rest.try_into().map_err(|why| why.to_string())?;
        let common = definition.dialect()?.ok_or("it needs a `lang`")?;
        if choice.is_empty() || choice.iter().any(|choice| choice.one_of.is_empty()) {
            return Err("it needs a [[choice]], and each needs options in `one-of`".to_owned());
        }
        let changes = |option: &Definition| match option.lang {
            Some(_) => Err("an option cannot change `lang`".to_owned()),
            None => option.extensions(),
        };
        let options = choice.iter().map(|choice| choice.one_of.iter().map(changes).collect());
        let choices = Choices { common, seed, options: options.collect::<Result<_, _>>()? };
        // Better now than when half of the class has its language.
        let count =
            choices.options.iter().try_fold(1_usize, |count, it| count.checked_mul(it.len()));
        for mut number in 0..count.filter(|&count| count <= MAX_CHECKED).unwrap_or(0) {
            choices.variant(|_, size| (number % size, number /= size).0)?;
        }
        Ok(choices)
    }

    /// The student's language. It is the same in every version and on every machine, and a choice
    /// that is added at the end of the file leaves the earlier ones as they were drawn.
    pub fn draw(&self, student: &str) -> Result<Dialect, String> {
        let ticket = |choice| digest(&format!("{}\n{}\n{choice}", self.seed, student.trim()));
        self.variant(|choice, size| (ticket(choice) % size as u64) as usize)
    }

    /// `pick` gets each choice's position and size, and gives the position of an option.
    fn variant(&self, mut pick: impl FnMut(usize, usize) -> usize) -> Result<Dialect, String> {
        let picks: Vec<_> =
            self.options.iter().enumerate().map(|(at, it)| pick(at, it.len())).collect();
        let changes =
            self.options.iter().zip(&picks).flat_map(|(options, &it)| options[it].clone());
        self.common.with(&changes.collect::<Vec<_>>()).map_err(|why| {
            let numbers: Vec<_> = picks.iter().map(|pick| (pick + 1).to_string()).collect();
            format!("the options {} make no language: {why}", numbers.join(", "))
        })
    }
}

/// Reads a TOML file that has the keys of a definition, and gives the other keys too.
pub fn split_definition(text: &str) -> Result<(Definition, toml::Table), String> {
    // Serde's `flatten` would let a misspelt key pass, so the keys are dealt out by hand.
    let explain = |error: toml::de::Error| error.to_string().trim_end().to_owned();
    let table: toml::Table = toml::from_str(text).map_err(explain)?;
    let (own, rest): (toml::Table, toml::Table) =
        table.into_iter().partition(|(key, _)| Definition::KEYS.contains(&key.as_str()));
    Ok((own.try_into().map_err(explain)?, rest))
}

/// FNV-1a, then SplitMix64's finish, so that ids which differ in one digit draw apart.
fn digest(text: &str) -> u64 {
    let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    let hash = text.bytes().fold(0xcbf2_9ce4_8422_2325, step);
    let hash = (hash ^ hash >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let hash = (hash ^ hash >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    hash ^ hash >> 31
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    const FILE: &str = "lang = 'c0-ext'\n\
        [[choice]]\none-of = [{ with = ['do'] }, { with = ['for'] }, { with = ['repeat'] }]\n\
        [[choice]]\none-of = [{}, { spell = { printf = 'write' } }]\n";

    #[test]
    fn a_class_draws_every_variant_about_as_often() {
        let (choices, mut counts) = (Choices::parse(FILE).unwrap(), BTreeMap::new());
        for student in 26_370_000..26_370_600 {
            *counts.entry(choices.draw(&student.to_string()).unwrap().to_string()).or_insert(0) +=
                1;
        }
        assert!(
            counts.len() == 6 && counts.values().all(|count| (70..130).contains(count)),
            "{counts:?}"
        );
    }

    #[test]
    fn a_later_choice_leaves_the_earlier_draws() {
        let longer = Choices::parse(&format!("{FILE}[[choice]]\none-of = [{{}}, {{}}]")).unwrap();
        let reseeded = Choices::parse(&format!("seed = 'spring'\n{FILE}")).unwrap();
        let draws = |choices: &Choices| ["a", "b", "c", "d"].map(|id| choices.draw(id).unwrap());
        assert_eq!(draws(&longer), draws(&Choices::parse(FILE).unwrap()));
        assert_ne!(draws(&longer), draws(&reseeded));
    }

    #[test]
    fn options_that_clash_are_found_before_anyone_draws_them() {
        let clash =
            format!("{FILE}[[choice]]\none-of = [{{}}, {{ spell = {{ scanf = 'write' }} }}]");
        let why = Choices::parse(&clash).unwrap_err();
        assert!(why.starts_with("the options 1, 2, 2 make no language"), "{why}");
    }
}
