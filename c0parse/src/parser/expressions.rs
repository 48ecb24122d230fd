//! Expressions and conditions: operands, joined by the operators of the language.
//!
//! The grammar has a rule for each [`Rank`], all of the form `sum = term {("+" | "-") term}`. One
//! function, `operation`, reads them all.

use c0artifacts::ast::{BinaryOp, Expr, ExprKind, Rank};
use c0artifacts::tokens::TokenKind::{self, *};
use c0core::{Dialect, Feature};

use super::Parser;

/// What a token is after an operand.
#[derive(Clone, Copy)]
pub enum Operator {
    None,
    Binary(BinaryOp, Rank),
    /// `=`, or with an operator, `+=` and its kin.
    Assignment(Option<BinaryOp>),
}

impl Operator {
    pub fn table(dialect: Dialect) -> [Operator; TokenKind::COUNT] {
        let mut table = [Operator::None; TokenKind::COUNT];
        table[Assign as usize] = Operator::Assignment(None);
        for op in BinaryOp::all() {
            let Some(rank) = op.rank(dialect.features()) else { continue };
            table[op.token() as usize] = Operator::Binary(op, rank);
            if let Some(kind) = op.update_token().filter(|_| dialect.has(Feature::Increment)) {
                table[kind as usize] = Operator::Assignment(Some(op));
            }
        }
        table
    }
}

impl Parser<'_> {
    /// expression = sum «comparison-values: | condition» «assignment-values: | place "=" expression»
    pub fn expression(&mut self) -> Expr {
        let left = self.plain_expression();
        if self.has(Feature::AssignmentValues) && self.is_target(&left) {
            return self.assignment_to(left, Self::expression);
        }
        left
    }

    /// An expression that is no assignment.
    pub fn plain_expression(&mut self) -> Expr {
        self.operation(if self.has(Feature::ComparisonValues) { Rank::Or } else { Rank::BitOr })
    }

    /// condition = sum [("<" | "<=" | ">" | ">=" | "==" | "!=") sum] «logic: | disjunction»
    pub fn condition(&mut self) -> Expr {
        if self.has(Feature::ComparisonValues) {
            return self.expression();
        }
        let condition = self.operation(Rank::Or);
        if !self.ends_test() && matches!(self.kind(), RightParen | Semicolon) {
            self.require(Feature::BareCondition, condition.span, "conditions without a comparison");
        }
        condition
    }

    /// Operands and the operators between them, as long as those are no looser than `loosest`.
    pub fn operation(&mut self, loosest: Rank) -> Expr {
        let (mut left, mut tightest) = self.first_operand(loosest);
        while let Operator::Binary(op, rank) = self.operators[self.kind() as usize]
            && (loosest..=tightest).contains(&rank)
        {
            left = self.binary(op, left, |parser| parser.operation(rank.tighter()));
            tightest = if rank.chains(self.features) { rank } else { rank.looser() };
            if !op.is_arithmetic() {
                self.test_end = Some(self.position);
            }
        }
        left
    }

    /// The start of an operation, and the tightest operator that may follow it.
    ///
    /// sum      = «leading-sign: ["+" | "-"]» term {("+" | "-") term}
    /// negation = comparison | "(" condition ")" «loose-not: | "!" negation»
    fn first_operand(&mut self, loosest: Rank) -> (Expr, Rank) {
        let test = match self.kind() {
            Plus | Minus if loosest <= Rank::Sum && self.has(Feature::LeadingSign) => {
                return (self.unary(|parser| parser.operation(Rank::Term)), Rank::Sum);
            }
            Not if loosest <= Rank::Not && self.has(Feature::LooseNot) => {
                self.unary(|parser| parser.operation(Rank::Not))
            }
            LeftParen if loosest <= Rank::Not && self.opens_condition() => {
                // Every sum is a condition too, so what it turns out to hold decides.
                let group = self.parenthesized(Self::condition);
                if self.test_end != Some(self.position - 1) {
                    return (group, Rank::Term);
                }
                group
            }
            _ => return (self.factor(), Rank::Term),
        };
        self.test_end = Some(self.position);
        (test, Rank::Not)
    }

    /// Whether this `(` may hold a condition, where that is no value.
    pub fn opens_condition(&self) -> bool {
        self.has(Feature::Logic)
            && !self.has(Feature::ComparisonValues)
            && !self.has(Feature::FlatConditions)
            && !self.ahead(1).is_type()
    }

    /// Whether the last token was the end of a comparison or a logical operation.
    pub fn ends_test(&self) -> bool {
        self.test_end == Some(self.position)
    }

    /// The current token as the operator `op` after `left`, and its right operand.
    pub fn binary(
        &mut self,
        op: BinaryOp,
        left: Expr,
        right: impl FnOnce(&mut Self) -> Expr,
    ) -> Expr {
        let (start, left) = (left.span, Box::new(left));
        self.bump();
        let right = Box::new(self.sibling(right));
        self.node(ExprKind::Binary { op, left, right }, start)
    }

    pub fn is_operator(&self, kind: TokenKind) -> bool {
        matches!(self.operators[kind as usize], Operator::Binary(..))
    }

    pub fn is_assignment(&self, kind: TokenKind) -> bool {
        matches!(self.operators[kind as usize], Operator::Assignment(_))
    }

    /// Whether an assignment goes on after `left`. In `a[0 = 1` the fault is the missing bracket.
    pub fn is_target(&self, left: &Expr) -> bool {
        self.is_assignment(self.kind()) && (left.is_place() || !self.lacks_closer())
    }

    /// The `("=" «increment: | "+=" | ...») value` after a target.
    pub fn assignment_to(&mut self, mut target: Expr, value: fn(&mut Self) -> Expr) -> Expr {
        let start = target.span;
        self.check_target(&mut target);
        let Operator::Assignment(op) = self.operators[self.kind() as usize] else {
            self.missing_assignment();
            return self.leaf(ExprKind::Error, start);
        };
        self.bump();
        let value = if op.is_some() { Self::expression } else { value };
        let (target, value) = (target.into(), self.sibling(|parser| parser.inside(value)).into());
        let kind = match op {
            Some(op) => ExprKind::Update { op, target, value },
            None => ExprKind::Assign { target, value },
        };
        self.node(kind, start)
    }

    pub fn starts_expression(&self, position: usize) -> bool {
        match self.kind_at(position) {
            Ident | LeftParen | Plus | Minus | Tilde | PlusPlus | MinusMinus | True | False => true,
            Not => !self.has(Feature::LooseNot),
            kind => kind.is_literal(),
        }
    }

    /// [item {"," item}]
    pub fn optional_list(&mut self, item: impl Fn(&mut Self) -> Expr) -> Vec<Expr> {
        if self.starts_expression(self.position) || self.at(Comma) {
            return self.list(item);
        }
        self.height = 0;
        Vec::new()
    }

    /// item {"," item}
    pub fn list(&mut self, item: impl Fn(&mut Self) -> Expr) -> Vec<Expr> {
        let first = self.begin_list();
        self.member(&item);
        while self.eat(Comma) {
            self.member(&item);
        }
        self.end_list(first)
    }
}
