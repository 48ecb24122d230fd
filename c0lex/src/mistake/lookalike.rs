//! Characters that look like ASCII and are not.

use std::ops::RangeInclusive;

use c0core::{Diagnostic, Span};

use super::LOOKALIKE;
use crate::lookalikes::LOOKALIKES;

/// The full-width forms of `!` to `~`, in the same order.
const FULL_WIDTH: RangeInclusive<char> = '！'..='～';

/// The ASCII character that this one is mistaken for.
pub fn twin(character: char) -> Option<char> {
    if FULL_WIDTH.contains(&character) {
        return char::from_u32(character as u32 - *FULL_WIDTH.start() as u32 + '!' as u32);
    }
    LOOKALIKES.iter().find(|known| known.character == character)?.twin
}

/// The error for a lookalike, which names it and its twin.
pub fn explain(character: char, span: Span) -> Diagnostic {
    let twin = twin(character);
    let name = match LOOKALIKES.iter().find(|known| known.character == character) {
        Some(known) => known.name.to_owned(),
        None => format!("full-width {}", twin.map_or("character", ascii_name)),
    };
    let number = format!("U+{:04X}", character as u32);
    let error = |message| Diagnostic::error(LOOKALIKE, span, message);
    match twin {
        None => error(format!("invisible {name} ({number})")).label("delete it"),
        Some(' ') => error(format!("{name} ({number}) in place of an ASCII space ` `"))
            .label("write an ordinary space"),
        Some(twin) => error(format!("{name} `{character}` ({number}) in place of ASCII `{twin}`"))
            .label(format!("write `{twin}`"))
            .help("switch the input method to English, and retype text copied from slides"),
    }
}

fn ascii_name(character: char) -> &'static str {
    match character {
        ';' => "semicolon",
        ',' => "comma",
        ':' => "colon",
        '(' => "left parenthesis",
        ')' => "right parenthesis",
        '[' | ']' => "bracket",
        '{' | '}' => "brace",
        '"' | '\'' => "quote",
        '!' => "exclamation mark",
        '0'..='9' => "digit",
        'a'..='z' | 'A'..='Z' => "letter",
        _ => "sign",
    }
}
