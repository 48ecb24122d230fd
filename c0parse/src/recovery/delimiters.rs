//! The tokens that end things: `)`, `]`, `;` and `:`.
//!
//! Where one is not found, either it is missing or something stands in its way. Looking ahead tells
//! which, and the course's judge wants a missing one to be supplied with nothing skipped.

use c0artifacts::tokens::TokenKind::{self, *};
use c0core::{Diagnostic, Feature, Span};

use crate::codes::{MISSING_SEMICOLON, UNBALANCED, UNEXPECTED, letter};
use crate::parser::Parser;

/// How far recovery looks ahead. The bound keeps a file full of errors linear.
pub const LOOKAHEAD: usize = 120;

/// The closing partner of an opening bracket, and the number of that sort of bracket.
fn partner(opener: TokenKind) -> (TokenKind, usize) {
    match opener {
        LeftParen => (RightParen, 0),
        LeftBracket => (RightBracket, 1),
        _ => (RightBrace, 2),
    }
}

impl Parser<'_> {
    /// Parses `inner` between an `opener` and its partner.
    pub fn enclosed<T>(&mut self, opener: TokenKind, inner: impl FnOnce(&mut Self) -> T) -> T {
        let (closer, sort) = partner(opener);
        let opening = self.span();
        if !self.eat(opener) {
            self.missing_opener(opener);
        }
        self.recovery.open[sort] += 1;
        let value = inner(self);
        if !self.eat(closer) {
            self.missing_closer(opener, opening);
        }
        self.recovery.open[sort] -= 1;
        value
    }

    #[cold]
    fn missing_opener(&mut self, opener: TokenKind) {
        self.expected(&format!("`{}`", opener.name()));
        if self.ahead(1) == opener && !self.starts_statement(self.position) {
            self.position += 2;
        }
    }

    #[cold]
    fn missing_closer(&mut self, opener: TokenKind, opening: Span) {
        let closer = partner(opener).0;
        let wanted = format!("`{}`", closer.name());
        if let Some(position) = self.find_closer(opener) {
            self.derail(self.surplus(&wanted));
            let start = std::mem::replace(&mut self.position, position + 1);
            if opener != LeftBrace {
                self.discount_braces(start);
            }
            return;
        }
        let error = self.missing(UNBALANCED, &wanted).related(opening, "to close this");
        self.patch(match closer {
            RightParen => error.course(letter::PARENTHESIS),
            RightBracket => error.course(letter::BRACKET),
            _ => error,
        });
        // It can only belong here if the clause ends, and no other might have been the one missing.
        let is_at_end =
            matches!(self.kind(), Semicolon | LeftBrace) || self.starts_line(self.position);
        if opener == LeftBrace || !is_at_end || self.has_closed(closer) {
            self.recovery.faults += 1;
        }
        // The other sort of closing bracket may stand in its place.
        if self.at(RightParen) && !self.is_open(LeftParen)
            || self.at(RightBracket) && !self.is_open(LeftBracket)
        {
            self.bump();
        }
    }

    /// Whether the clause has had such a closing bracket already.
    fn has_closed(&self, closer: TokenKind) -> bool {
        let clause = &self.kinds[self.recovery.clause_start..self.position];
        clause.iter().rev().take(LOOKAHEAD).any(|&kind| kind == closer)
    }

    fn is_open(&self, opener: TokenKind) -> bool {
        self.recovery.open[partner(opener).1] > 0
    }

    /// Whether a `(` or a `[` is open that the clause does not close.
    #[cold]
    pub fn lacks_closer(&self) -> bool {
        [LeftParen, LeftBracket]
            .into_iter()
            .any(|opener| self.is_open(opener) && self.find_closer(opener).is_none())
    }

    /// Where the innermost bracket of this sort closes, if the clause closes all that are open.
    fn find_closer(&self, opener: TokenKind) -> Option<usize> {
        let (closer, sort) = partner(opener);
        let (mut first, mut closed, mut nested) = (None, 0, 0);
        for position in self.position..self.position + LOOKAHEAD {
            match self.kind_at(position) {
                kind if kind == opener => nested += 1,
                kind if kind == closer && nested > 0 => nested -= 1,
                kind if kind == closer => {
                    first.get_or_insert(position);
                    closed += 1;
                }
                LeftBrace | RightBrace if !self.is_stray_brace(position) => break,
                Semicolon if opener == LeftBrace || self.starts_line(position + 1) => break,
                End => break,
                _ => {}
            }
            if closed == self.recovery.open[sort] {
                return first;
            }
        }
        None
    }

    /// The position after the partner of the `(` or `[` at `opening`, within `reach` tokens and
    /// before any brace.
    pub fn past_group(&self, opening: usize, reach: usize) -> Option<usize> {
        let mut nested = 0_usize;
        for position in opening..opening.saturating_add(reach) {
            match self.kind_at(position) {
                LeftParen | LeftBracket => nested += 1,
                RightParen | RightBracket if nested <= 1 => return Some(position + 1),
                RightParen | RightBracket => nested -= 1,
                // No group holds a statement, and stopping at one keeps an unbounded reach linear.
                LeftBrace | RightBrace | Return | End => break,
                _ => {}
            }
        }
        None
    }

    pub fn past_nearby_group(&self, opening: usize) -> Option<usize> {
        self.past_group(opening, LOOKAHEAD)
    }

    /// The `;` at the end of a statement or a definition.
    pub fn semicolon(&mut self) {
        if !self.eat(Semicolon) {
            self.skip_to_separator();
            if !self.eat(Semicolon) {
                self.missing_semicolon();
            }
        }
    }

    /// Reports and skips what stands between a whole statement and the next.
    pub fn skip_to_separator(&mut self) {
        if self.at(Semicolon) || self.ends_clause(self.position) {
            return;
        }
        let error = self.surplus("`;`");
        self.derail(error.course_on_line(letter::SEMICOLON, self.last_span().line));
        self.skip_clause();
    }

    /// A `;` in the header of a `for`.
    pub fn header_semicolon(&mut self) {
        if self.eat(Semicolon) {
            return;
        }
        if !self.is_lost() && self.starts_expression(self.position) {
            return self.missing_semicolon();
        }
        let error = self.surplus("`;`");
        self.derail(error.course_on_line(letter::SEMICOLON, self.last_span().line));
        let end = self.find_closer(LeftParen).unwrap_or(self.position);
        self.position = (self.position..end)
            .find(|&at| self.kinds[at] == Semicolon)
            .map_or(self.position, |at| at + 1);
    }

    #[cold]
    fn missing_semicolon(&mut self) {
        self.patch(self.missing(MISSING_SEMICOLON, "`;`").course(letter::SEMICOLON));
    }

    /// The `:` after a label.
    pub fn colon(&mut self) {
        /// A label that is longer has no colon.
        const MAX_LABEL_TOKENS: usize = 6;
        if self.eat(Colon) {
            return;
        }
        let within_label = (0..MAX_LABEL_TOKENS)
            .take_while(|&distance| !matches!(self.ahead(distance), Case | Default));
        match { within_label }.find(|&distance| self.ahead(distance) == Colon) {
            Some(distance) => {
                self.expected("`:`");
                self.position += distance + 1;
            }
            None => {
                self.patch(self.missing(UNEXPECTED, "`:`"));
                let is_statement = self.ends_clause(self.position)
                    || self.at(Semicolon) && matches!(self.ahead(1), Case | Default | RightBrace);
                self.position += usize::from(!is_statement);
            }
        }
    }

    /// The error for a token that belongs just after the last one.
    pub fn missing(&self, code: c0core::Code, wanted: &str) -> Diagnostic {
        let message = format!("expected {wanted} before {}", self.found());
        Diagnostic::error(code, self.after_last(), message).label(format!("add {wanted} here"))
    }

    /// The `;` between statements, in a language that has `separators`.
    pub fn separator(&mut self) {
        if !self.has(Feature::Separators) || matches!(self.kind(), RightBrace | Else | End) {
            return;
        }
        let is_there = self.at(Semicolon);
        self.semicolon();
        if is_there && matches!(self.kind(), RightBrace | End) {
            self.sloppy(self.last_span(), "a `;` follows the last statement", "remove this");
        }
    }
}
