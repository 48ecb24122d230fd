//! Beihang's SysY course: its files, its published tests, its three targets and its whole term.

use crate::support::{Scratch, have};

const DOUBLE: &str = "int main() {\r\n  int n;\r\n  n = getint();\r\n  printf(\"a\\n%d\\nb\\nc\\n\", n * 2);\r\n  return 0;\r\n}\r\n";
const WRONG: &str = "int main() {\n  x = 1;\n  break;\n  return 0\n}\n";

/// A compiler of 2024 or later, for every assignment.
const COMPILER: &str = "c0 check --errors buaa testfile.txt > error.txt || exit 0
c0lex --emit buaa testfile.txt > lexer.txt
c0lex testfile.txt | c0parse --emit buaa > parser.txt
c0lex testfile.txt | c0parse | c0sema --emit buaa > symbol.txt
c0 build testfile.txt -o mips.txt
";

/// Two cases as the course of 2024 publishes them, in `tests/` and in `tests.zip`.
fn official() -> Scratch {
    let scratch = Scratch::new();
    scratch
        .write("tests/A/testcase1/testfile.txt", DOUBLE)
        .write("tests/A/testcase1/in.txt", "21\r\n");
    scratch.write("tests/A/testcase1/ans.txt", "a\r\n42\r\nb\r\nc\r\n");
    scratch.write(
        "tests/A/testcase1/config.json",
        r#"{"type":"dump","score_rule":"deduct_per_line","score_per_line":"10"}"#,
    );
    scratch
        .write("tests/error/testcase1/testfile.txt", WRONG)
        .write("tests/error/testcase1/ans.txt", "2 c\n3 m\n4 i");
    scratch.write(
        "tests/error/testcase1/config.json",
        r#"{"type":"error","score_rule":"accumulate_per_line","scores":"60,20,20"}"#,
    );
    scratch.write("compiler.sh", COMPILER).ok("python3 -m zipfile -c tests.zip tests");
    scratch
}

#[test]
fn published_tests_are_scored_by_their_own_rules() {
    if !have(&["python3"]) {
        return;
    }
    let scratch = official();
    for (suite, prefix) in [("tests", ""), ("tests.zip", "tests/")] {
        let flags = format!("--course --lang buaa-2024 {suite}");
        let report = scratch.grade("all", "sh compiler.sh", &flags);
        report.assert_full_marks();
        assert_eq!(report.cases().len(), 2);
        let faulty = "sed -i s/2/3/ testfile.txt; sh compiler.sh; sed -i /c/d error.txt";
        let report = scratch.grade("all", faulty, &flags);
        assert_eq!(report.score(), 45.0 + 20.0);
        let again = scratch.run(report.feedback(&format!("{prefix}A/testcase1"), "reproduce"));
        assert_eq!(again.stdout, "a\n63\nb\nc\n", "{again:?}");
    }
    assert!(
        scratch
            .run("c0grade --course --stage all --cmd true tests")
            .stderr
            .contains("name its year")
    );
}

#[test]
fn each_year_has_its_own_files() {
    let scratch = Scratch::new();
    scratch
        .write("tests/C/testfile1.txt", DOUBLE)
        .write("tests/C/input1.txt", "1\n")
        .write("tests/C/output1.txt", "a\n2\nb\nc\n");
    let lexer = "c0lex --emit buaa testfile.txt > output.txt";
    scratch.grade("lex", lexer, "--course --lang buaa-2023 tests").assert_full_marks();
    let report = scratch.grade("lex", lexer, "--course --lang buaa-2024 tests");
    assert_eq!(report.feedback("C/testfile1", "message"), "it has not written lexer.txt");
}

#[test]
fn the_contests_keys_end_with_the_status() {
    let scratch = Scratch::new();
    scratch.write("tests/a.sy", "int main() { putint(getint() + getint()); return 259; }");
    scratch.write("tests/a.in", "1 2").write("tests/a.out", "3\n3\n");
    scratch.write("tests/b.sy", "int main() { return 0; }").write("tests/b.out", "0");
    let report = scratch.grade("all", "c0 build -", "tests");
    report.assert_full_marks();
    assert!(report.notes().iter().all(|note| !note.contains("disagree")), "{:?}", report.notes());
    let report = scratch.grade("all", "sed s/259/4/ | c0 build -", "tests");
    assert!(report.feedback("a", "message").ends_with("status 3, not 4"));
    let report = scratch.write("tests/a.out", "3\n5\n").grade("all", "c0 build -", "tests");
    assert!(
        report
            .notes()
            .iter()
            .any(|note| note.contains("the key has the status 5, and the reference 3"))
    );
}

const LLVM_IR: &str = r#"declare i32 @getint()
declare void @putint(i32)
declare void @putstr(i8*)
@before = constant [3 x i8] c"a\0A\00"
@after = constant [6 x i8] c"\0Ab\0Ac\0A\00"
define i32 @main() {
  %1 = call i32 @getint()
  %2 = mul i32 %1, 2
  call void @putstr(i8* getelementptr ([3 x i8], [3 x i8]* @before, i32 0, i32 0))
  call void @putint(i32 %2)
  call void @putstr(i8* getelementptr ([6 x i8], [6 x i8]* @after, i32 0, i32 0))
  ret i32 200
}
"#;

#[test]
fn a_class_may_mix_the_three_targets() {
    if !have(&["python3", "lli"]) {
        return;
    }
    let scratch = official();
    let llvm = |name: &str, code: &str| {
        scratch
            .write(&format!("class/{name}/run"), "cp code llvm_ir.txt")
            .write(&format!("class/{name}/code"), code);
    };
    scratch
        .write("class/mips/run", COMPILER)
        .write("class/pcode/run", "c0 run testfile.txt > pcoderesult.txt");
    llvm("llvm", LLVM_IR);
    llvm("llvm-crashing", &LLVM_IR.replace("ret i32", "store volatile i8 0, i8* null\n  ret i32"));
    llvm("llvm-invalid", &LLVM_IR.replace("%2 = mul", "%3 = mul"));
    llvm("llvm-declared-as-mips", LLVM_IR);
    scratch.write(
        "class/llvm-declared-as-mips/config.json",
        r#"{"programming language": "java", "object code": "mips"}"#,
    );
    let report =
        scratch.grade("all", "sh run", "--course --lang buaa-2024 --class class --only A tests");
    let verdict = |it: &serde_json::Value| {
        format!("{} {}", it["name"], it["stages"][0]["cases"][0]["verdict"]).replace('"', "")
    };
    assert_eq!(
        report.json["submissions"].as_array().unwrap().iter().map(verdict).collect::<Vec<_>>(),
        [
            "llvm passed",
            "llvm-crashing wrong-answer",
            "llvm-declared-as-mips malformed-artifact",
            "llvm-invalid malformed-artifact",
            "mips passed",
            "pcode passed"
        ]
    );
    let report = scratch.grade(
        "all",
        "sed s/mul/add/ class/llvm/code > llvm_ir.txt",
        "--course --lang buaa-2024 --target llvm --only A tests",
    );
    assert_eq!(scratch.run(report.feedback("A/testcase1", "reproduce")).stdout, "a\n23\nb\nc\n");
}

#[test]
fn pcode_of_2026_is_run_without_its_source() {
    let scratch = Scratch::new();
    let interpreter = "case $1 in --compile) c0 build testfile.txt -o pcode.txt;; --interp) c0sim pcode.txt > pcoderesult.txt;; esac";
    scratch
        .write("honest", interpreter)
        .write("cheat", interpreter.replace("c0sim pcode.txt", "c0 run testfile.txt"));
    let flags = "--course --lang buaa-2026 --only get-put --only cases";
    scratch.grade("all", "sh honest", flags).assert_full_marks();
    assert_eq!(scratch.grade("all", "sh cheat", flags).score(), 0.0);
}

#[test]
fn the_whole_term_is_one_command() {
    let scratch = Scratch::new();
    scratch.write("compiler.sh", COMPILER);
    let report = scratch.ok("c0grade --course --lang buaa-2025 --cmd 'sh compiler.sh' --random 2");
    for stage in ["lex", "parse", "sema", "all", "total"] {
        assert!(report.contains(&format!("{stage}: 100 of 100")), "{report}");
    }
    // Early in the term there is only a lexer, and this one has a fault that the suite misses.
    let lexer = "c0lex --emit buaa testfile.txt | sed \"s/IDENFR seven/IDENFR 7/\" > output.txt";
    let ran = scratch.run(&format!("c0grade --course --lang buaa-2023 --cmd '{lexer}' --random 2"));
    assert!(ran.stdout.contains("it writes no answer for them: parse, sema, all"), "{ran:?}");
    assert!(
        ran.status == 1 && ran.stdout.contains("this is the whole program, shrunk from"),
        "{ran:?}"
    );
}
