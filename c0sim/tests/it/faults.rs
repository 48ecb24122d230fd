use c0core::Source;
use c0core::input::InputError;
use c0sim::{Ending, Fault, FaultKind, Limits};

use crate::{run, run_with, value};

#[test]
fn each_fault_names_its_line() {
    let cases = [
        ("lw $t0 4($zero)", FaultKind::WildAddress(4)),
        ("sb $t0 0x10400000", FaultKind::WildAddress(0x1040_0000)),
        ("sw $t0 4100($sp)", FaultKind::WildAddress(0x8000_0000)),
        ("lw $t0 0x50000000", FaultKind::WildAddress(0x5000_0000)),
        ("main: lw $t0 main", FaultKind::WildAddress(0x40_0000)),
        ("li $v0 4; syscall", FaultKind::WildAddress(0)),
        ("lh $t0 1($gp)", FaultKind::Misaligned { address: 0x1000_8001, size: 2 }),
        ("sdc1 $f0 0($sp)", FaultKind::Misaligned { address: 0x7fff_effc, size: 8 }),
        ("jr $ra", FaultKind::BadJump(0)),
        ("li $t0 0x400002; jalr $t0", FaultKind::BadJump(0x40_0002)),
        ("li $t0 0x7fffffff; addi $t0 $t0 1", FaultKind::Overflow),
        ("li $t0 0x80000000; neg $t0 $t0", FaultKind::Overflow),
        ("div $t0 $t0 $zero", FaultKind::Break),
        ("tlti $zero 0; tgeiu $sp 5", FaultKind::Trap),
        ("li $v0 99; syscall", FaultKind::UnknownSystemCall(99)),
        ("li $v0 42; syscall", FaultKind::BadArgument { call: 42, value: 0 }),
        ("li $a0 0x7fffffff; li $v0 9; syscall", FaultKind::OutOfMemory),
        ("li $v0 5; syscall", FaultKind::Input(InputError::Missing { wanted: "an integer" })),
    ];
    for (text, kind) in cases {
        let line = text.split(';').count() as u32;
        assert_eq!(run(&format!("{text}; nop"), "").fault(), Fault { kind, line }, "{text}");
    }
}

#[test]
fn endless_recursion_overflows_the_stack() {
    let limits = Limits { stack_bytes: 4 << 20, ..Limits::default() };
    let ran = run_with("f: addiu $sp $sp -64\nsw $ra 8($sp)\njal f", "", limits);
    assert_eq!(ran.fault(), Fault { kind: FaultKind::StackOverflow(4 << 20), line: 2 });
}

#[test]
fn large_data_and_frames_work() {
    let data = ".data; .space 268435456; last: .word 5; .text; lw $t0 last; sw $t0 ($sp)";
    assert_eq!(value(&format!("{data}; sw $t0 -268435456($sp); lw $a0 ($sp)")), 5);
}

#[test]
fn the_step_limit_is_exact() {
    let text = "li $t0 30000\nagain: addiu $t0 $t0 -1\nbnez $t0 again\nnop";
    let ending = |steps| run_with(text, "", Limits { steps, ..Limits::default() });
    assert!(matches!(ending(60_002).outcome.ending, Ending::Exit(0)));
    assert!(matches!(ending(u64::MAX).outcome.ending, Ending::Exit(0)));
    assert_eq!(ending(60_001).fault().kind, FaultKind::StepLimit(60_001));
    assert_eq!(ending(0).fault(), Fault { kind: FaultKind::StepLimit(0), line: 2 });
    assert_eq!(ending(50_000).outcome.counts.instructions(), 50_001);
}

#[test]
fn nothing_is_printed_beyond_the_step_limit() {
    let limits = Limits { steps: 3, ..Limits::default() };
    assert_eq!(run_with("li $v0 1\nsyscall\nsyscall\nsyscall", "", limits).output, "00");
}

#[test]
fn output_stops_at_its_limit() {
    let limits = Limits { output_bytes: 5, ..Limits::default() };
    let ran = run_with("li $v0 1\nli $a0 12\nagain: syscall\nj again", "", limits);
    assert_eq!(ran.output, "12121");
    assert_eq!(ran.fault().kind, FaultKind::OutputLimit(5));
}

#[test]
fn comments_give_the_source_line() {
    let text = "# function main\nmain:\n# 7: a[i] = 1;\n  sw $t0, ($t1) # store\n";
    let (fault, assembly) =
        (run_with(text, "", Limits::default()).fault(), Source::new("a.s", text));
    let diagnostic = fault.diagnostic(&assembly);
    assert_eq!(fault.source_line(&assembly), Some(7));
    assert_eq!(assembly.slice(diagnostic.span()), Some("sw $t0, ($t1)"));
    assert_eq!(diagnostic.help[0], "this comes from source line 7, in `main`: a[i] = 1;");
}
