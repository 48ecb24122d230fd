//! The suites that travel inside the program.
//!
//! `suites/LANG/` is for every dialect of a language, and `suites/LANG+EXTENSION/` for those that
//! have the extension. A folder's file `also` lists further dialects that take it, and its file
//! `pedantic` the programs that depend on what courses leave open.

use c0core::{Dialect, Family, encoding};

use super::{Case, Group, Options, Origin, Suite, Text, Trial, trial_files};

const ALSO_FILE: &str = "also";
const PEDANTIC_FILE: &str = "pedantic";

struct File {
    /// The name of its folder.
    dialect: &'static str,
    name: &'static str,
    bytes: &'static [u8],
}

/// Sorted by folder, then by name.
static FILES: &[File] = include!(concat!(env!("OUT_DIR"), "/suites.rs"));

/// The content of the file with a name such as `c0-ext/gcd.c0`.
pub fn builtin_file(path: &str) -> Option<&'static [u8]> {
    let wanted = path.split_once('/')?;
    FILES.iter().find(|file| (file.dialect, file.name) == wanted).map(|file| file.bytes)
}

/// Whether it is a built-in case that a right compiler may fail.
pub fn is_pedantic(case: &Case) -> bool {
    let Origin::BuiltIn(path) = &case.program.origin else { return false };
    path.split_once('/')
        .is_some_and(|(folder, name)| listed(folder, PEDANTIC_FILE).any(|it| it == name))
}

/// The lines of one of a folder's lists, which may be missing.
fn listed(folder: &str, list: &str) -> std::str::Lines<'static> {
    let bytes = builtin_file(&format!("{folder}/{list}")).unwrap_or_default();
    str::from_utf8(bytes).unwrap_or_default().lines()
}

pub(super) fn load(dialect: Dialect) -> Suite {
    let mut cases = Vec::new();
    for folder in FILES.chunk_by(|left, right| left.dialect == right.dialect) {
        let also = listed(folder[0].dialect, ALSO_FILE);
        let mut takers =
            also.chain([folder[0].dialect]).filter_map(|name| name.parse::<Dialect>().ok());
        if let Some(taker) = takers.find(|taker| {
            taker.lang() == dialect.lang() && dialect.with(&taker.extensions()) == Ok(dialect)
        }) {
            cases.extend(cases_in(folder, taker, dialect));
        }
    }
    let groups = vec![Group::named("valid programs"), Group::named("invalid programs")];
    Suite {
        title: format!("the built-in {dialect} suite"),
        options: Options::default(),
        groups,
        cases,
        folder: None,
        files: Vec::new(),
    }
}

fn cases_in(folder: &[File], written_for: Dialect, dialect: Dialect) -> Vec<Case> {
    let names: Vec<String> = folder.iter().map(|file| file.name.to_owned()).collect();
    let read = |name: String| {
        let file = &folder[names.partition_point(|other| *other < name)];
        Text {
            content: encoding::decode(file.bytes).into_owned(),
            origin: Origin::BuiltIn(format!("{}/{name}", file.dialect)),
        }
    };
    let programs = names
        .iter()
        .filter_map(|name| name.rsplit_once('.'))
        .filter(|(_, ending)| dialect.lang().file_endings().contains(ending));
    let case = |(stem, ending): (&str, &str)| {
        // A further extension may change what a program prints, and then the reference alone says.
        let trial = |files: super::TrialFiles| Trial {
            input: files.input.map(read),
            output: files.output.filter(|_| written_for == dialect).map(read),
        };
        let trials = trial_files(stem, &names).into_iter().map(trial).collect();
        let mut case = Case {
            name: format!("{}/{stem}", folder[0].dialect),
            dialect,
            program: read(format!("{stem}.{ending}")),
            trials,
            group: 0,
        };
        case.group = usize::from(case.is_named_invalid());
        case
    };
    programs.map(case).collect()
}

/// A tiny program for a suite that could otherwise be passed by doing nothing. The invalid one uses
/// a name that is not declared.
pub fn control(dialect: Dialect, valid: bool) -> Case {
    let value = if valid { "2 * 3 + 1" } else { "missing" };
    let program = match dialect.family() {
        Family::Extended => format!("void main() {{ printf({value}); }}\n"),
        Family::Basic => format!("void main() {{ print({value}); }}\n"),
        Family::C1 => format!("void main(void) {{ output({value}); }}\n"),
        Family::Ql => format!("print {value}\n"),
    };
    Case::generated("control", dialect, program, None)
}
