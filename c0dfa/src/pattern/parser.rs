//! A recursive-descent parser for patterns, which reads them as flex does.
//! Patterns are about bytes.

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
    pub(super) free_spacing: bool,
}

/// Reads the patterns of one specification.
pub(crate) struct PatternReader<'a> {
    /// Where the body of each definition stands in the text.
    pub definitions: HashMap<&'a str, Range<usize>>,
    pub flags: Flags,
    pub warnings: Vec<Problem>,
    /// Whether `ε` is the empty string, and not a letter as in Lex.
    pub reads_epsilon: bool,
    /// It covers the rest of the text, or of the definition being read.
    pub(super) cursor: Cursor<'a>,
    encode: Encoder,
    parts: usize,
    pub(super) state: RuleState<'a>,
}

/// What is known within one rule's pattern.
#[derive(Default)]
pub(super) struct RuleState<'a> {
    /// The definitions being read, outermost first.
    pub expanding: Vec<&'a str>,
    pub depth: usize,
    /// Where a `^` would be an anchor.
    pub anchor_position: Option<usize>,
    /// Whether more of the pattern must follow the group or definition being read.
    pub is_enclosed: bool,
    pub in_context: bool,
    /// Where the rule goes on, if its end has been replaced by a definition.
    pub after_splice: Option<Cursor<'a>>,
    /// A definition so spliced in after other parts.
    pub loose_splice: Option<Range<usize>>,
    saw_line_start: bool,
    saw_line_end: bool,
}

impl<'a> PatternReader<'a> {
    pub fn new(text: &'a str, encode: Encoder) -> Self {
        PatternReader {
            definitions: HashMap::new(),
            flags: Flags::default(),
            warnings: Vec::new(),
            reads_epsilon: false,
            cursor: Cursor::new(text, 0..text.len()),
            encode,
            parts: 0,
            state: RuleState::default(),
        }
    }

    /// Reads the pattern that begins at `start`, and says where it ends.
    pub fn read(&mut self, start: usize) -> Result<(Pattern, usize), Problem> {
        self.cursor = Cursor::new(self.cursor.text, start..self.cursor.text.len());
        self.state = RuleState { anchor_position: Some(start), ..RuleState::default() };
        let flags = self.flags;
        let pattern = self.pattern();
        self.flags = flags;
        Ok((pattern?, self.cursor.position))
    }

    /// pattern = ["^"] choice ["/" choice | "$"]
    fn pattern(&mut self) -> Result<Pattern, Problem> {
        let start = self.cursor.position;
        let body = self.choice()?;
        self.state.in_context = self.cursor.eat("/");
        let mut context = if self.state.in_context { Some(self.choice()?) } else { None };
        self.expect_end()?;
        self.cursor = self.state.after_splice.unwrap_or(self.cursor);
        if self.state.saw_line_end && context.replace(Regex::Byte(ByteSet::of(b'\n'))).is_some() {
            return Err(self
                .error(start, "a pattern cannot have both `/` and `$`")
                .with_help("write `\\n` for the `$`"));
        }
        Ok(Pattern { anchored: self.state.saw_line_start, body, context })
    }

    /// choice = sequence {"|" sequence}
    pub(super) fn choice(&mut self) -> Result<Regex, Problem> {
        self.state.depth += 1;
        if self.state.depth > MAX_PATTERN_NESTING {
            return Err(self.too_deep());
        }
        let mut options = vec![self.sequence()?];
        while self.cursor.eat("|") {
            self.warn_of_splice();
            options.push(self.sequence()?);
        }
        self.state.depth -= 1;
        Ok(if options.len() == 1 { options.remove(0) } else { Regex::Choice(options) })
    }

    /// sequence = repeat {repeat}
    fn sequence(&mut self) -> Result<Regex, Problem> {
        if Some(self.cursor.position) == self.state.anchor_position && self.cursor.eat("^") {
            self.state.saw_line_start = true;
        }
        let mut parts = Vec::new();
        loop {
            self.skip_ignored();
            if self.at_blank() || self.cursor.rest().starts_with(['|', ')', '/']) {
                break;
            } else if self.at_line_end_anchor() {
                self.cursor.position += 1;
                self.state.saw_line_end = true;
            } else if !self.splice_final_definition(!parts.is_empty())? {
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
            b'<' if self.at_bracketed_reference() => self.reference(),
            _ if self.eat_epsilon() => Ok(Regex::Sequence(Vec::new())),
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

    /// A rule that is only an `ε` can mean only the letter, since no token is empty.
    fn eat_epsilon(&mut self) -> bool {
        let (start, mut ahead) = (self.cursor.position, self.cursor);
        let is_epsilon = self.reads_epsilon && (ahead.eat("ε") || ahead.eat("ϵ"));
        let is_whole_rule = self.state.expanding.is_empty()
            && self.state.anchor_position == Some(start)
            && ahead.rest().starts_with([' ', '\t']);
        if is_epsilon && !is_whole_rule {
            self.cursor = ahead;
        }
        self.cursor.position > start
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
        let (start, outer_flags, was_enclosed) =
            (self.cursor.position, self.flags, self.state.is_enclosed);
        self.cursor.position += 1;
        if self.cursor.eat("?") {
            self.group_flags()?;
        }
        self.state.is_enclosed = true;
        let inner = self.choice()?;
        (self.flags, self.state.is_enclosed) = (outer_flags, was_enclosed);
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

    pub(super) fn expect_end(&self) -> Result<(), Problem> {
        match self.cursor.rest().bytes().next() {
            Some(b')') => Err(self
                .error_here("this `)` closes nothing")
                .with_help("to match the character itself, write \")\"")),
            Some(b'/') => Err(self.misplaced_slash()),
            Some(_)
                if !self.state.expanding.is_empty()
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

    pub(super) fn at_blank(&self) -> bool {
        self.cursor.rest().bytes().next().is_none_or(|byte| byte.is_ascii_whitespace())
    }

    fn at_line_end_anchor(&self) -> bool {
        let ends = |after: &str| after.bytes().next().is_none_or(|byte| byte.is_ascii_whitespace());
        !self.state.is_enclosed && self.cursor.rest().strip_prefix('$').is_some_and(ends)
    }

    pub(super) fn warn(&mut self, start: usize, message: &str, help: &str) {
        self.warnings.push(
            Problem::new(Fault::Surprising, start..self.cursor.position, message).with_help(help),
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

    pub(super) fn too_deep(&self) -> Problem {
        Problem {
            fault: Fault::TooLarge,
            ..self
                .error_here(format!("this pattern is nested more than {MAX_PATTERN_NESTING} deep"))
        }
    }
}
