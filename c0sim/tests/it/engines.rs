//! Random programs, on which the translator must agree with the interpreter.

use c0sim::{Ending, Limits};
use fastrand::Rng;

use crate::run_with;

/// R is a register, F and D are floating-point ones, S, U and H are constants, and L is a label
/// further on. M is an aligned address, and B any address of a byte.
const SHAPES: [(&str, &str); 19] = [
    ("addu subu and or xor nor slt sltu sllv srlv srav movn movz mul", "R R R"),
    ("addu subu mul", "R R R"),
    ("addiu slti sltiu", "R R S"),
    ("andi ori xori", "R R U"),
    ("sll srl sra", "R R H"),
    ("mult multu madd maddu msub msubu div divu clz clo move movt movf", "R R"),
    ("mfhi mflo mthi mtlo", "R"),
    ("lw lh lhu sw sh sc", "R M"),
    ("lb lbu sb lwl lwr swl swr", "R B"),
    ("beq bne", "R R L"),
    ("blez bgtz bltz bgez bltzal bgezal", "R L"),
    ("j jal bc1t bc1f", "L"),
    ("mtc1 mfc1", "R F"),
    ("add.s sub.s mul.s div.s", "F F F"),
    ("add.d sub.d mul.d div.d", "D D D"),
    ("sqrt.s neg.s cvt.s.w cvt.w.s trunc.w.s c.eq.s c.lt.s c.le.s movt.s", "F F"),
    ("sqrt.d abs.d mov.d cvt.d.w cvt.d.s cvt.s.d cvt.w.d trunc.w.d c.eq.d c.lt.d c.le.d", "D D"),
    ("ldc1 sdc1 lwc1 swc1", "D M"),
    ("li", "R W"),
];

/// These may fault.
const RISKS: [(&str, &str); 4] =
    [("add sub", "R R R"), ("addi", "R R S"), ("lw sh", "R B"), ("jr", "R")];

const WORDS: [i32; 8] = [0, 1, -1, 2, i32::MIN, i32::MAX, 0x3f80_0000, 123_456_789];
const STATEMENTS: usize = 60;
/// The programs compute in the registers from `$t0` up to this one, and in `$zero`.
const LAST_REGISTER: u32 = 20;

fn operand(random: &mut Rng, letter: &str, position: usize) -> String {
    // Each kind of base in each region.
    let base = ["$sp", "$fp", "$gp", "$k0"][random.usize(..4)];
    match letter {
        "R" => format!("${}", Some(random.u32(7..=LAST_REGISTER)).filter(|&n| n > 7).unwrap_or(0)),
        "F" => format!("$f{}", random.u32(..6)),
        "D" => format!("$f{}", 2 * random.u32(..3)),
        "S" => (random.i16(..) >> random.u32(..16)).to_string(),
        "U" => (random.u16(..) >> random.u32(..16)).to_string(),
        "H" => random.u32(..32).to_string(),
        "W" => WORDS[random.usize(..WORDS.len())].to_string(),
        "M" => format!("{}({base})", 8 * random.i32(-2..2)),
        "B" => format!("{}({base})", random.i32(-16..16)),
        _ => format!("at{}", (position + random.usize(1..4)).min(STATEMENTS)),
    }
}

fn program(random: &mut Rng) -> String {
    let mut text = "addiu $sp $sp -4\nmove $k0 $sp\nmove $fp $gp\nli $k1 5\n".to_owned();
    for register in 8..=LAST_REGISTER {
        text += &format!("li ${register} {}\n", random.i32(..) >> random.u32(..32));
    }
    for position in 0..STATEMENTS {
        let shapes: &[_] = if random.u32(..100) == 0 { &RISKS } else { &SHAPES };
        let (names, letters) = shapes[random.usize(..shapes.len())];
        let name = random.choice(names.split(' ').collect::<Vec<_>>()).unwrap();
        let operands = letters.split(' ').map(|letter| operand(random, letter, position));
        text += &format!("at{position}: {name} {}\n", operands.collect::<Vec<_>>().join(" "));
    }
    text += &format!("at{STATEMENTS}: li $v0 34\n");
    let general = (8..=LAST_REGISTER).chain([31]).map(|register| format!("move $a0 ${register}"));
    for fetch in general.chain((0..6).map(|register| format!("mfc1 $a0 $f{register}"))) {
        text += &format!("{fetch}\nsyscall\n");
    }
    text + "addiu $k1 $k1 -1\nbeqz $k1 done\nla $a0 at0\njalr $a0\ndone:"
}

#[test]
fn engines_agree_on_random_programs() {
    let mut finished = 0;
    for seed in 0..1500 {
        let mut random = Rng::with_seed(seed);
        let limits = Limits { steps: random.u64(..4000), ..Limits::default() };
        let ran = run_with(&program(&mut random), "", limits);
        finished += u32::from(matches!(ran.outcome.ending, Ending::Exit(0)));
    }
    assert!((750..1400).contains(&finished), "{finished} programs ran to their end");
}

#[test]
fn a_translation_survives_a_growing_stack() {
    let sum = "li $a0 400000\njal sum\nmove $a0 $v0\nli $v0 36\nsyscall\nli $v0 10\nsyscall
        sum: beqz $a0 done\naddiu $sp $sp -8\nsw $ra ($sp)\nsw $a0 4($sp)\naddiu $a0 $a0 -1\njal sum
        lw $a0 4($sp)\nlw $ra ($sp)\naddiu $sp $sp 8\naddu $v0 $v0 $a0\ndone: jr $ra";
    let expected = (400_000u64 * 400_001 / 2) as u32;
    assert_eq!(run_with(sum, "", Limits::default()).output, expected.to_string());
}
