//! `c0 gen` and `c0 reduce`, and outside tools as judges of what the stages make of random programs.

use c0gen::Rigor::Pedantic;

use crate::support::{Scratch, have};

#[test]
fn a_generated_program_runs_on_one_line_or_on_endless_input() {
    let scratch = Scratch::new();
    for lang in ["c0-ext", "c0-base", "c1", "ql", "c0-2019", "c0-2020"] {
        scratch.ok(&format!("c0 gen --lang {lang} --seed 9 -o prog"));
        let expected = scratch.ok(&format!("c0 run -O0 --via ir --lang {lang} prog <<< 7"));
        assert!(expected.lines().count() > 10, "{lang}: {expected}");
        assert_eq!(scratch.ok(&format!("c0 run --lang {lang} prog < <(yes 7)")), expected);
    }
}

#[test]
fn the_command_that_a_report_names_writes_the_same_program() {
    let scratch = Scratch::new();
    for seed in 0..12 {
        let options = c0gen::difftest::case(seed, &c0core::Lang::ALL);
        assert_eq!(scratch.ok(&options.command()), options.generate());
        assert_eq!(scratch.ok(&options.command_with(Pedantic)), options.generate_with(Pedantic));
    }
}

#[test]
fn gen_needs_a_language_and_a_sane_length() {
    let scratch = Scratch::new();
    for (command, complaint) in
        [("c0 gen", "--lang"), ("c0 gen --lang ql --lines 999999999", "500000")]
    {
        let ran = scratch.run(command);
        assert!(ran.status == 2 && ran.stderr.contains(complaint), "{ran:?}");
    }
}

#[test]
fn reduce_keeps_what_the_test_looks_for() {
    let scratch = Scratch::new();
    scratch
        .write("a.ql", "int a; int b; input a; b = a * 6; print 1; print b + 0; print 2")
        .write("in", "9");
    let reduced = scratch.ok("c0 reduce a.ql --input in --test 'c0 run \"$1\" | grep -x 54'");
    assert_eq!(reduced, "int a;\ninput a;\nprint a * 6\n");
}

#[test]
fn reduce_stays_fair_unless_it_is_pedantic_or_the_original_is_unfair() {
    let scratch = Scratch::new();
    scratch.write("a.c1", "void main(void) { int a; a = 5; output(a); }");
    let reduce = "c0 reduce --test 'grep -F \"output(a)\" \"$1\"'";
    assert!(scratch.ok(&format!("{reduce} a.c1")).contains("a = "));
    assert!(!scratch.ok(&format!("{reduce} a.c1 --pedantic | tee unset.c1")).contains("a = "));
    let ran = scratch.run(&format!("{reduce} unset.c1"));
    let note = "no fair test: line 3 depends on the value of a local before it is set\n";
    assert!(ran.status == 0 && ran.stderr.ends_with(note), "{ran:?}");
}

#[test]
fn reduce_says_why_it_cannot_start() {
    let scratch = Scratch::new();
    scratch
        .write("fine.ql", "print 1")
        .write("invalid.ql", "print x")
        .write("faulty.ql", "print 1 / 0");
    for (arguments, status, complaint) in [
        ("fine.ql", 2, "--test"),
        ("fine.ql --test false", 2, "does not show the failure"),
        ("fine.ql --test true -o fine.ql", 2, "would replace the source"),
        ("invalid.ql --test true", 1, "invalid.ql:1:7"),
        ("faulty.ql --test true", 2, "division by 0"),
    ] {
        let ran = scratch.run(&format!("c0 reduce {arguments}"));
        assert!(ran.status == status && ran.stderr.contains(complaint), "{ran:?}");
    }
}

#[test]
fn the_interpreter_agrees_with_gcc() {
    if have(&["gcc"]) {
        let report = Scratch::new().ok("\"$PROJECT/scripts/difftest-gcc\" 0 10");
        assert_eq!(report, "difftest-gcc: 10 passed, 0 failed\n");
    }
}

#[test]
fn generated_c1_is_valid_c() {
    if have(&["gcc"]) {
        Scratch::new().ok("c0 gen --lang c1 --lines 5000 |
            gcc -w -fsyntax-only -include \"$PROJECT/scripts/c1-prelude.h\" -x c -");
    }
}

#[test]
fn json_conforms_to_the_schemas() {
    if !have(&["jsonschema"]) {
        return;
    }
    let scratch = Scratch::new();
    let dialects = ["c0-2020", "c0-base --with char,double,do,for,switch,block-scopes", "c1", "ql"];
    for (seed, dialect) in dialects.iter().enumerate() {
        scratch.ok(&format!(
            "c0 gen --lang {dialect} --seed {seed} --lines 70 | c0lex --lang {dialect} --emit json |
                tee c0lex{seed} | c0parse --emit json | tee c0parse{seed} | c0sema --emit json |
                tee c0sema{seed} | c0ir --emit json | tee c0ir{seed} | c0opt --emit json > c0opt{seed}"
        ));
    }
    let check = "\"$PROJECT/scripts/check-schema\" schema";
    for tool in ["c0lex", "c0ir", "c0opt", "c0sema", "c0parse"] {
        scratch.ok(&format!("{tool} --schema > schema && {check} {tool}{{0..3}}"));
    }
    // The check can fail, even deep inside a tree.
    scratch.ok("sed 's/\"binary\"/\"ternary\"/' c0parse0 > wrong");
    assert!(scratch.run(&format!("{check} wrong")).stderr.contains("it fits 0 of the choices"));
}
