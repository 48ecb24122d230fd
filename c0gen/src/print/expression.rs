//! Expressions. The families differ in how tightly signs and logical operators bind.

use c0artifacts::ast::*;
use c0core::Family;

use super::Printer;

/// The levels of the grammars, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Assignment,
    Or,
    And,
    Not,
    Comparison,
    Sum,
    Term,
    Cast,
    Signed,
    Primary,
}

impl Printer<'_> {
    pub(super) fn expression(&mut self, expr: &Expr) {
        let spelling = self.source.slice(expr.span).unwrap_or_default();
        match &expr.kind {
            ExprKind::Int { .. }
            | ExprKind::Float { .. }
            | ExprKind::Double { .. }
            | ExprKind::Char { .. }
            | ExprKind::String { .. }
                if !spelling.is_empty() =>
            {
                self.put(spelling)
            }
            ExprKind::Int { value } => self.integer(*value),
            ExprKind::Float { value } => self.real(value.get() as f32),
            ExprKind::Double { value } => self.real(value.get()),
            ExprKind::Char { value } => self.quoted('\'', std::iter::once(*value)),
            ExprKind::String { value } => self.quoted('"', value.chars()),
            ExprKind::Name { name } => self.word(name),
            ExprKind::Index { name, indices } => {
                self.word_then(name, if indices.is_empty() { "[]" } else { "" });
                self.subscripts(indices, Self::expression);
            }
            ExprKind::Call { name, arguments } => {
                self.word_then(name, "(");
                self.separated(arguments, Self::expression);
                self.put(if self.is(Family::Ql) && !arguments.is_empty() { ",)" } else { ")" });
            }
            ExprKind::Paren { value } => self.parenthesized(value),
            ExprKind::Unary { op, operand } => self.unary(*op, operand),
            ExprKind::Binary { op, left, right } => self.binary(left, *op, right),
            ExprKind::Assign { target, value } => {
                self.expression(target);
                self.put(" = ");
                self.expression(value);
            }
            ExprKind::Cast { ty, value } => {
                self.put(&format!("({})", ty.keyword()));
                self.operand(value, Level::Cast);
            }
            ExprKind::List { items } => {
                self.put("{");
                self.separated(items, Self::expression);
                self.put("}");
            }
            ExprKind::Error => unreachable!("only programs that parse are printed"),
        }
    }

    pub(super) fn parenthesized(&mut self, expr: &Expr) {
        self.put("(");
        self.expression(expr);
        self.put(")");
    }

    fn operand(&mut self, expr: &Expr, loosest: Level) {
        if self.level(expr) < loosest { self.parenthesized(expr) } else { self.expression(expr) }
    }

    fn unary(&mut self, op: UnaryOp, operand: &Expr) {
        let symbol = if op == UnaryOp::Not && self.one_in(2) { "¬" } else { op.symbol() };
        self.put(symbol);
        let covers_a_term = self.is(Family::Extended);
        self.operand(operand, if covers_a_term { Level::Term } else { Level::Primary });
    }

    fn binary(&mut self, left: &Expr, op: BinaryOp, right: &Expr) {
        let (left_level, right_level) = match self.operator_level(op) {
            Level::Or => (Level::Or, Level::And),
            Level::And => (Level::And, Level::Not),
            Level::Comparison => (Level::Sum, Level::Sum),
            Level::Sum => (Level::Sum, Level::Term),
            // In extended C0, the sign of a leading literal would cover the whole term.
            _ if self.is(Family::Extended) && matches!(left.kind, ExprKind::Int { value: ..0 }) => {
                (Level::Primary, Level::Cast)
            }
            _ => (Level::Term, Level::Cast),
        };
        self.operand(left, left_level);
        let symbol = match op {
            BinaryOp::And if self.is(Family::Ql) && self.one_in(2) => "∧",
            BinaryOp::Or if self.is(Family::Ql) && self.one_in(2) => "∨",
            _ => op.symbol(),
        };
        self.out.extend([" ", symbol, " "]);
        self.operand(right, right_level);
    }

    fn level(&self, expr: &Expr) -> Level {
        match expr.kind {
            ExprKind::Assign { .. } => Level::Assignment,
            ExprKind::Binary { op, .. } => self.operator_level(op),
            ExprKind::Unary { op: UnaryOp::Not, .. } => Level::Not,
            ExprKind::Unary { .. } if self.is(Family::Extended) => Level::Sum,
            ExprKind::Unary { .. } | ExprKind::Int { value: ..0 } => Level::Signed,
            ExprKind::Cast { .. } => Level::Cast,
            _ => Level::Primary,
        }
    }

    fn operator_level(&self, op: BinaryOp) -> Level {
        match op {
            BinaryOp::Add | BinaryOp::Subtract => Level::Sum,
            BinaryOp::Multiply | BinaryOp::Divide => Level::Term,
            BinaryOp::And if self.is(Family::Ql) => Level::And,
            BinaryOp::Or if self.is(Family::Ql) => Level::Or,
            _ => Level::Comparison,
        }
    }
}
