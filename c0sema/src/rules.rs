//! How the dialects differ in meaning. The analysis asks this table, never the dialect.

use c0core::diagnostic::Severity;
use c0core::{Dialect, Extension, Family, Feature};

#[derive(Clone, Copy, Debug)]
pub struct Rules {
    /// Names ignore case.
    pub caseless: bool,
    pub entry: Entry,
    /// What it is to use a `char` as an `int` or the reverse, if it is anything.
    pub mixing: Option<Severity>,
    /// `(c)` is an `int`.
    pub parentheses_promote: bool,
    /// `return;` in a valued function.
    pub bare_return: Severity,
    /// A valued function with no `return` at all.
    pub no_return: Severity,
    /// A literal subscript that is out of range.
    pub wild_subscript: Severity,
    /// A negative subscript stops the program.
    pub checks_subscripts: bool,
    /// Local arrays start at 0.
    pub clears_arrays: bool,
    /// A whole array is passed as `a[]`, not as `a`.
    pub brackets_pass_arrays: bool,
    /// `input`, `output` and their kin are predeclared.
    pub builtins: bool,
    /// A case runs on into the next.
    pub falls_through: bool,
    /// `break` and `continue` work on loops.
    pub loop_jumps: bool,
    /// Written between the items of a print statement.
    pub print_separator: Option<&'static str>,
    /// Written after them.
    pub print_ending: Option<&'static str>,
    /// How to turn the errors that only a strict dialect has into warnings.
    pub leniency: Option<&'static str>,
    /// The extension that makes names ignore case, if the language has it.
    pub caseless_flag: Option<&'static str>,
}

/// Where a program starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    /// At its top-level statements.
    Statements,
    /// At a function `main`, anywhere and with any signature that the grammar allows.
    AnyMain,
    /// At a function `main` that is the last declaration and has no parameters.
    LastMain,
}

impl Rules {
    pub fn of(dialect: Dialect) -> Rules {
        let offers = |extension| dialect.lang().extensions().contains(&extension);
        let strict = dialect.has(Feature::Strict);
        let sloppy = if strict { Severity::Error } else { Severity::Warning };
        let common = Rules {
            caseless: dialect.has(Feature::Caseless),
            entry: Entry::AnyMain,
            mixing: None,
            parentheses_promote: false,
            bare_return: Severity::Error,
            no_return: Severity::Warning,
            wild_subscript: Severity::Warning,
            checks_subscripts: false,
            clears_arrays: false,
            brackets_pass_arrays: false,
            builtins: false,
            falls_through: false,
            loop_jumps: false,
            print_separator: None,
            print_ending: Some("\n"),
            leniency: None,
            caseless_flag: offers(Extension::Caseless).then_some("--with caseless"),
        };
        match dialect.family() {
            Family::Extended => Rules {
                mixing: Some(sloppy),
                parentheses_promote: true,
                bare_return: sloppy,
                no_return: sloppy,
                // The later editions are always strict, but their judges let this pass.
                wild_subscript: if offers(Extension::Strict) { sloppy } else { Severity::Warning },
                print_ending: dialect.has(Feature::PrintfNewline).then_some("\n"),
                leniency: strict.then_some(match offers(Extension::Strict) {
                    true => "without `--with strict` this is only a warning",
                    false => "under `--lang c0-ext` this is only a warning",
                }),
                ..common
            },
            Family::Basic => Rules {
                falls_through: true,
                loop_jumps: dialect.has(Feature::Do) || dialect.has(Feature::For),
                print_separator: Some(" "),
                ..common
            },
            Family::C1 => {
                Rules { entry: Entry::LastMain, checks_subscripts: true, builtins: true, ..common }
            }
            Family::Ql => Rules {
                entry: Entry::Statements,
                clears_arrays: true,
                brackets_pass_arrays: true,
                ..common
            },
        }
    }
}
