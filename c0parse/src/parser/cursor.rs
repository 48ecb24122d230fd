//! Looking at tokens and stepping over them.

use c0artifacts::tokens::TokenKind;
use c0core::{Name, Span};

use super::Parser;

impl Parser<'_> {
    pub fn kind_at(&self, position: usize) -> TokenKind {
        self.kinds.get(position).copied().unwrap_or(TokenKind::End)
    }

    pub fn kind(&self) -> TokenKind {
        self.kind_at(self.position)
    }

    pub fn ahead(&self, distance: usize) -> TokenKind {
        self.kind_at(self.position + distance)
    }

    /// The kind of the token before the current one; `End` if there is none.
    pub fn behind(&self) -> TokenKind {
        self.kind_at(self.position.wrapping_sub(1))
    }

    pub fn at(&self, kind: TokenKind) -> bool {
        self.kind() == kind
    }

    /// Steps over the current token, and gives its place.
    pub fn bump(&mut self) -> Span {
        let span = self.span();
        self.position += usize::from(self.position < self.kinds.len());
        span
    }

    /// Steps over the current token if it has this kind.
    pub fn eat(&mut self, kind: TokenKind) -> bool {
        let is_there = self.at(kind);
        self.position += usize::from(is_there);
        is_there
    }

    pub fn text_at(&self, position: usize) -> Name {
        self.tokens.get(position).map_or_else(Name::default, |token| token.text)
    }

    pub fn text(&self) -> Name {
        self.text_at(self.position)
    }

    pub fn span(&self) -> Span {
        self.tokens.get(self.position).map_or_else(|| self.after_last(), |token| token.span)
    }

    /// The place of the last token that was stepped over.
    pub fn last_span(&self) -> Span {
        let last = self.tokens.get(self.position.saturating_sub(1));
        last.map_or(Span::on_line(1), |token| token.span)
    }

    /// The empty place where a missing token belongs.
    pub fn after_last(&self) -> Span {
        let last = self.last_span();
        Span { start: last.end, ..last }
    }

    /// From `start` to the last token that was stepped over.
    pub fn span_from(&self, start: Span) -> Span {
        start.to(self.last_span())
    }

    /// Whether the token at `position` is the first on its line.
    pub fn starts_line(&self, position: usize) -> bool {
        let line = |position: usize| self.tokens.get(position).map(|token| token.span.line);
        line(position.wrapping_sub(1)) != line(position)
    }
}
