//! Lexer generator: ordered regular definitions to a σ-DFA.
//!
//! A σ-DFA recognises several languages at once: each accepting state is marked with the first
//! rule whose language it accepts. The steps are [`Spec::read`], [`Nfa::join`],
//! [`determinize`](automata::determinize), [`minimize`](automata::minimize) and
//! [`Tables::build`]; a [`Scanner`] then splits text by longest match.
//!
//! ```
//! use c0dfa::{Scanner, Spec, Tables};
//!
//! let spec = Spec::read("if IF\n[a-z]+ ID\n\" \" -\n").unwrap();
//! let tables = Tables::build(&spec).unwrap();
//! let rules: Vec<_> = Scanner::new(&tables, b"if iffy?").map(|found| found.rule).collect();
//! assert_eq!(rules, [Some(0), Some(2), Some(1), None]);
//! ```

pub mod automata;
mod byte_set;
mod cursor;
pub mod limits;
pub mod pattern;
mod problem;
pub mod scan;
pub mod spec;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "study")]
pub mod study;

pub use automata::{Dfa, Nfa};
pub use byte_set::ByteSet;
pub use problem::{Fault, Problem};
pub use scan::{Match, Scanner, Tables};
pub use spec::{Outcome, Rule, Spec};
