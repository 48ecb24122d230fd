//! The generator's promises.

use std::collections::BTreeSet;

use c0core::{Dialect, Feature, Lang, Source};
use c0gen::reference::{self, Behavior};
use c0gen::{AsC, Options, Rigor};

/// Runs a program that must have no diagnostic and no fault, and must not take long.
fn run(options: Options, rigor: Rigor) -> Behavior {
    let (text, command) = (options.generate_with(rigor), options.command_with(rigor));
    let compiled = reference::compile(&text, options.dialect).expect(&command);
    assert_eq!(compiled.warnings.first().map(reference::summary), None, "{command}");
    let most_steps = 1_000_000 + 2000 * options.lines as u64;
    let (behavior, _) = reference::run(&compiled.quads, options.input().as_bytes(), most_steps);
    let is_free = options.dialect.has(Feature::ExitStatus);
    assert!(
        behavior.ending.as_ref().is_ok_and(|&it| it == 0 || is_free),
        "{command}: {:?}",
        behavior.ending
    );
    behavior
}

fn with_all_extensions(lang: Lang) -> Dialect {
    Dialect::new(lang).with(lang.extensions()).unwrap()
}

#[test]
fn programs_are_valid_quick_and_print_text() {
    for options in crate::cases(1000..1600) {
        let reads = [0, 1, 2, 16][options.seed as usize / 6 % 4];
        for rigor in [Rigor::Fair, Rigor::Pedantic] {
            let output = run(Options { reads, as_c: AsC::Valid, ..options }, rigor).output;
            assert!(output.len() > 4 && output.is_ascii(), "{}", options.command_with(rigor));
        }
    }
}

#[test]
fn one_line_of_input_is_enough_by_default() {
    assert_eq!(Options::new(Lang::C1.into(), 1, 300).input(), "7\n");
}

#[test]
fn the_seed_decides_the_program() {
    let generate = |seed| c0gen::generate(Lang::Ql.into(), seed, 100);
    assert_eq!(generate(5), generate(5));
    assert_ne!(generate(5), generate(6));
}

#[test]
fn length_follows_the_request() {
    for lang in Lang::ALL {
        for one_function in [false, true] {
            let options = Options { one_function, ..Options::new(lang.into(), 1, 5000) };
            let length = options.generate().lines().count();
            assert!((4750..5250).contains(&length), "{length} from {}", options.command());
            run(options, Rigor::Fair);
            run(Options { lines: 0, ..options }, Rigor::Fair);
        }
    }
}

#[test]
fn one_function_takes_nearly_all_the_lines() {
    let options = Options { one_function: true, ..Options::new(Lang::C1.into(), 2, 5000) };
    assert!(options.generate().split_once(" main(").unwrap().1.lines().count() > 4500);
}

#[test]
fn every_keyword_and_operator_is_used() {
    let common = "+ - * / < <= > >= == != = if while return int void";
    for (lang, own) in [
        (Lang::C0Ext, "const char switch case default scanf printf else do for ["),
        (Lang::C02019, "const char scanf printf else do for ["),
        (Lang::C02020, "const char switch case default scanf printf else for ["),
        (
            Lang::C0Base,
            "const char double else switch case default for do break continue print scan",
        ),
        (
            Lang::C1,
            "char float double else && || [ input inputChar inputFloat inputDouble outputChar outputFloat outputDouble",
        ),
        (Lang::Ql, "float else && || ! ∧ ∨ ¬ [ print input"),
        (Lang::Buaa2026, "const static char switch break continue % && || ! [ printf get_int"),
        (Lang::SysY, "const float break continue % && || ! [ getint getfloat putint putfloat"),
    ] {
        let (dialect, mut seen) = (with_all_extensions(lang), BTreeSet::new());
        for seed in 0..40 {
            let source = Source::new("", c0gen::generate(dialect, seed, 300));
            let tokens = c0pipe::FrontEnd::run(&source, dialect).tokens.tokens;
            seen.extend(tokens.iter().map(|token| source.slice(token.span).unwrap().to_owned()));
        }
        let missing: Vec<_> =
            common.split(' ').chain(own.split(' ')).filter(|&it| !seen.contains(it)).collect();
        assert!(missing.is_empty(), "{lang} lacks {missing:?}");
    }
}

#[test]
fn only_programs_that_are_not_c_stop_at_a_negative_subscript() {
    let stops = (0..40).filter(|&seed| {
        let options = Options { as_c: AsC::Invalid, ..Options::new(Lang::C1.into(), seed, 300) };
        let compiled = reference::compile(&options.generate(), options.dialect).unwrap();
        reference::run(&compiled.quads, b"7\n", reference::MAX_STEPS).0.ending == Ok(3)
    });
    assert!((1..20).contains(&stops.count()));
}
