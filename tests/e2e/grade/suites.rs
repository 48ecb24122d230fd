//! Suites: their files, groups, hidden cases and checkers.

use super::with_suite;
use crate::support::Scratch;

/// A whole compiler that prints 2 where it should print 1.
const ONE_OFF: &str = "sed 's/(1)/(2)/' | c0 build - -o -";

fn with_groups(config: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("suite/suite.toml", format!("lang = 'c0-ext'\n{config}"));
    for group in ["a", "b"] {
        scratch.write(&format!("suite/{group}/right.c0"), "void main() { printf(3); }");
        scratch.write(&format!("suite/{group}/half.c0"), "void main() { printf(1); printf(3); }");
    }
    scratch
}

#[test]
fn groups_have_weights_and_partial_credit() {
    let config = "points = 40\n[[group]]\nname = 'a'\ncases = ['a/*']\nweight = 1\ncredit = 'all'\n[[group]]\nname = 'b'\ncases = ['b']\nweight = 3\ncredit = 'partial'";
    assert_eq!(with_groups(config).grade("all", ONE_OFF, "suite").score(), 22.5);
    assert_eq!(with_groups("").grade("all", ONE_OFF, "suite").score(), 50.0);
    assert_eq!(with_groups("").grade("all", ONE_OFF, "suite --only right").score(), 100.0);
}

#[test]
fn a_hidden_case_reaches_no_report() {
    let scratch = with_groups(
        "[[group]]\nname = 'exam'\ncases = ['MARKER*']\nhidden = true\nvisibility = 'after_due_date'",
    );
    scratch
        .write("suite/MARKER.c0", "void main() { printf(\"MARKER\"); }")
        .write("suite/MARKER-bad.c0", "void main() { MARKER; }");
    scratch
        .write("suite/MARKER-wrong.c0", "void main() { printf(1); }")
        .write("suite/MARKER-wrong.out", "MARKER");
    let everything = |flags: &str| {
        let reports = "-v --json out/a.json --csv out/a.csv --junit out/a.xml --gradescope out/g.json --html out/a.html --feedback out/texts";
        scratch.run(&format!("mkdir -p out; c0grade suite --stage mips --cmd 'tee /dev/stderr' {reports} {flags} 2>&1; cat out/*.* out/texts/*")).stdout
    };
    let hidden = everything("");
    assert!(
        hidden.contains("malformed artifact: mips on hidden case 1") && !hidden.contains("MARKER"),
        "{hidden}"
    );
    assert!(scratch.read("out/g.json").contains("\"visibility\": \"after_due_date\""));
    assert!(everything("--reveal").contains("MARKER"));
    assert_eq!(scratch.grade("mips", "cat", "suite/MARKER.c0").cases()[0]["name"], "hidden case 1");
}

#[test]
fn a_checker_replaces_the_comparison() {
    let scratch = with_groups(
        "checker = 'sh check.sh'\n[[group]]\nname = 'all'\ncases = ['*']\ncredit = 'partial'",
    );
    let with_checker =
        |script| scratch.write("suite/check.sh", script).grade("all", ONE_OFF, "suite");
    with_checker("test $(wc -l < $3) = $(wc -l < $4) && grep -q main $1").assert_full_marks();
    let partly = with_checker("cmp -s $3 $4 || { echo 0.2; echo nearly; exit 1; }");
    assert_eq!((partly.score(), partly.feedback("a/half", "message")), (60.0, "nearly"));
    assert_eq!(with_checker("exit 7").verdict("a/half"), "grader-fault");
}

#[test]
fn programs_are_read_as_they_are_saved_and_as_the_course_names_them() {
    let scratch = Scratch::new();
    let utf16: Vec<u8> = "\u{feff}int a;\r\ninput a;\r\nprint a\r\n"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    scratch
        .write("第 1 周/a b.ql", utf16)
        .write("第 1 周/a b.in", "4\r\n")
        .write("第 1 周/a b.out", "4\r\n");
    scratch
        .write("第 1 周/testfile1.txt", super::SUM)
        .write("第 1 周/input1.txt", "5\n2\n")
        .write("第 1 周/output1.txt", "-3");
    let report = scratch.grade("all", "c0 build - -o -", "'第 1 周'");
    report.assert_full_marks();
    assert_eq!(report.cases().len(), 2);
}

#[test]
fn fragments_make_a_suite_for_a_lexer() {
    Scratch::new()
        .write("suite/a.c1", "<= < = 1.5")
        .grade("lex", "c0lex", "suite")
        .assert_full_marks();
}

#[test]
fn mistakes_in_usage_are_explained() {
    let scratch = with_suite();
    scratch.write("empty/README", "").write("typo/suite.toml", "timout = 1");
    let cases = [
        ("nowhere", "cannot read nowhere"),
        ("empty", "holds no programs"),
        ("typo", "unknown field `timout`"),
        ("suite/syntax.c0", "no case is for the stage `ir`"),
        ("--stage lex", "each --stage needs one --cmd"),
        ("--course", "no format for the stage `ir`"),
        ("--only nothing", "is named `nothing`"),
        ("--timeout 0", "`timeout` must be above 0"),
        ("--shard 0/2", "I from 1 to N"),
        ("--html no/a.html", "its folder does not exist"),
        ("--class empty", "holds no submissions"),
    ];
    for (flags, message) in cases {
        let ran = scratch.run(&format!("c0grade --stage ir --cmd c0ir {flags}"));
        assert!(ran.status == 2 && ran.stderr.contains(message), "{flags}: {ran:?}");
    }
}
