//! Reads the layout of a specification: `definitions %% rules %% code`, or rules alone.
//!
//! A plain list is a Lex file whose actions are names, so one reader serves both. After a fault
//! it goes on with the next line.

mod definitions;
mod lecture;
mod rules;

use std::ops::Range;

use super::action::{Action, ActionReader, ActionText};
use super::c_tokens::c_tokens;
use super::helpers::Helpers;
use super::{Condition, Encoder, Outcome, Rule, Spec, Switch};
use crate::cursor::Cursor;
use crate::pattern::{Pattern, PatternReader};
use crate::{Fault, Problem};

/// After this many faults, the text is probably no specification at all.
const MAX_ERRORS: usize = 20;

struct Reader<'a> {
    cursor: Cursor<'a>,
    /// Whether there is a `%%`. Only then can there be C code outside actions, or a rule with no action.
    has_sections: bool,
    patterns: PatternReader<'a>,
    conditions: Vec<Condition>,
    /// The open `<NAME>{` blocks.
    scopes: Vec<Scope>,
    rules: Vec<WrittenRule>,
    /// The stretches of C code outside actions.
    code: Vec<Range<usize>>,
    errors: Vec<Problem>,
}

struct Scope {
    opening: Range<usize>,
    /// Its own conditions, and those of the blocks around it.
    conditions: Vec<usize>,
}

/// A rule whose action cannot be understood until the code at the end of the file has been seen.
struct WrittenRule {
    /// `None` for `<<EOF>>`.
    pattern: Option<Pattern>,
    range: Range<usize>,
    /// Empty if it names none.
    conditions: Vec<usize>,
    action: ActionText,
}

pub(super) fn read(text: &str, encode: Encoder) -> Result<Spec, Vec<Problem>> {
    let mut reader = Reader {
        cursor: Cursor::new(text, 0..text.len()),
        has_sections: text.lines().any(|line| line.starts_with("%%")),
        patterns: PatternReader::new(text, encode),
        conditions: vec![Condition::initial()],
        scopes: Vec::new(),
        rules: Vec::new(),
        code: Vec::new(),
        errors: Vec::new(),
    };
    reader.collect_lecture_definitions();
    if reader.has_sections {
        reader.section(Reader::definition_line);
    }
    reader.section(Reader::rule_line);
    reader.code.push(reader.cursor.position..text.len());
    reader.check_complete();
    if reader.errors.is_empty() { Ok(reader.into_spec()) } else { Err(in_order(reader.errors)) }
}

impl<'a> Reader<'a> {
    /// Reads lines up to and including the next `%%`.
    fn section(&mut self, read_line: fn(&mut Self) -> Result<(), Problem>) {
        while !self.cursor.rest().is_empty() && self.errors.len() < MAX_ERRORS {
            let is_last = self.cursor.rest().starts_with("%%");
            if !is_last
                && !self.is_at_aside()
                && let Err(problem) = read_line(self)
            {
                let is_final = problem.fault == Fault::TooLarge;
                self.errors.push(problem);
                if is_final {
                    self.cursor.position = self.cursor.end;
                }
            }
            self.cursor.skip_past("\n");
            if is_last {
                return;
            }
        }
    }

    /// The code from an opening such as `%{` to `closer`.
    fn code_block(&mut self, closer: &str) -> Result<Range<usize>, Problem> {
        let opening = self.cursor.position..self.cursor.position + "%{".len();
        self.cursor.position = opening.end;
        if !self.cursor.skip_past(closer) {
            return Err(Problem::new(
                Fault::Layout,
                opening,
                format!("this block of code is never closed by `{}`", closer.trim()),
            ));
        }
        Ok(opening.end..self.cursor.position - closer.len())
    }

    /// Takes the rest of the line as code, with any comment that begins on it.
    fn indented_code(&mut self) {
        let line_end = c_tokens(self.cursor.text, self.cursor.position..self.cursor.end)
            .find(|token| token.text == "\n");
        let end = line_end.map_or(self.cursor.end, |token| token.start);
        self.code.push(self.cursor.position..(end + 1).min(self.cursor.end));
        self.cursor.position = end;
    }

    fn check_complete(&mut self) {
        let problem = match (self.scopes.last(), self.rules.last()) {
            _ if !self.errors.is_empty() => return,
            (Some(scope), _) => Problem::new(
                Fault::Layout,
                scope.opening.clone(),
                "this block of rules is never closed",
            ),
            (_, Some(WrittenRule { action: ActionText::SameAsNext, range, .. })) => Problem::new(
                Fault::Layout,
                range.clone(),
                "`|` shares the next rule's action, but this rule is the last",
            ),
            (_, None) if !self.has_sections && !self.patterns.definitions.is_empty() => {
                Problem::new(Fault::Layout, 0..0, "there are definitions, but no rules")
                    .with_help("a rule says which of them is a token, such as `<udi> UDI`")
            }
            (_, None) if !self.has_sections => {
                Problem::new(Fault::Layout, 0..0, "there are no rules")
                    .with_help("a rule is a pattern and a name, such as `[0-9]+ NUM`")
            }
            _ => return,
        };
        self.errors.push(problem);
    }

    fn into_spec(self) -> Spec {
        let helpers = Helpers::find(self.cursor.text, &self.code);
        let mut actions = ActionReader {
            text: self.cursor.text,
            conditions: &self.conditions,
            helpers,
            warnings: self.patterns.warnings,
        };
        let mut conditions = self.conditions.clone();
        let inclusive: Vec<usize> =
            (0..conditions.len()).filter(|&index| !conditions[index].exclusive).collect();
        let (mut rules, mut default_at_end) = (Vec::new(), None);
        // Backwards, so that a `|` finds the next rule's action ready.
        let mut action = Action { outcome: Outcome::Skip, switch: Switch::Stay };
        for written in self.rules.into_iter().rev() {
            action =
                actions.understand(written.action, written.pattern.is_none()).unwrap_or(action);
            let Action { outcome, switch } = action.clone();
            match written.pattern {
                Some(pattern) => {
                    let conditions = if written.conditions.is_empty() {
                        inclusive.clone()
                    } else {
                        written.conditions
                    };
                    rules.push(Rule { pattern, range: written.range, conditions, outcome, switch });
                }
                None if written.conditions.is_empty() => default_at_end = Some(outcome),
                None => written
                    .conditions
                    .iter()
                    .for_each(|&index| conditions[index].at_end = Some(outcome.clone())),
            }
        }
        rules.reverse();
        for condition in conditions.iter_mut().filter(|condition| condition.at_end.is_none()) {
            condition.at_end.clone_from(&default_at_end);
        }
        let mut warnings = actions.warnings;
        warnings.extend(rules.iter().filter_map(empty_switch));
        Spec { conditions, rules, warnings: in_order(warnings) }
    }

    /// Says whether the line began with a blank.
    fn skip_blanks_and_comments(&mut self) -> Result<bool, Problem> {
        let is_indented = self.cursor.skip_blanks();
        while self.cursor.eat("/*") {
            let opening = self.cursor.position - "/*".len()..self.cursor.position;
            if !self.cursor.skip_past("*/") {
                return Err(Problem::new(Fault::Layout, opening, "this comment is never closed")
                    .with_help("to match the two characters, put them in quotes"));
            }
            self.cursor.skip_blanks();
        }
        if self.cursor.rest().starts_with("//") {
            self.cursor.position = self.cursor.line_end();
        }
        Ok(is_indented)
    }

    fn line_problem(&self, start: usize, message: impl Into<String>) -> Problem {
        Problem::new(Fault::Layout, start..self.cursor.position + self.cursor.line().len(), message)
    }
}

/// A token is never empty. Flex allows it before trailing context, where it is of use only with a
/// change of start condition: without one, flex finds the same empty token for ever.
fn empty_switch(rule: &Rule) -> Option<Problem> {
    let may_be_empty = rule.pattern.context.is_some() && rule.pattern.body.matches_empty();
    let message = "this rule needs at least one byte before its trailing context; flex needs none";
    (may_be_empty && rule.switch != Switch::Stay)
        .then(|| Problem::new(Fault::Surprising, rule.range.clone(), message))
}

/// A problem in a definition or a macro is found at each of its uses, but is worth telling once.
fn in_order(mut problems: Vec<Problem>) -> Vec<Problem> {
    problems.sort_by_key(|problem| problem.range.start);
    problems.dedup();
    problems
}
