//! Comparisons and conditions. Only C1 treats them as values.

use c0artifacts::ast::Expr;
use c0artifacts::tokens::TokenKind::*;
use c0core::{Family, Feature};

use super::Parser;

impl Parser<'_> {
    /// condition = comparison      in C0
    /// condition = expression      in C1
    /// condition = disjunction     in QL
    pub fn condition(&mut self) -> Expr {
        let condition = match self.family {
            Family::Extended | Family::Basic => self.comparison(),
            Family::C1 => self.expression(),
            Family::Ql => self.disjunction(),
        };
        if !self.ends_test() && matches!(self.kind(), RightParen | Semicolon) {
            self.require(Feature::BareCondition, condition.span, "conditions without a comparison");
        }
        condition
    }

    /// comparison = sum [("<" | "<=" | ">" | ">=" | "==" | "!=") sum]
    ///
    /// C1 has `&&` and `||` among these operators.
    pub fn comparison(&mut self) -> Expr {
        let left = self.sum();
        self.rest_of_comparison(left)
    }

    fn rest_of_comparison(&mut self, left: Expr) -> Expr {
        let is_logical = matches!(self.kind(), And | Or) && self.family == Family::C1;
        if self.kind().is_comparison() || is_logical { self.test(left, Self::sum) } else { left }
    }

    /// disjunction = conjunction {"∨" conjunction}
    fn disjunction(&mut self) -> Expr {
        let mut left = self.conjunction();
        while self.at(Or) {
            left = self.test(left, Self::conjunction);
        }
        left
    }

    /// conjunction = negation {"∧" negation}
    fn conjunction(&mut self) -> Expr {
        let mut left = self.negation();
        while self.at(And) {
            left = self.test(left, Self::negation);
        }
        left
    }

    /// negation = "¬" negation | "(" disjunction ")" | comparison
    ///
    /// A `(` may open a condition or the first factor of a comparison. Every sum is a condition
    /// too, so it is read as one, and what it turns out to hold decides.
    fn negation(&mut self) -> Expr {
        let test = match self.kind() {
            Not => self.unary(Self::negation),
            LeftParen => {
                let before = self.test_end;
                let group = self.parenthesized(Self::disjunction);
                if self.test_end == before {
                    let term = self.rest_of_term(group);
                    let sum = self.rest_of_sum(term);
                    return self.rest_of_comparison(sum);
                }
                group
            }
            _ => return self.comparison(),
        };
        self.test_end = Some(self.position);
        test
    }

    fn test(&mut self, left: Expr, right: fn(&mut Self) -> Expr) -> Expr {
        let test = self.binary(left, right);
        self.test_end = Some(self.position);
        test
    }

    /// Whether the last token was the end of a comparison or a logical operation.
    pub fn ends_test(&self) -> bool {
        self.test_end == Some(self.position)
    }
}
