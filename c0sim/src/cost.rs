//! What a run cost, by the formulas of Beihang's contests.

use std::fmt;
use std::ops::{AddAssign, Index};

use c0core::Weights;

use crate::java::format_real;

/// The classes of instruction: fine enough to make up the classes of every year.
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

/// The year whose contest divides the instructions up in a way of its own.
const FIRST_YEAR: u16 = 2019;
/// From this year on, the course's MARS writes the weights into its statistics.
const YEAR_OF_WEIGHTS: u16 = 2024;

fn formula(weights: Weights) -> [Term; 5] {
    use Class::*;
    let term = |name, weight, classes| Term { name, weight, classes };
    if weights.year == FIRST_YEAR {
        return [
            term("alu", 1.0, &[Alu, Multiply, Divide]),
            term("jump", weights.jump, &[Jump]),
            term("branch", weights.jump, &[Branch]),
            term("memory", weights.memory, &[Memory]),
            term("other", 1.0, &[FloatMultiply, FloatDivide, Other]),
        ];
    }
    [
        term("divide", weights.divide.into(), &[Divide, FloatDivide]),
        term("multiply", weights.multiply.into(), &[Multiply, FloatMultiply]),
        term("jump/branch", weights.jump, &[Jump, Branch]),
        term("memory", weights.memory, &[Memory]),
        term("other", 1.0, &[Alu, Other]),
    ]
}

/// How many real instructions of each class were executed. It displays as the `--stats` table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts([u64; CLASS_COUNT]);

impl Counts {
    pub fn instructions(&self) -> u64 {
        self.0.iter().sum()
    }

    /// The cycles by the 2020 formula, which is the project's measure.
    pub fn cycles(&self) -> f64 {
        self.cycles_by(Weights::default())
    }

    pub fn cycles_by(&self, weights: Weights) -> f64 {
        let sum: f64 =
            formula(weights).iter().map(|term| term.weight * self.count(term) as f64).sum();
        // No weight has more than one decimal, so any further ones are errors of rounding.
        (sum * 10.0).round() / 10.0
    }

    pub fn cycles_2019(&self) -> u64 {
        self.cycles_by(Weights::ALL[0]) as u64
    }

    /// The `--stats` table. The two years of C0 are shown together.
    pub fn table(&self, weights: Weights) -> String {
        let mut text = format!("instructions  {:>14}\n", self.instructions());
        let companion = (weights == Weights::default()).then_some(Weights::ALL[0]);
        for weights in [weights].into_iter().chain(companion) {
            text += &format!("cycles ({weights}) {:>14}\n", self.cycles_by(weights));
            for term in formula(weights) {
                text +=
                    &format!("  {:<12}{:>14} x {}\n", term.name, self.count(&term), term.weight);
            }
        }
        text
    }

    /// What that year's MARS writes to `InstructionStatistics.txt`. That of 2019 writes none.
    pub fn course_statistics(&self, weights: Weights) -> Option<String> {
        let (terms, total) = (formula(weights), format_real(self.cycles_by(weights)));
        let lines = |names: [&str; 5], line: &dyn Fn(&str, &Term) -> String| -> String {
            names.into_iter().zip(&terms).map(|(name, term)| line(name, term)).collect()
        };
        Some(match weights.year {
            FIRST_YEAR => return None,
            ..YEAR_OF_WEIGHTS => {
                let line = |name: &str, term: &Term| format!("{name} \t: {}\n", self.count(term));
                lines(["DIV", "MULT", "JUMP/BRANCH", "MEM", "OTHER"], &line)
                    + &format!("FinalCycle : {total}")
            }
            _ => {
                let line = |name: &str, term: &Term| {
                    format!("{name} ({:.1}): {}\n", term.weight, self.count(term))
                };
                let names = ["Division", "Multiply", "Jump/Branch", "Memory", "Others"];
                lines(names, &line) + &format!("Final Cycle: {total}\n")
            }
        })
    }

    pub(crate) fn record(&mut self, class: Class, times: u64) {
        self.0[class as usize] += times;
    }

    fn count(&self, term: &Term) -> u64 {
        term.classes.iter().map(|&class| self[class]).sum()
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
        f.write_str(&self.table(Weights::default()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The totals are those that the course's MARS of 2021, 2023 and 2024 gave for these counts.
    #[test]
    fn statistics_are_as_the_courses_mars_writes_them() {
        let statistics = |year, numbers: [u64; 5]| {
            let classes =
                [Class::Divide, Class::Multiply, Class::Branch, Class::Memory, Class::Alu];
            let mut counts = Counts::default();
            classes.into_iter().zip(numbers).for_each(|(class, times)| counts.record(class, times));
            counts.course_statistics(Weights::of_year(year).unwrap()).unwrap()
        };
        assert!(
            statistics(2021, [22, 1006, 2523, 10914, 43801]).ends_with("\nFinalCycle : 80088.5")
        );
        assert_eq!(
            statistics(2023, [0, 38, 143, 119, 518]),
            "DIV \t: 0\nMULT \t: 38\nJUMP/BRANCH \t: 143\nMEM \t: 119\nOTHER \t: 518\nFinalCycle : 1313.0"
        );
        assert_eq!(
            statistics(2024, [0, 0, 34, 431, 218]),
            "Division (50.0): 0\nMultiply (3.0): 0\nJump/Branch (3.0): 34\nMemory (4.0): 431\n\
             Others (1.0): 218\nFinal Cycle: 2044.0\n"
        );
        assert!(statistics(2022, [0, 0, 3, 0, 0]).ends_with(": 3.6"));
    }
}
