//! Statements, one to a line.

use c0artifacts::ast::*;
use c0core::Feature;

use super::Printer;

impl Printer<'_> {
    pub(super) fn statement(&mut self, statement: &Statement) {
        match &statement.kind {
            StatementKind::Block(block) => self.block(block),
            StatementKind::If { condition, then, otherwise } => {
                self.branch(condition, then, otherwise.as_deref());
            }
            StatementKind::While { condition, body } if self.has(Feature::While) => {
                self.heading("while ", condition);
                self.statement(body);
            }
            StatementKind::While { condition, body } => {
                self.for_loop(&[], Some(condition), &[], body)
            }
            StatementKind::Do { body, condition } => {
                self.loop_tested_last("do ", body, " while ", condition);
                self.put_if(!self.has(Feature::BareDo) && !self.has(Feature::Separators), ";");
            }
            StatementKind::Repeat { body, condition } => {
                self.loop_tested_last("repeat ", body, " until ", condition);
                self.put_if(!self.has(Feature::Separators), ";");
            }
            StatementKind::For { init, condition, step, body } => {
                self.for_loop(init, condition.as_deref(), step, body);
            }
            StatementKind::Switch { value, cases } => {
                self.heading("switch ", value);
                self.braced(cases.is_empty(), |printer| {
                    for (position, case) in cases.iter().enumerate() {
                        printer.put_if(position > 0 && printer.has(Feature::Separators), ";");
                        printer.case(case);
                    }
                });
            }
            StatementKind::Declare { declaration } => {
                self.definition(std::slice::from_ref(declaration))
            }
            simple => {
                self.simple(simple);
                self.put_if(!self.has(Feature::Separators), ";");
            }
        }
    }

    /// A statement that holds no other, without its semicolon.
    fn simple(&mut self, kind: &StatementKind) {
        match kind {
            StatementKind::Expression { value } => self.expression(value),
            StatementKind::Break => self.put("break"),
            StatementKind::Continue => self.put("continue"),
            StatementKind::Return { value: None } => self.put("return"),
            StatementKind::Return { value: Some(value) } => {
                self.put("return ");
                match self.has(Feature::ParenthesizedReturn) {
                    true => self.parenthesized(value),
                    false => self.expression(value),
                }
            }
            StatementKind::Read { targets } if self.has(Feature::BareInput) => {
                self.bare("input ", targets)
            }
            StatementKind::Read { targets } => {
                self.enclosed(if self.has(Feature::Scanf) { "scanf" } else { "scan" }, targets);
            }
            StatementKind::Print { items } if self.has(Feature::BarePrint) => {
                self.bare("print ", items)
            }
            StatementKind::Print { items } => {
                self.enclosed(if self.has(Feature::Print) { "print" } else { "printf" }, items);
            }
            _ => {}
        }
    }

    fn bare(&mut self, keyword: &'static str, items: &[Expr]) {
        self.put(keyword);
        self.separated(items, Self::expression);
    }

    fn enclosed(&mut self, keyword: &'static str, items: &[Expr]) {
        self.put(keyword);
        self.bare("(", items);
        self.put(")");
    }

    fn heading(&mut self, keyword: &'static str, value: &Expr) {
        self.put(keyword);
        self.parenthesized(value);
        self.put(" ");
    }

    fn loop_tested_last(
        &mut self,
        opening: &'static str,
        body: &Statement,
        closing: &'static str,
        condition: &Expr,
    ) {
        self.put(opening);
        self.statement(body);
        self.put(closing);
        self.parenthesized(condition);
    }

    fn for_loop(
        &mut self,
        init: &[Expr],
        condition: Option<&Expr>,
        step: &[Expr],
        body: &Statement,
    ) {
        self.put("for ");
        self.bare("(", init);
        self.put("; ");
        condition.iter().for_each(|condition| self.expression(condition));
        self.bare("; ", step);
        self.put(") ");
        self.statement(body);
    }

    fn branch(&mut self, condition: &Expr, then: &Statement, otherwise: Option<&Statement>) {
        self.heading("if ", condition);
        let Some(otherwise) = otherwise else { return self.statement(then) };
        if would_take_an_else(then) {
            self.braced(false, |printer| printer.contents(&[], std::slice::from_ref(then)));
        } else {
            self.statement(then);
        }
        self.put(" else ");
        self.statement(otherwise);
    }

    fn case(&mut self, case: &Case) {
        self.new_line();
        self.put(if case.label.is_some() { "case " } else { "default" });
        case.label.iter().for_each(|label| self.constant(label));
        let declares = |it: &Statement| matches!(it.kind, StatementKind::Declare { .. });
        match &case.body.kind {
            StatementKind::Block(Block { declarations, statements, .. })
                if self.has(Feature::CaseLists)
                    && declarations.is_empty()
                    && !statements.iter().any(declares) =>
            {
                self.put(":");
                self.depth += 1;
                self.contents(&[], statements);
                self.depth -= 1;
            }
            _ => {
                self.put(": ");
                self.statement(&case.body);
            }
        }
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
        | StatementKind::Repeat { body, .. }
        | StatementKind::For { body, .. } => lines_of(body),
        StatementKind::Switch { cases, .. } => {
            2 + cases.iter().map(|case| lines_of(&case.body)).sum::<usize>()
        }
        _ => 1,
    }
}
