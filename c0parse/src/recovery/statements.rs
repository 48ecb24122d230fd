//! Mistakes in statements and in their expressions.

use c0artifacts::ast::{self, Expr, ExprKind, Statement, StatementKind, Type};
use c0artifacts::tokens::TokenKind::{self, *};
use c0artifacts::tokens::has_token;
use c0core::{Diagnostic, Feature, Span};

use crate::codes::{BAD_ASSIGNMENT, BAD_OPERATOR, BAD_SWITCH, UNEXPECTED, letter};
use crate::parser::Parser;

impl Parser<'_> {
    /// For a list that must have one, and has none. It began at `start`, when there were so many `faults`.
    pub fn missing_statement(&mut self, start: usize, faults: usize) -> Statement {
        if self.faults() == faults || self.position == start {
            self.expected("a statement");
        }
        Statement { kind: StatementKind::unreadable(self.span()), span: self.span() }
    }

    /// What stands for a simple statement with an error, whose first token is at `first`.
    pub fn wrong_statement(&self, start: Span, first: usize) -> StatementKind {
        // An unreadable one might have been the final `return`, which would then not be missed.
        let is_no_return =
            self.has(Feature::FinalReturn) && !self.kinds[first..self.position].contains(&Return);
        if is_no_return { StatementKind::Empty } else { StatementKind::unreadable(start) }
    }

    /// The value of a `return`, without the parentheses that it should have.
    pub fn bare_result(&mut self) -> Option<Expr> {
        let is_next_statement =
            self.starts_line(self.position) && self.starts_statement(self.position);
        if is_next_statement && self.dialect.has(Feature::Strict) {
            return None;
        }
        let value = self.expression();
        let message = "the value of `return` lacks its parentheses";
        // Before anything else, the end of the construct is itself in doubt.
        if self.at(Semicolon) || self.has(Feature::Separators) {
            self.sloppy(value.span, message, "put this in parentheses");
        }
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
        let in_switch = is_break && self.switches > 0;
        let features: &[_] = match in_switch {
            true if self.has(Feature::Switch) => &[Feature::FallThrough],
            true => &[Feature::Switch],
            false => &[Feature::Break],
        };
        self.object(self.lack(span, if is_break { "`break`" } else { "`continue`" }, features));
        StatementKind::unreadable(span)
    }

    /// Whether `else` stands here, even after a `;` that separates, or where it is not reserved.
    pub fn at_else(&mut self) -> bool {
        if self.has(Feature::Separators) && self.at(Semicolon) && self.ahead(1) == Else {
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

    /// The `while` of a `do`, or the `until` of a `repeat`. Tells whether the condition follows.
    pub fn closing_keyword(&mut self, keyword: TokenKind) -> bool {
        self.begin_clause();
        // Where the loop is foreign, this word is a name too.
        if self.at(keyword) || !self.has_keyword(keyword) && *self.text() == *keyword.name() {
            self.bump();
            return true;
        }
        let mut error = self.unexpected(&format!("`{}`", keyword.name()));
        if keyword == While {
            error = error.course_on_line(letter::MISSING_WHILE, self.last_span().line);
        }
        self.doubt_braces(error);
        self.position += usize::from(self.intended_keyword(self.position) == Some(keyword));
        self.at(LeftParen)
    }

    pub fn missing_step(&mut self) -> Expr {
        self.derail(
            self.unexpected("`+` or `-`").allowed_without(self.dialect, Feature::CountedFor),
        );
        self.leaf(ExprKind::Error, self.span())
    }

    pub fn missing_format(&mut self) -> Expr {
        self.missing_expression("a format, such as `\"%d\"`")
    }

    pub fn surplus_item(&mut self) {
        let help = "`printf` takes a string, a value, or a string and then a value";
        self.derail(self.unexpected("`)`").help(help));
    }

    #[cold]
    pub fn foreign_literal(&mut self, kind: TokenKind, span: Span) -> Option<ExprKind> {
        let error = self.lack(span, &format!("{} literals", kind.name()), &[]);
        self.object(error.allowed_with_word(self.dialect, kind.name()));
        None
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
        self.object(
            error.label("write `;` for none").allowed_with(self.dialect, &[Feature::CaseLists]),
        );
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
                self.doubt_braces(error.allowed_with(self.dialect, &[Feature::CaseLists]));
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

    /// Unless cases fall through, there is at least one, and `default` is last.
    pub fn check_labels(&mut self, cases: &[ast::Case]) {
        if !self.at(RightBrace) || self.recovery.doubts_braces {
            return;
        }
        let error = |span: Span, message: &str| Diagnostic::error(BAD_SWITCH, span, message);
        let default = cases.iter().position(|case| case.label.is_none());
        match default {
            _ if self.has(Feature::FallThrough) => {}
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
            let message = format!("a `switch` of {} needs a `default`", self.dialect.title());
            let error = error(self.span(), &message).label("add `default: ;` before this");
            self.object(
                error
                    .allowed_without(self.dialect, Feature::RequiredDefault)
                    .course(letter::MISSING_DEFAULT),
            );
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

    /// Whether the `(` and the type that stand here start a cast, even in a language without any.
    pub fn is_cast(&self) -> bool {
        self.has(Feature::Casts) || self.ahead(2) == RightParen
    }

    /// A cast to a type that the language lacks is reported at the type instead.
    pub fn check_cast(&mut self) {
        let lacks_type = |feature, kind| self.ahead(1) == kind && !self.has(feature);
        if !lacks_type(Feature::Char, Char) && !lacks_type(Feature::Double, Double) {
            self.require(Feature::Casts, self.span(), "casts");
        }
    }

    #[cold]
    pub fn wrong_primary(&mut self) -> Expr {
        let span = self.span();
        let sign = |message: &str| Diagnostic::error(BAD_OPERATOR, span, message);
        let dialect = self.dialect;
        let error = match self.kind() {
            String => Diagnostic::error(UNEXPECTED, span, "a string is not a value")
                .label("a string can only be printed"),
            Plus | Minus if !self.starts_expression(self.position + 1) => {
                self.unexpected("an expression")
            }
            Plus | Minus if self.has(Feature::LeadingSign) => {
                sign("after an operator, only an integer may have a sign")
                    .help("put the operand and its sign in parentheses")
                    .allowed_with(dialect, &[Feature::Signs])
            }
            Plus | Minus if self.has(Feature::Signs) => sign("an operand may have only one sign")
                .help("put the inner one in parentheses")
                .allowed_with(dialect, &[Feature::RepeatedSigns]),
            Plus | Minus => sign(&format!("{} has no signs", dialect.title()))
                .help("write `0 - x` for `-x`")
                .allowed_with(dialect, &[Feature::Signs]),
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

    /// Reports a dimension, after `count` others, that an array cannot have or that is written in
    /// the wrong way.
    pub fn check_dimension(&mut self, count: usize, after_comma: bool) {
        let (what, feature) = match count {
            0 => ("arrays", Feature::Arrays),
            _ if self.has(Feature::CommaSubscripts) && !after_comma => {
                return self
                    .derail(self.unexpected("`,` between dimensions").help("write `a[i, j]`"));
            }
            1 => ("arrays of two dimensions", Feature::Matrices),
            _ => ("arrays of three dimensions", Feature::ManyDimensions),
        };
        if !self.has(feature) {
            self.derail(self.lack(self.span(), what, &[feature]));
        }
    }

    /// Reports the token after what should be the target of an assignment.
    #[cold]
    pub fn missing_assignment(&mut self) {
        let mut error = Diagnostic { code: BAD_ASSIGNMENT, ..self.unexpected("`=`") };
        if self.at(Equal) {
            error = error.help("`==` compares, and `=` assigns");
        } else if error.help.is_empty() {
            error = error.help("a statement that starts with a name is an assignment or a call");
            if self.at(Semicolon) {
                error = error.allowed_with(self.dialect, &[Feature::BareFunctions]);
            }
        }
        self.derail(error);
    }
}
