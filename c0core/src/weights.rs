//! What Beihang's speed contest of each year charges for an instruction.

use std::fmt;
use std::str::FromStr;

use crate::{Dialect, Lang};

/// The cycles of each class of instruction. Any other instruction takes 1.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Weights {
    pub year: u16,
    pub divide: u32,
    pub multiply: u32,
    /// A jump, or a branch whether it is taken or not.
    pub jump: f64,
    /// A load or a store.
    pub memory: f64,
}

const fn row(year: u16, divide: u32, multiply: u32, jump: f64, memory: f64) -> Weights {
    Weights { year, divide, multiply, jump, memory }
}

impl Weights {
    pub const ALL: &[Weights] = &[
        row(2019, 1, 1, 2.0, 2.0),
        row(2020, 10, 3, 1.5, 2.0),
        row(2021, 100, 3, 1.5, 2.5),
        row(2022, 50, 4, 1.2, 2.0),
        row(2023, 25, 4, 2.0, 3.0),
        row(2024, 50, 3, 3.0, 4.0),
        row(2025, 15, 5, 2.0, 3.0),
        row(2026, 18, 3, 1.5, 2.0),
    ];

    pub fn of_year(year: u16) -> Option<Weights> {
        Weights::ALL.iter().copied().find(|weights| weights.year == year)
    }

    /// An edition of SysY has those of its year, and `sysy` those of 2025. The rest have 2020's.
    pub fn of(dialect: Dialect) -> Weights {
        let year = match dialect.lang() {
            Lang::SysY => Some(2025),
            lang => lang.sysy_year(),
        };
        year.and_then(Weights::of_year).unwrap_or_default()
    }
}

/// Those of 2020.
impl Default for Weights {
    fn default() -> Self {
        Weights::ALL[1]
    }
}

impl FromStr for Weights {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        text.trim().parse().ok().and_then(Weights::of_year).ok_or_else(|| {
            format!(
                "the years go from {} to {}",
                Weights::ALL[0],
                Weights::ALL[Weights::ALL.len() - 1]
            )
        })
    }
}

impl fmt::Display for Weights {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.year.fmt(f)
    }
}
