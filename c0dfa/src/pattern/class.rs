//! The parts of a pattern that stand for one byte: bracketed classes and escapes.

use super::PatternReader;
use crate::{ByteSet, Problem};

const VERTICAL_TAB: u8 = 0x0b;

impl PatternReader<'_> {
    /// Reads one label of a transition table: a lone character, an escape or a class.
    #[cfg(feature = "study")]
    pub fn read_label(&mut self, range: std::ops::Range<usize>) -> Result<ByteSet, Problem> {
        (self.cursor.position, self.cursor.end) = (range.start, range.end);
        let set = match self.cursor.rest().as_bytes() {
            [byte] => return Ok(ByteSet::of(*byte)),
            [b'\\', ..] => Some(self.character()?.into_iter().collect()),
            [b'[', ..] => Some(self.class_expression()?),
            _ => None,
        };
        set.filter(|_| self.cursor.rest().is_empty()).ok_or_else(|| {
            Problem::new(
                crate::Fault::Table,
                range,
                "expected one character, an escape or a class such as `[0-9]`",
            )
        })
    }

    /// class expression = class {("{-}" | "{+}") class}
    pub(super) fn class_expression(&mut self) -> Result<ByteSet, Problem> {
        let mut set = self.class()?;
        loop {
            let combine = match self.cursor.rest().as_bytes() {
                [b'{', b'-', b'}', b'[', ..] => ByteSet::minus,
                [b'{', b'+', b'}', b'[', ..] => ByteSet::union,
                _ => return Ok(set),
            };
            self.cursor.position += "{-}".len();
            set = combine(set, self.class()?);
        }
    }

    /// class = "[" ["^"] member {member} "]". The first member may be a `]`.
    fn class(&mut self) -> Result<ByteSet, Problem> {
        let start = self.cursor.position;
        self.cursor.position += 1;
        let negated = self.cursor.eat("^");
        let mut set = ByteSet::EMPTY;
        loop {
            if self.cursor.at_line_end() {
                return Err(self
                    .error(start, "this class is never closed")
                    .with_help("to match a bracket, write \"[\""));
            }
            set = set.union(self.member()?);
            if self.cursor.eat("]") {
                break;
            }
        }
        if !self.cursor.text[start..self.cursor.position].is_ascii() {
            self.warn(
                start,
                "a class matches one byte, and this one holds characters of several",
                "write them as a choice, such as (\"甲\"|\"乙\")",
            );
        }
        let set = if self.flags.caseless { set.either_case() } else { set };
        Ok(if negated { set.complement() } else { set })
    }

    /// member = "[:" ["^"] name ":]" | character ["-" character]
    fn member(&mut self) -> Result<ByteSet, Problem> {
        let start = self.cursor.position;
        if let Some(set) = self.named_class()? {
            return Ok(set);
        }
        let mut bytes = self.character()?;
        if matches!(self.cursor.rest().as_bytes(), [b'-', next, ..] if !b"]\r\n".contains(next)) {
            self.cursor.position += 1;
            let last = self.character()?;
            let (low, high) = (bytes[bytes.len() - 1], last[0]);
            if low > high {
                return Err(self
                    .error(start, "this range runs backwards")
                    .with_help("to match a `-`, write `\\-`"));
            }
            if self.flags.caseless
                && low.is_ascii_uppercase() != high.is_ascii_uppercase()
                && (low.is_ascii_alphabetic() || high.is_ascii_alphabetic())
            {
                self.warn(start, "where case is ignored, each letter of this range counts in both cases; flex takes the range as it stands", "write a range for each case");
            }
            bytes.extend((low..=high).chain(last));
        }
        Ok(bytes.into_iter().collect())
    }

    fn named_class(&mut self) -> Result<Option<ByteSet>, Problem> {
        let start = self.cursor.position;
        if !self.cursor.eat("[:") {
            return Ok(None);
        }
        let negated = self.cursor.eat("^");
        let name = self.cursor.take_while(|byte| byte.is_ascii_alphabetic());
        if name.is_empty() || !self.cursor.eat(":]") {
            self.cursor.position = start;
            return Ok(None);
        }
        let holds: fn(&u8) -> bool = match name.to_ascii_lowercase().as_str() {
            "alnum" => u8::is_ascii_alphanumeric,
            "alpha" => u8::is_ascii_alphabetic,
            "blank" => |byte| b" \t".contains(byte),
            "cntrl" => u8::is_ascii_control,
            "digit" => u8::is_ascii_digit,
            "graph" => u8::is_ascii_graphic,
            "lower" => u8::is_ascii_lowercase,
            "print" => |&byte| byte.is_ascii_graphic() || byte == b' ',
            "punct" => u8::is_ascii_punctuation,
            "space" => |&byte| byte.is_ascii_whitespace() || byte == VERTICAL_TAB,
            "upper" => u8::is_ascii_uppercase,
            "xdigit" => u8::is_ascii_hexdigit,
            _ => return Err(self.error(start, format!("there is no POSIX class `{name}`"))),
        };
        if self.flags.caseless && negated && holds(&b'a') != holds(&b'A') {
            self.warn(
                start,
                "where case is ignored, this matches every byte; flex ignores it",
                "write `[^[:alpha:]]` for what is no letter",
            );
        }
        Ok(Some((0..=u8::MAX).filter(|byte| holds(byte) != negated).collect()))
    }

    /// Reads what follows a backslash, unless it is a character that stands for itself.
    pub(super) fn escape(&mut self) -> Option<u8> {
        let byte = match self.cursor.rest().as_bytes() {
            [b'0'..=b'7', ..] => return Some(self.code(8, 3)),
            [b'x', digit, ..] if digit.is_ascii_hexdigit() => {
                self.cursor.position += 1;
                return Some(self.code(16, 2));
            }
            [b'a', ..] => 0x07,
            [b'b', ..] => 0x08,
            [b'f', ..] => 0x0c,
            [b'n', ..] => b'\n',
            [b'r', ..] => b'\r',
            [b't', ..] => b'\t',
            [b'v', ..] => VERTICAL_TAB,
            _ => return None,
        };
        self.cursor.position += 1;
        Some(byte)
    }

    /// A byte written as a number of up to `max_digits` digits.
    fn code(&mut self, radix: u32, max_digits: usize) -> u8 {
        let mut value = 0;
        for digit in
            self.cursor.rest().chars().take(max_digits).map_while(|digit| digit.to_digit(radix))
        {
            value = value * radix + digit;
            self.cursor.position += 1;
        }
        value as u8
    }
}
