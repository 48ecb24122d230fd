//! A compiler that is right by its course, but settles every open point in its own way, gets full
//! marks unless the grader is pedantic.

use c0core::{Dialect, Lang};

use crate::support::{Ran, Scratch, have};

const RANDOM_PROGRAMS: usize = 200;

/// A folder in which `./compiler` runs the contrary compiler.
fn student() -> Option<Scratch> {
    have(&["python3"]).then(|| {
        let scratch = Scratch::new();
        scratch.write("compiler.py", include_str!("contrary_compiler.py")).link_python();
        scratch
    })
}

fn grade(scratch: &Scratch, habits: &str, dialect: Dialect, flags: &str) -> Ran {
    let dialect = dialect.flags().join(" ");
    scratch.run(&format!(
        "c0grade --stage all --cmd './python -S compiler.py {habits}' {dialect} {flags}"
    ))
}

#[track_caller]
fn assert_full_marks(ran: Ran) {
    assert!(
        ran.status == 0 && ran.stdout.contains("all: 100 of 100"),
        "{}{}",
        ran.stdout,
        ran.stderr
    );
}

fn with_all_extensions(lang: Lang) -> Dialect {
    Dialect::new(lang).with(lang.extensions()).unwrap()
}

#[test]
fn the_built_in_suites_give_full_marks() {
    let Some(scratch) = student() else { return };
    let mut dialects = Lang::ALL.map(|lang| [lang.into(), with_all_extensions(lang)]).concat();
    dialects.dedup();
    for dialect in dialects {
        assert_full_marks(grade(&scratch, "", dialect, ""));
    }
}

#[test]
fn random_programs_give_full_marks() {
    let Some(scratch) = student() else { return };
    let count = RANDOM_PROGRAMS.div_ceil(Lang::ALL.len());
    for (position, lang) in Lang::ALL.into_iter().enumerate() {
        let flags = format!("--random {count} --seed {}", position * count);
        assert_full_marks(grade(&scratch, "", with_all_extensions(lang), &flags));
    }
}

#[test]
fn each_habit_costs_marks_on_a_pedantic_suite() {
    let Some(scratch) = student() else { return };
    for (habit, case, languages) in [
        ("unset", "starts-at-zero", "c0-ext c0-2019 c0-2020 c0-base c1 ql"),
        ("order", "evaluation-order", "c0-ext c0-2019 c0-2020 c0-base c1 ql"),
        ("order", "fault-before-right-side", "c1"),
        ("result", "missing-result", "c0-ext c0-base c1 ql"),
        ("divisor", "unreached-division-by-zero", "c0-ext c0-2019 c0-2020"),
        ("literal", "large-literals", "c0-ext c0-2019 c0-2020 c0-base"),
    ] {
        for dialect in languages.split(' ').map(|name| name.parse().unwrap()) {
            let flags = format!("--pedantic --only {case} --only smallest");
            let ran = grade(&scratch, habit, dialect, &flags);
            assert!(ran.status == 1 && ran.stdout.contains("all: 50 of 100"), "{case}: {ran:?}");
        }
    }
}

#[test]
fn pedantic_random_programs_cost_marks() {
    let Some(scratch) = student() else { return };
    let ran = grade(&scratch, "", Lang::C0Ext.into(), "--pedantic --random 5 --shrink-time 0");
    assert!(ran.status == 1 && ran.stdout.contains("--pedantic"), "{ran:?}");
}

#[test]
fn only_stages_that_are_told_the_meaning_get_pedantic_cases() {
    let scratch = Scratch::new();
    let is_asked = |flags: &str| {
        let only = "--only starts-at-zero --only smallest";
        scratch
            .run(&format!("c0grade --cmd false {flags} {only}"))
            .stdout
            .contains("starts-at-zero")
    };
    for flags in ["--stage ir", "--stage opt", "--stage mips", "--stage all --pedantic"] {
        assert!(is_asked(flags), "{flags}");
    }
    for flags in ["--stage lex", "--stage sema", "--stage all", "--stage mips --course"] {
        assert!(!is_asked(flags), "{flags}");
    }
}

#[test]
fn asking_for_a_pedantic_case_alone_names_the_flag() {
    let ran = Scratch::new().run("c0grade --stage all --cmd false --only starts-at-zero");
    assert!(ran.status == 2 && ran.stderr.contains("needs --pedantic"), "{ran:?}");
}

/// This compiler refuses to print a local, so a pedantic reducer has no need to set it.
#[test]
fn the_grader_shrinks_to_a_fair_program_unless_it_is_pedantic() {
    let scratch = Scratch::new();
    let compiler = "cat > p.c1; ! grep -q \"output(v[0-9]*)\" p.c1 && c0 build p.c1";
    let shrunk_is_fair = |flags: &str| {
        let command =
            format!("c0grade --stage all --cmd '{compiler}' --lang c1 --random 1 {flags}");
        let report = scratch.run(&command).stdout;
        let listing = report.split_once("this is the whole program").expect(&report).1;
        let lines = listing.lines().skip(1).take_while(|line| line.starts_with("      "));
        let program = lines.collect::<Vec<_>>().join("\n");
        c0gen::reference::compile(&program, Lang::C1.into()).expect(&report);
        c0gen::fairness::check(&program, Lang::C1.into(), b"7").is_empty()
    };
    assert!(shrunk_is_fair(""));
    assert!(!shrunk_is_fair("--pedantic"));
}
