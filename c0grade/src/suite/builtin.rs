//! The suites that travel inside the program.
//!
//! `suites/LANG/` is for every dialect of a language, and `suites/LANG+EXTENSION/` for those that
//! have the extension. A folder's file `also` lists further dialects that take it, and its file
//! `pedantic` the programs that depend on what courses leave open.

use c0core::{Dialect, Lang, encoding};
use c0gen::port::port;

use super::{Case, Group, Options, Origin, Suite, Text, Trial, derived, trial_files};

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

/// The lines of one of a folder's lists, which may be missing.
fn listed(folder: &str, list: &str) -> std::str::Lines<'static> {
    let bytes = builtin_file(&format!("{folder}/{list}")).unwrap_or_default();
    str::from_utf8(bytes).unwrap_or_default().lines()
}

/// The cases that are written for the dialect or for one that it extends, each with that one.
pub(super) fn written_cases(dialect: Dialect) -> Vec<(Case, Dialect)> {
    let mut cases = Vec::new();
    for folder in FILES.chunk_by(|left, right| left.dialect == right.dialect) {
        let also = listed(folder[0].dialect, ALSO_FILE);
        let mut takers =
            also.chain([folder[0].dialect]).filter_map(|name| name.parse::<Dialect>().ok());
        if let Some(taker) = takers.find(|taker| {
            taker.lang() == dialect.lang() && dialect.with(&taker.extensions()) == Ok(dialect)
        }) {
            cases.extend(cases_in(folder, taker, dialect).into_iter().map(|case| (case, taker)));
        }
    }
    cases
}

pub(super) fn load(dialect: Dialect) -> Suite {
    let mut cases = match dialect.is_of_version_1() {
        true => written_cases(dialect).into_iter().map(|(case, _)| case).collect(),
        false => derived::cases(dialect),
    };
    cases.iter_mut().for_each(|case| case.group = usize::from(case.is_named_invalid()));
    let groups = vec![Group::named("valid programs"), Group::named("invalid programs")];
    Suite {
        title: format!("the built-in {} suite", super::short_name(dialect)),
        options: Options::default(),
        commands: Default::default(),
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
        let (file, name) = (format!("{stem}.{ending}"), format!("{}/{stem}", folder[0].dialect));
        let is_pedantic = listed(folder[0].dialect, PEDANTIC_FILE).any(|it| it == file);
        Case { is_pedantic, ..Case::new(&name, dialect, read(file), trials) }
    };
    programs.map(case).collect()
}

/// A tiny program for a suite that could otherwise be passed by doing nothing. The invalid one uses
/// a name that is not declared.
pub fn control(dialect: Dialect, valid: bool) -> Case {
    let value = if valid { "2 * 3 + 1" } else { "missing" };
    let program =
        port(&format!("void main(void) {{ output({value}); }}"), Lang::C1.into(), dialect, None);
    let program = program.expect("it is c1");
    Case::generated("control", dialect, program, None)
}
