//! One numbering for everything that holds a word: the general registers, `hi` and `lo`, the
//! floating-point registers and the condition flags. `mflo`, `mtc1` and `mov.s` are then all the
//! same operation, as are `lw` and `lwc1`, or `bne` and `bc1t`.

pub type Register = u8;

pub const ZERO: Register = 0;
pub const V0: Register = 2;
pub const A0: Register = 4;
pub const A1: Register = 5;
pub const A2: Register = 6;
const T0: Register = 8;
pub const S0: Register = 16;
pub const GP: Register = 28;
pub const SP: Register = 29;
pub const FP: Register = 30;
pub const RA: Register = 31;
/// `$f0`; the other 31 follow it. A double has its low word in an even register.
pub const F0: Register = 32;
pub const F12: Register = F0 + 12;
/// Condition flag 0; the other 7 follow it.
pub const FLAG0: Register = 64;
pub const LO: Register = 72;
pub const HI: Register = 73;
/// Takes the place of `$zero` as a destination, so that `$zero` never has to be reset.
pub const DISCARD: Register = 74;

pub const GENERAL_NAMES: [&str; 32] = [
    "$zero", "$at", "$v0", "$v1", "$a0", "$a1", "$a2", "$a3", "$t0", "$t1", "$t2", "$t3", "$t4",
    "$t5", "$t6", "$t7", "$s0", "$s1", "$s2", "$s3", "$s4", "$s5", "$s6", "$s7", "$t8", "$t9",
    "$k0", "$k1", "$gp", "$sp", "$fp", "$ra",
];

/// The register with this name, such as `$t0`, `$8` or `$f2`.
pub fn parse(name: &str) -> Option<Register> {
    let number = |digits: &[u8]| match *digits {
        [ones @ b'0'..=b'9'] => Some(ones - b'0'),
        [tens @ b'1'..=b'3', ones @ b'0'..=b'9'] => {
            Some((tens - b'0') * 10 + (ones - b'0')).filter(|&number| number < 32)
        }
        _ => None,
    };
    match name.as_bytes() {
        b"$zero" => Some(ZERO),
        [b'$', digits @ ..] if digits.first()?.is_ascii_digit() => number(digits),
        [b'$', b'f', digits @ ..] if digits != b"p" => Some(F0 + number(digits)?),
        [b'$', b'v', digit @ b'0'..=b'1'] => Some(V0 + (digit - b'0')),
        [b'$', b'a', digit @ b'0'..=b'3'] => Some(A0 + (digit - b'0')),
        [b'$', b't', digit @ b'0'..=b'7'] => Some(T0 + (digit - b'0')),
        [b'$', b's', digit @ b'0'..=b'7'] => Some(S0 + (digit - b'0')),
        // From the end, where `$sp`, `$fp` and `$ra` are.
        _ => {
            GENERAL_NAMES.iter().rposition(|known| known.bytes().eq(name.bytes())).map(|n| n as u8)
        }
    }
}

pub fn is_general(register: Register) -> bool {
    register < F0
}

/// How assembly writes a general register, a floating-point register or a flag.
pub fn name(register: Register) -> String {
    match register {
        DISCARD => name(ZERO),
        ..F0 => GENERAL_NAMES[usize::from(register)].to_owned(),
        F0..FLAG0 => format!("$f{}", register - F0),
        LO => "lo".to_owned(),
        HI => "hi".to_owned(),
        _ => (register - FLAG0).to_string(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_and_numbers() {
        assert!(GENERAL_NAMES.into_iter().map(parse).eq((0..32).map(Some)));
        let known = ["$0", "$zero", "$31", "$t8", "$fp", "$f0", "$f31"].map(parse);
        assert_eq!(known, [0, 0, 31, 24, 30, F0, F0 + 31].map(Some));
        assert_eq!(["$", "$32", "$f", "$f32", "$t10", "$01", "t0"].map(parse), [None; 7]);
    }
}
