//! The section above the first `%%`: definitions, options, start conditions and C code.

use std::ops::Range;

use super::Reader;
use crate::limits::MAX_CONDITIONS;
use crate::spec::Condition;
use crate::{Fault, Problem};

impl Reader<'_> {
    pub(super) fn definition_line(&mut self) -> Result<(), Problem> {
        let is_indented = self.skip_blanks_and_comments()?;
        if self.cursor.line().is_empty() {
            Ok(())
        } else if self.cursor.line().starts_with("%{") {
            self.code_block("%}").map(|code| self.code.push(code))
        } else if self.cursor.line().starts_with("%top") {
            self.code_block("\n}").map(|code| self.code.push(code))
        } else if is_indented {
            self.indented_code();
            Ok(())
        } else if self.cursor.line().starts_with('%') {
            self.directive()
        } else {
            self.definition()
        }
    }

    /// definition = name pattern
    fn definition(&mut self) -> Result<(), Problem> {
        let start = self.cursor.position;
        let name = self.cursor.name();
        let range = start..self.cursor.position;
        if name.is_empty() || !self.cursor.skip_blanks() || self.cursor.line().is_empty() {
            let problem = self.line_problem(start, "expected a definition, such as `digit [0-9]`");
            return Err(problem.with_help("rules go after `%%`, and C code between `%{` and `%}`"));
        }
        let body = self.cursor.position..self.cursor.position + self.cursor.line().len();
        match self.patterns.definitions.insert(name, body) {
            Some(_) => {
                Err(Problem::new(Fault::Definition, range, format!("`{name}` is defined twice")))
            }
            None => Ok(()),
        }
    }

    fn directive(&mut self) -> Result<(), Problem> {
        let start = self.cursor.position;
        self.cursor.position += 1;
        let name = self.cursor.name().to_ascii_lowercase();
        let words = self.cursor.line().split([' ', '\t', ',']).filter(|word| !word.is_empty());
        let mut words = words.take_while(|word| !word.starts_with('/'));
        let line = start..self.cursor.position + self.cursor.line().len();
        match name.as_str() {
            "option" => words.for_each(|option| self.option(option, &line)),
            "s" | "start" | "state" | "x" => {
                words.try_for_each(|word| self.declare(word, name == "x", &line))?
            }
            // These choose only the sizes and types in the C code that Lex writes.
            "array" | "pointer" | "a" | "e" | "k" | "n" | "o" | "p" => {}
            _ => return Err(self.line_problem(start, format!("Lex has no directive `%{name}`"))),
        }
        Ok(())
    }

    /// Most options shape only the C code that flex writes.
    fn option(&mut self, option: &str, line: &Range<usize>) {
        match option {
            "caseless" | "case-insensitive" | "nocaseful" | "nocase-sensitive" => {
                self.patterns.flags.caseless = true
            }
            "caseful" | "case-sensitive" | "nocaseless" | "nocase-insensitive" => {
                self.patterns.flags.caseless = false
            }
            "lex-compat" | "posix-compat" => {
                let message = format!(
                    "`{option}` is ignored: `ab{{2}}` means `abb`, and a definition is always a group"
                );
                self.patterns.warnings.push(Problem::new(Fault::Surprising, line.clone(), message));
            }
            _ => {}
        }
    }

    fn declare(&mut self, name: &str, exclusive: bool, line: &Range<usize>) -> Result<(), Problem> {
        if self.conditions.iter().any(|condition| condition.name == name) {
            return Err(Problem::new(
                Fault::Condition,
                line.clone(),
                format!("the start condition `{name}` is declared twice"),
            ));
        }
        if self.conditions.len() == MAX_CONDITIONS {
            return Err(Problem::new(
                Fault::TooLarge,
                line.clone(),
                format!("there are more than {MAX_CONDITIONS} start conditions"),
            ));
        }
        self.conditions.push(Condition { name: name.into(), exclusive, at_end: None });
        Ok(())
    }
}
