//! What a stage can ask of the kernel, and what happens on kernels that offer less.

use std::io::ErrorKind;
use std::os::unix::net::UnixDatagram;
use std::process::Command;

use super::with_suite;
use crate::support::have;

/// The kernel is asked, and not the grader, which might be wrong.
pub fn has_landlock() -> bool {
    const ASK_FOR_VERSION: u32 = 1;
    // SAFETY: with this flag, the call looks at neither of the other arguments.
    let version = unsafe {
        libc::syscall(libc::SYS_landlock_create_ruleset, 0_usize, 0_usize, ASK_FOR_VERSION)
    };
    if version < 1 {
        eprintln!("skipped: this kernel has no Landlock");
    }
    version >= 1
}

#[test]
fn the_grader_says_whether_there_is_landlock() {
    let report = with_suite().grade("lex", "c0lex", "suite");
    assert_eq!(report.notes().concat().contains("has no Landlock"), !has_landlock());
}

#[test]
fn no_outside_socket_or_process_can_be_reached() {
    if !have(&["python3", "ionice"]) {
        return;
    }
    let scratch = with_suite();
    scratch.write("reach.py", include_str!("reach.py"));
    let (address, mut other) =
        (scratch.path("socket"), Command::new("sleep").arg("100").spawn().unwrap());
    let socket = UnixDatagram::bind(&address).unwrap();
    socket.set_nonblocking(true).unwrap();
    let reach = |flags: &str| {
        let command = format!("python3 reach.py {} {}", address.display(), other.id());
        let ran = scratch
            .run(&format!("c0grade suite/sum.c0 --stage lex --cmd '{command}' {flags} 9> file"));
        let ways = ran.stdout.lines().find_map(|line| line.trim().strip_prefix("| "));
        let limits = std::fs::read_to_string(format!("/proc/{}/limits", other.id())).unwrap();
        let arrival = socket.recv(&mut [0; 8]).map_err(|error| error.kind());
        (ways.unwrap_or(&ran.stdout).to_owned(), arrival, limits.contains(" 17 "))
    };
    let (confined, free) = (reach(""), reach("--no-sandbox"));
    other.kill().unwrap();
    other.wait().unwrap();
    assert_eq!(confined, ("and no more".to_owned(), Err(ErrorKind::WouldBlock), false));
    let all = "datagram raw connect bind inherited prlimit nice ionice affinity scheduler parameters shmat";
    assert_eq!(free, (format!("{all} and no more"), Ok(1), true));
}

#[test]
fn ordinary_runtimes_work() {
    let scratch = with_suite();
    let python = "import asyncio, os, resource\nos.nice(1)\nresource.setrlimit(resource.RLIMIT_NOFILE, (99, 99))\n\
        os.sched_setaffinity(0, os.sched_getaffinity(0))\nasyncio.run(asyncio.sleep(0))";
    let java = "class A { public static void main(String[] a) throws Exception { new ProcessBuilder(\"true\").start().waitFor(); } }";
    scratch.write("a.py", python).write("A.java", java).write("a.c", "int main() { return 0; }");
    let runtimes = [
        ("python3", "python3 a.py"),
        ("node", r#"node -e 'require("child_process").execSync("true")'"#),
        ("javac", "java A.java"),
        ("gcc", "gcc a.c -o made && ./made"),
    ];
    for (_, command) in runtimes.into_iter().filter(|(tool, _)| have(&[tool])) {
        let command = format!("{command} < /dev/null && c0lex");
        scratch.grade("lex", &command, "suite/sum.c0 --timeout 120").assert_full_marks();
    }
}

#[test]
fn under_the_first_landlock_only_a_build_that_moves_files_goes_without_it() {
    if !has_landlock() || !have(&["gcc", "cargo"]) {
        return;
    }
    let scratch = with_suite();
    (scratch.write("first.c", include_str!("first_landlock.c")))
        .write("work/Cargo.toml", "[package]\nname = 'a'\nedition = '2021'\n[workspace]")
        .write("work/src/lib.rs", "")
        .ok("gcc -shared -fPIC first.c -o first.so -ldl");
    let closed = format!("! cat {}", scratch.path("suite/sum.1.out").display());
    for build in ["cargo build --offline --target-dir target", &closed] {
        let report = scratch.ok(&format!(
            "LD_PRELOAD=$PWD/first.so c0grade suite --submission work --build '{build}' --stage lex --cmd '{closed} && c0lex'"
        ));
        assert!(report.contains("a build that fails for that is run again"), "{report}");
    }
}

#[test]
fn under_gvisor_grading_works_with_notes() {
    const GVISOR: &str = "runsc --rootless --network=none do";
    let scratch = with_suite();
    if scratch.run(&format!("{GVISOR} true")).status != 0 {
        return eprintln!("skipped: gVisor does not run here");
    }
    let grade = |command: &str, flags: &str| {
        let grader = format!("c0grade suite/sum.c0 --stage lex --cmd '{command}' {flags}");
        scratch.write("grade.sh", format!("{grader}\ngrep -l sleep /proc/[0-9]*/comm"));
        scratch.run(&format!("{GVISOR} sh grade.sh 2>&1 | cat")).stdout
    };
    let cases = [
        ("c0lex", "", "100 of 100"),
        ("c0lex", "--no-sandbox", "100 of 100"),
        ("sleep 100 & c0lex", "", "left `sleep` running"),
        ("(sleep 100 &); sleep 100", "--timeout 1", "time limit"),
    ];
    for (command, flags, outcome) in cases {
        let report = grade(command, flags);
        assert!(report.contains(outcome) && !report.contains("/comm"), "{report}");
    }
    assert!(grade("c0lex", "").contains("has no Landlock"));
}
