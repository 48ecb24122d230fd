//! Finding the next place at which it is safe to go on.

use c0artifacts::ast::Declaration;
use c0artifacts::tokens::TokenKind::*;
use c0core::{Diagnostic, Feature};

use crate::codes::{BAD_SWITCH, MISPLACED, UNBALANCED, UNEXPECTED};
use crate::parser::Parser;

impl Parser<'_> {
    /// Whether the tokens from `position` look like a statement or a declaration, and not merely
    /// like a word that has strayed into another.
    pub fn starts_statement(&self, position: usize) -> bool {
        let next = self.kind_at(position + 1);
        let after_group = || self.past_nearby_group(position + 1).map(|end| self.kind_at(end));
        match self.kind_at(position) {
            Ident => match next {
                _ if self.is_assignment(next) => true,
                PlusPlus | MinusMinus => true,
                LeftBracket => matches!(after_group(), Some(Assign | LeftBracket)),
                LeftParen => after_group().is_some_and(|kind| {
                    matches!(kind, Semicolon | RightBrace | Ident | End) || kind.is_keyword()
                }),
                _ => false,
            },
            If | While | For | Switch | Scanf | Printf | Scan => next == LeftParen,
            Print | Input | Case => self.starts_expression(position + 1),
            Return => next == Semicolon || self.starts_expression(position + 1),
            Break | Continue => next == Semicolon,
            Default => next == Colon,
            Do | Else | Repeat => next.is_keyword() || matches!(next, LeftBrace | Ident),
            Const | Static => next.is_type(),
            LeftBrace => !self.is_stray_brace(position),
            kind => kind.is_type() && matches!(next, Ident | Main),
        }
    }

    /// Whether a clause is likely to be over before the token at `position`.
    pub fn ends_clause(&self, position: usize) -> bool {
        match self.kind_at(position) {
            End => true,
            RightBrace => !self.is_stray_brace(position),
            Else | Until if self.has(Feature::Separators) => true,
            kind if (kind == Ident || kind.is_keyword()) && self.starts_line(position) => {
                !self.is_lost() || kind != Ident || self.starts_statement(position)
            }
            Integer | Character | Not if self.starts_line(position) && !self.is_lost() => {
                self.has(Feature::ExpressionStatements)
            }
            // Once lost, a name or a type on the same line is more likely part of the wreck.
            kind if (kind == Ident || kind.is_type()) && self.is_lost() => false,
            _ => self.starts_statement(position),
        }
    }

    /// Skips to the `;` of the current clause, or to the start of the next.
    pub fn skip_clause(&mut self) {
        let mut lists = 0;
        loop {
            match self.kind() {
                End | Semicolon => return,
                LeftBrace if matches!(self.behind(), Assign) || lists > 0 => lists += 1,
                RightBrace if lists > 0 => lists -= 1,
                _ if self.ends_clause(self.position) => return,
                _ => {}
            }
            self.skip_token();
        }
    }

    fn skip_token(&mut self) {
        let start = self.position;
        self.bump();
        self.discount_braces(start);
    }

    /// Reports what cannot start a statement, and skips it. Returns whether that was the whole
    /// statement; if not, the real one follows.
    #[cold]
    pub fn skip_to_statement(&mut self) -> bool {
        let span = self.span();
        match self.kind() {
            Else if std::mem::take(&mut self.recovery.lost_if) => {
                self.bump();
                return false;
            }
            Else => {
                let error = Diagnostic::error(UNEXPECTED, span, "this `else` has no `if`");
                self.doubt_braces(error.help("an `if` takes one statement; put several in braces"));
                self.bump();
                return false;
            }
            Case | Default if self.starts_statement(self.position) => {
                self.doubt_braces(Diagnostic::error(
                    BAD_SWITCH,
                    span,
                    "this label is not directly in a `switch`",
                ));
                self.bump();
                self.hush();
                self.colon();
                return false;
            }
            RightBrace if self.lacks_opening_brace() && self.recovery.functions == 0 => {
                self.derail(Diagnostic::error(UNBALANCED, span, "this `}` closes nothing"));
                self.skip_token();
                return true;
            }
            _ if self.starts_declaration() && self.starts_statement(self.position) => {
                let message = "expected a statement, found a declaration";
                self.doubt_braces(Diagnostic::error(MISPLACED, span, message));
                self.hush();
                return true;
            }
            _ => self.expected("a statement"),
        }
        if matches!(self.kind(), Semicolon | End)
            || self.at(RightBrace) && !self.is_stray_brace(self.position)
        {
            return true;
        }
        // A header whose keyword is missing may hold semicolons, and its body follows it.
        match self.past_nearby_group(self.position).filter(|_| self.at(LeftParen)) {
            Some(end) => self.position = end,
            None => self.skip_token(),
        }
        if !self.starts_statement(self.position) {
            self.skip_clause();
        }
        let is_over =
            self.at(Semicolon) || self.at(RightBrace) || self.at(End) || self.starts_declaration();
        self.position += usize::from(self.at(Semicolon) && !self.has(Feature::Separators));
        is_over
    }

    /// Reports what cannot start a declaration at the top level, and skips to the next that can.
    #[cold]
    pub fn skip_to_declaration(&mut self, out: &mut Vec<Declaration>) {
        let (start, span) = (self.position, self.span());
        let error = match self.kind() {
            RightBrace => Diagnostic::error(UNBALANCED, span, "this `}` closes nothing"),
            Semicolon if self.behind() == RightBrace => {
                self.unexpected("a declaration").help("no `;` follows a function")
            }
            _ if self.starts_statement(start) => {
                Diagnostic::error(MISPLACED, span, "a statement must stand inside a function")
            }
            _ => self.unexpected("a declaration"),
        };
        self.derail(error);
        let mut nested = 0_usize;
        loop {
            match self.kind() {
                LeftBrace | LeftParen if self.position > start || self.starts_statement(start) => {
                    nested += 1
                }
                RightBrace | RightParen => nested = nested.saturating_sub(1),
                _ => {}
            }
            self.skip_token();
            let is_top = nested == 0
                || self.starts_line(self.position)
                    && self.starts_function()
                    && self.kind().is_type();
            if self.at(End)
                || is_top && (self.kind().is_type() || matches!(self.kind(), Const | Static))
            {
                break;
            }
        }
        self.add_stand_ins(start, self.position, out);
    }

    /// Skips a token if none has been read since `position`, so that no loop goes on for ever.
    pub fn move_on_from(&mut self, position: usize) {
        if self.position == position {
            self.bump();
        }
    }

    /// Begins a clause and parses it, again and again until that gives something.
    pub fn until_read<T>(&mut self, parse: impl Fn(&mut Self) -> Option<T>) -> T {
        loop {
            self.begin_clause();
            if let Some(read) = parse(self) {
                return read;
            }
        }
    }
}
