//! The reducer, against compilers with a seeded fault.

use std::collections::HashSet;

use c0artifacts::quads::Op;
use c0core::{Dialect, Lang};
use c0gen::reference::{compile, run};
use c0gen::{Rigor, fairness};

const INPUT: &[u8] = b"7\n";
const MOST_STEPS: u64 = 5_000_000;

/// Whether a compiler that mistakes one operation for another gets this program wrong.
fn exposes(text: &str, dialect: Dialect, [right, wrong]: [Op; 2]) -> bool {
    let mut quads = compile(text, dialect).unwrap().quads;
    let (expected, steps) = run(&quads, INPUT, MOST_STEPS);
    assert_eq!(expected.ending, Ok(0), "{text}");
    let all = quads.functions.iter_mut().flat_map(|function| &mut function.quads);
    all.filter(|quad| quad.op == right).for_each(|quad| quad.op = wrong);
    run(&quads, INPUT, 2 * steps).0 != expected
}

#[test]
fn a_long_program_shrinks_to_a_few_lines() {
    let mistakes =
        [[Op::Divide, Op::Multiply], [Op::Subtract, Op::Add], [Op::JumpLess, Op::JumpLessEqual]];
    let (mut lengths, mut trials) = (Vec::new(), 0);
    for (seed, lang) in (0..12).zip(Lang::ALL.into_iter().cycle()) {
        let (dialect, mistake) = (lang.into(), mistakes[seed as usize / 4]);
        let text = c0gen::generate(dialect, seed, 300);
        if !exposes(&text, dialect, mistake) {
            continue;
        }
        let mut seen = HashSet::new();
        let reduced = c0gen::reduce(&text, dialect, INPUT, |candidate| {
            assert!(seen.insert(candidate.to_owned()), "asked twice about {candidate}");
            assert_eq!(fairness::check(candidate, dialect, INPUT), [].into(), "{candidate}");
            exposes(candidate, dialect, mistake)
        });
        let reduced = reduced.unwrap();
        assert!(exposes(&reduced, dialect, mistake));
        println!("{} trials:\n{reduced}", seen.len());
        lengths.push(reduced.lines().count());
        trials += seen.len();
    }
    lengths.sort();
    assert!(lengths.len() >= 9 && lengths[lengths.len() / 2] <= 5, "{lengths:?}");
    assert!(trials < 200 * lengths.len(), "{trials}");
}

#[test]
fn an_element_that_is_read_stays_set() {
    let text = "void main(void) { int a[2]; int b; b = 4; a[1] = b; output(a[1]); }";
    let reduced = c0gen::reduce(text, Lang::C1.into(), b"", |it| it.contains("output(a[1])"));
    assert_eq!(
        reduced.unwrap(),
        "void main(void) {\n    int a[2];\n    a[1] = 4;\n    output(a[1]);\n}\n"
    );
}

#[test]
fn only_a_pedantic_reducer_leaves_a_local_unset() {
    let text = "void main(void) { int a; a = 0; output(a); }";
    let reduced = |rigor| {
        c0gen::reduce_with(rigor, text, Lang::C1.into(), b"", |it| it.contains("output(a)"))
            .unwrap()
    };
    assert!(reduced(Rigor::Fair).contains("a = "));
    assert_eq!(reduced(Rigor::Pedantic), "void main(void) {\n    int a;\n    output(a);\n}\n");
}

#[test]
fn a_failure_that_depends_on_spelling_is_kept() {
    let dialect = Lang::C0Base.into();
    for (spelling, most_lines) in [("0X", 5), ("/*", 8)] {
        let mut programs = (0..50).map(|seed| c0gen::generate(dialect, seed, 200));
        let text = programs.find(|text| text.contains(spelling)).unwrap();
        let reduced = c0gen::reduce(&text, dialect, INPUT, |it| it.contains(spelling)).unwrap();
        assert!(reduced.contains(spelling) && reduced.lines().count() <= most_lines, "{reduced}");
    }
}

#[test]
fn the_original_must_be_sound_and_fail() {
    let refusal = |text, fails| c0gen::reduce(text, Lang::Ql.into(), b"", |_| fails).unwrap_err();
    assert!(refusal("print x", true).starts_with("the program is not valid: line 1"));
    assert_eq!(refusal("print 1 / 0", true), "the program is faulty: line 1: division by 0");
    assert!(refusal("print 1", false).contains("does not show the failure"));
}
