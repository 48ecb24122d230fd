use c0core::Source;
use c0sim::{Ending, Limits, mars};

use crate::run_program;

/// Runs `text` by MARS's rules, and gives its result as `mars_cases.txt` writes it.
#[track_caller]
fn result(text: &str, input: &str) -> String {
    let source = Source::new("test.s", format!("{text}; li $v0, 1; syscall").replace(';', "\n"));
    let refusal = mars::refusal(&source, input.as_bytes(), Limits::default());
    let result = match mars::assemble(&source) {
        Err(_) => "refused".to_owned(),
        Ok(program) => {
            assert!(c0sim::assemble(&source).is_ok(), "only MARS takes {text}");
            let ran = run_program(&program, input, Limits::default());
            match ran.outcome.ending {
                Ending::Exit(0) if ran.output.is_empty() => "ended".to_owned(),
                Ending::Exit(0) => ran.output,
                _ => "stopped".to_owned(),
            }
        }
    };
    let says_so = refusal.is_some_and(|refusal| refusal.message.starts_with("MARS would refuse"));
    assert_eq!(says_so, result == "refused" || result == "stopped", "{text}");
    result
}

#[test]
fn odd_programs_end_as_on_mars() {
    let lines = include_str!("mars_cases.txt").lines();
    let cases = lines.filter(|line| !line.is_empty() && !line.starts_with('#'));
    for (expected, text) in cases.map(|line| line.split_once('|').unwrap()) {
        assert_eq!(result(text, ""), expected.trim(), "{text}");
    }
}

/// These are not in the table, because the JavaScript build of MARS does not read reals as Java does.
#[test]
fn reals_are_javas() {
    assert_eq!(result("Infinity: nop", ""), "refused");
    assert_eq!(result(".data; v: .float 2D; .text; lw $a0, v", ""), "1073741824");
    assert_eq!(result(".data; v: .double Infinity; .text; lh $a0, v+6", ""), "32752");
}

#[test]
fn each_read_takes_a_line() {
    let int = "li $v0, 5; syscall; move $a0, $v0";
    let char = "li $v0, 12; syscall; move $a0, $v0";
    let float = "li $v0, 6; syscall; cvt.w.s $f0, $f0; mfc1 $a0, $f0";
    let string = "move $a0, $gp; li $a1, 4; li $v0, 8; syscall; lw $a0, ($gp)";
    let cases = [
        (int, " +007\t", "7"),
        (int, "3 4\n", "stopped"),
        (int, "\n3\n", "stopped"),
        (int, "0x10\n", "stopped"),
        (int, "2147483648\n", "stopped"),
        (int, "\u{feff}3\n", "stopped"),
        (int, "", "stopped"),
        (char, "\tx\n", "9"),
        (char, "中\n", "20013"),
        (char, "\nx\n", "stopped"),
        (float, " 2.5e1f \n", "25"),
        (float, "inf\n", "stopped"),
        (string, "\n", "10"),
        (string, "", "stopped"),
        (&format!("{char}; {int}"), "x 1\r\n2\r\n", "2"),
        (&format!("{string}; {int}"), "a long line\r5", "5"),
    ];
    for (text, input, expected) in cases {
        assert_eq!(result(text, input), expected, "{text} on {input:?}");
    }
}

#[test]
fn marks_of_an_encoding_are_refused() {
    let utf16 = "nop\n".encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    for bytes in [&b"\xef\xbb\xbf# comment\nnop"[..], &utf16, b"nop\r\n\x1a"] {
        let source = mars::decode("test.s", bytes);
        assert_eq!(mars::assemble(&source).unwrap_err()[0].code.0, "E0501");
        assert!(c0sim::assemble(&source).unwrap().warnings().is_empty());
    }
    assert!(mars::assemble(&mars::decode("test.s", b"nop # \xd6\xd0\r\nnop\r")).is_ok());
}

#[test]
fn limits_that_are_not_marss_are_no_refusal() {
    let limits = Limits { steps: 100, ..Limits::default() };
    for text in ["again: j again", ".ktext", "eret", ".include \"other.s\""] {
        assert!(mars::refusal(&Source::new("test.s", text), b"", limits).is_none(), "{text}");
    }
}

#[test]
fn the_warning_starts_where_the_memory_ends() {
    let warns = |text: &str| mars::memory_warning(&Source::new("test.s", text)).is_some();
    assert!(!warns(".data 0x10000000\na: .word 0:1048576\n.text\nnop"));
    assert!(warns(".data 0x10000000\na: .word 0:1048576\n.text\nnop\n.data\n.byte 1"));
    assert!(warns(".data\n.space 2000000000"));
    assert!(!warns("li $t0, -4190204\naddu $sp, $sp, $t0"));
    assert!(warns("li $t0, -4190208\naddu $sp, $sp, $t0"));
}
