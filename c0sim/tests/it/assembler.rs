use c0core::diagnostic::{Color, render};
use c0core::{Diagnostic, Source};

use crate::{assemble, output, value};

fn errors(text: &str) -> Vec<Diagnostic> {
    c0sim::assemble(&Source::new("test.s", text.replace(';', "\n"))).unwrap_err()
}

fn expansion(statement: &str) -> String {
    let text = format!(".data\n.space 0x8000\nd: .word 0\n.text\nm: {statement}");
    let listing = c0sim::listing(&assemble(&text), &Source::default());
    let instructions = listing.lines().map(|line| line.split_once("  ").unwrap().1);
    instructions.collect::<Vec<_>>().join("; ").replace([',', '$'], "")
}

#[test]
fn pseudo_instructions_expand_as_on_mars() {
    let cases = [
        ("li $t0, -5", "addiu t0 zero -5"),
        ("li $t0, 40000", "ori t0 zero 40000"),
        ("li $t0, 65536", "lui at 1; ori t0 at 0"),
        ("li $t0, 0xffffffff", "addiu t0 zero -1"),
        ("la $t0, d", "lui at 4097; ori t0 at 32768"),
        ("la $t0, 8($t1)", "ori at zero 8; add t0 t1 at"),
        ("lw $t0, d", "lui at 4098; lw t0 -32768(at)"),
        ("sw $t0, d+8($t1)", "lui at 4098; addu at at t1; sw t0 -32760(at)"),
        ("lw $t0, 40000($t1)", "ori at zero 40000; addu at at t1; lw t0 0(at)"),
        ("l.s $f1, 4($t1)", "lui at 0; addu at at t1; lwc1 f1 4(at)"),
        ("addu $t0, $t1, 5", "lui at 0; ori at at 5; addu t0 t1 at"),
        ("subi $t0, $t1, 5", "addi at zero 5; sub t0 t1 at"),
        ("rem $t0, $t1, $t2", "bne t2 zero 0x00400008; break; div t1 t2; mfhi t0"),
        ("ble $t0, 5, m", "addi at t0 -1; slti at at 5; bne at zero 0x00400000"),
        ("bgt $t0, 65536, m", "lui at 1; ori at at 1; slt at t0 at; beq at zero 0x00400000"),
        ("sge $t0, $t1, $t2", "slt t0 t1 t2; ori at zero 1; subu t0 at t0"),
        ("ld $t0, 8($sp)", "lw t0 8(sp); lui at 0; addu at at sp; lw t1 12(at)"),
        ("mfc1.d $t0, $f2", "mfc1 t0 f2; mfc1 t1 f3"),
    ];
    for (statement, expected) in cases {
        assert_eq!(expansion(statement), expected, "{statement}");
    }
}

#[test]
fn syntax_is_lenient() {
    assert_eq!(value("ADDI $4 $0 'a' # no commas"), 97);
    assert_eq!(value("addi ,$a0,, $zero, +010,"), 8);
    assert_eq!(value(r"b b; li $a0 1; b : add: $L.1: addi $a0 $a0 '\101'"), 65);
    for offset in ["d+4", "d + 4", "d +4", "e-4", "e+-4"] {
        assert_eq!(value(&format!(".data; d: .word 1 2; e: .text; lw $a0 {offset}")), 2);
    }
}

#[test]
fn data_is_laid_out_as_on_mars() {
    let offset = |data: &str| value(&format!(".data; {data}; .text; la $a0 x")) - 0x1001_0000;
    assert_eq!(offset(".byte 1; x:; .word 2"), 4);
    assert_eq!(offset(".byte 1; x: .double 2"), 8);
    assert_eq!(offset(".byte 1; x: .space 4"), 1);
    assert_eq!(offset(".byte 1; x: .align 5"), 32);
    assert_eq!(offset(".byte 1; .align 0; x: .word 2"), 1);
    assert_eq!(offset(".half 7:3; 8, 9; x:"), 10);
    assert_eq!(offset(r#".asciiz "a\n" "中"; .ascii "\\#"; x:"#), 9);
    assert_eq!(offset(".data 0x10000000; x: .word 1"), -0x10000);
    assert_eq!(offset(".extern y 8; .extern x 4"), -0xfff8);
}

#[test]
fn data_holds_its_values() {
    let word = |data: &str| value(&format!(".data; x: {data}; .text; here: lw $a0 x+4"));
    assert_eq!(word(".word -3:2"), -3);
    assert_eq!(word(".word 0 here"), 0x40_0000);
    assert_eq!(word(".word x:2"), 0x1001_0000);
    assert_eq!(word(".byte 0:4 1 2 -1 256"), 0x00ff_0201);
    assert_eq!(word(".float 0 -1.5e0"), (-1.5f32).to_bits() as i32);
    assert_eq!(word(".double 2"), 0x4000_0000);
    assert_eq!(word(".word 9 9; .data 0x10010000; .word 0:2"), 0);
}

#[test]
fn macros_have_parameters_and_labels_of_their_own() {
    let text = "
        .eqv PRINT li $v0, 1
        .eqv TWO 2
        .macro count(%from)
            li $a0, %from
            again: PRINT
            syscall
            subi $a0, $a0, 1
            bgtz $a0, again
        .end_macro
        .macro count %first %second
            count(%first)
            count %second
        .end_macro
        .macro say(%text)
            .data
            text: .asciiz %text
            .text
            la $a0, text
            li $v0, 4
            syscall
        .end_macro
        again: count(3, TWO)
        say(\"!\")
        say(\"?\")";
    assert_eq!(output(text, ""), "32121!?");
}

#[test]
fn each_mistake_has_its_code_and_line() {
    let cases = [
        ("nop; li $t0, 12ab", "E0501", 2),
        (".data; .asciiz \"open", "E0501", 2),
        ("li $t0，1", "E0501", 1),
        ("mov $t0, $t1", "E0502", 1),
        ("add $t0, $t1", "E0503", 1),
        ("sll $t0, $t0, 32", "E0503", 1),
        ("add.d $f0, $f1, $f2", "E0503", 1),
        ("li $t0, -4294967296", "E0503", 1),
        ("ld $ra, ($sp)", "E0503", 1),
        ("nop; j nowhere; j nowhere", "E0504", 2),
        ("a: nop; a: nop", "E0505", 2),
        (".eqv A 1; .eqv A 2; nop", "E0505", 2),
        (".data; .space -1", "E0506", 2),
        (".data 0x400000", "E0506", 1),
        (".data; .word 1:0", "E0506", 2),
        (".include \"other.s\"", "E0506", 1),
        (".word 1", "E0507", 1),
        ("", "E0507", 0),
        (".macro m; nop", "E0508", 1),
        (".macro m; m; m; .end_macro; m", "E0508", 2),
        (".macro m(%a); .end_macro; m", "E0508", 3),
        (".data; d: .word 1; .text; j d", "E0509", 4),
        (".data; .word 1:2000000000", "E0510", 2),
    ];
    for (text, code, line) in cases {
        let found: Vec<_> =
            errors(text).iter().map(|error| (error.code.0, error.span().line)).collect();
        assert_eq!(found, [(code, line)], "{text}");
    }
}

#[test]
fn all_errors_are_reported_with_suggestions() {
    let text = "main: adiu $t0, $t0, 1\nj mian\nlw $t0, 4(sp)\nmove $t0, $zer0\nsll $t0, $t0, $t1";
    let report = render(&errors(text), &Source::new("test.s", text), Color::Plain);
    for expected in ["`addiu`?", "`main`?", "`$sp`?", "`$zero`?", "expected a number from 0 to 31"]
    {
        assert!(report.contains(expected), "{expected} is not in\n{report}");
    }
}

#[test]
fn what_mars_ignores_is_a_warning() {
    let program = assemble(".ent main\n.data\nli $t0, 1\nsyscall\n.text\nnop");
    let lines: Vec<_> = program.warnings().iter().map(|warning| warning.span().line).collect();
    assert_eq!((lines, program.instruction_count()), (vec![1, 3], 1));
}

#[test]
fn a_mistake_that_mars_lets_pass_is_a_warning() {
    let cases = [
        (r#".data; s: .asciiz "ab; .text; lbu $a0 s"#, "E0501", 97),
        ("li $a0 4294967301", "E0503", 5),
        ("li $04 6", "E0503", 6),
        ("b far; .text 0x420004; far: li $a0 7", "E0509", 7),
    ];
    for (text, code, expected) in cases {
        let program = assemble(&text.replace(';', "\n"));
        let found = program.warnings().iter().map(|warning| (warning.code.0, warning.is_error()));
        assert_eq!((found.collect::<Vec<_>>(), value(text)), (vec![(code, false)], expected));
    }
}

#[test]
fn mars_habits_mix_with_what_only_c0sim_takes() {
    let text = "\u{feff}.data:; a: 7, 8; z:; .text:; nop; .data: .word 9; .text: lw $a0 z-4";
    assert_eq!(value(text), 8);
    assert!(assemble(&text.replace(';', "\n")).warnings().is_empty());
}

#[test]
fn macros_cannot_explode() {
    let mut macros = ".macro m0; .globl a b c d e f g h; .end_macro".to_owned();
    let mut equivalents = ".eqv e0 1".to_owned();
    for level in 1..50 {
        macros += &format!("; .macro m{level}; m{0}; m{0}; .end_macro", level - 1);
        equivalents += &format!("; .eqv e{level} e{0} e{0}", level - 1);
    }
    assert_eq!(errors(&(macros + "; m49"))[0].code.0, "E0510");
    assert_eq!(errors(&equivalents)[0].code.0, "E0510");
}

#[test]
fn no_text_makes_it_panic() {
    let words = "a: a b .data .text .word .byte .double .asciiz .space .align .eqv .macro .end_macro \
        .extern %x lw la ld ush div bgt jal jr syscall l.d mtc1.d $t0 $ra $v0 $f30 ($sp) ( ) + - : , \
        0 1 9 -1 1.5 0x7fffffff 0x10010000 -2147483648 ' '\\ 'é' \" \"\\ \"s\" 中 ， # \n \n \n \n";
    let words: Vec<_> = words.split(' ').collect();
    let mut random = fastrand::Rng::with_seed(1);
    let mut assembled = 0;
    for _ in 0..30_000 {
        let length = random.usize(..9);
        let mut piece = || {
            format!("{}{}", words[random.usize(..words.len())], ["", " ", " "][random.usize(..3)])
        };
        let text: String = (0..length).map(|_| piece()).collect();
        let source = Source::new("test.s", format!("nop\n{text}"));
        for program in [c0sim::assemble(&source), c0sim::mars::assemble(&source)].iter().flatten() {
            let limits = c0sim::Limits { steps: 100, ..Default::default() };
            let outcome = c0sim::run(program, &mut &b""[..], &mut Vec::new(), limits);
            assert!(outcome.counts.instructions() >= 1, "{text}");
            assembled += 1;
        }
    }
    assert!(assembled > 1000);
}
