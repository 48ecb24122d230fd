//! The command line of c0sim.

use crate::support::Scratch;

const DOUBLE: &str = "li $v0, 5\nsyscall\naddu $a0, $v0, $v0\nli $v0, 1\nsyscall\n";

#[test]
fn figures_go_to_stderr() {
    let ran = Scratch::new().write("a.s", DOUBLE).run("echo 21 | c0sim a.s --stats --profile");
    assert_eq!((ran.status, ran.stdout.as_str()), (0, "42"));
    assert!(ran.stderr.starts_with("instructions               5\n"), "{}", ran.stderr);
    assert!(ran.stderr.contains("20.0%             1  3: addu $a0, $v0, $v0\n"), "{}", ran.stderr);
}

#[test]
fn each_ending_has_its_status() {
    let scratch = Scratch::new();
    let cases = [
        ("li $v0, 17\nli $a0, 5\nsyscall", "c0sim a.s", 5, ""),
        ("nop\nadd $t0", "c0sim a.s", 1, "a.s:2:5"),
        ("nop", "c0sim missing.s", 2, "cannot read missing.s"),
        ("li $v0, 1\nsyscall", "c0sim a.s > /dev/full", 2, "cannot write the output"),
        (DOUBLE, "c0sim a.s", 3, "its input has run out"),
        ("again: j again", "c0sim --max-steps 99 < a.s", 3, "more than 99 steps"),
    ];
    for (assembly, command, status, message) in cases {
        let ran = scratch.write("a.s", assembly).run(command);
        assert_eq!(ran.status, status, "{command}: {}", ran.stderr);
        assert!(ran.stderr.contains(message), "{command}: {}", ran.stderr);
    }
}

#[test]
fn a_closed_pipe_is_a_quiet_exit() {
    let scratch = Scratch::new();
    let ran =
        scratch.write("a.s", "li $v0, 1\nagain: syscall\nj again").run("c0sim a.s | head -c 3");
    assert_eq!((ran.status, ran.stdout.as_str(), ran.stderr.as_str()), (0, "000", ""));
}

#[test]
fn assembly_and_input_may_be_saved_by_powershell() {
    let utf16 = |text: &str| -> Vec<u8> {
        let text = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        text.encode_utf16().flat_map(u16::to_le_bytes).collect()
    };
    let scratch = Scratch::new();
    scratch.write("程序 1.s", utf16(&format!("# 加倍\n{DOUBLE}"))).write("in", utf16("-4\n"));
    assert_eq!(scratch.ok("c0sim '程序 1.s' < in"), "-8");
}
