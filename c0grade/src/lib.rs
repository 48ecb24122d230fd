//! Grades a replacement for one stage, on its own and by meaning.
//!
//! A `suite` gives programs. For each stage an `exam` works out, once, what the stage gets and what
//! it should answer. `intake` finds the submissions, a `roster` their students, and a `recipe` their
//! commands. A `session` runs each submission on each question in a `sandbox`;
//! `judge` turns the run into a verdict, with [`compare`] for trees; `score` turns verdicts into
//! points; and `report` shows the `results`.

mod archive;
mod autograder;
#[doc(hidden)]
pub mod cli;
mod exam;
mod init;
mod intake;
mod interrupt;
mod journal;
mod judge;
mod merge;
mod random;
mod recipe;
mod report;
mod results;
mod roster;
mod sandbox;
mod score;
mod session;
mod suite;

#[doc(hidden)]
pub use c0pipe::compare;
