//! Mistakes in statements and in their expressions.

use c0artifacts::ast::{self, Expr, ExprKind, Statement, StatementKind, Type};
use c0artifacts::tokens::TokenKind::*;
use c0artifacts::tokens::has_token;
use c0core::{Diagnostic, Family, Feature, Span};

use crate::codes::{BAD_ASSIGNMENT, BAD_OPERATOR, BAD_SWITCH, UNEXPECTED, letter};
use crate::parser::Parser;

impl Parser<'_> {
    /// For a list of QL's that has none. It began at `start`, when there were so many `faults`.
    pub fn missing_statement(&mut self, start: usize, faults: usize) -> Statement {
        if self.faults() == faults || self.position == start {
            self.expected("a statement");
        }
        Statement { kind: StatementKind::unreadable(self.span()), span: self.span() }
    }

    /// The value of a `return` of extended C0, without the parentheses that it should have.
    pub fn bare_result(&mut self) -> Option<Expr> {
        let is_next_statement =
            self.starts_line(self.position) && self.starts_statement(self.position);
        if is_next_statement && self.dialect.has(Feature::Strict) {
            return None;
        }
        let value = self.expression();
        let message = "the value of `return` lacks its parentheses";
        self.sloppy(value.span, message, "put this in parentheses");
        Some(value)
    }

    #[cold]
    pub fn empty_result(&mut self) -> Expr {
        let span = self.bump().to(self.bump());
        let (advice, letter) = match self.result {
            Type::Void => ("write `return;`", letter::VOID_RETURN),
            _ => ("the function's value belongs here", letter::VALUED_RETURN),
        };
        let error = Diagnostic::error(UNEXPECTED, span, "`return` has empty parentheses");
        self.object(error.label(advice).course(letter));
        self.leaf(ExprKind::Error, span)
    }

    pub fn foreign_jump(&mut self, is_break: bool, span: Span) -> StatementKind {
        let flag = match self.family {
            Family::Basic if is_break && self.switches > 0 => "--with switch",
            Family::Basic => "--with do` or `--with for",
            _ => "--lang c0-base --with for",
        };
        self.lacks(span, if is_break { "`break`" } else { "`continue`" }, Some(flag));
        StatementKind::unreadable(span)
    }

    /// Whether `else` stands here, even after a `;` in QL or where it is not reserved.
    pub fn at_else(&mut self) -> bool {
        if self.family == Family::Ql && self.at(Semicolon) && self.ahead(1) == Else {
            let span = self.bump();
            let error = Diagnostic::error(UNEXPECTED, span, "`;` ends the `if` before its `else`");
            self.object(error.label("remove this"));
        }
        // Where `else` is a name, a statement that starts with it goes on with one of these.
        let is_name = matches!(self.ahead(1), Assign | LeftBracket | LeftParen);
        if !self.dialect.has(Feature::Else)
            && !is_name
            && self.at(Ident)
            && &*self.text() == Else.name()
        {
            self.kinds[self.position] = Else;
        }
        self.at(Else)
    }

    /// Reports that a `do` lacks its `while`, and tells whether the condition follows even so.
    pub fn supply_while(&mut self) -> bool {
        let error = self.unexpected("`while`");
        self.doubt_braces(error.course_on_line(letter::MISSING_WHILE, self.last_span().line));
        self.position += usize::from(self.intended_keyword(self.position) == Some(While));
        self.at(LeftParen)
    }

    pub fn switch_keyword(&mut self) {
        if !has_token(self.dialect, Colon) && self.recovery.has_gaps() {
            // The lexer has refused the labels' colons, and named the flag.
            self.bump();
        } else {
            self.keyword_of(Feature::Switch);
        }
    }

    /// Whether `case` or `default` stands here, even misspelt or where it is not reserved.
    pub fn at_label(&mut self) -> bool {
        let has_colon = self.at(Ident) && (1..=3).any(|distance| self.ahead(distance) == Colon);
        if has_colon && let Some(kind @ (Case | Default)) = self.intended_keyword(self.position) {
            self.respell(kind);
        }
        matches!(self.kind(), Case | Default)
    }

    pub fn bare_label(&mut self, span: Span) -> Statement {
        let error = Diagnostic::error(BAD_SWITCH, self.after_last(), "a label needs a statement");
        self.object(error.label("write `;` for none"));
        Statement { kind: StatementKind::Empty, span }
    }

    /// Reports what follows a case's one statement, and looks through it for further errors.
    #[cold]
    pub fn surplus_statements(&mut self, case: Option<&ast::Case>) {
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
            self.move_on_from(start);
        }
    }

    /// In extended C0 there is at least one case, and `default` is last.
    pub fn check_labels(&mut self, cases: &[ast::Case]) {
        if !self.at(RightBrace) || self.recovery.doubts_braces {
            return;
        }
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

    pub fn check_target(&mut self, target: &mut Expr) {
        let start = target.span;
        if !target.is_place() && target.kind != ExprKind::Error {
            let message = "only a variable or an array's element can be assigned";
            self.object(Diagnostic::error(BAD_ASSIGNMENT, start, message).label("this is neither"));
            target.kind = ExprKind::Error;
        }
    }

    /// A cast to `char` or `double` is reported at the type instead.
    pub fn check_cast(&mut self) {
        let has_casts = self.dialect.has(Feature::Char) || self.dialect.has(Feature::Double);
        if !has_casts && !matches!(self.ahead(1), Char | Double) {
            self.lacks(self.span(), "casts", Some("--with char` or `--with double"));
        }
    }

    #[cold]
    pub fn wrong_primary(&mut self) -> Expr {
        let span = self.span();
        let sign = |message: &str| Diagnostic::error(BAD_OPERATOR, span, message);
        let error = match (self.kind(), self.family) {
            (String, _) => Diagnostic::error(UNEXPECTED, span, "a string is not a value")
                .label("a string can only be printed"),
            (Plus | Minus, _) if !self.starts_expression(self.position + 1) => {
                self.unexpected("an expression")
            }
            (Plus | Minus, Family::C1) => sign("c1 has no signs").help("write `0 - x` for `-x`"),
            (Plus | Minus, Family::Extended) => {
                sign("after an operator, only an integer may have a sign")
                    .help("put the operand and its sign in parentheses")
            }
            (Plus | Minus, _) => {
                sign("an operand may have only one sign").help("put the inner one in parentheses")
            }
            _ => return self.missing_expression("an expression"),
        };
        self.derail(error);
        self.bump();
        self.leaf(ExprKind::Error, span)
    }

    #[cold]
    pub fn missing_expression(&mut self, expected: &str) -> Expr {
        self.expected(expected);
        self.leaf(ExprKind::Error, self.span())
    }

    #[cold]
    pub fn too_many_brackets(&mut self, pairs: usize) {
        let span = self.span();
        let error = match (self.family, pairs) {
            (Family::Ql, _) => self.unexpected("`,` between dimensions").help("write `a[i, j]`"),
            (Family::Basic, _) => self.lack(span, "arrays", Some("--lang c0-ext")),
            (_, 1) => {
                let flag = self.dialect.flag_for(Feature::Matrices);
                self.lack(span, "arrays of two dimensions", flag.as_deref())
            }
            _ => self.lack(span, "arrays of three dimensions", Some("--lang ql")),
        };
        self.derail(error);
    }

    /// Reports the token after what should be the target of an assignment.
    #[cold]
    pub fn missing_assignment(&mut self) {
        let mut error = Diagnostic { code: BAD_ASSIGNMENT, ..self.unexpected("`=`") };
        if self.at(Equal) {
            error = error.help("`==` compares, and `=` assigns");
        } else if error.help.is_empty() {
            error = error.help("a statement that starts with a name is an assignment or a call");
        }
        self.derail(error);
    }
}
