//! Splits a line of assembly into tokens. As in MARS, a comma is only white space.

use c0core::{Diagnostic, Span};

use crate::codes;
use crate::mars::{BYTE_ORDER_MARK, END_OF_FILE_MARK};
use crate::register::{self, Register};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TokenKind {
    /// An instruction, a directive, a label or a macro's parameter.
    Name,
    Register(Register),
    /// A number or a character. One above `i32::MAX` has wrapped around.
    Integer(i32),
    Real(f64),
    String,
    Colon,
    Open,
    Close,
    Plus,
    Minus,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: TokenKind,
    pub text: &'a str,
    pub span: Span,
    /// Tells a label of one use of a macro from the same label of another. It is 0 elsewhere.
    pub scope: u32,
}

/// From the first token to the last, or the first alone if a macro brought them from other lines.
pub fn span_of(tokens: &[Token]) -> Span {
    match tokens {
        [first, .., last] if first.span.line == last.span.line => first.span.to(last.span),
        _ => tokens.first().map_or(Span::UNKNOWN, |first| first.span),
    }
}

/// Appends the tokens of the line `text`, which lies at `place`, up to the first bad one.
pub fn tokenize<'a>(
    text: &'a str,
    place: Span,
    tokens: &mut Vec<Token<'a>>,
) -> Result<(), Box<Diagnostic>> {
    let mut start = 0;
    while let Some(&byte) = text.as_bytes().get(start) {
        if byte == b'#' {
            break;
        }
        if byte == b',' || byte.is_ascii_whitespace() {
            start += 1;
            continue;
        }
        let touches_previous =
            tokens.last().is_some_and(|last| last.span.end == place.start + start as u32);
        let end = start + token_length(&text[start..], touches_previous);
        let span =
            Span { start: place.start + start as u32, end: place.start + end as u32, ..place };
        let text = &text[start..end];
        match classify(text) {
            Ok(kind) => tokens.push(Token { kind, text, span, scope: 0 }),
            Err(_) if text.starts_with([BYTE_ORDER_MARK, END_OF_FILE_MARK]) => {}
            Err(why) => return Err(Diagnostic::error(codes::BAD_TOKEN, span, why).into()),
        }
        start = end;
    }
    Ok(())
}

fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.' | b'$' | b'%')
}

/// A sign that touches the token before it, as in `label+4`, is no part of a number.
fn token_length(rest: &str, touches_previous: bool) -> usize {
    let bytes = rest.as_bytes();
    match bytes {
        [quote @ (b'"' | b'\''), ..] => {
            let mut end = 1;
            while end < bytes.len() && bytes[end] != *quote {
                end += if bytes[end] == b'\\' { 2 } else { 1 };
            }
            bytes.len().min(end + 1)
        }
        [b'+', ..] if touches_previous => 1,
        [b'+' | b'-' | b'.', b'0'..=b'9', ..] | [b'+' | b'-', b'.', ..] | [b'0'..=b'9', ..] => {
            let is_hex = |end: usize| bytes[..end.min(3)].iter().any(|byte| b"xX".contains(byte));
            let continues = |end: usize| match bytes[end] {
                b'+' | b'-' => matches!(bytes[end - 1], b'e' | b'E') && !is_hex(end),
                byte => is_word_byte(byte),
            };
            (1..bytes.len()).find(|&end| !continues(end)).unwrap_or(bytes.len())
        }
        _ => match name_length(rest) {
            0 => rest.chars().next().map_or(0, char::len_utf8),
            length => length,
        },
    }
}

/// A name may hold the letters of any script, but nearly always is ASCII.
fn name_length(text: &str) -> usize {
    let ascii = text.bytes().take_while(|&byte| is_word_byte(byte)).count();
    if text.as_bytes().get(ascii).is_none_or(u8::is_ascii) {
        return ascii;
    }
    text.find(|c: char| !is_name_char(c)).unwrap_or(text.len())
}

fn is_name_char(c: char) -> bool {
    if c.is_ascii() { is_word_byte(c as u8) } else { c.is_alphabetic() }
}

fn classify(text: &str) -> Result<TokenKind, String> {
    Ok(match text.as_bytes() {
        b":" => TokenKind::Colon,
        b"(" => TokenKind::Open,
        b")" => TokenKind::Close,
        b"+" => TokenKind::Plus,
        b"-" => TokenKind::Minus,
        [b'"', ..] => unquote(text).map(|_| TokenKind::String).ok_or("this string never ends")?,
        [b'\'', ..] => TokenKind::Integer(character(text).ok_or("this is not one character")?),
        [b'+' | b'-' | b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => number(text)?,
        [b'$', ..] => register::parse(text).map_or(TokenKind::Name, TokenKind::Register),
        _ if text.starts_with(is_name_char) => TokenKind::Name,
        _ => return Err(stray_character(text.chars().next().unwrap_or_default())),
    })
}

pub fn stray_character(stray: char) -> String {
    const FULL_WIDTH_SHIFT: u32 = '！' as u32 - '!' as u32;
    let twin = match stray {
        '！'..='～' => char::from_u32(stray as u32 - FULL_WIDTH_SHIFT),
        '“' | '”' => Some('"'),
        '‘' | '’' => Some('\''),
        _ => stray.is_whitespace().then_some(' '),
    };
    let advice = match twin {
        Some(twin) => format!(": write the ASCII `{twin}`"),
        None if stray == ';' || stray == '/' => ": a comment starts with `#`".to_owned(),
        None => String::new(),
    };
    format!("stray `{}` (U+{:04X}){advice}", stray.escape_debug(), stray as u32)
}

/// Decimal, hexadecimal after `0x`, octal after `0`, or real.
fn number(text: &str) -> Result<TokenKind, String> {
    let unsigned = text.trim_start_matches(['+', '-']);
    let (digits, radix) = match unsigned.as_bytes() {
        [b'0', b'x' | b'X', ..] => (&unsigned[2..], 16),
        [b'0', rest @ ..] if rest.iter().all(|digit| (b'0'..=b'7').contains(digit)) => {
            (unsigned, 8)
        }
        _ => (unsigned, 10),
    };
    match u32::from_str_radix(digits, radix).map(u32::cast_signed) {
        Ok(value) if text.starts_with('-') => Ok(TokenKind::Integer(value.wrapping_neg())),
        Ok(value) => Ok(TokenKind::Integer(value)),
        Err(_) => text
            .parse()
            .map(TokenKind::Real)
            .map_err(|_| format!("`{text}` is not a number of 32 bits")),
    }
}

fn character(text: &str) -> Option<i32> {
    if let [b'\'', b'\\', _, _, _, b'\''] = text.as_bytes() {
        return u8::from_str_radix(text.get(2..5)?, 8).ok().map(i32::from);
    }
    let content = unquote(text)?;
    let mut characters = content.chars();
    characters.next().filter(|_| characters.next().is_none()).map(|c| c as i32)
}

/// What stands between the quotes, with escapes replaced. `None` if the closing quote is missing.
pub fn unquote(text: &str) -> Option<String> {
    let mut characters = text.chars();
    let quote = characters.next()?;
    let mut content = String::new();
    loop {
        content.push(match characters.next()? {
            '\\' => escaped(characters.next()?),
            c if c == quote => return Some(content),
            c => c,
        });
    }
}

/// What a character stands for after a backslash.
pub fn escaped(letter: char) -> char {
    match letter {
        'n' => '\n',
        't' => '\t',
        'r' => '\r',
        'b' => '\x08',
        'f' => '\x0c',
        '0' => '\0',
        other => other,
    }
}
