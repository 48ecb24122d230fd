//! A quick share of what `scripts/difftest` runs.

use c0core::Lang;
use c0gen::Options;
use c0gen::difftest::{Culprit, LEVELS, RIGOR, case_of_any_language, compare};
use c0gen::reference::Behavior;

#[test]
fn compiled_code_agrees_with_the_interpreter() {
    for options in crate::cases(0..300) {
        let found = compare(
            &options.generate_with(RIGOR),
            options.dialect,
            options.input().as_bytes(),
            &LEVELS,
        );
        assert_eq!(found, None, "{}", options.command_with(RIGOR));
    }
}

#[test]
fn so_does_that_of_any_language_that_a_course_may_define() {
    for options in (0..500).map(case_of_any_language) {
        let options = Options { lines: options.lines.min(80), ..options };
        let (text, input) = (options.generate_with(RIGOR), options.input());
        assert_eq!(
            compare(&text, options.dialect, input.as_bytes(), &LEVELS),
            None,
            "{}",
            options.command_with(RIGOR)
        );
        let findings =
            c0gen::fairness::check(&options.generate(), options.dialect, input.as_bytes());
        assert!(findings.is_empty(), "{}: {findings:?}", options.command());
    }
}

#[test]
fn a_faulty_program_is_not_held_against_the_compiler() {
    let found = compare("print 1 / 0", Lang::Ql.into(), b"", &LEVELS).unwrap();
    assert_eq!(
        (found.culprit, found.detail.as_str()),
        (Culprit::Reference, "line 1: division by 0")
    );
}

#[test]
fn any_change_in_behavior_is_a_difference() {
    let ran = |output: &str, status| Behavior { output: output.into(), ending: Ok(status) };
    let against = |output, status| ran("1\n2\n", 0).difference(&ran(output, status));
    assert_eq!(against("1\n2\n", 0), None);
    assert_eq!(against("1\n3\n", 0).unwrap(), "line 2 of the output has `3` for `2`");
    assert_eq!(against("1\n2", 0).unwrap(), "line 3 of the output has nothing for ``");
    assert_eq!(against("1\n2\n", 3).unwrap(), "it exits with 3 where the reference exits with 0");
}
