//! The words of the errors that many rules share.

use c0artifacts::tokens::TokenKind::{self, *};
use c0core::{Diagnostic, Feature, Span};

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
            Some((advice, feature)) => {
                error.help(advice).allowed_with(self.dialect, feature.as_slice())
            }
            None => error,
        }
    }

    /// The current token, as a message names it.
    pub fn found(&self) -> std::string::String {
        const MAX_SHOWN_BYTES: usize = 40;
        // Messages are respelt in the end.
        let usual = self.kind().spelling().filter(|_| self.dialect.is_respelt());
        let text = usual.unwrap_or(self.text().as_str());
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

    /// What the writer of these tokens may have had in mind, and the feature that would give it.
    fn advice(&self) -> Option<(&'static str, Option<Feature>)> {
        use Feature::*;
        use TokenKind::{Assign, Main};
        let is_joined = self.span().start == self.last_span().end && self.span().end > 0;
        let text = self.text();
        let is_hexadecimal =
            text.starts_with(['x', 'X']) && &*self.text_at(self.position.wrapping_sub(1)) == "0";
        let unless = |feature, advice| (!self.has(feature)).then_some((advice, Some(feature)));
        let advice = match [self.behind(), self.kind(), self.ahead(1)] {
            [Integer, Ident, _] if is_joined && is_hexadecimal && !self.has(Hex) => {
                return unless(Hex, "there are no hexadecimal literals");
            }
            [Integer, Ident, _] if is_joined && is_hexadecimal => {
                "hexadecimal digits must follow `0x`"
            }
            [Integer, Ident, _] if is_joined => "a name cannot start with a digit",
            [Ident, Integer, _] if is_joined => return unless(Digits, "a name has only letters"),
            [_, Plus, Plus] | [Plus, Plus, _] => {
                return unless(Increment, "there is no `++`: write `i = i + 1`");
            }
            [_, Minus, Minus] | [Minus, Minus, _] => {
                return unless(Increment, "there is no `--`: write `i = i - 1`");
            }
            [_, operator, Assign] | [operator, Assign, _] if operator.is_arithmetic() => {
                return unless(Increment, "there are no compound assignments: write `a = a + b`");
            }
            [_, Slash, Slash] | [Slash, Slash, _] => {
                return unless(Comments, "a comment is written `/* ... */`");
            }
            [Less, Less, _] | [_, Less, Less] | [Greater, Greater, _] | [_, Greater, Greater] => {
                return unless(Bitwise, "there are no shifts");
            }
            [_, LeftBrace, _] if self.kind_at(self.position.wrapping_sub(2)).is_type() => {
                return unless(BareFunctions, "a function without parameters has `()`");
            }
            [Assign, Less | Greater, _] => "the comparisons are `<=` and `>=`",
            [Less, Greater, _] => "write `!=` for \"not equal\"",
            [LeftParen, ty, Ident] if ty.is_type() && self.has(LateDeclarations) => {
                "a variable is declared in a statement of its own"
            }
            [LeftParen, ty, Ident] if ty.is_type() => {
                "variables are declared at the start of a function"
            }
            [_, Struct, _] => "`struct` is reserved, though nothing uses it",
            [_, Main, LeftParen] if !self.behind().is_type() => "`main` cannot be called",
            [_, Getint | Getchar, _] if !self.behind().is_type() => {
                "input is a statement of its own: `a = getint();`"
            }
            [before, word, _] if before.is_type() && word.is_keyword() => {
                "a keyword cannot be a name"
            }
            _ => return None,
        };
        Some((advice, None))
    }

    /// The error for a token that stands after a whole expression, where `wanted` should.
    pub fn surplus(&self, wanted: &str) -> Diagnostic {
        let error = |code, message: &str| Diagnostic::error(code, self.span(), message);
        let (kind, dialect, lang) = (self.kind(), self.dialect, self.dialect.title());
        let is_test = kind.is_comparison() || matches!(kind, And | Or);
        let is_operation = self.starts_expression(self.position + 1) && !self.is_in_declaration();
        match kind {
            _ if !is_operation => self.unexpected(wanted),
            _ if is_test && self.ends_test() => {
                let error = error(
                    BAD_OPERATOR,
                    &format!("{} cannot follow another comparison", self.found()),
                );
                match self.has(Feature::AndOr) {
                    true => error
                        .help("`&&` and `||` rank with `<`: write `(a < b) && (c < d)`")
                        .allowed_with(dialect, &[Feature::Logic]),
                    false => error
                        .label("comparisons do not chain")
                        .allowed_with(dialect, &[Feature::ChainedComparisons]),
                }
            }
            _ if (is_test || self.ends_test() && kind.is_arithmetic())
                && !self.has(Feature::ComparisonValues) =>
            {
                error(BAD_OPERATOR, &format!("a comparison is not a value in {lang}"))
                    .label("it can only be the condition of a statement")
                    .allowed_with(dialect, &[Feature::ComparisonValues])
            }
            Assign if !self.has(Feature::AssignmentValues) => {
                let error =
                    error(BAD_ASSIGNMENT, &format!("an assignment is not a value in {lang}"));
                error
                    .label("did you mean `==`?")
                    .allowed_with(dialect, &[Feature::AssignmentValues])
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
        if !self.has(feature) {
            self.object(self.lack(span, what, &[feature]));
        }
    }

    /// The error for a construct that the dialect does not have, and that `features` would give it.
    #[cold]
    pub fn lack(&self, span: Span, what: &str, features: &[Feature]) -> Diagnostic {
        Diagnostic::error(FOREIGN, span, format!("{} has no {what}", self.dialect.title()))
            .allowed_with(self.dialect, features)
    }

    /// Warns of what the course's grammar forbids and its users write anyway.
    #[cold]
    pub fn sloppy(&mut self, span: Span, message: &str, advice: &str) {
        let diagnostic = match self.has(Feature::Strict) {
            true => Diagnostic::error(SLOPPY, span, message)
                .allowed_without(self.dialect, Feature::Strict),
            false => Diagnostic::warning(SLOPPY, span, message),
        };
        self.object(diagnostic.label(advice));
    }

    /// Whether the dialect has a keyword.
    pub fn has_keyword(&self, kind: TokenKind) -> bool {
        c0artifacts::tokens::has_token(self.dialect, kind)
    }

    /// Steps over a keyword that only some dialects have.
    pub fn keyword_of(&mut self, feature: Feature) {
        let keyword = self.kind();
        let span = self.bump();
        if !self.has(feature) {
            self.require(feature, span, &format!("`{}`", keyword.name()));
        }
    }
}
