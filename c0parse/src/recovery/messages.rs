//! The words of the errors that many rules share.

use c0artifacts::tokens::TokenKind::{self, *};
use c0core::{Diagnostic, Family, Feature, Lang, Span};

use super::delimiters::LOOKAHEAD;
use crate::codes::{BAD_ASSIGNMENT, BAD_OPERATOR, FOREIGN, SLOPPY, UNEXPECTED};
use crate::parser::Parser;

impl Parser<'_> {
    /// Reports that the current token is not what the grammar wants.
    #[cold]
    pub fn expected(&mut self, wanted: &str) {
        self.derail(self.unexpected(wanted));
    }

    pub fn unexpected(&self, wanted: &str) -> Diagnostic {
        let message = format!("expected {wanted}, found {}", self.found());
        let error =
            Diagnostic::error(UNEXPECTED, self.span(), message).label(format!("expected {wanted}"));
        match self.advice() {
            Some(advice) => error.help(advice),
            None => error,
        }
    }

    /// The current token, as a message names it.
    pub fn found(&self) -> std::string::String {
        const MAX_SHOWN_BYTES: usize = 40;
        let text = self.text();
        match self.kind() {
            End => "the end of the file".to_owned(),
            String => "a string".to_owned(),
            kind if kind.is_keyword() => format!("the keyword `{text}`"),
            _ if text.len() > MAX_SHOWN_BYTES => {
                format!("`{}...`", &text[..text.floor_char_boundary(MAX_SHOWN_BYTES)])
            }
            _ => format!("`{text}`"),
        }
    }

    /// What the writer of these tokens may have had in mind.
    fn advice(&self) -> Option<&'static str> {
        let is_joined = self.span().start == self.last_span().end && self.span().end > 0;
        let text = self.text();
        let is_hexadecimal =
            text.starts_with(['x', 'X']) && &*self.text_at(self.position.wrapping_sub(1)) == "0";
        Some(match [self.behind(), self.kind(), self.ahead(1)] {
            [Integer, Ident, _] if is_joined && is_hexadecimal => match self.family {
                Family::Basic => "hexadecimal digits must follow `0x`",
                _ => "`--lang c0-base` allows hexadecimal literals",
            },
            [Integer, Ident, _] if is_joined => "a name cannot start with a digit",
            [_, Plus, Plus] | [Plus, Plus, _] => "there is no `++`: write `i = i + 1`",
            [_, Minus, Minus] | [Minus, Minus, _] => "there is no `--`: write `i = i - 1`",
            [_, operator, Assign] | [operator, Assign, _] if operator.is_arithmetic() => {
                "there are no compound assignments: write `a = a + b`"
            }
            [Assign, Less | Greater, _] => "the comparisons are `<=` and `>=`",
            [Less, Greater, _] => "write `!=` for \"not equal\"",
            [LeftParen, ty, Ident] if ty.is_type() => {
                "variables are declared at the start of a function"
            }
            [_, Struct, _] => "`struct` is reserved, though nothing uses it",
            [_, Main, LeftParen] if !self.behind().is_type() => "`main` cannot be called",
            [before, word, _] if before.is_type() && word.is_keyword() => {
                "a keyword cannot be a name"
            }
            _ => return None,
        })
    }

    /// The error for a token that stands after a whole expression, where `wanted` should.
    pub fn surplus(&self, wanted: &str) -> Diagnostic {
        let error = |code, message: &str| Diagnostic::error(code, self.span(), message);
        let (kind, lang) = (self.kind(), self.dialect.lang());
        let is_test = kind.is_comparison() || matches!(kind, And | Or);
        let is_operation = self.starts_expression(self.position + 1) && !self.is_in_declaration();
        match kind {
            _ if !is_operation => self.unexpected(wanted),
            _ if is_test && self.ends_test() => {
                let error = error(
                    BAD_OPERATOR,
                    &format!("{} cannot follow another comparison", self.found()),
                );
                match self.family {
                    Family::C1 => {
                        error.help("`&&` and `||` rank with `<`: write `(a < b) && (c < d)`")
                    }
                    _ => error.label("comparisons do not chain"),
                }
            }
            _ if (is_test || self.ends_test() && kind.is_arithmetic())
                && self.family != Family::C1 =>
            {
                error(BAD_OPERATOR, &format!("a comparison is not a value in {lang}"))
                    .label("it can only be the condition of a statement")
                    .help("`--lang c1` allows this")
            }
            Assign if self.family != Family::C1 => {
                let error =
                    error(BAD_ASSIGNMENT, &format!("an assignment is not a value in {lang}"));
                error.label("did you mean `==`?").help("`--lang c1` allows this")
            }
            _ => self.unexpected(wanted),
        }
    }

    /// Whether the clause is a function's header, or a definition where no initialiser is near.
    fn is_in_declaration(&self) -> bool {
        let start = self.recovery.clause_start;
        let mut recent = self.kinds[start..self.position].iter().rev().take(LOOKAHEAD);
        self.kind_at(start).is_type() && recent.all(|&kind| kind != Assign)
    }

    /// Reports `what` unless the dialect has `feature`.
    pub fn require(&mut self, feature: Feature, span: Span, what: &str) {
        if !self.dialect.has(feature) {
            let error = self.lack(span, what, None);
            self.object(self.with_flag_for(feature, error));
        }
    }

    /// Reports a construct that the dialect does not have.
    #[cold]
    pub fn lacks(&mut self, span: Span, what: &str, flag: Option<&str>) {
        self.object(self.lack(span, what, flag));
    }

    pub fn lack(&self, span: Span, what: &str, flag: Option<&str>) -> Diagnostic {
        let error =
            Diagnostic::error(FOREIGN, span, format!("{} has no {what}", self.dialect.lang()));
        match flag {
            Some(flag) => error.help(format!("`{flag}` allows this")),
            None => error,
        }
    }

    pub fn with_flag_for(&self, feature: Feature, error: Diagnostic) -> Diagnostic {
        match self.dialect.flag_for(feature) {
            Some(flag) => error.help(format!("`{flag}` allows this")),
            None => error,
        }
    }

    /// Warns of what the course's grammar forbids and its users write anyway.
    #[cold]
    pub fn sloppy(&mut self, span: Span, message: &str, advice: &str) {
        let diagnostic = match self.dialect.lang() {
            _ if !self.dialect.has(Feature::Strict) => Diagnostic::warning(SLOPPY, span, message),
            Lang::C02019 | Lang::C02020 => {
                Diagnostic::error(SLOPPY, span, message).help("`--lang c0-ext` allows this")
            }
            _ => Diagnostic::error(SLOPPY, span, message)
                .help("without `--with strict` this is a warning"),
        };
        // Before anything else, the end of the construct is itself in doubt.
        let is_whole = self.at(Semicolon) || self.family == Family::Ql;
        if is_whole {
            self.object(diagnostic.label(advice));
        }
    }

    /// Whether the dialect has any use for a keyword.
    pub fn has_keyword(&self, kind: TokenKind) -> bool {
        let family = self.family;
        match kind {
            Main | Scanf | Printf => family == Family::Extended,
            Scan | Break | Continue | Struct => family == Family::Basic,
            Const => matches!(family, Family::Extended | Family::Basic),
            Print => matches!(family, Family::Basic | Family::Ql),
            Input => family == Family::Ql,
            Char => family != Family::Ql,
            Float => matches!(family, Family::C1 | Family::Ql),
            Double => matches!(family, Family::C1 | Family::Basic),
            _ => c0artifacts::tokens::has_token(self.dialect, kind),
        }
    }

    /// Steps over a keyword that only some dialects have.
    pub fn keyword_of(&mut self, feature: Feature) {
        let keyword = self.kind();
        let span = self.bump();
        if !self.dialect.has(feature) {
            self.require(feature, span, &format!("`{}`", keyword.name()));
        }
    }
}
