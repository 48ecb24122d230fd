//! What the text of a literal means, and whether it is well spelt.
//!
//! Tokens may come from a student's lexer, so these checks do not rely on our own scanner. They
//! accept what any dialect does.

use c0core::{Dialect, Feature};

use super::TokenKind;

/// The value of a decimal or hexadecimal literal. Those from 2147483648 up are negative.
pub fn integer_value(text: &str) -> Option<i32> {
    let (digits, radix, largest) = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => (&text[2..], 16, u32::MAX),
        _ => (text, 10, i32::MIN.unsigned_abs()),
    };
    let value = u32::from_str_radix(digits, radix).ok();
    value.filter(|&value| value <= largest && !digits.starts_with('+')).map(u32::cast_signed)
}

/// [`integer_value`], in a dialect that may have octal literals.
pub fn integer_in(dialect: Option<Dialect>, text: &str) -> Option<i32> {
    match text.as_bytes() {
        [b'0', b'0'..=b'9', ..] if dialect.is_some_and(|it| it.has(Feature::Octal)) => {
            u32::from_str_radix(text, 8).ok().map(u32::cast_signed)
        }
        _ => integer_value(text),
    }
}

/// The value of a decimal or hexadecimal floating literal, as a `double`.
pub fn floating_value(text: &str) -> Option<f64> {
    let Some(rest) = text.strip_prefix("0x").or(text.strip_prefix("0X")) else {
        let is_number = text.starts_with(|first: char| first.is_ascii_digit() || first == '.');
        return text.parse().ok().filter(|_| is_number);
    };
    let (digits, exponent) = rest.split_once(['p', 'P'])?;
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let mut exponent = exponent.parse::<f64>().ok()? - 4.0 * fraction.len() as f64;
    // Digits past the first 60 bits matter only as a last bit, which breaks a tie in rounding.
    let mut bits = 0_u64;
    for digit in whole.chars().chain(fraction.chars()) {
        let digit = u64::from(digit.to_digit(16)?);
        match bits >> 60 {
            0 => bits = bits << 4 | digit,
            _ => (bits, exponent) = (bits | u64::from(digit != 0), exponent + 4.0),
        }
    }
    // In two steps, since the power alone may be out of range.
    let exponent = exponent.clamp(-2000.0, 2000.0) as i32;
    Some(bits as f64 * 2_f64.powi(exponent / 2) * 2_f64.powi(exponent - exponent / 2))
}

/// The character that a literal such as `'a'` or `'\n'` stands for.
pub fn character_value(text: &str) -> Option<char> {
    match between(text, '\'')?.as_bytes() {
        &[byte] if is_plain(byte) => Some(byte.into()),
        inside => escape(inside).filter(|(_, rest)| rest.is_empty()).map(|(value, _)| value),
    }
}

/// The characters of a string literal. Without `escapes`, a backslash is a backslash.
pub fn string_value(text: &str, escapes: bool) -> Option<String> {
    let mut rest = between(text, '"')?.as_bytes();
    let mut value = String::with_capacity(rest.len());
    while let [byte, after @ ..] = rest {
        let plain = is_plain(*byte).then_some((char::from(*byte), after));
        let (character, after) = escape(rest).filter(|_| escapes).or(plain)?;
        value.push(character);
        rest = after;
    }
    Some(value)
}

/// Whether `text` can be a name or a literal of this kind.
pub(super) fn is_well_spelt(dialect: Option<Dialect>, kind: TokenKind, text: &str) -> bool {
    match kind {
        TokenKind::Ident => is_name(text),
        TokenKind::Integer => integer_in(dialect, text).is_some(),
        TokenKind::Floating => floating_value(text).is_some(),
        TokenKind::Character => character_value(text).is_some(),
        TokenKind::String => between(text, '"').is_some_and(|inside| inside.bytes().all(is_plain)),
        _ => false,
    }
}

/// Whether `text` is letters, digits and underscores, with no digit first.
pub fn is_name(text: &str) -> bool {
    text.bytes().next().is_some_and(|first| !first.is_ascii_digit())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

fn between(text: &str, quote: char) -> Option<&str> {
    text.strip_prefix(quote)?.strip_suffix(quote)
}

fn is_plain(byte: u8) -> bool {
    matches!(byte, b' '..=b'~' | b'\t')
}

/// The value of the escape that `bytes` starts with, and what follows it.
pub fn escape(bytes: &[u8]) -> Option<(char, &[u8])> {
    match bytes.strip_prefix(b"\\")? {
        [b'n', rest @ ..] => Some(('\n', rest)),
        [b'r', rest @ ..] => Some(('\r', rest)),
        [b't', rest @ ..] => Some(('\t', rest)),
        [b'a', rest @ ..] => Some(('\x07', rest)),
        [b'b', rest @ ..] => Some(('\x08', rest)),
        [b'v', rest @ ..] => Some(('\x0b', rest)),
        [b'f', rest @ ..] => Some(('\x0c', rest)),
        [b'0', rest @ ..] => Some(('\0', rest)),
        [byte @ (b'\\' | b'\'' | b'"'), rest @ ..] => Some((char::from(*byte), rest)),
        [b'x', high, low, rest @ ..] => {
            let digit = |byte: &u8| char::from(*byte).to_digit(16);
            Some((char::from_u32(digit(high)? * 16 + digit(low)?)?, rest))
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integers_fit_in_32_bits() {
        let texts = ["007", "2147483648", "0XffffFFFF", "2147483649", "0x100000000", "+1", "0x"];
        let values = [Some(7), Some(i32::MIN), Some(-1), None, None, None, None];
        assert_eq!(texts.map(integer_value), values);
    }

    #[test]
    fn hexadecimal_floats_are_exact() {
        let texts =
            ["0x1.8p1", "0X.AP-3", "0x1p-1074", "0x1.00000000000008001p0", "0x0p99999", "0x1"];
        let values =
            [Some(3.0), Some(0.078125), Some(5e-324), Some(1.0 + f64::EPSILON), Some(0.0), None];
        assert_eq!(texts.map(floating_value), values);
    }

    #[test]
    fn escapes_are_resolved_only_on_request() {
        assert_eq!(string_value(r#""a\n\x41\\\"""#, true).unwrap(), "a\nA\\\"");
        assert_eq!(string_value(r#""a\n\""#, false).unwrap(), "a\\n\\");
        assert_eq!(string_value("\"中\"", false), None);
        let characters = ["'a'", r"'\xff'", r"'\''", "''", "'ab'", r"'\q'", "a"];
        let values = [Some('a'), Some('ÿ'), Some('\''), None, None, None, None];
        assert_eq!(characters.map(character_value), values);
    }
}
