use c0core::Source;
use c0sim::{Class, Limits};

use crate::{assemble, run, run_with};

#[test]
fn both_formulas_weigh_each_class() {
    let cases = [
        ("addu $t0 $t0 $t0", Class::Alu, 1, 1.0),
        ("mflo $t0", Class::Alu, 1, 1.0),
        ("mul $t0 $t0 $t0", Class::Multiply, 1, 3.0),
        ("div $t0 $t0", Class::Divide, 1, 10.0),
        ("j next; next:", Class::Jump, 2, 1.5),
        ("bnez $t0 next; next:", Class::Branch, 2, 1.5),
        ("sw $t0 ($sp)", Class::Memory, 2, 2.0),
        ("mul.d $f0 $f0 $f0", Class::FloatMultiply, 1, 3.0),
        ("div.s $f0 $f0 $f0", Class::FloatDivide, 1, 10.0),
        ("lwc1 $f0 ($sp)", Class::Other, 1, 1.0),
        ("bc1f next; next:", Class::Other, 1, 1.0),
        ("clz $t0 $t0", Class::Other, 1, 1.0),
    ];
    for (text, class, cycles_2019, cycles) in cases {
        let counts = run(text, "").outcome.counts;
        assert_eq!(
            (counts[class], counts.cycles_2019(), counts.cycles()),
            (1, cycles_2019, cycles)
        );
    }
}

const CALLS: &str = "\
# function main
main:
# 2: for (i = 0; i < 3; i = i + 1) f();
    li $s0, 3
again:
    jal f
    addiu $s0, $s0, -1
    bnez $s0, again
    li $v0, 10
    syscall
# function f
f:  mult $s0, $s0
# 1: void f() { g = 100000; }
    li $t0, 100000
    jr $ra
";

fn profile(text: &str) -> Vec<String> {
    let outcome = run_with(text, "", Limits::default()).outcome;
    let table = c0sim::profile(&assemble(text), &Source::new("a.s", text), &outcome);
    table.lines().map(|row| row.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

#[test]
fn lines_count_their_expansions() {
    let lines = run_with(CALLS, "", Limits::default()).outcome.by_line(&assemble(CALLS));
    let lines: Vec<_> = lines.iter().map(|line| (line.line, line.counts.instructions())).collect();
    assert_eq!(lines, [(4, 1), (6, 3), (7, 3), (8, 3), (9, 1), (10, 1), (12, 3), (14, 6), (15, 3)]);
}

#[test]
fn the_profile_follows_the_comments() {
    let expected = [
        "cycles share instructions function",
        "19.5 56.5% 12 f",
        "15.0 43.5% 12 main",
        "",
        "cycles share instructions source line",
        "15.0 43.5% 12 2: for (i = 0; i < 3; i = i + 1) f();",
        "10.5 30.4% 9 1: void f() { g = 100000; }",
        "9.0 26.1% 3 (no line, in f)",
    ];
    assert_eq!(profile(CALLS), expected);
}

#[test]
fn without_comments_the_profile_follows_the_calls() {
    let rows = profile(&CALLS.replace("# ", "#-"));
    assert_eq!(rows[1..3], ["19.5 56.5% 12 f", "15.0 43.5% 12 main"]);
    assert_eq!(
        rows[4..6],
        ["cycles share instructions assembly line", "9.0 26.1% 3 12: f: mult $s0, $s0"]
    );
}
