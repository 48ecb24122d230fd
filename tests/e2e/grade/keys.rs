//! Keys: a suite's own answers, beside the reference's.

use super::{Report, with_suite};
use crate::support::Scratch;

const LIST_ERRORS: &str = "c0 check testfile.txt --errors buaa > error.txt";
const COMPILER: &str = "c0 build - -o -";

/// A suite for 2020 with one plain program, beside `testfile1.txt` and its key.
fn with_key(program: &str, key: &str) -> Scratch {
    let scratch = Scratch::new();
    (scratch.write("suite/suite.toml", "lang = 'c0-2020'\n"))
        .write("suite/plain.c0", "void main() { printf(5); }")
        .write("suite/testfile1.txt", program)
        .write("suite/output1.txt", key);
    scratch
}

impl Report {
    /// The notes on cases whose keys disagree with the reference.
    fn disputes(&self) -> Vec<&str> {
        let notes = self.notes().into_iter();
        notes.filter_map(|note| note.strip_prefix("key and reference disagree for ")).collect()
    }

    fn has_case(&self, name: &str) -> bool {
        self.cases().iter().any(|case| case["name"] == name)
    }
}

#[test]
fn a_disputed_case_is_left_out_until_keys_are_trusted() {
    let lexer = "c0lex testfile.txt --emit buaa > output.txt";
    let parser = "c0lex testfile.txt | c0parse --emit buaa > output.txt";
    // The stage and its flags, a program and its key, the reference, and a stage that gives the key.
    let cases = [
        ("sema --course", "void main() { x = 1; }", "1 j\n", LIST_ERRORS, "echo 1 j > error.txt"),
        ("sema --course", "void main() { x = 1; }", "", LIST_ERRORS, ": > error.txt"),
        ("sema --course", "void main() { }", "1 h\n", LIST_ERRORS, "echo 1 h > error.txt"),
        ("lex --course", "x", "IDENFR X\n", lexer, "echo IDENFR X > output.txt"),
        (
            "lex --course",
            "x %",
            "IDENFR x\nMOD %\n",
            lexer,
            "printf 'IDENFR x\\nMOD %%' > output.txt",
        ),
        ("parse --course", "void main() {}", "<程序>\n", parser, "echo '<程序>' > output.txt"),
        ("all", "void main() { printf(7 % 2); }", "1\n", COMPILER, "sed 's/7 % 2/1/' | c0 build -"),
        ("all", "void main() { printf(7); }", "8\n", COMPILER, "sed s/7/8/ | c0 build -"),
        ("all", "void main() { printf(7 / 0); }", "5\n", COMPILER, "sed 's/7 ./5 +/' | c0 build -"),
        ("all", "void main() { ; }", "1 k\n", COMPILER, "sed 's/{ ;/{ ?/' | c0 build -"),
    ];
    for (stage, program, key, reference, by_key) in cases {
        let scratch = with_key(program, key);
        let report = scratch.grade(stage, reference, "suite");
        report.assert_full_marks();
        assert!(!report.has_case("testfile1"), "{program}");
        assert!(
            matches!(report.disputes()[..], [note] if note.ends_with("--trust-keys")),
            "{program}"
        );

        let is_right = |command| {
            let report = scratch.grade(stage, command, "suite --trust-keys");
            assert!(report.disputes()[0].ends_with("is graded by the key"));
            matches!(report.verdict("testfile1"), "passed" | "unearned")
        };
        assert_eq!((is_right(by_key), is_right(reference)), (true, false), "{program}");
    }
}

#[test]
fn a_faulty_test_gets_one_note_for_a_whole_class() {
    let scratch = with_suite();
    scratch.write("suite/sum.1.out", "3\n").write("suite/other.c0", "void main() { printf(1); }");
    scratch.write("class/a/file", "").write("class/b/file", "");
    let stages = "--stage lex --cmd c0lex --stage ir --cmd c0ir";
    let report = scratch.grade("mips", "c0mips", &format!("suite --class class {stages}"));
    assert_eq!((report.status, report.verdict("sum")), (0, "passed"));
    assert_eq!(
        report.disputes(),
        ["sum: on line 1 the key has `3`, and the reference `-3`; lex does not depend on that; \
          ir is not graded on it, unless you add --trust-keys; \
          mips is not graded on it, unless you add --trust-keys"]
    );
    assert!(!report.json.to_string().contains("grader-fault"));
}

#[test]
fn a_suite_can_say_that_its_keys_are_the_truth() {
    let scratch = with_key("void main() { printf(7); }", "8");
    scratch.write("suite/suite.toml", "lang = 'c0-2020'\ntrust-keys = true");
    assert_eq!(
        scratch.grade("all", COMPILER, "suite").feedback("testfile1", "message"),
        "line 1 of the program's output should be `8`, but is `7`"
    );
}

#[test]
fn a_trusted_key_cannot_make_input_for_a_stage() {
    let scratch = with_key("void main() { printf(7 % 2); }", "1");
    let report = scratch.grade("mips", "c0mips", "suite --trust-keys");
    assert!(!report.has_case("testfile1"));
    assert!(report.disputes()[0].ends_with("unexpected character `%`; mips is not graded on it"));
    let alone = scratch.run("c0grade --stage mips --cmd c0mips suite/testfile1.txt");
    assert!(alone.status == 2 && alone.stderr.contains("key and reference disagree"), "{alone:?}");
}

#[test]
fn a_name_is_a_key_too() {
    let scratch = with_suite();
    let report =
        scratch.write("suite/reject-it.c0", "void main() {}").grade("all", COMPILER, "suite");
    assert!(!report.has_case("reject-it") && report.disputes()[0].contains("its name says"));
}

#[test]
fn a_right_key_of_any_kind_is_no_dispute_for_any_stage() {
    let program = "void main() { printf(\"1 \", 'a'); }";
    let listings =
        ["c0 run -", "c0lex --emit buaa", "c0lex --emit pairs", "c0lex | c0parse --emit buaa"];
    for listing in listings {
        let scratch = with_key(program, "");
        scratch
            .ok(&format!("cd suite; cat testfile1.txt | C0_LANG=c0-2020 {listing} > output1.txt"));
        for (stage, command) in
            [("lex", "c0lex"), ("sema --course", LIST_ERRORS), ("all", COMPILER)]
        {
            let report = scratch.grade(stage, command, "suite");
            assert_eq!((report.verdict("testfile1"), report.disputes()), ("passed", vec![]));
        }
    }
}

#[test]
fn a_letter_that_the_table_lacks_is_expected_only_with_a_key_or_pedantic() {
    let scratch = with_key("const char c = 97;\nvoid main() {}", "1 o\n");
    let is_graded =
        |flags| scratch.grade("sema --course", LIST_ERRORS, flags).has_case("testfile1");
    assert!(is_graded("suite"));
    scratch.ok("rm suite/output1.txt");
    let flags = ["suite", "suite --pedantic", "suite --lang c0-2019"];
    assert_eq!(flags.map(is_graded), [false, true, true]);
}
