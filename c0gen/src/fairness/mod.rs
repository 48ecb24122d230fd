//! Whether a program is a fair test: whether it depends on a point that courses leave open, and
//! that a right compiler may settle in another way than the reference does.
//!
//! This shares nothing with the generator, and so can check it. Three points show in the text. For
//! the others, [`run`] follows the program on its input.

mod divisors;
mod memory;
mod order;
mod run;

use std::collections::BTreeMap;
use std::fmt;

use c0artifacts::tokens::{TokenKind, integer_in};
use c0core::limits::with_deep_stack;
use c0core::{Dialect, Source};
use c0pipe::FrontEnd;

use crate::reference;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum OpenPoint {
    /// It reads a local, or an element of one, that it has not set.
    UnsetLocal,
    /// One operand, subscript, output item or SysY argument changes what another uses, the streams included.
    Order,
    /// It uses the result of a function that has returned none.
    MissingResult,
    /// It has a divisor that is made of literals and constants and is 0, be it reached or not.
    ZeroDivisor,
    /// It has an integer literal of 2147483648 or more.
    LargeLiteral,
    /// Its calls nest too deep to be followed.
    DeepCalls,
    /// Its variables take more memory than the reference allows, which no language forbids.
    LargeData,
}

/// The points that a program depends on, each with the first line that was found to.
pub type Findings = BTreeMap<OpenPoint, u32>;

/// A fair program has no findings. In an invalid one, only literals and sizes are looked at.
pub fn check(text: &str, dialect: Dialect, input: &[u8]) -> Findings {
    with_deep_stack(|| {
        let source = Source::new("", text);
        let front = FrontEnd::run(&source, dialect);
        let large = front.tokens.tokens.iter().find(|token| {
            token.kind == TokenKind::Integer
                && source.slice(token.span).is_some_and(|text| is_large(text, dialect))
        });
        let mut findings =
            Findings::from_iter(large.map(|it| (OpenPoint::LargeLiteral, it.span.line)));
        let too_large = front.errors().find(|error| error.code == c0sema::codes::TOO_MUCH_DATA);
        findings.extend(too_large.map(|error| (OpenPoint::LargeData, error.span().line)));
        let Some(quads) = front.lower() else { return findings };
        let (tree, steps) = (&front.tree, reference::run(&quads, input, reference::MAX_STEPS).1);
        findings.extend(divisors::first_zero(tree).map(|line| (OpenPoint::ZeroDivisor, line)));
        findings.extend(run::watch(tree, dialect, &mut { input }, steps));
        findings
    })
}

fn is_large(literal: &str, dialect: Dialect) -> bool {
    integer_in(Some(dialect), literal).is_none_or(i32::is_negative)
}

impl fmt::Display for OpenPoint {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            OpenPoint::UnsetLocal => "the value of a local before it is set",
            OpenPoint::Order => "the order of evaluation",
            OpenPoint::MissingResult => "the result of a function that returns none",
            OpenPoint::ZeroDivisor => "a division by a constant 0",
            OpenPoint::LargeLiteral => "a literal of 2147483648 or more",
            OpenPoint::DeepCalls => "very deep calls",
            OpenPoint::LargeData => "a limit on the size of variables",
        })
    }
}
