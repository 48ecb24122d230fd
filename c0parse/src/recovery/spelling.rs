//! Names that were meant as keywords: misspelt ones, and those of other dialects.
//!
//! `for` and `whlie` are good names, so no right program may be affected. A statement is first
//! parsed as it stands, and only if that fails is it parsed again with the keyword.

use c0artifacts::tokens::TokenKind::{self, *};
use c0core::diagnostic::closest;
use c0core::{Diagnostic, Feature, Name};
use rustc_hash::FxHashSet;

use super::Recovery;
use crate::codes::MISSPELT;
use crate::parser::Parser;

/// The state to go back to, for a second try at a simple statement.
struct Checkpoint {
    position: usize,
    diagnostics: usize,
    quiet_until: usize,
    faults: usize,
}

impl Parser<'_> {
    /// Parses a statement that starts with a name. If it fails, and the name was meant as a keyword,
    /// this makes it one, goes back to it and gives `None`.
    pub fn unless_keyword<T>(&mut self, parse: impl FnOnce(&mut Self) -> T) -> Option<T> {
        let Recovery { ref diagnostics, quiet_until, faults, .. } = self.recovery;
        let (position, diagnostics) = (self.position, diagnostics.len());
        let statement = parse(self);
        // Every error moves `quiet_until`, or finds the parser lost already.
        let is_retried = self.recovery.quiet_until != quiet_until
            && self.retry(Checkpoint { position, diagnostics, quiet_until, faults });
        (!is_retried).then_some(statement)
    }

    #[cold]
    fn retry(&mut self, checkpoint: Checkpoint) -> bool {
        let keyword = self.intended_keyword(checkpoint.position);
        let is_assigned = matches!(self.kind_at(checkpoint.position + 1), Assign | LeftBracket);
        let starts_statement = |kind: &TokenKind| {
            !kind.is_type()
                && !matches!(
                    kind,
                    Const | Static | Main | Struct | True | False | Getint | Getchar | Until
                )
        };
        let Some(keyword) =
            keyword.filter(starts_statement).filter(|_| !is_assigned && !self.recovery.gave_up)
        else {
            return false;
        };
        self.position = checkpoint.position;
        self.recovery.diagnostics.truncate(checkpoint.diagnostics);
        self.recovery.quiet_until = checkpoint.quiet_until;
        self.recovery.faults = checkpoint.faults;
        self.respell(keyword);
        true
    }

    /// Makes the current name a keyword, and reports it unless it is spelt as one.
    pub fn respell(&mut self, keyword: TokenKind) {
        if *self.text() != *self.dialect.spelling(keyword.name()) {
            self.patch(self.misspelling(keyword));
        }
        self.kinds[self.position] = keyword;
    }

    pub fn misspelling(&self, keyword: TokenKind) -> Diagnostic {
        let (usual, own) = (keyword.name(), self.dialect.spelling(keyword.name()));
        // A word that is a name here is not respelt in the end.
        let meant = if *self.text() == *usual { own } else { usual };
        let error =
            Diagnostic::error(MISSPELT, self.span(), format!("{} is not a keyword", self.found()))
                .label(format!("did you mean `{meant}`?"));
        match own.eq_ignore_ascii_case(&self.text()) {
            true => error.allowed_with(self.dialect, &[Feature::Caseless]),
            false => error,
        }
    }

    /// The keyword that the name at `position` resembles, unless the program declares that name.
    pub fn intended_keyword(&self, position: usize) -> Option<TokenKind> {
        /// Almost any shorter name is one letter from `if` or `do`.
        const MIN_MISSPELT_BYTES: usize = 3;
        let word = self.text_at(position);
        if self.kind_at(position) != Ident || self.is_declared(word) {
            return None;
        }
        // Elsewhere these are ordinary names, or stand for the input and output of this dialect.
        let is_foreign = |kind| {
            matches!(kind, Main | Print | Printf | Scan | Scanf | Input | Getint | Getchar)
                && !self.has_keyword(kind)
        };
        if let Some(keyword) = TokenKind::spelt(&word).filter(|&kind| !is_foreign(kind)) {
            return Some(keyword);
        }
        let own =
            TokenKind::ALL.iter().filter(|&&kind| kind.is_keyword() && self.has_keyword(kind));
        let near = closest(&word, own.filter_map(|kind| kind.spelling_in(self.dialect)))?;
        TokenKind::spelt_in(self.dialect, near)
            .filter(|_| word.len() >= MIN_MISSPELT_BYTES || &*word == "fi")
    }

    /// Whether some declaration, in any scope, seems to have this name.
    pub fn is_declared(&self, name: Name) -> bool {
        self.recovery.declared.get_or_init(|| self.declared_names()).contains(&name)
    }

    fn declared_names(&self) -> FxHashSet<Name> {
        let mut names = FxHashSet::default();
        let (mut in_list, mut last) = (false, End);
        for (&kind, token) in self.kinds.iter().zip(self.tokens.iter()) {
            if kind == Ident && (last.is_type() || last == Comma && in_list) {
                names.insert(token.text);
            }
            in_list = kind.is_type() || in_list && !matches!(kind, Semicolon | RightParen);
            last = kind;
        }
        names
    }

    /// Whether the current name starts a declaration whose type is wrong or missing, as in `itn a;`
    /// or `a, b;`. No statement starts in any of these ways.
    pub fn starts_typeless_declaration(&self) -> bool {
        let may_stand_alone = self.has(Feature::ExpressionStatements);
        match self.ahead(1) {
            Ident | Main | Comma => self.looks_declared(),
            Semicolon => {
                !may_stand_alone && !self.has(Feature::BareFunctions) && self.looks_declared()
            }
            LeftBracket => {
                let ends_declarator = matches!(self.ahead(4), Semicolon | Comma);
                !may_stand_alone
                    && self.ahead(3) == RightBracket
                    && ends_declarator
                    && self.looks_declared()
            }
            LeftParen => {
                self.has(Feature::NestedFunctions)
                    && self.starts_function()
                    && self.looks_declared()
            }
            next => next.is_type() && !self.starts_line(self.position + 1),
        }
    }

    #[cold]
    fn looks_declared(&self) -> bool {
        let is_followed_by_name = matches!(self.ahead(1), Ident | Main);
        match self.intended_keyword(self.position) {
            Some(keyword) => {
                is_followed_by_name && (matches!(keyword, Const | Static) || keyword.is_type())
            }
            None if self.is_declared(self.text()) => false,
            None => !is_followed_by_name || !self.is_declared(self.text_at(self.position + 1)),
        }
    }
}
