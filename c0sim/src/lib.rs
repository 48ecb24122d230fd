//! A MIPS assembler and simulator that behaves, and counts, like MARS 4.5.
//!
//! [`assemble`] turns text into a [`Program`] of decoded instructions, and [`run`] runs one on any
//! input and output. A program can reach nothing else, so it is safe to run a student's in-process.
//!
//! ```
//! let assembly = c0core::Source::new("a.s", "li $a0, 42\nli $v0, 1\nsyscall");
//! let program = c0sim::assemble(&assembly).unwrap();
//! let mut output = Vec::new();
//! let outcome = c0sim::run(&program, &mut &b""[..], &mut output, c0sim::Limits::default());
//! assert_eq!(output, b"42");
//! assert_eq!(outcome.counts.instructions(), 3);
//! ```
//!
//! [`assemble`] and [`run`] are more generous than MARS. To hold a program to MARS's own rules,
//! read it with [`mars::decode`], assemble it with [`mars::assemble`], [`run`] it as usual, and
//! explain a fault with [`mars::diagnostic`]. To learn only whether MARS would object to a program
//! that ran well here, ask [`mars::refusal`]:
//!
//! ```
//! let assembly = c0sim::mars::decode("a.s", b"li $v0, 5\nsyscall");
//! let refusal = |input| c0sim::mars::refusal(&assembly, input, c0sim::Limits::default());
//! assert!(refusal(b"1\n2\n").is_none());
//! assert!(refusal(b"1 2\n").unwrap().message.starts_with("MARS would refuse"));
//! ```

#![cfg_attr(not(feature = "cli"), allow(unused, reason = "some parts serve only the command line"))]

mod assembler;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod codes;
mod cost;
mod fault;
mod forms;
mod instruction;
mod java;
mod layout;
mod listing;
mod machine;
pub mod mars;
mod origin;
mod profile;
mod program;
mod register;

pub use assembler::assemble;
pub use cost::{Class, Counts};
pub use fault::{Fault, FaultKind};
pub use listing::listing;
#[doc(hidden)]
pub use machine::record;
pub use machine::{Ending, Engine, Limits, LineCounts, Outcome, Watched, run, run_on, watch};
pub use profile::{profile, profile_by};
pub use program::Program;
