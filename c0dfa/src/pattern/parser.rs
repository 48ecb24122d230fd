//! A recursive-descent parser for patterns, which reads them as flex does.
//!
//! Patterns are about bytes. A definition is parsed afresh wherever it is used, since flags such
//! as `(?i:` reach into it.

use std::collections::HashMap;
use std::ops::Range;

use super::{Pattern, Regex};
use crate::cursor::Cursor;
use crate::limits::{MAX_PATTERN_NESTING, MAX_PATTERN_PARTS};
use crate::spec::Encoder;
use crate::{ByteSet, Fault, Problem};

#[derive(Clone, Copy, Default)]
pub(crate) struct Flags {
    /// `i`: a letter matches in either case.
    pub caseless: bool,
    /// `s`: a dot matches a line end too.
    dot_matches_all: bool,
    /// `x`: blanks and C comments are ignored.
    free_spacing: bool,
}

/// Reads the patterns of one specification.
pub(crate) struct PatternReader<'a> {
    /// Where the body of each definition stands in the text.
    pub definitions: HashMap<&'a str, Range<usize>>,
    pub flags: Flags,
    pub warnings: Vec<Problem>,
    /// It covers the rest of the text, or of the definition being read.
    pub(super) cursor: Cursor<'a>,
    encode: Encoder,
    /// The definitions being read, outermost first.
    expanding: Vec<&'a str>,
    depth: usize,
    parts: usize,
    /// Where a `^` would be an anchor.
    anchor_position: usize,
    /// Whether nothing follows the definition being read, so that its final `$` is an anchor.
    at_tail: bool,
    saw_line_start: bool,
    saw_line_end: bool,
}

impl<'a> PatternReader<'a> {
    pub fn new(text: &'a str, encode: Encoder) -> Self {
        PatternReader {
            definitions: HashMap::new(),
            flags: Flags::default(),
            warnings: Vec::new(),
            cursor: Cursor::new(text, 0..text.len()),
            encode,
            expanding: Vec::new(),
            depth: 0,
            parts: 0,
            anchor_position: 0,
            at_tail: true,
            saw_line_start: false,
            saw_line_end: false,
        }
    }

    /// Reads the pattern that begins at `start`, and says where it ends.
    pub fn read(&mut self, start: usize) -> Result<(Pattern, usize), Problem> {
        self.cursor = Cursor::new(self.cursor.text, start..self.cursor.text.len());
        self.anchor_position = start;
        (self.depth, self.at_tail, self.saw_line_start, self.saw_line_end) =
            (0, true, false, false);
        self.expanding.clear();
        let flags = self.flags;
        let pattern = self.pattern();
        self.flags = flags;
        Ok((pattern?, self.cursor.position))
    }

    /// Reads one label of a transition table: a lone character, an escape or a class.
    #[cfg(feature = "cli")]
    pub fn read_label(&mut self, range: Range<usize>) -> Result<ByteSet, Problem> {
        self.cursor = Cursor::new(self.cursor.text, range.clone());
        let set = match self.cursor.rest().as_bytes() {
            [byte] => return Ok(ByteSet::of(*byte)),
            [b'\\', ..] => Some(self.character()?.into_iter().collect()),
            [b'[', ..] => Some(self.class_expression()?),
            _ => None,
        };
        set.filter(|_| self.cursor.rest().is_empty()).ok_or_else(|| {
            Problem::new(
                Fault::Table,
                range,
                "expected one character, an escape or a class such as `[0-9]`",
            )
        })
    }

    /// pattern = ["^"] choice ["/" choice | "$"]
    fn pattern(&mut self) -> Result<Pattern, Problem> {
        let start = self.cursor.position;
        let body = self.choice()?;
        let mut context = if self.cursor.eat("/") { Some(self.choice()?) } else { None };
        self.expect_end()?;
        if self.saw_line_end && context.replace(Regex::Byte(ByteSet::of(b'\n'))).is_some() {
            return Err(self
                .error(start, "a pattern cannot have both `/` and `$`")
                .with_help("write `\\n` for the `$`"));
        }
        Ok(Pattern { anchored: self.saw_line_start, body, context })
    }

    /// choice = sequence {"|" sequence}
    fn choice(&mut self) -> Result<Regex, Problem> {
        self.depth += 1;
        if self.depth > MAX_PATTERN_NESTING {
            return Err(self.too_deep());
        }
        let mut options = vec![self.sequence()?];
        while self.cursor.eat("|") {
            options.push(self.sequence()?);
        }
        self.depth -= 1;
        Ok(if options.len() == 1 { options.remove(0) } else { Regex::Choice(options) })
    }

    /// sequence = repeat {repeat}
    fn sequence(&mut self) -> Result<Regex, Problem> {
        if self.cursor.position == self.anchor_position && self.cursor.eat("^") {
            self.saw_line_start = true;
        }
        let mut parts = Vec::new();
        loop {
            self.skip_ignored();
            if self.at_blank() || self.cursor.rest().starts_with(['|', ')', '/']) {
                break;
            } else if self.at_line_end_anchor() {
                self.cursor.position += 1;
                self.saw_line_end = true;
            } else {
                parts.push(self.repeat()?);
            }
        }
        match parts.len() {
            0 => Err(self
                .error_here("a pattern is missing here")
                .with_help("to match an operator itself, put it in quotes")),
            1 => Ok(parts.remove(0)),
            _ => Ok(Regex::Sequence(parts)),
        }
    }

    /// repeat = atom {"*" | "+" | "?" | count}
    fn repeat(&mut self) -> Result<Regex, Problem> {
        let mut regex = self.atom()?;
        loop {
            self.skip_ignored();
            let (min, max) = match self.cursor.rest().as_bytes() {
                [b'*', ..] => (0, None),
                [b'+', ..] => (1, None),
                [b'?', ..] => (0, Some(1)),
                [b'{', b'0'..=b'9', ..] => self.count()?,
                _ => return Ok(regex),
            };
            self.cursor.position += 1;
            regex = Regex::Repeat { body: Box::new(regex), min, max };
            if regex.height() > MAX_PATTERN_NESTING {
                return Err(self.too_deep());
            }
        }
    }

    /// count = "{" number ["," [number]] "}". It stops before the closing brace.
    fn count(&mut self) -> Result<(usize, Option<usize>), Problem> {
        let start = self.cursor.position;
        self.cursor.position += 1;
        let min = self.number().unwrap_or(0);
        let max = if self.cursor.eat(",") { self.number() } else { Some(min) };
        if !self.cursor.rest().starts_with('}') {
            return Err(self.error(start, "a count is written `{2}`, `{2,}` or `{2,5}`"));
        }
        if max.is_some_and(|max| max < min) {
            return Err(self.error(start, "this count's least is more than its most"));
        }
        Ok((min, max))
    }

    fn number(&mut self) -> Option<usize> {
        let digits = self.cursor.take_while(|byte| byte.is_ascii_digit());
        (!digits.is_empty()).then(|| digits.parse().unwrap_or(usize::MAX))
    }

    /// atom = group | quoted | class | "{" name "}" | "." | character
    fn atom(&mut self) -> Result<Regex, Problem> {
        self.count_part()?;
        match self.cursor.rest().as_bytes()[0] {
            b'(' => self.group(),
            b'"' => self.quoted(),
            b'[' => Ok(Regex::Byte(self.class_expression()?)),
            b'{' => self.reference(),
            b'.' => {
                self.cursor.position += 1;
                let excluded =
                    if self.flags.dot_matches_all { ByteSet::EMPTY } else { ByteSet::of(b'\n') };
                Ok(Regex::Byte(excluded.complement()))
            }
            operator @ (b'*' | b'+' | b'?') => {
                let operator = char::from(operator);
                Err(self
                    .error_here(format!("there is nothing for `{operator}` to repeat"))
                    .with_help(format!("to match the character itself, write \"{operator}\"")))
            }
            _ => self.bare_character(),
        }
    }

    fn bare_character(&mut self) -> Result<Regex, Problem> {
        let start = self.cursor.position;
        let mut bytes = self.literal()?;
        if bytes.len() == 1 {
            return Ok(bytes.remove(0));
        }
        if self.cursor.rest().starts_with(['*', '+', '?']) {
            self.warn(
                start,
                "flex would repeat only the last byte of this character",
                "put the character in quotes",
            );
        }
        Ok(Regex::Sequence(bytes))
    }

    /// group = "(" ["?" flags ":"] choice ")"
    fn group(&mut self) -> Result<Regex, Problem> {
        let (start, outer_flags, outer_tail) = (self.cursor.position, self.flags, self.at_tail);
        self.cursor.position += 1;
        if self.cursor.eat("?") {
            self.group_flags()?;
        }
        self.at_tail = false;
        let inner = self.choice()?;
        (self.flags, self.at_tail) = (outer_flags, outer_tail);
        if self.cursor.rest().starts_with('/') {
            return Err(self.misplaced_slash());
        }
        if !self.cursor.eat(")") {
            return Err(self
                .error(start, "this `(` is never closed")
                .with_help("a blank ends a pattern; to match one, write \" \""));
        }
        Ok(inner)
    }

    fn group_flags(&mut self) -> Result<(), Problem> {
        let mut value = true;
        while !self.cursor.eat(":") {
            match self.cursor.rest().bytes().next() {
                Some(b'i') => self.flags.caseless = value,
                Some(b's') => self.flags.dot_matches_all = value,
                Some(b'x') => self.flags.free_spacing = value,
                Some(b'-') => value = false,
                _ => {
                    return Err(self.error_here("expected the flags `i`, `s` or `x`, and then `:`"));
                }
            }
            self.cursor.position += 1;
        }
        Ok(())
    }

    /// quoted = '"' {character} '"'
    fn quoted(&mut self) -> Result<Regex, Problem> {
        let start = self.cursor.position;
        self.cursor.position += 1;
        let mut parts = Vec::new();
        while !self.cursor.eat("\"") {
            if self.cursor.at_line_end() {
                return Err(self
                    .error(start, "this string is never closed")
                    .with_help("to match a quote, write `\\\"`"));
            }
            self.count_part()?;
            parts.extend(self.literal()?);
        }
        Ok(Regex::Sequence(parts))
    }

    /// Reads `{name}`, and then the body of that definition.
    fn reference(&mut self) -> Result<Regex, Problem> {
        let start = self.cursor.position;
        self.cursor.position += 1;
        let name = self.cursor.name();
        if name.is_empty() || !self.cursor.eat("}") {
            return Err(self
                .error(start, "expected `{name}`")
                .with_help("to match a brace, write \"{\""));
        }
        let problem =
            |message| Problem::new(Fault::Definition, start..self.cursor.position, message);
        let body = self
            .definitions
            .get(name)
            .ok_or_else(|| problem(format!("`{name}` is not defined")))?
            .clone();
        if self.expanding.contains(&name) {
            return Err(problem(format!("`{name}` is defined in terms of itself"))
                .with_help("a regular definition cannot be recursive"));
        }
        let (resume, outer_tail) = (self.cursor, self.at_tail);
        self.at_tail &= self.at_blank();
        if start == self.anchor_position {
            self.anchor_position = body.start;
        }
        self.cursor = Cursor::new(self.cursor.text, body);
        self.expanding.push(name);
        let regex = self.choice()?;
        self.expect_end()?;
        self.expanding.pop();
        (self.cursor, self.at_tail) = (resume, outer_tail);
        self.anchor_position = usize::MAX;
        Ok(regex)
    }

    fn expect_end(&self) -> Result<(), Problem> {
        match self.cursor.rest().bytes().next() {
            Some(b')') => Err(self
                .error_here("this `)` closes nothing")
                .with_help("to match the character itself, write \")\"")),
            Some(b'/') => Err(self.misplaced_slash()),
            Some(_)
                if !self.expanding.is_empty()
                    && !self.cursor.rest().trim_start().starts_with("/*") =>
            {
                Err(self
                    .error_here("a blank ends this definition too early")
                    .with_help("to match a blank, write \" \""))
            }
            _ => Ok(()),
        }
    }

    /// The bytes of one character, each as a part of a sequence.
    fn literal(&mut self) -> Result<Vec<Regex>, Problem> {
        let bytes = self.character()?;
        let fold = self.flags.caseless && bytes.len() == 1;
        Ok(bytes
            .into_iter()
            .map(ByteSet::of)
            .map(|set| Regex::Byte(if fold { set.either_case() } else { set }))
            .collect())
    }

    /// The bytes of one character, which may be an escape.
    pub(super) fn character(&mut self) -> Result<Vec<u8>, Problem> {
        let start = self.cursor.position;
        if self.cursor.eat("\\") {
            if self.cursor.at_line_end() {
                return Err(self.error(start, "nothing follows this backslash"));
            }
            if let Some(byte) = self.escape() {
                return Ok(vec![byte]);
            }
        }
        let character = self.cursor.rest().chars().next().unwrap_or_default();
        self.cursor.position += character.len_utf8();
        Ok((self.encode)(character))
    }

    fn skip_ignored(&mut self) {
        loop {
            if self.flags.free_spacing {
                self.cursor.take_while(|byte| byte.is_ascii_whitespace());
            }
            let closer = match self.cursor.rest().as_bytes() {
                [b'(', b'?', b'#', ..] => ")",
                [b'/', b'*', ..] if self.flags.free_spacing => "*/",
                _ => return,
            };
            self.cursor.skip_past(closer);
        }
    }

    fn count_part(&mut self) -> Result<(), Problem> {
        self.parts += 1;
        if self.parts > MAX_PATTERN_PARTS {
            let message = format!(
                "with definitions written out, the patterns have more than {MAX_PATTERN_PARTS} parts"
            );
            return Err(Problem { fault: Fault::TooLarge, ..self.error_here(message) });
        }
        Ok(())
    }

    fn at_blank(&self) -> bool {
        self.cursor.rest().bytes().next().is_none_or(|byte| byte.is_ascii_whitespace())
    }

    fn at_line_end_anchor(&self) -> bool {
        let ends = |after: &str| after.bytes().next().is_none_or(|byte| byte.is_ascii_whitespace());
        self.at_tail && self.cursor.rest().strip_prefix('$').is_some_and(ends)
    }

    pub(super) fn warn(&mut self, start: usize, message: &str, help: &str) {
        self.warnings.push(
            Problem::new(Fault::UnlikeFlex, start..self.cursor.position, message).with_help(help),
        );
    }

    pub(super) fn error(&self, start: usize, message: impl Into<String>) -> Problem {
        Problem::new(Fault::Pattern, start..self.cursor.position, message)
    }

    fn error_here(&self, message: impl Into<String>) -> Problem {
        let length = self
            .cursor
            .rest()
            .chars()
            .next()
            .filter(|&next| next != '\n')
            .map_or(0, char::len_utf8);
        Problem::new(Fault::Pattern, self.cursor.position..self.cursor.position + length, message)
    }

    fn misplaced_slash(&self) -> Problem {
        self.error_here(
            "trailing context may stand only once in a rule, outside groups and definitions",
        )
        .with_help("to match a slash, write \"/\"")
    }

    fn too_deep(&self) -> Problem {
        Problem {
            fault: Fault::TooLarge,
            ..self
                .error_here(format!("this pattern is nested more than {MAX_PATTERN_NESTING} deep"))
        }
    }
}
