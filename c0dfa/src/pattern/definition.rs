//! Uses of definitions. One is parsed afresh at each use, since flags such as `(?i:` reach into it.

use std::ops::Range;

use super::{PatternReader, Regex};
use crate::cursor::Cursor;
use crate::limits::MAX_PATTERN_NESTING;
use crate::{Fault, Problem};

/// The `<udi>` that starts a text. The name may be in any script.
pub(crate) fn bracketed_name(text: &str) -> Option<&str> {
    let length =
        text.strip_prefix('<')?.find(|it: char| !it.is_alphanumeric() && !"_-".contains(it))?;
    text.get(..length + 2).filter(|name| length > 0 && name.ends_with('>'))
}

impl PatternReader<'_> {
    /// Whether a `<` starts the name of a definition. Inside one of the lecture's, any such name must be.
    pub(super) fn at_bracketed_reference(&self) -> bool {
        let is_in_one = self.state.expanding.last().is_some_and(|name| name.starts_with('<'));
        bracketed_name(self.cursor.rest())
            .is_some_and(|name| is_in_one || self.definitions.contains_key(name))
    }

    /// Reads `{name}` as if the definition stood there in parentheses.
    pub(super) fn reference(&mut self) -> Result<Regex, Problem> {
        let start = self.cursor.position;
        let body = self.open_definition()?;
        let (resume, was_enclosed, in_context) =
            (self.cursor, self.state.is_enclosed, self.state.in_context);
        self.state.is_enclosed |= !self.at_blank();
        self.state.in_context = false;
        self.state.anchor_position =
            (self.state.anchor_position == Some(start)).then_some(body.start);
        self.cursor = Cursor::new(self.cursor.text, body);
        // The lecture sets blanks around its `|`.
        let flags = self.flags;
        self.flags.free_spacing |=
            self.state.expanding.last().is_some_and(|name| name.starts_with('<'));
        let regex = self.choice()?;
        self.flags = flags;
        self.expect_end()?;
        self.state.expanding.pop();
        self.state.anchor_position = None;
        (self.cursor, self.state.is_enclosed, self.state.in_context) =
            (resume, was_enclosed, in_context);
        Ok(regex)
    }

    /// Flex puts no parentheses around a definition that ends a trailing context. If one comes
    /// next, reading goes on in its body, and the answer is true.
    pub(super) fn splice_final_definition(&mut self, follows_parts: bool) -> Result<bool, Problem> {
        let (start, mut ahead) = (self.cursor.position, self.cursor);
        let is_reference = ahead.eat("{") && !ahead.name().is_empty() && ahead.eat("}");
        let is_final = is_reference && (ahead.skip_blanks() || ahead.at_line_end());
        if !is_final || !self.state.in_context || self.state.is_enclosed {
            return Ok(false);
        }
        let body = self.open_definition()?;
        if follows_parts {
            self.state.loose_splice = Some(start..self.cursor.position);
        }
        self.state.after_splice.get_or_insert(self.cursor);
        self.cursor = Cursor::new(self.cursor.text, body);
        Ok(true)
    }

    /// For use at a `|`, which is where the missing parentheses change the meaning.
    pub(super) fn warn_of_splice(&mut self) {
        if let Some(range) = self.state.loose_splice.take_if(|_| self.state.depth == 1) {
            let message = "as in flex, a definition that ends a trailing context is no group, so its `|` splits the whole context";
            self.warnings.push(
                Problem::new(Fault::Surprising, range, message).with_help("put it in parentheses"),
            );
        }
    }

    /// Reads `{name}`, notes that the definition is being read, and gives its body.
    fn open_definition(&mut self) -> Result<Range<usize>, Problem> {
        let start = self.cursor.position;
        let bracketed = bracketed_name(self.cursor.rest());
        self.cursor.position += bracketed.map_or(1, str::len);
        let name = bracketed.unwrap_or_else(|| self.cursor.name());
        if bracketed.is_none() && (name.is_empty() || !self.cursor.eat("}")) {
            return Err(self
                .error(start, "expected `{name}`")
                .with_help("to match a brace, write \"{\""));
        }
        let problem =
            |message| Problem::new(Fault::Definition, start..self.cursor.position, message);
        let body = self
            .definitions
            .get(name)
            .ok_or_else(|| problem(format!("`{name}` is not defined")))?;
        if self.state.expanding.contains(&name) {
            return Err(problem(format!("`{name}` is defined in terms of itself"))
                .with_help("a regular definition cannot be recursive"));
        }
        if self.state.expanding.len() == MAX_PATTERN_NESTING {
            return Err(self.too_deep());
        }
        self.state.expanding.push(name);
        Ok(body.clone())
    }
}
