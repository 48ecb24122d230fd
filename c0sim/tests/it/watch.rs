//! `--check` finds each kind of harm, names the lines, and leaves right conventions alone.

use c0core::{Diagnostic, Source};
use c0sim::{Ending, Limits};

const PRINT_AND_END: &str = "li $v0, 1; syscall; li $v0, 10; syscall";

/// In these tests `;` stands for a line end, and `END` for printing `$a0` and ending.
fn finding(text: &str) -> Option<(Diagnostic, Source)> {
    let source = Source::new("test.s", text.replace("END", PRINT_AND_END).replace("; ", "\n"));
    let program = c0sim::assemble(&source).unwrap();
    let limits = Limits { steps: 10_000, ..Limits::default() };
    let watched = c0sim::watch(&program, &source, &mut &b"7\n"[..], &mut Vec::new(), limits);
    let found = watched.finding(&program, &source);
    assert!(found.is_some() || matches!(watched.outcome.ending, Ending::Exit(0)), "{text}");
    Some((found?, source))
}

/// `lines` are the one that suffered, and then others that the report must point at.
#[track_caller]
fn finds(text: &str, code: &str, register: &str, lines: &[&str]) -> Diagnostic {
    let (found, source) = finding(text).expect("it is found");
    let spans = [found.span()].into_iter().chain(found.related.iter().map(|label| label.span));
    let shown: Vec<_> = spans.map(|span| source.line(span.line).unwrap()).collect();
    assert_eq!((found.code.0, shown[0]), (code, lines[0]), "{found:?}");
    assert!(lines.iter().all(|line| shown.contains(line)), "{shown:?}");
    assert!(format!("{} {}", found.message, found.primary.text).contains(register), "{found:?}");
    found
}

#[test]
fn what_was_never_set() {
    finds("addiu $a0, $t3, 1; END", "E0531", "$t3", &["addiu $a0, $t3, 1", "syscall"]);
    finds("lw $a0, -8($sp); END", "E0531", "$a0", &["lw $a0, -8($sp)"]);
    let left_by_an_earlier_call = "jal f; jal g; END; \
        f: addiu $sp, $sp, -4; sw $zero, 0($sp); addiu $sp, $sp, 4; jr $ra; \
        g: addiu $sp, $sp, -4; lw $a0, 0($sp); addiu $sp, $sp, 4; jr $ra";
    finds(left_by_an_earlier_call, "E0531", "$a0", &["lw $a0, 0($sp)"]);
}

#[test]
fn a_return_to_the_wrong_place() {
    let clobbered = "jal f; END; f: nop; jal g; nop; jr $31; g: jr $ra";
    let found = finds(clobbered, "E0532", "$ra", &["jr $31", "jal g"]);
    assert_eq!(found.help, ["in `f`, called from line 1"]);
    let wrong_slot = "jal f; END; f: addiu $sp, $sp, -8; sw $ra, 4($sp); sw $zero, 0($sp); \
        lw $ra, 0($sp); addiu $sp, $sp, 8; jr $ra";
    finds(wrong_slot, "E0532", "$ra", &["jr $ra", "lw $ra, 0($sp)", "sw $ra, 4($sp)"]);
}

#[test]
fn a_stack_pointer_that_is_not_restored() {
    let text = "jal f; END; f: addiu $sp, $sp, -8; addiu $sp, $sp, 4; jr $ra";
    finds(text, "E0533", "$sp", &["jr $ra", "addiu $sp, $sp, 4"]);
}

#[test]
fn a_saved_register_that_a_call_has_changed() {
    let text = "li $s1, 5; jal f; addiu $a0, $s1, 1; END; f: nop; li $s1, 6; jr $ra";
    finds(text, "E0534", "$s1", &["addiu $a0, $s1, 1", "li $s1, 6", "jal f"]);
}

#[test]
fn a_store_outside_its_item_or_frame() {
    let item = ".data; a: .space 12; b: .word 0; .text; la $t0, a; sw $zero, 12($t0)";
    finds(item, "E0535", "`$t0` leads into `b`", &["sw $zero, 12($t0)"]);
    let frame = "jal f; END; f: addiu $sp, $sp, -8; sw $ra, 4($sp); sw $zero, 0($sp); jal g; \
        lw $a0, 0($sp); lw $ra, 4($sp); addiu $sp, $sp, 8; jr $ra; \
        g: addiu $sp, $sp, -4; sw $gp, 4($sp); addiu $sp, $sp, 4; jr $ra";
    finds(frame, "E0535", "$a0", &["lw $a0, 0($sp)", "sw $gp, 4($sp)"]);
}

#[test]
fn right_conventions_draw_nothing() {
    for text in [
        // It saves and restores a register that was never set.
        "jal f; li $a0, 1; END; f: sw $s0, -4($sp); li $s0, 1; lw $s0, -4($sp); jr $ra",
        // The caller saves what it needs.
        "li $s0, 1; addiu $sp, $sp, -4; sw $s0, 0($sp); jal f; lw $s0, 0($sp); move $a0, $s0; END; \
         f: li $s0, 2; jr $ra",
        // The callee pops its argument.
        "addiu $sp, $sp, -4; sw $zero, 0($sp); jal f; END; f: lw $a0, 0($sp); addiu $sp, $sp, 4; jr $ra",
        // An array of the caller's is filled through its address.
        "addiu $sp, $sp, -8; move $a0, $sp; jal f; lw $a0, 4($sp); END; f: sw $zero, 4($a0); jr $ra",
        // All the globals are laid out from one label.
        ".data; all: .word 0; rest: .space 8; .text; la $gp, all; sw $zero, 8($gp); li $a0, 1; END",
        // A tail call, and a jump through a table.
        "jal f; END; f: la $t0, g; jr $t0; g: li $a0, 1; j h; h: jr $ra",
        "# shared registers: $s0; li $s0, 1; jal f; move $a0, $s0; END; f: li $s0, 2; jr $ra",
    ] {
        assert_eq!(finding(text).map(|it| it.0), None, "{text}");
    }
}
