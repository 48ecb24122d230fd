//! The autograder's zip, unpacked into a mock of Gradescope's folders.

use serde_json::Value;

use super::{TINY_CPP, with_tiny_suite};
use crate::support::{Scratch, have};

/// Gradescope runs an autograder as root. The mock's `apt-get` installs nothing.
fn set_up() -> Option<Scratch> {
    let scratch = with_tiny_suite();
    if scratch.ok("id -u") != "0\n" || !have(&["python3", "g++"]) {
        return None;
    }
    scratch.ok("c0grade --course --stage all tests --timeout 20 --autograder autograder.zip && rm -r tests");
    scratch.write("bin/apt-get", "#!/bin/sh\n").write("root/submission_metadata.json", "{}");
    scratch.ok("python3 -m zipfile -e autograder.zip root/source; mkdir root/results; chmod 755 . bin/apt-get; cp root/source/run_autograder root");
    scratch.ok("AUTOGRADER=$PWD/root PATH=$PWD/bin:/usr/bin:/bin sh root/source/setup.sh");
    Some(scratch)
}

fn results_of(scratch: &Scratch, source: &str, flags: &str) -> Value {
    scratch.write("root/submission/hw/main.cpp", source);
    scratch.ok(&format!("sed 's/--close-tools/{flags}/' root/run_autograder | AUTOGRADER=$PWD/root PATH=/usr/bin:/bin sh"));
    serde_json::from_str(&scratch.read("root/results/results.json")).unwrap()
}

#[test]
fn it_grades_and_keeps_hidden_points_to_itself() {
    let Some(scratch) = set_up() else { return };
    let results = results_of(&scratch, TINY_CPP, "--close-tools");
    let sum = |key| {
        results["tests"]
            .as_array()
            .unwrap()
            .iter()
            .map(|it| (it[key].as_f64().unwrap() * 1e4).round())
            .sum::<f64>()
    };
    assert_eq!(
        (results["score"].as_f64(), sum("score"), sum("max_score")),
        (Some(70.0), 70e4, 70e4),
        "{results:#}"
    );
    assert_eq!(results["leaderboard"][0]["value"], 46.6667);
    assert_eq!(results["tests"][2]["visibility"], "after_due_date");
}

/// Gradescope's kernel has no Landlock, so file modes alone must do.
#[test]
fn a_submission_can_read_neither_the_tests_nor_earlier_results() {
    let Some(scratch) = set_up() else { return };
    let root = scratch.path("root").display().to_string();
    let peek = |file| format!(r#"if (std::ifstream("{root}/{file}")) return 1;"#);
    let peeks = ["source/c0grade", "source/tests/tests/testfile3.txt", "submission_metadata.json"]
        .map(peek)
        .concat();
    let results = results_of(
        &scratch,
        &TINY_CPP.replace("main() {", &format!("main() {{ {peeks}")),
        "--no-sandbox",
    );
    assert_eq!(results["score"], 70.0, "{results:#}");
    assert!(!results["output"].as_str().unwrap().contains("sandbox"));
    let control = TINY_CPP.replace("main() {", &format!("main() {{ {}", peek("run_autograder")));
    assert_eq!(results_of(&scratch, &control, "--no-sandbox")["score"], 0.0);
}

#[test]
fn a_graders_fault_is_not_passed() {
    let ran = with_tiny_suite()
        .run("c0grade --stage all --cmd 'c0 build -' --checker 'exit 7;' tests --gradescope -");
    let results: Value = serde_json::from_str(&ran.stdout).unwrap();
    assert_eq!(results["tests"][0]["status"], "failed");
}

#[test]
fn cases_past_the_total_time_are_not_run() {
    let report =
        with_tiny_suite().grade("all", "sleep 2; c0 build -", "tests --jobs 1 --total-time 2");
    assert_eq!(
        [report.verdict("testfile1"), report.verdict("testfile2")],
        ["passed", "time-limit"]
    );
}
