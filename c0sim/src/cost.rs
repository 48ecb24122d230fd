//! What a run cost, by the formulas of Beihang's contests of 2019 and 2020.

use std::fmt;
use std::ops::{AddAssign, Index};

/// The classes of instruction: fine enough to make up the classes of either year.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Alu,
    Multiply,
    Divide,
    Jump,
    Branch,
    /// Integer loads and stores.
    Memory,
    FloatMultiply,
    FloatDivide,
    Other,
}

const CLASS_COUNT: usize = Class::Other as usize + 1;

/// One term of a formula.
struct Term {
    name: &'static str,
    weight: f64,
    classes: &'static [Class],
}

const FORMULA_2019: [Term; 5] = [
    Term { name: "alu", weight: 1.0, classes: &[Class::Alu, Class::Multiply, Class::Divide] },
    Term { name: "jump", weight: 2.0, classes: &[Class::Jump] },
    Term { name: "branch", weight: 2.0, classes: &[Class::Branch] },
    Term { name: "memory", weight: 2.0, classes: &[Class::Memory] },
    Term {
        name: "other",
        weight: 1.0,
        classes: &[Class::FloatMultiply, Class::FloatDivide, Class::Other],
    },
];

const FORMULA_2020: [Term; 5] = [
    Term { name: "divide", weight: 10.0, classes: &[Class::Divide, Class::FloatDivide] },
    Term { name: "multiply", weight: 3.0, classes: &[Class::Multiply, Class::FloatMultiply] },
    Term { name: "jump/branch", weight: 1.5, classes: &[Class::Jump, Class::Branch] },
    Term { name: "memory", weight: 2.0, classes: &[Class::Memory] },
    Term { name: "other", weight: 1.0, classes: &[Class::Alu, Class::Other] },
];

/// How many real instructions of each class were executed. It displays as the `--stats` table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts([u64; CLASS_COUNT]);

impl Counts {
    pub fn instructions(&self) -> u64 {
        self.0.iter().sum()
    }

    /// The cycles by the 2020 formula, which is the project's measure.
    pub fn cycles(&self) -> f64 {
        self.weigh(&FORMULA_2020)
    }

    pub fn cycles_2019(&self) -> u64 {
        self.weigh(&FORMULA_2019) as u64
    }

    pub(crate) fn record(&mut self, class: Class, times: u64) {
        self.0[class as usize] += times;
    }

    fn count(&self, term: &Term) -> u64 {
        term.classes.iter().map(|&class| self[class]).sum()
    }

    fn weigh(&self, formula: &[Term]) -> f64 {
        formula.iter().map(|term| term.weight * self.count(term) as f64).sum()
    }
}

impl Index<Class> for Counts {
    type Output = u64;

    fn index(&self, class: Class) -> &u64 {
        &self.0[class as usize]
    }
}

impl AddAssign for Counts {
    fn add_assign(&mut self, other: Counts) {
        for (total, count) in self.0.iter_mut().zip(other.0) {
            *total += count;
        }
    }
}

impl fmt::Display for Counts {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "instructions  {:>14}", self.instructions())?;
        for (year, formula) in [(2020, &FORMULA_2020), (2019, &FORMULA_2019)] {
            writeln!(f, "cycles ({year}) {:>14}", self.weigh(formula))?;
            for term in formula {
                writeln!(f, "  {:<12}{:>14} x {}", term.name, self.count(term), term.weight)?;
            }
        }
        Ok(())
    }
}
