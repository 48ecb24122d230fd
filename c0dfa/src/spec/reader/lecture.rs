//! Definitions as the lecture writes them: `<udi>→0 | [1-9][0-9]*`, on any line, and used as `<udi>`.

use std::ops::Range;

use super::Reader;
use crate::pattern::bracketed_name;
use crate::{Fault, Problem};

const ARROWS: [&str; 3] = ["→", "->", "::="];

/// The name with its brackets, and where in `line` the body starts.
fn split(line: &str) -> Option<(&str, usize)> {
    let name = bracketed_name(line.trim_start())?;
    let rest = line.trim_start()[name.len()..].trim_start();
    let body = ARROWS.iter().find_map(|arrow| rest.strip_prefix(arrow))?;
    Some((name, line.len() - body.trim_start().len()))
}

impl Reader<'_> {
    /// Finds them all before any rule is read.
    pub(super) fn collect_lecture_definitions(&mut self) {
        let (text, mut start) = (self.cursor.text, 0);
        let declarations: Vec<_> = text
            .lines()
            .filter(|line| line.starts_with('%'))
            .flat_map(str::split_whitespace)
            .collect();
        // `<A>->` is a rule for an arrow, if A is a start condition.
        let is_condition = |name: &str| {
            name.trim_matches(['<', '>'])
                .split(',')
                .any(|it| ["INITIAL", "*"].contains(&it) || declarations.contains(&it))
        };
        for line in text.split_inclusive('\n') {
            if let Some((name, body)) = split(line).filter(|it| !is_condition(it.0)) {
                let whole: Range<usize> = start..start + line.trim_end().len();
                if self
                    .patterns
                    .definitions
                    .insert(name, (start + body).min(whole.end)..whole.end)
                    .is_some()
                {
                    self.errors.push(Problem::new(
                        Fault::Definition,
                        whole,
                        format!("`{name}` is defined twice"),
                    ));
                }
            }
            start += line.len();
        }
        self.patterns.reads_epsilon = !self.has_sections || !self.patterns.definitions.is_empty();
    }

    /// Whether the line holds nothing for the section that it stands in.
    pub(super) fn is_at_aside(&self) -> bool {
        let line = self.cursor.line();
        let is_line_directive = line
            .strip_prefix("#line")
            .is_some_and(|rest| rest.trim_start().starts_with(|it: char| it.is_ascii_digit()));
        is_line_directive
            || split(line).is_some_and(|(name, _)| self.patterns.definitions.contains_key(name))
    }
}
