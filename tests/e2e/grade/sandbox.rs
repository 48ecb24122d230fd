//! Limits, confinement and interruption.

use std::io::ErrorKind;
use std::net::{TcpListener, UdpSocket};

use super::kernels::has_landlock;
use super::with_suite;
use crate::support::{Scratch, have};

/// A `sleep` that no other test starts, so that it can be looked for.
fn marked_sleep(tag: u32) -> String {
    format!("sleep 100.{}{tag}", std::process::id())
}

fn is_running(command: &str) -> bool {
    let wanted = command.replace(' ', "\0") + "\0";
    let mut processes = std::fs::read_dir("/proc").unwrap().flatten();
    processes.any(|process| {
        std::fs::read(process.path().join("cmdline")).is_ok_and(|line| line == wanted.as_bytes())
    })
}

#[test]
fn each_limit_has_its_own_verdict() {
    let scratch = with_suite();
    let cases = [
        ("yes", "--max-output 1", "output-limit"),
        ("yes >&2", "--max-output 1", "output-limit"),
        (
            "for n in 1 2 3; do head -c 500000 /dev/zero > $n; done; c0lex",
            "--max-output 1",
            "output-limit",
        ),
        ("sleep 100", "--timeout 0.2", "time-limit"),
        ("while :; do :; done", "--timeout 0.2", "time-limit"),
        ("head -c 1000000000 /dev/zero | tail -n 1", "--memory 50 --timeout 60", "memory-limit"),
        ("for n in $(seq 300); do sleep 100 & done; wait", "--timeout 60 -j 1", "stray-process"),
        ("./missing", "", "crash"),
    ];
    for (command, flags, verdict) in cases {
        let report = scratch.grade("lex", command, &format!("suite {flags}"));
        assert_eq!(
            (report.verdict("sum"), report.verdict("lexical"), report.score()),
            (verdict, verdict, 0.0),
            "{command}"
        );
    }
}

#[test]
fn only_a_stage_that_never_finishes_is_given_up() {
    let scratch = Scratch::new();
    for name in ["a", "b", "c", "d"] {
        scratch.write(&format!("suite/{name}.ql"), "int slow; print slow");
    }
    scratch.write("suite/e.ql", "print 1");
    let hanging = scratch.grade("lex", "sleep 100", "suite -j 1 --timeout 0.1");
    assert!(
        hanging.verdict("e") == "time-limit"
            && hanging.feedback("e", "message").starts_with("not run")
    );
    let slow = scratch.grade(
        "lex",
        "tee copy | grep -q slow && sleep 100; c0lex copy",
        "suite -j 1 --timeout 1",
    );
    assert_eq!(
        (slow.feedback("d", "message"), slow.verdict("e")),
        ("it was still running after 1 s", "passed")
    );
}

#[test]
fn peak_memory_is_the_stages_own() {
    let scratch = with_suite();
    let peak = |command| {
        scratch.grade("lex", command, "suite").case("sum")["usage"]["peak_memory"].as_u64().unwrap()
            >> 20
    };
    assert!(peak("true") < 20);
    assert!((60..100).contains(&peak("dd if=/dev/zero bs=60M count=1 | wc -c")));
}

#[test]
fn no_child_is_left_behind() {
    let (scratch, sleep) = (with_suite(), marked_sleep(1));
    for command in [format!("{sleep} & c0lex"), format!("(setsid sh -c '{sleep} &' &); c0lex")] {
        let report = scratch.grade("lex", &command, "suite");
        assert_eq!(
            (report.verdict("sum"), report.score(), is_running(&sleep)),
            ("stray-process", 0.0, false)
        );
    }
    let report = scratch.grade("lex", &format!("setsid {sleep} & wait"), "suite --timeout 0.3");
    assert_eq!((report.verdict("sum"), is_running(&sleep)), ("time-limit", false));
}

#[test]
fn files_are_found_from_where_the_user_stands() {
    let scratch = with_suite();
    scratch
        .write(
            "my work/lexer",
            "#!/bin/sh\necho started >> debug.log || exit 9\nexec sh lib/inner.sh\n",
        )
        .write("my work/debug.log", "old\n");
    scratch
        .write("my work/lib/inner.sh", "c0lex")
        .write("common/lexer.sh", "c0lex")
        .write("suite/lexer.sh", "c0lex");
    for (folder, command, suite) in [
        ("my work", "./lexer", "../suite"),
        ("my work", "sh ../common/lexer.sh", "../suite"),
        ("suite", "sh lexer.sh", "."),
        (".", "sh suite/lexer.sh", "suite"),
    ] {
        scratch.ok(&format!("chmod +x 'my work/lexer' && cd '{folder}' && c0grade --stage lex --cmd '{command}' {suite}"));
    }
    assert_eq!(scratch.read("my work/debug.log"), "old\n");
    if have(&["python3"]) {
        scratch
            .write("helper.py", "import os\nrun = lambda: os.execlp('c0lex', 'c0lex')")
            .write("lexer.py", "import helper\nhelper.run()");
        scratch.grade("lex", "python3 lexer.py", "suite").assert_full_marks();
    }
}

#[test]
fn each_case_gets_a_fresh_folder_and_none_remains() {
    let scratch = with_suite();
    scratch.ok("mkdir tmp && TMPDIR=$PWD/tmp c0grade suite -j 1 --stage lex --cmd 'mkdir made $TMPDIR/made && touch made/file && chmod 0 made && c0lex'");
    assert_eq!(scratch.ok("ls -A . tmp"), ".:\nsuite\ntmp\n\ntmp:\n");
}

#[test]
fn the_answers_cannot_be_read_wherever_the_suite_lies() {
    let scratch = with_suite();
    if !has_landlock() {
        return;
    }
    scratch
        .write("suite/say.c0", r#"void main() { printf("MARKER"); }"#)
        .write("answer", "MARKER")
        .write(".git/objects/answer", "MARKER")
        .write("solution/lexer", "MARKER");
    scratch.ok("ln -s ../answer suite/say.out && ln -s suite/say.out link");
    let root = scratch.path("").display().to_string();
    let peek = format!(
        "cat suite/say.out link say.out {root}suite/say.out {root}answer {root}.git/objects/answer {root}solution/lexer 2>/dev/null | cat >&2"
    );
    let seen = |script: &str| {
        scratch.run(&format!("{script} --stage lex --cmd \"{peek}\"")).stdout.contains("MARKER")
    };
    assert!(seen("c0grade suite --no-sandbox"));
    assert!(!seen("c0grade suite --deny solution"));
    assert!(!seen("c0grade suite --deny solution --build true"));
    assert!(!seen("cd suite && c0grade . --deny ../solution"));
    // The grader itself must not follow a link for the stage, nor wait on its pipe.
    for trick in [format!("ln -s {root}answer output.txt"), "mkfifo output.txt".to_owned()] {
        assert_eq!(
            scratch.grade("lex", &trick, "suite --course").feedback("sum", "message"),
            "it has not written output.txt"
        );
    }
}

#[test]
fn nothing_outside_the_folder_can_be_written() {
    let scratch = with_suite();
    if has_landlock() {
        scratch.write("mine", "intact");
        let root = scratch.path("").display().to_string();
        scratch.grade("lex", &format!("(echo x > mine; echo x > {root}new; rm {root}mine; mkdir {root}folder) 2>/dev/null; c0lex"), "suite").assert_full_marks();
        assert_eq!(scratch.ok("ls; cat mine"), "mine\nsuite\nintact");
    }
}

#[test]
fn a_loopback_listener_cannot_be_reached() {
    let scratch = with_suite();
    let (tcp, udp) =
        (TcpListener::bind("127.0.0.1:0").unwrap(), UdpSocket::bind("127.0.0.1:0").unwrap());
    tcp.set_nonblocking(true).and(udp.set_nonblocking(true)).unwrap();
    let ports = [tcp.local_addr(), udp.local_addr()].map(|address| address.unwrap().port());
    let command = format!(
        "bash -c 'echo > /dev/tcp/127.0.0.1/{}; echo > /dev/udp/127.0.0.1/{}'; c0lex",
        ports[0], ports[1]
    );
    let arrivals = || {
        [tcp.accept().map(drop), udp.recv(&mut [0; 8]).map(drop)]
            .map(|outcome| outcome.map_err(|error| error.kind()))
    };
    scratch.grade("lex", &command, "suite").assert_full_marks();
    assert_eq!(arrivals(), [Err(ErrorKind::WouldBlock); 2]);
    let unconfined = scratch.grade("lex", &command, "suite --no-sandbox");
    assert_eq!(arrivals(), [Ok(()); 2]);
    assert!(unconfined.json["notes"][0].as_str().unwrap().starts_with("the sandbox is off"));
}

#[test]
fn an_interrupted_or_killed_grader_leaves_nothing_running_and_no_score() {
    for (tag, signal, status) in [(2, "INT", 130), (3, "TERM", 130), (4, "KILL", 137)] {
        let (scratch, sleep) = (with_suite(), marked_sleep(tag));
        let ran = scratch.run(&format!(
            "mkdir tmp; TMPDIR=$PWD/tmp c0grade suite --stage lex --cmd 'setsid {sleep} & touch started; wait' --timeout 100 --json report.json &
             for n in $(seq 600); do ls tmp/.c0grade-*/work/started >/dev/null 2>&1 && break; sleep 0.05; done
             kill -{signal} $!; wait $!; status=$?
             for n in $(seq 600); do ls tmp/.c0grade-*/work >/dev/null 2>&1 || break; sleep 0.05; done
             exit $status"
        ));
        assert_eq!(
            (ran.status, &*ran.stdout, is_running(&sleep), scratch.path("report.json").exists()),
            (status, "", false, false)
        );
        assert!(signal == "KILL" || ran.stderr.contains("interrupted, so there is no score"));
    }
}
