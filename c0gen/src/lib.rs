//! Random test programs, a reducer for those that fail, and the differential test that uses both.

mod build;
mod definitions;
#[doc(hidden)]
pub mod difftest;
pub mod fairness;
mod generate;
mod options;
#[doc(hidden)]
pub mod port;
mod print;
mod reduce;
#[doc(hidden)]
pub mod reference;
mod transfer;
mod walk;

use c0core::Dialect;
pub use options::{AsC, Options, Rigor};
pub use reduce::{reduce, reduce_with};

/// A valid and fair program of about so many lines that ends soon and without a fault, if its input starts
/// with the line `7`. [`Options`] offers more choices.
pub fn generate(dialect: Dialect, seed: u64, lines: usize) -> String {
    Options::new(dialect, seed, lines).generate()
}
