//! Statements, one to a line.

use c0artifacts::ast::*;
use c0core::Family;

use super::Printer;

impl Printer<'_> {
    pub(super) fn statement(&mut self, statement: &Statement) {
        match &statement.kind {
            StatementKind::Block(block) => self.block(block),
            StatementKind::If { condition, then, otherwise } => {
                self.branch(condition, then, otherwise.as_deref());
            }
            StatementKind::While { condition, body } => {
                self.heading("while", condition);
                self.statement(body);
            }
            StatementKind::Do { body, condition } => {
                self.word_then("do", " ");
                self.statement(body);
                self.put(" ");
                self.word_then("while", " ");
                self.parenthesized(condition);
                self.put(if self.is(Family::Extended) { "" } else { ";" });
            }
            StatementKind::For { init, condition, step, body } => {
                self.word_then("for", " (");
                self.separated(init, Self::expression);
                self.put("; ");
                condition.iter().for_each(|condition| self.expression(condition));
                self.put("; ");
                self.separated(step, Self::expression);
                self.put(") ");
                self.statement(body);
            }
            StatementKind::Switch { value, cases } => {
                self.heading("switch", value);
                self.braced(cases.is_empty(), |printer| {
                    cases.iter().for_each(|case| printer.case(case));
                });
            }
            simple => {
                self.simple(simple);
                self.put(if self.is(Family::Ql) { "" } else { ";" });
            }
        }
    }

    /// A statement that holds no other, without its semicolon.
    fn simple(&mut self, kind: &StatementKind) {
        match kind {
            StatementKind::Expression { value } => self.expression(value),
            StatementKind::Break => self.word("break"),
            StatementKind::Continue => self.word("continue"),
            StatementKind::Return { value: None } => self.word("return"),
            StatementKind::Return { value: Some(value) } => {
                self.word_then("return", " ");
                match self.dialect.family() {
                    Family::Extended => self.parenthesized(value),
                    _ => self.expression(value),
                }
            }
            StatementKind::Read { targets } => self.transfer(["scanf", "scan", "input"], targets),
            StatementKind::Print { items } => self.transfer(["printf", "print", "print"], items),
            _ => {}
        }
    }

    fn transfer(&mut self, [extended, basic, ql]: [&str; 3], items: &[Expr]) {
        let (keyword, open, close) = match self.dialect.family() {
            Family::Extended => (extended, "(", ")"),
            Family::Ql => (ql, " ", ""),
            _ => (basic, "(", ")"),
        };
        self.word_then(keyword, open);
        self.separated(items, Self::expression);
        self.put(close);
    }

    fn heading(&mut self, keyword: &str, value: &Expr) {
        self.word_then(keyword, " ");
        self.parenthesized(value);
        self.put(" ");
    }

    fn branch(&mut self, condition: &Expr, then: &Statement, otherwise: Option<&Statement>) {
        self.heading("if", condition);
        let Some(otherwise) = otherwise else { return self.statement(then) };
        if would_take_an_else(then) {
            self.braced(false, |printer| printer.contents(&[], std::slice::from_ref(then)));
        } else {
            self.statement(then);
        }
        self.put(" ");
        self.word_then("else", " ");
        self.statement(otherwise);
    }

    fn case(&mut self, case: &Case) {
        self.new_line();
        match &case.label {
            Some(label) => {
                self.word_then("case", " ");
                self.expression(label);
            }
            None => self.word("default"),
        }
        self.put(": ");
        self.statement(&case.body);
    }
}

fn would_take_an_else(statement: &Statement) -> bool {
    match &statement.kind {
        StatementKind::If { otherwise, .. } => otherwise.as_deref().is_none_or(would_take_an_else),
        StatementKind::While { body, .. } | StatementKind::For { body, .. } => {
            would_take_an_else(body)
        }
        _ => false,
    }
}

/// About how many lines the statements take when printed.
pub fn line_count(statements: &[Statement]) -> usize {
    statements.iter().map(lines_of).sum()
}

fn lines_of(statement: &Statement) -> usize {
    match &statement.kind {
        StatementKind::Block(block) => 2 + block.declarations.len() + line_count(&block.statements),
        StatementKind::If { then, otherwise, .. } => {
            lines_of(then) + otherwise.as_deref().map_or(0, |otherwise| lines_of(otherwise) - 1)
        }
        StatementKind::While { body, .. }
        | StatementKind::Do { body, .. }
        | StatementKind::For { body, .. } => lines_of(body),
        StatementKind::Switch { cases, .. } => {
            2 + cases.iter().map(|case| lines_of(&case.body)).sum::<usize>()
        }
        _ => 1,
    }
}
