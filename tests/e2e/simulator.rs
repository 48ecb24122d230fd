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

#[test]
fn each_refusal_names_mars() {
    let scratch = Scratch::new();
    let cases = [
        ("\u{feff}nop", 1, "byte-order mark"),
        (".globl main\nnop", 1, "a.s:1:8"),
        ("again: addiu $sp, $sp, -4\nsw $ra, ($sp)\nblt $zero, $sp, again", 3, "4 MiB"),
        (DOUBLE, 3, "a whole line of input"),
    ];
    for (assembly, status, message) in cases {
        let ran = scratch.write("a.s", assembly).run("echo 1 2 | c0sim --mars a.s");
        assert_eq!(ran.status, status, "{assembly}: {}", ran.stderr);
        assert!(ran.stderr.contains("MARS would refuse"), "{}", ran.stderr);
        assert!(ran.stderr.contains(message), "{}", ran.stderr);
    }
}

#[test]
fn files_share_only_their_global_labels() {
    let scratch = Scratch::new();
    let print = ".macro print\nli $v0, 1\nsyscall\n.end_macro";
    scratch.ok("mkdir -p src/lib");
    scratch
        .write("src/lib/all.inc", ".include \"print.inc\"")
        .write("src/lib/print.inc", print)
        .write("src/a.s", ".include \"lib/all.inc\"\n.globl main\nmain: jal show\nlw $a0, n\nprint\nli $v0, 10\nsyscall\n.data\nn: 1")
        .write("src/b.asm", ".include \"lib/all.inc\"\n.globl show\nshow: lw $a0, n\nprint\njr $ra\n.data\nn: 2");
    for arguments in ["src/a.s src/b.asm", "me p src/a.s", "--mars me sm src/b.asm src/a.s"] {
        assert_eq!(scratch.ok(&format!("c0sim {arguments}")), "21", "{arguments}");
    }
}

#[test]
fn a_report_names_the_file_of_the_line() {
    let scratch = Scratch::new();
    scratch.write("twice.s", "nop\n.globl x\nx: nop").write("fault.s", "# reads 0\nlw $t0, 0\n");
    let cases = [
        ("nop\n.include \"fault.s\"", "a.s", 3, "fault.s:2:1"),
        (".include \"twice.s\"\n  add $t0", "a.s", 1, "a.s:2:7"),
        (".globl x\nx: nop", "a.s twice.s", 1, "first defined here: a.s:1:8"),
        ("nop\n.include \"missing.s\"", "a.s", 1, "a.s:2:10"),
        (".include \"./a.s\"", "a.s", 1, "included twice"),
        (".include \".\"", "a.s", 1, "not an ordinary file"),
    ];
    for (assembly, files, status, message) in cases {
        let ran = scratch.write("a.s", assembly).run(&format!("c0sim {files}"));
        assert_eq!(ran.status, status, "{assembly}: {}", ran.stderr);
        assert!(ran.stderr.contains(message), "{assembly}: {}", ran.stderr);
    }
}

#[test]
fn it_stands_in_for_mars_in_a_script() {
    let scratch = Scratch::new();
    scratch
        .write("a.s", DOUBLE)
        .write("bad.s", "mov")
        .write("odd.s", ".ent\nnop")
        .write("nc", "nop");
    let limit = "\nProgram terminated when maximum step limit 4 reached.\n\n4\n\n";
    let cases = [
        ("nc me a.s", 0, "8", ""),
        ("a.s NC mc Default", 0, "8\n", ""),
        ("nc ic a.s", 0, "8\n5\n\n", ""),
        ("nc ic me a.s", 0, "8", "\n5\n"),
        ("nc ic 4 a.s", 0, limit, ""),
        ("nc a a.s", 0, "", ""),
        ("ae7 se8 bad.s", 7, "", "E0502"),
        ("me ae7 se8 a.s < /dev/null", 8, "", "E0527"),
        ("we odd.s", 1, "", "E0511"),
        ("db a.s", 2, "", "delayed branches"),
        ("nc", 0, "", ""),
    ];
    for (arguments, status, stdout, message) in cases {
        let ran = scratch.run(&format!("echo 4 | c0sim {arguments}"));
        assert_eq!((ran.status, ran.stdout.as_str()), (status, stdout), "{arguments}");
        assert!(ran.stderr.contains(message), "{arguments}: {}", ran.stderr);
    }
}

#[test]
fn build_warns_of_data_that_mars_cannot_hold() {
    let scratch = Scratch::new();
    let body = "int i; scanf(i); a[i] = 1; printf(a[0]);";
    for (length, warns) in [(1_000_000, false), (1_100_000, true)] {
        let array = format!("int a[{length}];");
        for (global, local) in [(array.as_str(), ""), ("", array.as_str())] {
            scratch.write("a.c0", format!("{global} void main() {{ {local} {body} }}"));
            for level in ["-O0", "-O2"] {
                let ran = scratch.run(&format!("c0 build a.c0 {level} -o a.s"));
                assert_eq!((ran.status, ran.stderr.contains("MARS")), (0, warns), "{}", ran.stderr);
            }
        }
    }
}
