//! The section of rules, and the extent of each one's action.

use std::ops::Range;

use super::{Reader, Scope, WrittenRule};
use crate::spec::action::ActionText;
use crate::spec::c_tokens::c_tokens;
use crate::{Fault, Outcome, Problem};

impl Reader<'_> {
    pub(super) fn rule_line(&mut self) -> Result<(), Problem> {
        let is_indented = self.skip_blanks_and_comments()?;
        let start = self.cursor.position;
        if self.cursor.line().is_empty() {
            return Ok(());
        } else if self.cursor.line().starts_with("%{") {
            return self.code_block("%}").map(|code| self.code.push(code));
        } else if self.is_alone("}") && self.scopes.pop().is_some() {
            return Ok(());
        } else if is_indented && self.is_prologue_code() {
            self.indented_code();
            return Ok(());
        }

        let mut conditions = self.condition_list().inspect_err(|_| self.skip_open_action())?;
        let names_conditions = !conditions.is_empty();
        if names_conditions && self.cursor.line().is_empty() {
            self.cursor.take_while(|byte| byte.is_ascii_whitespace());
        }
        conditions.extend(self.scopes.last().iter().flat_map(|scope| &scope.conditions));
        conditions.sort_unstable();
        conditions.dedup();
        if names_conditions && self.is_alone("{") {
            self.scopes.push(Scope { opening: start..self.cursor.line_end(), conditions });
            return Ok(());
        }
        self.rule(conditions)
    }

    /// Whether an indented line is C code, as Lex has it above the first rule. A line that ends in a
    /// name is taken for a rule all the same, so that a plain list may be indented.
    fn is_prologue_code(&self) -> bool {
        let line = self.cursor.line();
        let is_first = self.rules.is_empty() && self.scopes.is_empty() && self.errors.is_empty();
        let looks_like_code = line.starts_with('#')
            || line.contains(';') && !line.starts_with('"')
            || line.ends_with(['{', '}', ')', ','])
            || !line.contains([' ', '\t']);
        self.has_sections && is_first && looks_like_code
    }

    /// condition list = ["<" ("*" | name {"," name}) ">"]
    fn condition_list(&mut self) -> Result<Vec<usize>, Problem> {
        let (start, mut conditions) = (self.cursor.position, Vec::new());
        if self.cursor.eat("<*>") {
            return Ok((0..self.conditions.len()).collect());
        }
        let is_definition = crate::pattern::bracketed_name(self.cursor.rest())
            .is_some_and(|it| self.patterns.definitions.contains_key(it));
        if is_definition || self.cursor.rest().starts_with("<<EOF>>") || !self.cursor.eat("<") {
            return Ok(conditions);
        }
        let malformed = Problem::new(
            Fault::Condition,
            start..start + 1,
            "a `<` before a pattern begins a list of start conditions",
        )
        .with_help("to match the character itself, put it in quotes");
        loop {
            let name = self.cursor.name();
            let range = self.cursor.position - name.len()..self.cursor.position;
            let is_last = self.cursor.eat(">");
            if name.is_empty() || !is_last && !self.cursor.eat(",") {
                return Err(malformed);
            }
            let known = self.conditions.iter().position(|condition| condition.name == name);
            conditions.push(known.ok_or_else(|| {
                Problem::new(
                    Fault::Condition,
                    range,
                    format!("the start condition `{name}` is not declared"),
                )
                .with_help(format!("write `%x {name}` above the first `%%`"))
            })?);
            if is_last {
                return Ok(conditions);
            }
            self.cursor.skip_blanks();
        }
    }

    /// rule = condition list (pattern | "<<EOF>>") action
    fn rule(&mut self, conditions: Vec<usize>) -> Result<(), Problem> {
        let start = self.cursor.position;
        let mut pattern = None;
        if !self.cursor.eat("<<EOF>>") {
            let (read, end) = self.patterns.read(start).inspect_err(|_| self.skip_open_action())?;
            (pattern, self.cursor.position) = (Some(read), end);
        }
        let range = start..self.cursor.position;
        self.doubt_order(start);
        let action = self.action(start)?;
        self.rules.push(WrittenRule { pattern, range, conditions, action });
        Ok(())
    }

    /// Warns, once, of a line of a plain list such as `ID [a-z]+`.
    fn doubt_order(&mut self, start: usize) {
        const MESSAGE: &str =
            "this is read as a pattern and then a name, but looks like a name and then a pattern";
        let (first, second) =
            (&self.cursor.text[start..self.cursor.position], self.cursor.line().trim_start());
        let is_name = first.starts_with(|it: char| it.is_ascii_alphabetic())
            && first.chars().all(|it| it.is_ascii_alphanumeric() || it == '_');
        let is_pattern = second.starts_with(['[', '(', '"', '\\']) && second.len() > 1
            || second.contains(['[', '|']) && second.len() > 2 && !second.starts_with('!');
        if !self.has_sections
            && is_name
            && is_pattern
            && self.patterns.warnings.iter().all(|it| it.message != MESSAGE)
        {
            let problem = Problem::new(Fault::Surprising, start..self.cursor.line_end(), MESSAGE);
            self.patterns
                .warnings
                .push(problem.with_help(format!("write the pattern first: `{second} {first}`")));
        }
    }

    /// action = "|" | "!" message | (name | "-") [switch] | C code
    fn action(&mut self, rule_start: usize) -> Result<ActionText, Problem> {
        self.cursor.skip_blanks();
        let (line, line_end) = (self.cursor.line(), self.cursor.line_end());
        let word = line.split([' ', '\t']).next().unwrap_or_default();
        let after_word = self.cursor.position + word.len()..line_end;
        let next = c_tokens(self.cursor.text, after_word.clone()).next().map(|token| token.text);
        let is_name = !word.is_empty() && !word.contains([';', '{', '(']) && !word.starts_with('/');
        if self.is_alone("|") {
            Ok(ActionText::SameAsNext)
        } else if let Some(message) = line.strip_prefix('!') {
            Ok(ActionText::Plain(Outcome::Error(message.trim().into()), line_end..line_end))
        } else if is_name && (next.is_none() || next == Some("BEGIN") && !line.contains(';')) {
            let outcome = if word == "-" { Outcome::Skip } else { Outcome::Token(word.into()) };
            Ok(ActionText::Plain(outcome, after_word))
        } else if line.starts_with("%{") {
            self.code_block("%}").map(ActionText::Code)
        } else if line.contains([';', '{', '(']) || self.has_sections && !is_name {
            self.braced_code().map(ActionText::Code)
        } else {
            let problem = self.line_problem(rule_start, "expected a pattern and then one name");
            Err(problem.with_help("a blank ends a pattern; write `-` for the name of text to skip, and `//` before a comment"))
        }
    }

    /// C code up to the first line end that is outside braces.
    fn braced_code(&mut self) -> Result<Range<usize>, Problem> {
        let (start, mut open_braces) = (self.cursor.position, Vec::new());
        self.cursor.position = self.cursor.end;
        for token in c_tokens(self.cursor.text, start..self.cursor.end) {
            match token.text {
                "{" => open_braces.push(token.range()),
                "}" => drop(open_braces.pop()),
                "\n" if open_braces.is_empty() => {
                    self.cursor.position = token.start;
                    break;
                }
                _ => {}
            }
        }
        match open_braces.into_iter().next() {
            Some(brace) => Err(Problem::new(Fault::Layout, brace, "this action is never closed")),
            None => Ok(start..self.cursor.position),
        }
    }

    /// Passes over a faulty rule's action, so that its lines are not read as rules.
    fn skip_open_action(&mut self) {
        if let Some(brace) =
            self.cursor.line().rfind(" {").or_else(|| self.cursor.line().rfind("\t{"))
        {
            self.cursor.position += brace;
            // The rule has a fault already, and a second one would only follow from it.
            let _ = self.braced_code();
        }
    }

    /// Whether nothing but `symbol`, and perhaps a comment, is left on the line.
    fn is_alone(&self, symbol: &str) -> bool {
        c_tokens(self.cursor.text, self.cursor.position..self.cursor.line_end())
            .map(|token| token.text)
            .eq([symbol])
    }
}
