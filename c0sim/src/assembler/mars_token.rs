//! Splits a line into tokens as MARS does. It cuts at delimiters first and asks what each piece is
//! afterwards, so it differs from `token` in what may touch what.

use c0core::{Diagnostic, Span};

use super::directive::Directive;
use super::token::{Token, TokenKind, escaped, stray_character};
use super::{Failed, fail, rules};
use crate::mars::{BYTE_ORDER_MARK, END_OF_FILE_MARK};
use crate::{codes, java, register};

const BLANKS: &[u8] = b" \t\r,";
const DELIMITERS: &[u8] = b" \t\r,#+-:()\"'";

/// Appends the tokens of the line `text`, which lies at `place`, up to the first bad one.
pub fn tokenize<'a>(text: &'a str, place: Span, tokens: &mut Vec<Token<'a>>) -> Result<(), Failed> {
    let mut start = 0;
    while let Some(byte) = text.as_bytes().get(start).filter(|&&byte| byte != b'#') {
        if BLANKS.contains(byte) {
            start += 1;
            continue;
        }
        let end = start + token_length(&text[start..], tokens);
        let span =
            Span { start: place.start + start as u32, end: place.start + end as u32, ..place };
        let text = &text[start..end];
        let kind = classify(text).ok_or_else(|| no_token(text, span))?;
        tokens.push(Token { kind, text, span, scope: 0 });
        start = end;
    }
    Ok(())
}

/// A name that is not that of an instruction, a directive or a macro's parameter.
pub fn is_identifier(token: &Token) -> bool {
    token.kind == TokenKind::Name
        && !token.text.starts_with('%')
        && rules::named(token.text).is_none()
        && Directive::named(token.text).is_none()
}

/// After an identifier a sign is a token of its own, even if a comma stands between them.
fn sign_starts_number(before: &[Token]) -> bool {
    match before {
        [.., directive, _] if directive.text.eq_ignore_ascii_case(".eqv") => true,
        _ => !before.last().is_some_and(is_identifier),
    }
}

fn token_length(rest: &str, before: &[Token]) -> usize {
    let bytes = rest.as_bytes();
    let first_from = |from: usize, ends: &dyn Fn(usize) -> bool| {
        (from..bytes.len()).find(|&at| ends(at)).unwrap_or(bytes.len())
    };
    // MARS takes every `e+4` for an exponent, even that of `table+4`.
    let is_exponent =
        |at: usize| matches!(bytes[at - 1..], [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..]);
    let word = || first_from(1, &|at| DELIMITERS.contains(&bytes[at]) && !is_exponent(at));
    let closing = match bytes {
        [b'"', ..] => first_from(1, &|at| bytes[at] == b'"' && bytes[at - 1] != b'\\'),
        [b'\'', b'\\', ..] => first_from(3, &|at| bytes[at] == b'\''),
        [b'\'', ..] => first_from(1, &|at| bytes[at] == b'\''),
        [b'+' | b'-', b'0'..=b'9', ..] if sign_starts_number(before) => return word(),
        [b'+' | b'-' | b':' | b'(' | b')', ..] => return 1,
        _ => return word(),
    };
    bytes.len().min(closing + 1)
}

fn classify(text: &str) -> Option<TokenKind> {
    Some(match text.as_bytes() {
        b":" => TokenKind::Colon,
        b"(" => TokenKind::Open,
        b")" => TokenKind::Close,
        b"+" => TokenKind::Plus,
        b"-" => TokenKind::Minus,
        [b'"', ..] => TokenKind::String,
        [b'\'', ..] => TokenKind::Integer(character(text[1..].strip_suffix('\'')?)?),
        [b'%', _, ..] => TokenKind::Name,
        [b'$', ..] if text.chars().all(is_name_char) => {
            let numbered = || u8::try_from(integer(&text[1..])?).ok().filter(|&number| number < 32);
            register::parse(text).or_else(numbered).map_or(TokenKind::Name, TokenKind::Register)
        }
        _ => {
            let is_name = !text.starts_with(char::is_numeric) && text.chars().all(is_name_char);
            (integer(text).map(TokenKind::Integer))
                .or_else(|| java::parse_real(text).map(TokenKind::Real))
                .or(is_name.then_some(TokenKind::Name))?
        }
    })
}

fn is_name_char(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '.' | '$')
}

/// What Java decodes, or else eight hexadecimal digits, or else any decimal digits, which wrap.
fn integer(text: &str) -> Option<i32> {
    java::decode_integer(text).or_else(|| match text.as_bytes() {
        [b'0', b'x' | b'X', digits @ ..] if digits.len() == 8 => {
            u32::from_str_radix(&text[2..], 16).ok().map(u32::cast_signed)
        }
        _ => text.chars().try_fold(0i32, |value, digit| {
            Some(value.wrapping_mul(10).wrapping_add_unsigned(digit.to_digit(10)?))
        }),
    })
}

fn character(content: &str) -> Option<i32> {
    match content.as_bytes() {
        [b'\\', letter] if br#"'"\ntbrf0"#.contains(letter) => {
            Some(escaped(char::from(*letter)) as i32)
        }
        [b'\\', _, _, _] => u8::from_str_radix(&content[1..], 8).ok().map(i32::from),
        [b'\\', ..] => None,
        _ => content.parse::<char>().ok().filter(|c| c.len_utf16() == 1).map(|c| c as i32),
    }
}

/// The bytes of a string. Its last character is taken for the closing quote, whatever it is.
pub fn string_bytes(text: &str) -> Vec<u8> {
    let mut characters = text.chars().skip(1).peekable();
    let mut content = String::new();
    while let Some(c) = characters.next().filter(|_| characters.peek().is_some()) {
        content.extend(if c == '\\' { characters.next().map(escaped) } else { Some(c) });
    }
    java::low_bytes(&content)
}

/// MARS replaces names in the text, and splits it again. So a sign that is now in front of a
/// number, as in `-SIZE`, or no longer after an identifier, joins the number.
pub fn join_signs<'a>(tokens: &[Token<'a>]) -> Option<Vec<Token<'a>>> {
    let is_sign = |token: &Token| matches!(token.kind, TokenKind::Plus | TokenKind::Minus);
    tokens.iter().any(is_sign).then(|| {
        let mut joined = Vec::new();
        for &token in tokens {
            if let [before @ .., sign] = &mut joined[..]
                && is_sign(sign)
                && sign_starts_number(before)
                && let Some(kind) = signed(sign, &token)
            {
                sign.kind = kind;
            } else {
                joined.push(token);
            }
        }
        joined
    })
}

fn signed(sign: &Token, number: &Token) -> Option<TokenKind> {
    let apart = sign.span.line == number.span.line && sign.span.end < number.span.start;
    let factor = if sign.kind == TokenKind::Minus { -1 } else { 1 };
    match number.kind {
        _ if apart || !number.text.starts_with(|c: char| c.is_ascii_digit()) => None,
        TokenKind::Integer(value) => Some(TokenKind::Integer(value.wrapping_mul(factor))),
        TokenKind::Real(value) => Some(TokenKind::Real(value * f64::from(factor))),
        _ => None,
    }
}

fn no_token(text: &str, span: Span) -> Failed {
    let error = |message: &str, help: &str| {
        Box::new(Diagnostic::error(codes::BAD_TOKEN, span, message).help(help))
    };
    match text.chars().find(|&c| !is_name_char(c)) {
        Some(BYTE_ORDER_MARK) => error(
            "the file starts with a byte-order mark, or is UTF-16",
            "save it as UTF-8 without a mark",
        ),
        Some(END_OF_FILE_MARK) => error("the file ends with Ctrl-Z", "delete that character"),
        Some('\'') => fail(codes::BAD_TOKEN, span, "this is not one character"),
        _ if text.trim_start_matches(['+', '-']).starts_with(char::is_numeric) => {
            fail(codes::BAD_TOKEN, span, format!("`{text}` is not a number of 32 bits"))
        }
        Some('+' | '-') => error(
            &format!("`{text}` looks like a number with an exponent"),
            "put a space before the sign",
        ),
        stray => fail(codes::BAD_TOKEN, span, stray_character(stray.unwrap_or_default())),
    }
}
