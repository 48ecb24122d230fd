//! A class as it really arrives: one download, many layouts and languages, and no command.

use super::{TINY_CPP, with_tiny_suite};
use crate::support::{Scratch, have};

const TINY_JAVA: &str = r#"package front;
import java.nio.file.*;
public class Compiler {
    public static void main(String[] arguments) throws Exception {
        String text = Files.readString(Path.of("testfile.txt")).split("\"")[1];
        Files.writeString(Path.of("mips.txt"), ".data\ns: .asciiz \"" + text + "\"\n.text\nla $a0, s\nli $v0, 4\nsyscall\n");
    }
}
"#;
const TINY_PYTHON: &str = r#"text = open("testfile.txt").read().split('"')[1]
open("mips.txt", "w").write(f'.data\ns: .asciiz "{text}"\n.text\nla $a0, s\nli $v0, 4\nsyscall\n')
"#;
const TINY_NODE: &str = r#"const fs = require("fs"), text = fs.readFileSync("testfile.txt", "utf8").split('"')[1];
fs.writeFileSync("mips.txt", `.data\ns: .asciiz "${text}"\n.text\nla $a0, s\nli $v0, 4\nsyscall\n`);
"#;
const TINY_RUST: &str = r#"fn main() {
    let source = std::fs::read_to_string("testfile.txt").unwrap();
    let text = source.split('"').nth(1).unwrap();
    std::fs::write("mips.txt", format!(".data\ns: .asciiz \"{text}\"\n.text\nla $a0, s\nli $v0, 4\nsyscall\n")).unwrap();
}
"#;
const CHEAT: &str =
    "import subprocess\nsubprocess.run(['c0', 'build', 'testfile.txt', '-o', 'mips.txt'])\n";

/// Zips a folder with its names in GBK, as Chinese Windows does.
const ZIP_IN_GBK: &str = r#"import pathlib, sys, zipfile
zipfile.ZipInfo._encodeFilenameFlags = lambda self: (self.filename.encode("gbk"), self.flag_bits)
with zipfile.ZipFile(sys.argv[1], "w") as archive:
    for path in pathlib.Path(sys.argv[2]).rglob("*"):
        archive.write(path)
"#;

fn rows(scratch: &Scratch, columns: &str) -> String {
    let script = format!(
        "import csv\nfor row in csv.DictReader(open('grades.csv', encoding='utf-8-sig')): print(*(row[it] for it in {columns}), sep='|')"
    );
    scratch.write("rows.py", script).ok("python3 rows.py")
}

#[test]
fn one_zip_gives_each_student_the_right_row() {
    if !have(&["python3", "javac", "g++", "make", "cmake", "node"]) {
        return;
    }
    let scratch = with_tiny_suite();
    let manifest = "[package]\nname = 'mine'\nversion = '0.1.0'\nedition = '2021'\n";
    for (name, text) in [
        ("java/hw/src/front/Compiler.java", TINY_JAVA),
        ("java/hw/config.json", r#"{"programming language": "java", "object code": "mips"}"#),
        ("java/__MACOSX/hw/src/front/._Compiler.java", "\0"),
        ("rust/Cargo.toml", manifest),
        ("rust/src/main.rs", TINY_RUST),
        ("make/src/all.cpp", TINY_CPP),
        ("make/Makefile", "mine: src/all.cpp\n\tg++ -o mine src/all.cpp\n"),
        ("make/mine", "stale"),
        ("lab/1004_王芳/deep/er/main.cpp", TINY_CPP),
        ("lab/1004_王芳/report.pdf", ""),
        (
            "lab/1005/CMakeLists.txt",
            "cmake_minimum_required(VERSION 3.10)\nproject(Compiler CXX)\nadd_executable(Compiler a.cpp)\n",
        ),
        ("lab/1005/a.cpp", TINY_CPP),
        ("lab/Wei Li_31_assignsubmission_file/compiler.py", TINY_PYTHON),
        ("lab/zhangsan_LATE_77_901_index-1.js", TINY_NODE),
        ("lab/1008.py", &TINY_PYTHON.replace("{text}", "one")),
        ("lab/1009/main.py", CHEAT),
        ("lab/1010.zip", "PK\x03\x04 cut short"),
        ("lab/.DS_Store", ""),
        ("zip.py", ZIP_IN_GBK),
    ] {
        scratch.write(name, text);
    }
    let others = (1..=11)
        .filter(|it| ![6, 7].contains(it))
        .map(|it| format!("{},Student {it}\n", 1000 + it));
    scratch.write(
        "roster.csv",
        format!("学号,姓名\n1006,Li Wei\n1007,San Zhang\n{}", others.collect::<String>()),
    );
    scratch.ok("python3 -m zipfile -c lab/1001.zip java && tar czf lab/1002.tar.gz rust && tar cf lab/1003.tar -C make .");
    scratch.ok("python3 zip.py submissions.zip lab");

    let ran = scratch.run("c0grade --course --stage all --class submissions.zip tests --roster roster.csv --csv grades.csv --feedback notes --canvas canvas.csv");
    assert_eq!(ran.status, 1, "{ran:?}");
    let expected = "1001|1001|70|Java|\n1002|1002|70|Cargo|\n1003|1003|70|Make|\n1004_王芳|1004|70|C++|\n1005|1005|70|CMake|\n\
        1008|1008|23.33|Python|2 wrong answer\n1009|1009|0|Python|3 crash\n1010|1010|0||3 not graded\n1011|1011|0||3 missing\n\
        Wei Li|1006|70|Python|\nzhangsan|1007|70|Node|\n";
    assert_eq!(
        rows(&scratch, "['submission', 'id', 'score', 'built_as', 'failures']"),
        expected,
        "{ran:?}"
    );
    assert!(ran.stdout.contains("not graded: 1010.zip cannot be opened"), "{ran:?}");
    assert!(scratch.read("notes/1009.txt").contains("the sandbox seems to have refused"));
    assert!(
        scratch.read("notes/1001.txt").contains("run by `java -cp c0grade-build front.Compiler`")
    );
    let canvas = scratch.read("canvas.csv");
    for line in ["San Zhang,77,1007,,,70\r", "Student 10,,1010,,,\r", "Student 11,,1011,,,0\r"] {
        assert!(canvas.contains(line), "{canvas}");
    }
    // The student can repeat a failure with nothing of the teacher's.
    let feedback = scratch.read("notes/1008.txt");
    let again =
        feedback.lines().find_map(|line| line.trim().strip_prefix("to reproduce: ")).unwrap();
    assert_eq!(scratch.ok(&format!("rm -r tests; cd lab; {again}")), "one");
    assert!(!scratch.ok("cat notes/*").contains("/tmp"));
}

#[test]
fn the_reference_tools_are_open_only_to_a_command_and_the_report_says_so() {
    let scratch = with_tiny_suite();
    scratch.write("class/1/run", "c0 build testfile.txt -o mips.txt");
    let open = scratch.grade("all", "sh run", "--course --class class tests");
    assert!(open.score() == 70.0 && open.notes().iter().any(|it| it.contains("--close-tools")));
    let closed = scratch.grade("all", "sh run", "--course --class class tests --close-tools");
    assert!(closed.score() == 0.0 && closed.notes().iter().all(|it| !it.contains("--close-tools")));
}

#[test]
fn a_suite_may_hold_the_commands() {
    if !have(&["g++"]) {
        return;
    }
    let scratch = with_tiny_suite();
    let config = format!(
        "build = 'g++ -x c++ -o it source'\ncmd = {{ all = './it' }}\n{}",
        scratch.read("tests/suite.toml")
    );
    scratch.write("tests/suite.toml", config).write("mine/wrapping/source", TINY_CPP);
    assert!(
        scratch.ok("c0grade --course --stage all --submission mine tests").contains("70 of 70")
    );
    assert!(
        scratch
            .run("c0grade --course --stage lex --submission mine tests")
            .stderr
            .contains("no command for `lex`")
    );
}

#[test]
fn an_archive_writes_nothing_outside_its_folder() {
    if !have(&["python3"]) {
        return;
    }
    let scratch = with_tiny_suite();
    scratch
        .write("class/notes.txt", "")
        .write("work/main.py", TINY_PYTHON)
        .write("outside/kept", "");
    scratch.ok("ln -s $PWD/outside work/link && touch a && tar cf class/1.tar work && tar rf class/1.tar --transform s,a,work/link/a, a");
    scratch.ok("tar czf class/2.tgz -P --transform 's,^a,../../a,' a");
    let ran = scratch.run("c0grade --course --stage all --class class tests --csv grades.csv");
    assert_eq!(
        rows(&scratch, "['score', 'problem']"),
        "70|\n0|2.tgz cannot be opened: the path `../../a` leads out of it\n",
        "{ran:?}"
    );
    assert_eq!(scratch.ok("ls outside"), "kept\n");
}
