//! Verdicts, scores and feedback.

use super::{FAULTY_PARSER, with_suite};
use crate::support::{Scratch, have};

const STAGES: [(&str, &str); 7] = [
    ("lex", "c0lex"),
    ("parse", "c0parse"),
    ("sema", "c0sema"),
    ("ir", "c0ir"),
    ("opt", "c0opt"),
    ("mips", "c0mips"),
    ("all", "c0 build - -o -"),
];

#[test]
fn the_reference_gets_full_marks_on_every_built_in_suite() {
    let dialects = [
        "c0-ext",
        "c0-ext --with else,do,for,comments,caseless,no-newline,strict",
        "c0-base",
        "c0-base --with char,double,do,for,switch,block-scopes",
        "c1",
        "ql",
        "c0-2019",
        "c0-2020",
    ];
    for dialect in dialects {
        for (stage, command) in STAGES {
            let report = Scratch::new().grade(
                stage,
                command,
                &format!("--lang {dialect} --error-lines --timeout 60"),
            );
            report.assert_full_marks();
            assert!(report.cases().len() >= 10, "{stage} in {dialect}");
        }
    }
}

#[test]
fn any_form_goes_in_and_comes_out() {
    let scratch = with_suite();
    scratch
        .grade(
            "parse",
            "tee copy | c0parse --emit json && grep -q '^#c0 tokens' copy",
            "suite --input text",
        )
        .assert_full_marks();
    scratch.grade("opt", "c0opt --emit text", "suite --input bin").assert_full_marks();
    scratch
        .grade(
            "lex",
            "test $C0_LANG+$C0_WITH = c0-ext+else && c0lex --emit text",
            "suite --with else",
        )
        .assert_full_marks();
}

#[test]
fn doing_nothing_rejecting_everything_and_copying_score_nothing() {
    let scratch = with_suite();
    for (stage, _) in STAGES {
        let copying = if stage == "opt" { "unearned" } else { "malformed-artifact" };
        for (command, verdict) in
            [("true", "malformed-artifact"), ("false", "wrongly-rejected"), ("cat", copying)]
        {
            let report = scratch.grade(stage, command, "suite");
            assert_eq!(
                (report.status, report.score(), report.verdict("sum")),
                (1, 0.0, verdict),
                "{command} as {stage}"
            );
        }
    }
    assert_eq!(scratch.grade("opt", "cat", "--speed 0").score(), 0.0);
    // With no valid program in the suite, a control case tells the two apart.
    assert_eq!(scratch.grade("parse", "false", "suite/syntax.c0").score(), 0.0);
    scratch.grade("parse", "c0parse", "suite/syntax.c0").assert_full_marks();
}

#[test]
fn an_error_is_held_only_against_the_stage_that_owns_it() {
    let scratch = with_suite();
    let names = |stage, command| {
        scratch
            .grade(stage, command, "suite")
            .cases()
            .iter()
            .map(|case| case["name"].as_str().unwrap().to_owned())
            .collect::<Vec<_>>()
    };
    assert_eq!(names("lex", "c0lex"), ["lexical", "sum"]);
    assert_eq!(names("sema", "c0sema"), ["semantic", "sum"]);
    assert_eq!(names("ir", "c0ir"), ["sum"]);
    assert_eq!(names("all", "true"), ["lexical", "semantic", "sum", "syntax"]);
}

#[test]
fn a_rejection_is_status_1_on_the_right_line_and_no_crash() {
    let scratch = with_suite();
    let verdict = |on_error: &str, flags: &str| {
        scratch
            .grade(
                "parse",
                &format!("c0parse 2>/dev/null || {{ {on_error}; }}"),
                &format!("suite {flags}"),
            )
            .verdict("syntax")
            .to_owned()
    };
    assert_eq!(verdict("exit 1", ""), "passed");
    assert_eq!(verdict("exit 0", ""), "wrong-answer");
    assert_eq!(verdict("exit 2", ""), "crash");
    assert_eq!(verdict("kill -SEGV $$", ""), "crash");
    assert_eq!(verdict("exit 1", "--error-lines"), "wrong-answer");
    assert_eq!(verdict("echo line 3 >&2; exit 1", "--error-lines"), "wrong-answer");
    assert_eq!(verdict("echo line 2 >&2; exit 1", "--error-lines"), "passed");
    let hasty = scratch.grade("parse", "echo line 3: what >&2; exit 1", "suite");
    assert!(hasty.feedback("sum", "details").contains("3 |   scanf(a, b);"));
    if have(&["python3"]) {
        assert_eq!(verdict("python3 -c '[][0]'", ""), "crash");
    }
}

#[test]
fn the_first_difference_is_shown_on_its_line_with_a_command_that_repeats_it() {
    let scratch = with_suite();
    let report = scratch.grade("parse", FAULTY_PARSER, "suite");
    assert_eq!((report.status, report.score()), (1, 0.0));
    assert!(report.feedback("sum", "message").starts_with("`a - b - 2 * 3`: its operator is `-`"));
    assert_eq!(
        report.feedback("sum", "details"),
        " --> suite/sum.c0:5:10\n5 |   printf(a - b - 2 * 3);\n  |          ^^^^^^^^^^^^^\n"
    );
    let repeated = format!(
        "{} | c0sema | c0ir | c0mips > sum.s && c0sim sum.s < suite/sum.1.in",
        report.feedback("sum", "reproduce")
    );
    assert_eq!(scratch.ok(&repeated), "13\n");
}

#[test]
fn code_is_judged_by_running_it_on_every_input() {
    let scratch = with_suite();
    for (stage, command) in
        [("ir", "c0ir --emit text | sed 's/j>,/j>=,/'"), ("all", "sed 's/<=/</' | c0 build - -o -")]
    {
        let report = scratch.grade(stage, command, "suite");
        assert_eq!(
            report.feedback("sum", "message"),
            "line 1 of the program's output should be `sum 2`, but is `-6`"
        );
        assert!(report.feedback("sum", "details").contains("4 |   if (a <= b)"));
        assert_eq!(scratch.ok(report.feedback("sum", "reproduce")), "-6\n");
    }
}

#[test]
fn a_built_in_case_can_be_reproduced_too() {
    let scratch = Scratch::new();
    let report =
        scratch.grade("mips", "echo 'li $a0, 77; li $v0, 1; syscall' | tr ';' '\\n'", "--lang ql");
    assert_eq!(
        scratch.ok(&format!(
            "set +o pipefail; {}",
            report.cases()[0]["feedback"]["reproduce"].as_str().unwrap()
        )),
        "77"
    );
}

#[test]
fn no_code_can_hang_or_crash_the_grader() {
    let scratch = with_suite();
    let cases = [
        ("mips", "main: j main", "time-limit"),
        ("mips", "main: li $v0, 1\nsyscall\nj main", "output-limit"),
        ("mips", "main: lw $t0, 0($zero)", "wrong-answer"),
        ("mips", "main: frob $t0", "malformed-artifact"),
        ("ir", "function void main()\nL:\n(j, _, _, L)", "time-limit"),
        ("ir", "function void main()\n(j, _, _, nowhere)", "malformed-artifact"),
        (
            "ir",
            "function void f()\nvar int a[9000000]\nfunction void main()\nL:\n(call, f, 0, _)\n(j, _, _, L)",
            "time-limit",
        ),
    ];
    for (stage, code, verdict) in cases {
        assert_eq!(
            scratch.write("code", code).grade(stage, "cat code", "suite").verdict("sum"),
            verdict,
            "{code}"
        );
    }
    for (depth, verdict) in [(15_000, "wrong-answer"), (300_000, "malformed-artifact")] {
        let (open, close) =
            (r#"{"kind":"unary","op":"-","operand":"#.repeat(depth), "}".repeat(depth));
        scratch.write("code", format!(r#"[{{"kind":"variable","name":"a","type":"int","value":{open}{{"kind":"name","name":"a"}}{close}}}]"#));
        assert_eq!(scratch.grade("parse", "cat code", "suite").verdict("sum"), verdict);
    }
}

#[test]
fn cost_stands_beside_the_references_and_can_be_scored() {
    let scratch = with_suite();
    let plain = scratch.grade("mips", "c0mips", "suite --speed 0.5");
    let cost = |name: &str| plain.case("sum")["cost"][name].as_f64().unwrap();
    assert!(cost("yours") == cost("reference_o0") && cost("reference_o2") < cost("yours"));
    assert!((plain.score() - (50.0 + 50.0 * cost("reference_o2") / cost("yours"))).abs() < 1e-5);
    scratch.grade("mips", "c0opt | c0mips", "suite --speed 0.5").assert_full_marks();
    // Asking the back end for its best effort is no optimisation.
    assert_eq!(
        scratch.grade("opt", "sed '1a level 2'", "suite --input text").verdict("sum"),
        "unearned"
    );
}

#[test]
fn of_several_stages_the_first_at_fault_is_named() {
    let ran = with_suite().run(
        "c0grade suite --stage mips --cmd false --stage lex --cmd c0lex --stage sema --cmd cat",
    );
    assert_eq!(ran.status, 1);
    assert!(
        ran.stdout.contains("total: 33.33 of 100 points\nthe first stage at fault is sema\n"),
        "{}",
        ran.stdout
    );
}

#[test]
fn a_program_for_the_course_is_graded_as_it_is() {
    let scratch = Scratch::new();
    scratch.write("output.txt", "stale").write("testfile.txt", "stale");
    let programs = [
        ("lex", "c0lex testfile.txt --emit buaa > output.txt"),
        ("parse", "c0lex testfile.txt | c0parse --emit buaa > output.txt"),
        ("sema", "c0 check testfile.txt --errors buaa > error.txt"),
        ("all", "c0 build testfile.txt -o mips.txt"),
    ];
    for (stage, command) in programs {
        scratch.grade(stage, command, "--lang c0-2020 --course").assert_full_marks();
        for idle in [
            "true",
            "touch output.txt error.txt mips.txt",
            "tee output.txt error.txt mips.txt < testfile.txt",
        ] {
            assert_eq!(
                scratch.grade(stage, idle, "--lang c0-2020 --course").score(),
                0.0,
                "{idle} as {stage}"
            );
        }
    }
    assert_eq!(scratch.read("output.txt"), "stale");
    assert!(
        with_suite()
            .grade("lex", "cat testfile.txt", "suite")
            .feedback("sum", "details")
            .contains("add --course")
    );
}

#[test]
fn in_the_course_only_the_file_counts_however_its_writer_ends() {
    let scratch = with_suite();
    // Its listing is longer than what is kept of a stage that was stopped.
    scratch.write("suite/long.c0", format!("void main() {{ {} }}", "printf(1);".repeat(200)));
    let verdict = |command: &str| {
        scratch
            .grade("lex", command, "suite/long.c0 --course --timeout 2")
            .verdict("long")
            .to_owned()
    };
    let lexer = "c0lex testfile.txt --emit buaa > output.txt";
    for ending in ["kill -SEGV $$", "sh -c 'kill -ABRT $$'", "exit 7"] {
        assert_eq!(verdict(&format!("{lexer}; {ending}")), "passed", "{ending}");
    }
    assert_eq!(verdict(&format!("{lexer}; sed -i 1d output.txt; kill -SEGV $$")), "wrong-answer");
    assert_eq!(verdict("touch output.txt; kill -SEGV $$"), "crash");
    assert_eq!(verdict(&format!("{lexer}; sleep 100")), "time-limit");
}

#[test]
fn a_failing_random_program_is_shrunk() {
    let scratch = Scratch::new();
    scratch.grade("mips", "c0mips", "--random 3 --lang c1").assert_full_marks();
    let report = scratch.grade("parse", FAULTY_PARSER, "--random 3 --seed 5");
    let failure =
        &report.cases().iter().find(|case| case["verdict"] != "passed").unwrap()["feedback"];
    let (_, program) = failure["details"].as_str().unwrap().split_once(" lines:\n").unwrap();
    assert!(program.contains('-') && program.lines().count() <= 6, "{program}");
    assert!(scratch.ok(failure["reproduce"].as_str().unwrap()).contains(r#""op": "+""#));
}
