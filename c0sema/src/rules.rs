//! What follows from a language's features, beyond their being on or off.

use c0core::diagnostic::Severity;
use c0core::{Dialect, Feature};

#[derive(Clone, Copy, Debug)]
pub struct Rules {
    /// What it is to use a `char` as an `int` or the reverse, if it is anything.
    pub mixing: Option<Severity>,
    /// What sloppy code is.
    pub sloppy: Severity,
    /// A valued function with no `return` at all.
    pub no_return: Severity,
    /// A literal subscript that is out of range.
    pub wild_subscript: Severity,
    /// Written between the items of a print statement.
    pub print_separator: Option<&'static str>,
    /// Written after them.
    pub print_ending: Option<&'static str>,
}

impl Rules {
    pub fn of(dialect: Dialect) -> Rules {
        use Feature::*;
        let has = |feature| dialect.has(feature);
        let sloppy = if has(Strict) { Severity::Error } else { Severity::Warning };
        let sloppy_with = |feature| has(feature).then_some(sloppy);
        Rules {
            mixing: sloppy_with(Mixing).or(has(ExactTypes).then_some(Severity::Error)),
            sloppy,
            no_return: sloppy_with(LooseReturns).unwrap_or(Severity::Warning),
            wild_subscript: sloppy_with(StrictSubscripts).unwrap_or(Severity::Warning),
            print_separator: has(Print).then_some(" "),
            print_ending: (!has(Printf) || has(PrintfNewline)).then_some("\n"),
        }
    }
}
