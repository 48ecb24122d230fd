use crate::{output, value};

#[test]
fn integers() {
    let cases = [
        ("addu $a0 $t0 $t1", i32::MAX, 1, i32::MIN),
        ("sub $a0 $t0 $t1", 3, 5, -2),
        ("nor $a0 $t0 $t1", 5, 3, -8),
        ("slt $a0 $t0 $t1", -1, 1, 1),
        ("sltu $a0 $t0 $t1", -1, 1, 0),
        ("sltiu $a0 $t0 -1", 7, 0, 1),
        ("andi $a0 $t0 0x8000", -1, 0, 0x8000),
        ("srav $a0 $t0 $t1", -64, 35, -8),
        ("srl $a0 $t0 28", -1, 0, 15),
        ("ror $a0 $t0 4", 0x12, 0, 0x2000_0001),
        ("clz $a0 $t0", 0, 0, 32),
        ("clo $a0 $t0", -4, 0, 30),
        ("movn $a0 $t0 $t1", 7, 0, 0),
        ("movz $a0 $t0 $t1", 7, 0, 7),
        ("addu $zero $t0 $t1; move $a0 $zero", 1, 2, 0),
        ("mul $t2 $t0 $t1; mfhi $a0", -65536, 131072, -2),
        ("multu $t0 $t1; mfhi $a0", -1, -1, -2),
        ("mtlo $t0; madd $t0 $t1; msub $t1 $t1; mflo $a0", 10, 3, 31),
        ("div $t0 $t1; mflo $a0", -7, 2, -3),
        ("div $t0 $t1; mfhi $a0", -7, 2, -1),
        ("div $t0 $t1; mflo $a0", i32::MIN, -1, i32::MIN),
        ("mtlo $t0; div $t0 $t1; mflo $a0", 9, 0, 9),
        ("divu $a0 $t0 $t1", -2, 2, i32::MAX),
    ];
    for (text, left, right, expected) in cases {
        assert_eq!(value(&format!("li $t0 {left}; li $t1 {right}; {text}")), expected, "{text}");
    }
}

#[test]
fn memory_is_little_endian() {
    let cases = [
        ("lb $a0 d", -127),
        ("lbu $a0 d", 0x81),
        ("lh $a0 d+2", 0x8403_u16 as i16 as i32),
        ("lhu $a0 d+2", 0x8403),
        ("ulw $a0 d+3", 0x0706_0584),
        ("ulh $a0 d+3", 0x0584),
        ("li $t0 -1; usw $t0 d+1; lw $a0 d+4", 0x0807_06ff),
        ("li $t0 0x1234; sh $t0 d+4; sb $t0 d+7; lw $a0 d+4", 0x3407_1234),
        ("sc $a0 d; lw $t0 d; addu $a0 $a0 $t0", 1),
    ];
    for (text, expected) in cases {
        let text = format!(".data; d: .byte 0x81 2 3 0x84 5 6 7 8; .text; {text}");
        assert_eq!(value(&text), expected, "{text}");
    }
}

#[test]
fn calls_link() {
    assert_eq!(value("jal next; next: move $a0 $ra"), 0x40_0004);
    assert_eq!(value("la $t0 next; jalr $a0 $t0; next:"), 0x40_000c);
    assert_eq!(value("bltzal $zero next; next: move $a0 $ra"), 0);
}

#[test]
fn reals() {
    let double = |text: &str| {
        output(
            &format!("li $v0 7; syscall; mov.d $f2 $f0; syscall; {text}; li $v0 3; syscall"),
            "-2.5 0.1",
        )
    };
    assert_eq!(double("add.d $f12 $f2 $f0"), "-2.4");
    assert_eq!(double("div.d $f12 $f2 $f4"), "-Infinity");
    assert_eq!(double("sqrt.d $f12 $f2"), "NaN");
    assert_eq!(double("abs.d $f12 $f2"), "2.5");
    assert_eq!(double("cvt.s.d $f1 $f0; cvt.d.s $f12 $f1"), "0.10000000149011612");
    assert_eq!(double("c.lt.d 3 $f2 $f0; movt.d $f12 $f0 3; movt.d $f12 $f2"), "0.1");
    for (op, whole) in [("cvt", "-2.0"), ("floor", "-3.0"), ("ceil", "-2.0"), ("round", "-2.0")] {
        assert_eq!(double(&format!("{op}.w.d $f1 $f2; cvt.d.w $f12 $f1")), whole);
    }
}

#[test]
fn reals_that_are_no_word() {
    let word = |text: &str| {
        value(&format!(
            ".data; d: .float -1e20; .text; l.s $f0 d; div.s $f1 $f2 $f2; {text}; mfc1 $a0 $f3"
        ))
    };
    assert_eq!(word("cvt.w.s $f3 $f0"), i32::MIN);
    assert_eq!(word("trunc.w.s $f3 $f0"), i32::MAX);
    assert_eq!(word("cvt.w.s $f3 $f1"), 0);
    assert_eq!(word("mov.s $f3 $f1"), 0x7fc0_0000);
    assert_eq!(word("c.le.s $f1 $f1; movt.s $f3 $f1"), 0);
}
