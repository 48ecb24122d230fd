//! Expressions. Languages differ in how tightly signs and logical operators bind.

use c0artifacts::ast::*;
use c0core::Feature;

use super::Printer;

impl Printer<'_> {
    pub(super) fn expression(&mut self, expr: &Expr) {
        match &expr.kind {
            _ if let Some(spelling) = self.spelling_in_source(expr) => self.token(spelling),
            ExprKind::Int { value } => self.integer(*value),
            ExprKind::Float { value } => self.real(value.get() as f32),
            ExprKind::Double { value } => self.real(value.get()),
            ExprKind::Char { value } => self.quoted('\'', std::iter::once(*value)),
            ExprKind::String { value } => self.quoted('"', value.chars()),
            ExprKind::Bool { value } => self.put(if *value { "true" } else { "false" }),
            ExprKind::Name { name } => self.word(name),
            ExprKind::Index { name, indices } => {
                self.word(name);
                self.put_if(indices.is_empty(), "[ ]");
                self.subscripts(indices, Self::expression);
            }
            ExprKind::Call { name, arguments } => {
                self.word(name);
                // As an argument, `f()` may stand for the function itself.
                if !arguments.is_empty()
                    || self.has(Feature::FunctionParameters)
                    || !self.may_be_bare(*name)
                {
                    self.put("(");
                    self.separated(arguments, Self::expression);
                    self.put_if(self.has(Feature::TerminatedLists) && !arguments.is_empty(), ",");
                    self.put(")");
                }
            }
            ExprKind::Paren { value } => self.parenthesized(value),
            ExprKind::Unary { op, operand } => self.unary(*op, operand),
            ExprKind::Binary { op, left, right } => self.binary(left, *op, right),
            ExprKind::Assign { target, value } => {
                self.expression(target);
                self.put(" = ");
                self.expression(value);
            }
            ExprKind::Update { op, target, value } => {
                self.expression(target);
                self.spaced(op.update_token().expect("it is an update's").name());
                self.expression(value);
            }
            ExprKind::Increment { op, target, postfix } => {
                let sign = if *op == BinaryOp::Add { "++" } else { "--" };
                self.put_if(!postfix, sign);
                self.expression(target);
                self.put_if(*postfix, sign);
            }
            ExprKind::Cast { ty, value } => {
                ["(", ty.keyword(), ")"].into_iter().for_each(|token| self.put(token));
                self.operand(value, Rank::Factor);
            }
            ExprKind::List { items } => self.list(items, Self::expression),
            ExprKind::Error => unreachable!("only programs that parse are printed"),
        }
    }

    /// A label, or a value under `literal-values`: there a sign is a part of the literal.
    pub(super) fn constant(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Int { value: value @ ..0 } => self.signed_integer(*value),
            ExprKind::Unary { op, operand } => {
                self.put(op.symbol());
                self.expression(operand);
            }
            ExprKind::List { items } => self.list(items, Self::constant),
            _ => self.expression(expr),
        }
    }

    pub(super) fn parenthesized(&mut self, expr: &Expr) {
        self.put("(");
        self.expression(expr);
        self.put(")");
    }

    fn list(&mut self, items: &[Expr], item: fn(&mut Self, &Expr)) {
        self.put("{");
        self.separated(items, item);
        self.put("}");
    }

    fn spaced(&mut self, operator: &'static str) {
        [" ", operator, " "].into_iter().for_each(|text| self.put(text));
    }

    fn operand(&mut self, expr: &Expr, loosest: Rank) {
        if self.rank(expr) < loosest { self.parenthesized(expr) } else { self.expression(expr) }
    }

    fn unary(&mut self, op: UnaryOp, operand: &Expr) {
        let is_sign = matches!(op, UnaryOp::Plus | UnaryOp::Minus);
        if is_sign && !self.has(Feature::Signs) && !self.has(Feature::LeadingSign) {
            self.token("0");
            self.spaced(op.symbol());
            return self.operand(operand, Rank::Term);
        }
        match op == UnaryOp::Not && self.fancies(Feature::LogicSymbols, 2) {
            true => self.token("¬"),
            false => self.put(op.symbol()),
        }
        let loosest = match operand.kind {
            _ if is_sign && self.has(Feature::LeadingSign) => Rank::Term,
            _ if op == UnaryOp::Not && self.fancies(Feature::LooseNot, 4) => Rank::Not,
            // Beihang's tests never have one sign twice in a row.
            ExprKind::Unary { op: inner, .. }
                if inner != op && self.fancies(Feature::RepeatedSigns, 2) =>
            {
                Rank::Factor
            }
            _ => Rank::Primary,
        };
        self.operand(operand, loosest);
    }

    fn binary(&mut self, left: &Expr, op: BinaryOp, right: &Expr) {
        let rank = self.operator_rank(op);
        let is_signed = matches!(left.kind, ExprKind::Int { value: ..0 });
        let left_rank = match rank {
            // The sign of a leading literal would cover the whole term.
            Rank::Term if is_signed && self.has(Feature::LeadingSign) => Rank::Primary,
            _ if rank.chains(self.dialect.features()) => rank,
            _ => rank.tighter(),
        };
        self.operand(left, left_rank);
        match op.is_logical() && self.fancies(Feature::LogicSymbols, 2) {
            true => self.out.push_str(if op == BinaryOp::And { " ∧ " } else { " ∨ " }),
            false => self.spaced(op.symbol()),
        }
        // `a && (b && c)` means the same without the parentheses, which not every language takes.
        let may_regroup = op.is_logical() && self.has(Feature::FlatConditions);
        self.operand(right, if may_regroup { rank } else { rank.tighter() });
    }

    fn rank(&self, expr: &Expr) -> Rank {
        match expr.kind {
            ExprKind::Assign { .. } | ExprKind::Update { .. } => Rank::Assignment,
            ExprKind::Binary { op, .. } => self.operator_rank(op),
            ExprKind::Unary { op: UnaryOp::Not, .. } if self.has(Feature::LooseNot) => Rank::Not,
            ExprKind::Unary { op: UnaryOp::Plus | UnaryOp::Minus, .. }
                if !self.has(Feature::Signs) =>
            {
                Rank::Sum
            }
            ExprKind::Unary { .. } | ExprKind::Cast { .. } | ExprKind::Int { value: ..0 } => {
                Rank::Factor
            }
            _ => Rank::Primary,
        }
    }

    /// An operator that the language lacks is written all the same, for the parser to refuse.
    fn operator_rank(&self, op: BinaryOp) -> Rank {
        op.rank(self.dialect.features()).unwrap_or(Rank::Term)
    }
}

impl<'a> Printer<'a> {
    fn spelling_in_source(&self, expr: &Expr) -> Option<&'a str> {
        use ExprKind::*;
        let is_literal = matches!(
            expr.kind,
            Int { .. } | Float { .. } | Double { .. } | Char { .. } | String { .. }
        );
        let is_unsigned = |text: &&str| text.starts_with(|first| "0123456789.'\"".contains(first));
        self.source.slice(expr.span).filter(|_| is_literal).filter(is_unsigned)
    }
}
