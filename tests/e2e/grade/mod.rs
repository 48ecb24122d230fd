//! `c0grade`, as students and teachers use it.

#[cfg(target_os = "linux")]
mod by_hand;
mod class;
mod course;
#[cfg(target_os = "linux")]
mod gradescope;
#[cfg(target_os = "linux")]
mod intake;
mod judging;
#[cfg(target_os = "linux")]
mod kernels;
mod keys;
mod marks;
mod mars;
#[cfg(target_os = "linux")]
mod sandbox;
mod suites;
mod variants;

use serde_json::Value;

use crate::support::Scratch;

const SUM: &str = "int a, b;\nvoid main() {\n  scanf(a, b);\n  if (a <= b) printf(\"sum \", a + b);\n  printf(a - b - 2 * 3);\n}\n";

/// A parser that is right except that it takes `-` for `+`.
const FAULTY_PARSER: &str = r#"c0parse --emit json | sed 's/"op": *"-"/"op": "+"/g'"#;

/// A folder with `suite/`: a valid program with two inputs, and an invalid one for each front stage.
fn with_suite() -> Scratch {
    let scratch = Scratch::new();
    (scratch.write("suite/suite.toml", "lang = 'c0-ext'\n").write("suite/sum.c0", SUM))
        .write("suite/sum.1.in", "5\n2\n")
        .write("suite/sum.1.out", "-3\n")
        .write("suite/sum.2.in", "1\n1\n")
        .write("suite/lexical.c0", "void main() {\n  printf(1 $ 2);\n}\n")
        .write("suite/syntax.c0", "void main() {\n  printf(1 +);\n}\n")
        .write("suite/semantic.c0", "void main() {\n  printf(x);\n}\n");
    scratch
}

/// A whole compiler for programs that print one string, as the course's judge runs it.
const TINY_CPP: &str = r#"#include <fstream>
#include <string>
int main() {
    std::ifstream in("testfile.txt");
    std::string text;
    std::getline(in, text, '"');
    std::getline(in, text, '"');
    std::ofstream("mips.txt") << ".data\ns: .asciiz \"" << text << "\"\n.text\nla $a0, s\nli $v0, 4\nsyscall\n";
}
"#;

/// A folder with `tests/`: three programs that such a compiler gets right, of which one is hidden.
fn with_tiny_suite() -> Scratch {
    let scratch = Scratch::new();
    let config = "title = 'Lab 5'\nlang = 'c0-2020'\npoints = 70\n\
        [[group]]\nname = 'exam'\ncases = ['testfile3']\nhidden = true\nvisibility = 'after_due_date'\n";
    for (number, word) in [(1, "one"), (2, "two"), (3, "three")] {
        scratch.write(
            &format!("tests/testfile{number}.txt"),
            format!("void main() {{ printf(\"{word}\"); }}"),
        );
    }
    scratch.write("tests/suite.toml", config);
    scratch
}

/// The JSON report of one run.
struct Report {
    status: i32,
    json: Value,
}

impl Scratch {
    #[track_caller]
    fn grade(&self, stage: &str, command: &str, flags: &str) -> Report {
        let ran = self.run(&format!(
            "c0grade --stage {stage} --cmd '{}' {flags} --json -",
            command.replace('\'', r"'\''")
        ));
        Report {
            status: ran.status,
            json: serde_json::from_str(&ran.stdout).unwrap_or_else(|_| panic!("{ran:?}")),
        }
    }
}

impl Report {
    fn score(&self) -> f64 {
        self.json["submissions"][0]["score"].as_f64().unwrap()
    }

    fn notes(&self) -> Vec<&str> {
        self.json["notes"].as_array().unwrap().iter().filter_map(Value::as_str).collect()
    }

    fn cases(&self) -> &[Value] {
        self.json["submissions"][0]["stages"][0]["cases"].as_array().unwrap()
    }

    #[track_caller]
    fn case(&self, name: &str) -> &Value {
        self.cases()
            .iter()
            .find(|case| case["name"] == name)
            .unwrap_or_else(|| panic!("{:#}", self.json))
    }

    #[track_caller]
    fn verdict(&self, name: &str) -> &str {
        self.case(name)["verdict"].as_str().unwrap()
    }

    #[track_caller]
    fn feedback(&self, name: &str, part: &str) -> &str {
        self.case(name)["feedback"][part].as_str().unwrap_or_else(|| panic!("{:#}", self.json))
    }

    #[track_caller]
    fn assert_full_marks(&self) {
        let failure = self.cases().iter().find(|case| case["verdict"] != "passed");
        assert_eq!((failure, self.status, self.score()), (None, 0, 100.0));
    }
}
