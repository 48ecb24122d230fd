//! Writes what a scan finds, and on request each of its steps.

use std::io::{self, Write};
use std::ops::Range;

use c0core::{Code, Diagnostic, Source};

use super::{Lexer, one_line, quoted, trace};
use crate::spec::token_kind;
use crate::{Fault, Match, Outcome, Scanner, Tables};

/// Errors past this many are only counted.
const MAX_KEPT_ERRORS: usize = 100;

pub struct Scan<'a, W> {
    lexer: &'a Lexer,
    tables: &'a Tables,
    is_traced: bool,
    /// What a trace calls the end of the input.
    end: &'static str,
    out: W,
}

/// A rule's number as flex gives it.
fn number(found: Match) -> usize {
    found.rule.map_or(0, |rule| rule + 1)
}

impl<'a, W: Write> Scan<'a, W> {
    pub fn new(lexer: &'a Lexer, tables: &'a Tables, is_traced: bool, out: W) -> Self {
        Scan { lexer, tables, is_traced, end: "EOF", out }
    }

    pub fn rules(mut self, input: &[u8]) -> io::Result<()> {
        let mut scanner = Scanner::new(self.tables, input);
        while let Some(found) = self.next_match(&mut scanner, input)? {
            writeln!(self.out, "{}", number(found))?;
        }
        self.out.flush()
    }

    pub fn counts(mut self, input: &[u8]) -> io::Result<()> {
        let mut counts = vec![0_usize; self.lexer.marks.len() + 1];
        Scanner::new(self.tables, input).for_each(|found| counts[number(found)] += 1);
        counts
            .iter()
            .enumerate()
            .try_for_each(|(number, count)| writeln!(self.out, "{number} {count}"))?;
        self.out.flush()
    }

    /// Gives the first lexical errors, and the number of the others.
    pub fn pairs(mut self, source: &Source) -> io::Result<(Vec<Diagnostic>, usize)> {
        let mut errors = Errors::default();
        // The lecture ends its inputs with `#`, which no rule of its has.
        let dfa = &self.lexer.dfa;
        let is_unused = (0..dfa.state_count()).all(|state| dfa.on_byte(state, b'#').is_none());
        let ended =
            source.text().trim_end().strip_suffix('#').filter(|_| self.is_traced && is_unused);
        self.end = if ended.is_some() { "#" } else { self.end };
        self.write_pairs(ended.unwrap_or(source.text()).as_bytes(), &mut errors)?;
        let more = errors.count.saturating_sub(MAX_KEPT_ERRORS);
        Ok((errors.diagnostics(source), more))
    }

    fn write_pairs(&mut self, input: &[u8], errors: &mut Errors) -> io::Result<()> {
        let (lexer, mut scanner) = (self.lexer, Scanner::new(self.tables, input));
        while let Some(Match { rule, start, end }) = self.next_match(&mut scanner, input)? {
            self.write_pair(
                rule.map(|rule| &lexer.marks[rule].outcome),
                input,
                start..end,
                errors,
            )?;
        }
        if let Some(outcome) = lexer.conditions[scanner.condition()]
            .at_end
            .as_ref()
            .filter(|&outcome| *outcome != Outcome::Skip)
        {
            self.write_pair(Some(outcome), input, input.len()..input.len(), errors)?;
        }
        self.out.flush()
    }

    /// A trace ends each of its tables with a pair, even for text that is no token.
    fn write_pair(
        &mut self,
        outcome: Option<&Outcome>,
        input: &[u8],
        range: Range<usize>,
        errors: &mut Errors,
    ) -> io::Result<()> {
        let lexeme = &input[range.clone()];
        let kind = match outcome {
            Some(Outcome::Token(kind)) => {
                return writeln!(self.out, "({},{})", token_kind(kind, lexeme), one_line(lexeme));
            }
            Some(Outcome::Skip) => "-",
            Some(Outcome::Error(message)) => {
                errors.add(range, Some(message));
                "ERR"
            }
            None => {
                errors.add(range, None);
                "ERR"
            }
        };
        if self.is_traced { writeln!(self.out, "({kind},{})", one_line(lexeme)) } else { Ok(()) }
    }

    fn next_match(&mut self, scanner: &mut Scanner, input: &[u8]) -> io::Result<Option<Match>> {
        let entry = scanner.entry();
        let found = scanner.next();
        if let Some(Match { start, .. }) = found.filter(|_| self.is_traced) {
            let gap = if start > 0 { "\n" } else { "" };
            write!(
                self.out,
                "{gap}{}",
                trace::steps_until(self.lexer, entry, &input[start..], self.end)
            )?;
        }
        Ok(found)
    }
}

/// The lexical errors of a scan. Unmatched bytes that follow one another are one error.
#[derive(Default)]
struct Errors {
    /// Each one's place, and the message of its rule if it has one.
    kept: Vec<(Range<usize>, Option<String>)>,
    count: usize,
    /// Where the latest error ends, if it was unmatched text.
    unmatched_end: Option<usize>,
}

impl Errors {
    fn add(&mut self, range: Range<usize>, message: Option<&str>) {
        let continues = message.is_none() && self.unmatched_end == Some(range.start);
        self.unmatched_end = message.is_none().then_some(range.end);
        self.count += usize::from(!continues);
        match self.kept.last_mut() {
            _ if self.count > MAX_KEPT_ERRORS => {}
            Some((last, _)) if continues => last.end = range.end,
            _ => self.kept.push((range, message.map(String::from))),
        }
    }

    fn diagnostics(self, source: &Source) -> Vec<Diagnostic> {
        const MAX_QUOTED_BYTES: usize = 40;
        let text = source.text();
        let diagnostic = |(range, message): (Range<usize>, Option<String>)| {
            // A rule may end inside a character, and an error at the end belongs to the last line.
            let last = text.trim_end_matches('\n').len();
            let range = if range.is_empty() {
                last..last
            } else {
                text.floor_char_boundary(range.start)..text.ceil_char_boundary(range.end)
            };
            let shown = &text[range.start
                ..text.ceil_char_boundary(range.end.min(range.start + MAX_QUOTED_BYTES))];
            let message =
                message.unwrap_or_else(|| format!("no rule matches {}", quoted(shown.as_bytes())));
            Diagnostic::error(Code(Fault::Lexical.code()), source.span(range), message)
        };
        self.kept.into_iter().map(diagnostic).collect()
    }
}
