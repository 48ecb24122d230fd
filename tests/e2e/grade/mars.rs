//! Assembly, as the course's MARS would take it.

use crate::support::Scratch;

const PRINT_7: &str = "li $a0, 7\nli $v0, 1\nsyscall\n";
const COMPILER: &str = "c0 build testfile.txt -O0 -o mips.txt";

#[test]
fn what_mars_refuses_fails_in_the_course_and_is_noted_elsewhere() {
    let scratch = Scratch::new();
    scratch.write("seven.c0", "void main() { printf(7); }");
    let deep_stack = "li $t0, 5242880\nsubu $sp, $sp, $t0\nsw $t0, 0($sp)\n";
    for (opening, verdict) in [
        ("", "passed"),
        ("\u{feff}", "malformed-artifact"),
        (".globl start\n", "malformed-artifact"),
        ("%here:\n", "malformed-artifact"),
        (deep_stack, "wrong-answer"),
    ] {
        scratch.write("code", format!("{opening}{PRINT_7}"));
        let course = scratch.grade("all", "cp code mips.txt", "seven.c0 --course");
        assert_eq!(course.verdict("seven"), verdict, "{opening}");
        let plain = scratch.grade("all", "cat code", "seven.c0");
        plain.assert_full_marks();
        let message = &course.case("seven")["feedback"]["message"];
        assert_eq!(&plain.case("seven")["on_mars"], message);
        let shown = scratch.ok("c0grade --stage all --cmd 'cat code' seven.c0");
        for text in [message.to_string(), plain.notes().concat(), shown] {
            assert_eq!(text.contains("MARS would refuse"), verdict != "passed", "{text}");
        }
    }
}

#[test]
fn code_gets_one_value_a_line_and_so_does_the_command_that_repeats_it() {
    let scratch = Scratch::new();
    let program =
        "int a, b; char c; void main() { scanf(a, c, b); printf(a); printf(c); printf(b); }";
    // Each value is read by MARS's call for it, and written on a line.
    let echo = |read, write| {
        format!(
            "li $v0, {read}\nsyscall\nmove $a0, $v0\nli $v0, {write}\nsyscall\nli $a0, 10\nli $v0, 11\nsyscall\n"
        )
    };
    scratch.write("echo.c0", program).write("code", echo(5, 1) + &echo(12, 11) + &echo(5, 1));
    for input in ["1 - 2", "\n 1\n\n-2"] {
        scratch.write("echo.in", input);
        scratch.grade("all", "cp code mips.txt", "echo.c0 --course").assert_full_marks();
        let wrong = scratch.grade("all", "cat code; echo syscall | sed 'i li $a0, 33'", "echo.c0");
        let (_, feeding) = wrong.feedback("echo", "reproduce").rsplit_once("&& ").unwrap();
        assert_eq!(scratch.ok(feeding.rsplit_once('|').unwrap().0), "1\n-\n2\n");
    }
}

#[test]
fn a_program_that_is_too_big_for_mars_is_held_against_nobody() {
    let scratch = Scratch::new();
    scratch.write("suite/small.c0", "void main() { printf(7); }").write("suite/big.in", "1999999");
    scratch.write(
        "suite/big.c0",
        "int a[2000000], i; void main() { scanf(i); a[i] = 7; printf(a[1999999]); }",
    );
    let course = scratch.grade("all", COMPILER, "suite --course");
    course.assert_full_marks();
    assert!(course.notes().concat().contains("(big): they do not fit in MARS"));
    let plain = scratch.grade("mips", "c0mips", "suite");
    assert!(plain.verdict("big") == "passed" && !plain.notes().concat().contains("MARS"));
}

#[test]
fn the_built_in_suites_suit_mars() {
    for lang in ["c0-ext", "c0-2019", "c0-2020", "c0-base", "c1", "ql"] {
        Scratch::new()
            .grade("all", COMPILER, &format!("--course --lang {lang}"))
            .assert_full_marks();
    }
}
