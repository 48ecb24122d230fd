//! Statements in general, and the simple ones: those with no statement inside them.

use c0artifacts::ast::{Expr, Statement, StatementKind};
use c0artifacts::tokens::TokenKind::*;
use c0core::{Family, Feature};

use super::Parser;

impl Parser<'_> {
    /// statement = if | while | do | for | switch | block | [simple] ";"
    /// statement = if | while | block | simple                             in QL
    pub fn statement(&mut self) -> Statement {
        let start = self.span();
        let kind = self.inside(|parser| parser.until_read(Self::statement_here));
        Statement { kind, span: self.span_from(start) }
    }

    /// `None` means that recovery has changed or skipped some tokens, and it is worth trying again.
    fn statement_here(&mut self) -> Option<StatementKind> {
        Some(match self.kind() {
            Ident => self.unless_keyword(|parser| parser.simple(Self::expression_statement))?,
            If => self.if_statement(),
            While => self.while_statement(),
            Do => self.do_statement(),
            For => self.for_statement(),
            Switch => self.switch_statement(),
            LeftBrace if !self.is_stray_brace(self.position) => StatementKind::Block(self.block()),
            Semicolon if self.family != Family::Ql => {
                self.bump();
                StatementKind::Empty
            }
            Return => self.simple(Self::return_statement),
            Break | Continue => self.simple(Self::jump),
            Scanf | Scan | Input if self.has_keyword(self.kind()) => self.simple(Self::read),
            Printf | Print if self.has_keyword(self.kind()) => self.simple(Self::print),
            _ if self.family == Family::C1 && self.starts_expression(self.position) => {
                self.simple(Self::expression_statement)
            }
            _ => return self.skip_to_statement().then(|| StatementKind::unreadable(self.span())),
        })
    }

    /// simple = assignment | call | return | jump | read | print
    /// simple = expression | return                                        in C1
    fn simple(&mut self, parse: impl FnOnce(&mut Self) -> StatementKind) -> StatementKind {
        let (start, faults) = (self.span(), self.faults());
        let statement = parse(self);
        match self.family {
            Family::Ql => self.skip_to_separator(),
            _ => self.semicolon(),
        }
        if self.faults() == faults { statement } else { StatementKind::unreadable(start) }
    }

    fn expression_statement(&mut self) -> StatementKind {
        let value = if self.family == Family::C1 { self.expression() } else { self.action() };
        StatementKind::Expression { value }
    }

    /// action = call | place "=" expression
    pub fn action(&mut self) -> Expr {
        if self.ahead(1) == LeftParen {
            return self.call();
        }
        let target = self.place();
        self.assignment_to(target)
    }

    /// return = "return" ["(" expression ")"]      in extended C0
    /// return = "return" [expression]              in basic C0 and C1
    /// return = "return" expression                in QL
    fn return_statement(&mut self) -> StatementKind {
        self.bump();
        // Only in C1 can an assignment be the value; elsewhere it is the next statement.
        let is_assignment = self.ahead(1) == Assign && self.family != Family::C1;
        let has_value = self.starts_expression(self.position) && !is_assignment;
        let value = match self.family {
            Family::Ql => Some(self.expression()),
            Family::Extended if has_value => self.extended_result(),
            _ => has_value.then(|| self.expression()),
        };
        StatementKind::Return { value }
    }

    /// The `"(" expression ")"` of a `return`. In `return (a) + b` the parentheses are the sum's.
    fn extended_result(&mut self) -> Option<Expr> {
        if self.at(LeftParen) && self.ahead(1) == RightParen {
            return Some(self.empty_result());
        }
        let after_group =
            || self.past_group(self.position, usize::MAX).map(|end| self.kind_at(end));
        if self.at(LeftParen) && !after_group().is_some_and(|kind| kind.is_arithmetic()) {
            return Some(self.enclosed(LeftParen, Self::expression));
        }
        self.bare_result()
    }

    /// jump = "break" | "continue"                 in basic C0, with an extension that brings it
    fn jump(&mut self) -> StatementKind {
        let is_break = self.at(Break);
        let has = |feature| self.family == Family::Basic && self.dialect.has(feature);
        let is_allowed = has(Feature::Do) || has(Feature::For) || is_break && has(Feature::Switch);
        let span = self.bump();
        if !is_allowed {
            return self.foreign_jump(is_break, span);
        }
        if is_break { StatementKind::Break } else { StatementKind::Continue }
    }

    /// read = "scanf" "(" variable {"," variable} ")" | "scan" "(" variable ")" | "input" place
    fn read(&mut self) -> StatementKind {
        self.bump();
        let targets = match self.family {
            Family::Ql => vec![self.place()],
            _ => self.enclosed(LeftParen, |parser| parser.list(Self::variable)),
        };
        if let Some(second) = targets.get(1) {
            self.require(Feature::ScanfList, second.span, "statement that reads several variables");
        }
        StatementKind::Read { targets }
    }

    /// print = "printf" "(" (STRING ["," expression] | expression) ")"     in extended C0
    /// print = "print" "(" [item {"," item}] ")"                           in basic C0
    /// print = "print" expression                                          in QL
    fn print(&mut self) -> StatementKind {
        self.bump();
        let items = match self.family {
            Family::Ql => vec![self.expression()],
            Family::Basic => {
                self.enclosed(LeftParen, |parser| parser.optional_list(Self::print_item))
            }
            _ => self.enclosed(LeftParen, Self::printf_items),
        };
        StatementKind::Print { items }
    }

    /// STRING ["," expression] | expression
    fn printf_items(&mut self) -> Vec<Expr> {
        let has_string = self.at(String);
        let mut items = vec![self.print_item()];
        if has_string && self.eat(Comma) {
            items.push(self.expression());
        }
        if self.at(Comma) {
            let help = "`printf` takes a string, a value, or a string and then a value";
            self.derail(self.unexpected("`)`").help(help));
        }
        items
    }

    /// item = STRING | expression
    fn print_item(&mut self) -> Expr {
        if self.at(String) { self.literal() } else { self.expression() }
    }
}
