//! The parts of Java's library that show through MARS: how it reads and prints numbers, its
//! characters, and its random numbers.

use std::fmt::LowerExp;
use std::str::FromStr;

/// Trims as `String.trim` does.
pub fn trim(text: &str) -> &str {
    text.trim_matches(|c| c <= ' ')
}

/// What is left of a text when each of Java's 16-bit characters is stored in a byte.
pub fn low_bytes(text: &str) -> Vec<u8> {
    text.encode_utf16().map(|unit| unit as u8).collect()
}

/// Reads as `Integer.decode` does: decimal, hexadecimal after `0x`, or octal after `0`.
pub fn decode_integer(text: &str) -> Option<i32> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (digits, radix) = match unsigned.as_bytes() {
        [b'0', b'x' | b'X', ..] => (&unsigned[2..], 16),
        [b'0', ..] => (unsigned, 8),
        _ => (unsigned, 10),
    };
    let size = u32::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with('+'))?;
    i32::try_from(if text.starts_with('-') { -i64::from(size) } else { size.into() }).ok()
}

/// Reads a decimal number as `Double.parseDouble` does.
pub fn parse_real<T: FromStr>(text: &str) -> Option<T> {
    let text = trim(text);
    match text.strip_prefix(['+', '-']).unwrap_or(text).as_bytes() {
        b"NaN" | b"Infinity" => text.parse().ok(),
        [b'0'..=b'9' | b'.', ..] => {
            text.strip_suffix(['f', 'F', 'd', 'D']).unwrap_or(text).parse().ok()
        }
        _ => None,
    }
}

/// Formats as `Float.toString` and `Double.toString` do.
pub fn format_real<T: LowerExp + Into<f64> + Copy>(value: T) -> String {
    let wide: f64 = value.into();
    let sign = if wide.is_sign_negative() { "-" } else { "" };
    if !wide.is_finite() {
        return if wide.is_nan() { "NaN".to_owned() } else { format!("{sign}Infinity") };
    }
    // The fewest digits that tell the value from its neighbours, but at least two.
    let shortest = format!("{value:e}");
    let scientific = if shortest.contains('.') { shortest } else { format!("{value:.1e}") };
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or_default();
    let digits: String = mantissa.chars().filter(char::is_ascii_digit).collect();
    let digits = digits.trim_end_matches('0');
    match exponent.parse::<i32>().unwrap_or_default() {
        exponent @ -3..0 => format!("{sign}0.{}{digits}", "0".repeat((-1 - exponent) as usize)),
        exponent @ 0..7 => {
            let whole = exponent as usize + 1;
            let padded = format!("{digits:0<width$}", width = whole + 1);
            format!("{sign}{}.{}", &padded[..whole], &padded[whole..])
        }
        exponent => format!("{mantissa}E{exponent}"),
    }
}

/// The linear congruential generator that `java.util.Random` is specified to be.
pub struct Random(u64);

impl Random {
    const MULTIPLIER: u64 = 0x5_deec_e66d;
    const INCREMENT: u64 = 11;
    const STATE_BITS: u32 = 48;

    pub fn new(seed: i32) -> Self {
        Random(i64::from(seed).cast_unsigned() ^ Self::MULTIPLIER)
    }

    pub fn bits(&mut self, count: u32) -> u32 {
        self.0 = self.0.wrapping_mul(Self::MULTIPLIER).wrapping_add(Self::INCREMENT);
        self.0 &= (1 << Self::STATE_BITS) - 1;
        (self.0 >> (Self::STATE_BITS - count)) as u32
    }

    /// `bound` must be a positive `i32`.
    pub fn below(&mut self, bound: u32) -> u32 {
        if bound.is_power_of_two() {
            return ((u64::from(bound) * u64::from(self.bits(31))) >> 31) as u32;
        }
        loop {
            // Draws from the last, incomplete run of `bound` values would favour small results.
            let draw = self.bits(31);
            if draw - draw % bound + bound <= 1 << 31 {
                return draw % bound;
            }
        }
    }

    pub fn single(&mut self) -> f32 {
        self.bits(24) as f32 / (1 << 24) as f32
    }

    pub fn double(&mut self) -> f64 {
        (u64::from(self.bits(26)) << 27 | u64::from(self.bits(27))) as f64 / (1u64 << 53) as f64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reals_print_as_in_java() {
        let doubles = [0.0, -0.0, 1.0, 100.0, -12.5, 9999999.0, 1e7, 0.001, 0.00099, 0.05, 5e-324];
        let expected = "0.0 -0.0 1.0 100.0 -12.5 9999999.0 1.0E7 0.001 9.9E-4 0.05 4.9E-324";
        assert_eq!(doubles.map(format_real::<f64>).join(" "), expected);
        let singles = [0.1, 1.0 / 3.0, f32::MAX, -1e-45, f32::NEG_INFINITY, f32::NAN];
        let expected = "0.1 0.33333334 3.4028235E38 -1.4E-45 -Infinity NaN";
        assert_eq!(singles.map(format_real).join(" "), expected);
    }

    #[test]
    fn random_numbers_are_javas() {
        assert_eq!(Random::new(42).bits(32).cast_signed(), -1170105035);
        assert_eq!(Random::new(42).double(), 0.7275636800328681);
        assert_eq!(Random::new(42).single(), 0.7275637);
        let mut random = Random::new(42);
        assert_eq!([10; 5].map(|bound| random.below(bound)), [0, 3, 8, 4, 0]);
    }
}
