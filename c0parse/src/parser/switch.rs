//! `switch`.

use c0artifacts::ast::{self, Expr, Statement, StatementKind};
use c0artifacts::tokens::TokenKind::{self, *};
use c0core::{Diagnostic, Family, Feature, Span};

use super::Parser;
use crate::codes::{BAD_SWITCH, letter};
use crate::components::Component;

impl Parser<'_> {
    /// switch = "switch" "(" expression ")" "{" case {case} [default] "}"      in extended C0
    /// switch = "switch" "(" expression ")" "{" {case | default} "}"           in basic C0
    pub(super) fn switch_statement(&mut self) -> StatementKind {
        if !c0artifacts::tokens::has_token(self.dialect, Colon) && self.recovery.has_gaps() {
            // The lexer has refused the labels' colons, and named the flag.
            self.bump();
        } else {
            self.keyword_of(Feature::Switch);
        }
        let value = self.header(Self::expression);
        let Some(opening) = self.open_brace() else {
            return StatementKind::Switch { value, cases: Vec::new() };
        };
        self.switches += 1;
        let mut cases = Vec::new();
        let is_whole = self.cases(&mut cases);
        self.switches -= 1;
        if self.family == Family::Extended
            && self.at(RightBrace)
            && is_whole
            && !self.doubts_braces()
        {
            self.check_labels(&cases);
        }
        self.close_brace(opening);
        self.mark(Component::Switch);
        StatementKind::Switch { value, cases }
    }

    /// Returns false if something was passed over that may have been meant as a label.
    fn cases(&mut self, cases: &mut Vec<ast::Case>) -> bool {
        let mut is_whole = true;
        loop {
            self.begin_clause();
            if self.at_label() {
                cases.push(self.case());
            } else if self.ends_braces() {
                return is_whole;
            } else {
                is_whole = false;
                self.surplus_statements(cases.last());
            }
        }
    }

    /// case    = "case" label ":" statement
    /// default = "default" ":" statement
    fn case(&mut self) -> ast::Case {
        let has_label = self.at(Case);
        let span = self.bump();
        let label = has_label.then(|| self.sound(Self::label));
        self.colon();
        let body = if self.at_label() || self.at(RightBrace) {
            let error =
                Diagnostic::error(BAD_SWITCH, self.after_last(), "a label needs a statement");
            self.object(error.label("write `;` for none"));
            Statement { kind: StatementKind::Empty, span }
        } else {
            self.statement()
        };
        self.mark(if has_label { Component::Case } else { Component::Default });
        if has_label && !self.at(Case) {
            self.mark(Component::Cases);
        }
        ast::Case { label, body, span }
    }

    /// label = constant                    in extended C0
    /// label = unsigned | CHARACTER        in basic C0
    fn label(&mut self) -> Expr {
        match self.family {
            Family::Basic if !self.at(Character) => self.unsigned_integer(),
            _ => self.constant(),
        }
    }

    /// Whether `case` or `default` stands here, even misspelt or where it is not reserved.
    fn at_label(&mut self) -> bool {
        let has_colon = self.at(Ident) && (1..=3).any(|distance| self.ahead(distance) == Colon);
        if has_colon
            && let Some(kind @ (Case | TokenKind::Default)) = self.intended_keyword(self.position)
        {
            self.respell(kind);
        }
        matches!(self.kind(), Case | TokenKind::Default)
    }

    /// Reports what follows a case's one statement, and looks through it for further errors.
    #[cold]
    fn surplus_statements(&mut self, case: Option<&ast::Case>) {
        let error = self.unexpected("`case`, `default` or `}`");
        match case {
            Some(case) if self.starts_statement(self.position) || self.at(Semicolon) => {
                let error =
                    Diagnostic::error(BAD_SWITCH, self.span(), "a label takes only one statement");
                let error = error.related(case.span, "put this label's statements in braces");
                self.doubt_braces(error);
            }
            _ => self.doubt_braces(error),
        }
        self.hush();
        while !self.at_label() && !self.ends_braces() {
            let start = self.position;
            self.statement();
            self.position += usize::from(self.position == start);
        }
    }

    /// In extended C0 there is at least one case, and `default` is last.
    fn check_labels(&mut self, cases: &[ast::Case]) {
        let error = |span: Span, message: &str| Diagnostic::error(BAD_SWITCH, span, message);
        let default = cases.iter().position(|case| case.label.is_none());
        match default {
            Some(index) if index + 1 < cases.len() => {
                let error = error(cases[index + 1].span, "no label may follow `default`");
                self.object(error.related(cases[index].span, "this must be the last"));
            }
            _ if cases.iter().all(|case| case.label.is_none()) => {
                self.object(error(self.span(), "a `switch` needs at least one `case`"));
            }
            _ => {}
        }
        if default.is_none() && self.dialect.has(Feature::RequiredDefault) {
            let message = format!("a `switch` of {} needs a `default`", self.dialect.lang());
            let error = error(self.span(), &message).label("add `default: ;` before this");
            self.object(error.help("`--lang c0-ext` allows this").course(letter::MISSING_DEFAULT));
        }
    }
}
