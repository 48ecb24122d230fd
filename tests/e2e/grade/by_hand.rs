//! What works in a student's own folder works in the sandbox.

use super::with_tiny_suite;
use crate::support::{Scratch, have};

const COMPILE: &str = "c0 build testfile.txt -o mips.txt";

#[track_caller]
fn assert_passes(scratch: &Scratch, command: &str, flags: &str) {
    let report = scratch.grade(
        "all",
        command,
        &format!("--course --submission mine tests --reveal {flags}"),
    );
    assert_eq!(report.score(), 70.0, "{:#}", report.json);
}

#[test]
fn each_run_may_change_a_copy_of_the_whole_submission() {
    let scratch = with_tiny_suite();
    scratch
        .write("mine/log/old.txt", "old")
        .write("mine/hw1/mips.txt", "stale")
        .write("mine/hw1/run", COMPILE);
    let changes = "test ! -e log/x.txt && grep -qx old log/old.txt && echo > log/x.txt && echo new > log/old.txt && rm -r hw1";
    assert_passes(&scratch, &format!("{changes} && {COMPILE}"), "--jobs 1");
    assert_passes(&scratch, "cd hw1 && cat ../log/old.txt && sh run", "");
    assert_eq!(scratch.ok("cd mine; cat log/* hw1/mips.txt"), "oldstale");
    let report = scratch.grade("all", "cd hw1 && true", "--course --submission mine tests");
    assert_eq!(report.feedback("testfile1", "message"), "it has not written mips.txt");
}

#[test]
fn java_has_a_heap_that_fits_and_temporary_files() {
    if !have(&["javac"]) {
        return;
    }
    let scratch = with_tiny_suite();
    let uses: String = (0..101).map(|it| format!("new Part{it}();")).collect();
    (0..101).for_each(|it| {
        _ = scratch.write(&format!("mine/Part{it}.java"), format!("class Part{it} {{}}"))
    });
    let work = r#"java.io.File.createTempFile("own", ""); String text = "x".repeat(1 << 20); for (int i = 0; i < 1000; i++) text += i % 10;"#;
    scratch.write("mine/Main.java", format!("class Main {{ public static void main(String[] a) throws Exception {{ {uses} {work} }} }}"));
    assert_passes(
        &scratch,
        &format!("java Main && {COMPILE}"),
        "--build 'javac *.java' --memory 256 --timeout 60",
    );
    let report = scratch.grade("all", "java Absent", "--course --submission mine tests");
    assert!(!report.feedback("testfile1", "details").contains("Picked up"));
}

#[test]
fn python_has_its_locks() {
    if have(&["python3"]) {
        let scratch = with_tiny_suite();
        scratch.write("mine/lock.py", "import multiprocessing\nwith multiprocessing.Lock(): pass");
        assert_passes(&scratch, &format!("python3 lock.py && {COMPILE}"), "");
    }
}

#[test]
fn feedback_says_what_the_sandbox_has_refused() {
    let scratch = with_tiny_suite();
    let command = format!("echo > {}", scratch.write("mine/a", "").path("note").display());
    let report = scratch.grade("all", &command, "--course --submission mine tests");
    assert!(report.feedback("testfile1", "details").contains("may write only in its own folder"));
}
