//! Names that were meant as keywords: misspelt ones, and those of other dialects.
//!
//! `for` and `whlie` are good names, so no right program may be affected. A statement is first
//! parsed as it stands, and only if that fails is it parsed again with the keyword.

use c0core::diagnostic::closest;
use c0core::{Diagnostic, Feature, Name};
use c0lex::TokenKind::{self, *};
use rustc_hash::FxHashSet;

use crate::codes::MISSPELT;
use crate::parser::Parser;

/// The state to go back to, for a second try at a simple statement.
#[derive(Clone, Copy)]
pub struct Checkpoint {
    position: usize,
    diagnostics: usize,
    quiet_until: usize,
    faults: usize,
}

impl Parser<'_> {
    #[inline]
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            position: self.position,
            diagnostics: self.recovery.diagnostics.len(),
            quiet_until: self.recovery.quiet_until,
            faults: self.recovery.faults,
        }
    }

    /// Goes back if the statement since `checkpoint` failed, and its first word was meant as a keyword.
    #[inline]
    pub fn retry_as_keyword(&mut self, checkpoint: Checkpoint) -> bool {
        // Every error moves `quiet_until`, or finds the parser lost already.
        self.recovery.quiet_until != checkpoint.quiet_until && self.retry(checkpoint)
    }

    #[cold]
    fn retry(&mut self, checkpoint: Checkpoint) -> bool {
        let keyword = self.intended_keyword(checkpoint.position);
        let is_assigned = matches!(self.kind_at(checkpoint.position + 1), Assign | LeftBracket);
        let starts_statement =
            |kind: &TokenKind| !kind.is_type() && !matches!(kind, Const | Main | Struct);
        let Some(keyword) =
            keyword.filter(starts_statement).filter(|_| !is_assigned && !self.gave_up())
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
        if *self.text() != *keyword.name() {
            self.patch(self.misspelling(keyword));
        }
        self.kinds[self.position] = keyword;
    }

    /// Makes the current token a keyword if it is a name with just that spelling.
    pub fn adopt(&mut self, keyword: TokenKind) {
        if self.at(Ident) && *self.text() == *keyword.name() {
            self.kinds[self.position] = keyword;
        }
    }

    pub fn misspelling(&self, keyword: TokenKind) -> Diagnostic {
        let error =
            Diagnostic::error(MISSPELT, self.span(), format!("{} is not a keyword", self.found()))
                .label(format!("did you mean `{}`?", keyword.name()));
        match keyword.is_spelt(&self.text()) {
            true => self.with_flag_for(Feature::Caseless, error),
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
        let is_foreign_io =
            |kind| matches!(kind, Print | Printf | Scan | Scanf | Input) && !self.has_keyword(kind);
        if let Some(keyword) = TokenKind::spelt(&word).filter(|&kind| !is_foreign_io(kind)) {
            return Some(keyword);
        }
        let own =
            TokenKind::ALL.iter().filter(|&&kind| kind.is_keyword() && self.has_keyword(kind));
        let near = closest(&word, own.map(|kind| kind.name()))?;
        TokenKind::spelt(near).filter(|_| word.len() >= MIN_MISSPELT_BYTES || &*word == "fi")
    }

    fn is_declared(&self, name: Name) -> bool {
        let find_all = || -> FxHashSet<Name> {
            let declares =
                |pair: &[TokenKind]| (pair[0].is_type() || pair[0] == Comma) && pair[1] == Ident;
            let pairs = self.kinds.windows(2).zip(self.tokens.iter().skip(1));
            pairs.filter(|(pair, _)| declares(pair)).map(|(_, token)| token.text).collect()
        };
        self.recovery.declared.get_or_init(find_all).contains(&name)
    }

    /// Whether the current name stands for a type or `const`, as in `itn a;`. No statement starts
    /// with two words.
    #[inline]
    pub fn starts_misspelt_declaration(&self) -> bool {
        let next = self.ahead(1);
        if !matches!(next, Ident | Main) && !next.is_type() {
            return false;
        }
        match self.intended_keyword(self.position) {
            Some(keyword) => keyword == Const || keyword.is_type() && !next.is_type(),
            None => {
                next == Ident
                    && matches!(self.ahead(2), Semicolon | Comma)
                    && !self.is_declared(self.text())
                    && !self.is_declared(self.text_at(self.position + 1))
            }
        }
    }
}
