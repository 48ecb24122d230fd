//! Expressions. The families agree on sums and terms, and differ in where a sign may stand.

use c0artifacts::ast::{BinaryOp, Expr, ExprKind, UnaryOp};
use c0artifacts::tokens::TokenKind::{self, *};
use c0core::{Family, Feature};

use super::Parser;

impl Parser<'_> {
    /// expression = sum
    /// expression = place "=" expression | comparison      in C1
    pub fn expression(&mut self) -> Expr {
        if self.family != Family::C1 {
            return self.sum();
        }
        let left = self.comparison();
        // In `a[0 = 1` the fault is the missing bracket, not the target.
        let is_target = self.at(Assign) && (left.is_place() || !self.lacks_closer());
        if is_target { self.assignment_to(left) } else { left }
    }

    /// The `"=" expression` after a target.
    pub fn assignment_to(&mut self, mut target: Expr) -> Expr {
        let start = target.span;
        self.check_target(&mut target);
        if !self.eat(Assign) {
            self.missing_assignment();
            return self.leaf(ExprKind::Error, start);
        }
        let value = self.sibling(|parser| parser.inside(Self::expression));
        self.node(ExprKind::Assign { target: Box::new(target), value: Box::new(value) }, start)
    }

    /// sum = term {("+" | "-") term}
    /// sum = ["+" | "-"] term {("+" | "-") term}           in extended C0
    pub fn sum(&mut self) -> Expr {
        let first = match self.kind() {
            Plus | Minus if self.family == Family::Extended => self.unary(Self::term),
            _ => self.term(),
        };
        self.rest_of_sum(first)
    }

    pub fn rest_of_sum(&mut self, mut sum: Expr) -> Expr {
        while matches!(self.kind(), Plus | Minus) {
            sum = self.binary(sum, Self::term);
        }
        sum
    }

    /// term = factor {("*" | "/") factor}
    fn term(&mut self) -> Expr {
        let first = self.factor();
        self.rest_of_term(first)
    }

    pub fn rest_of_term(&mut self, mut term: Expr) -> Expr {
        while matches!(self.kind(), Star | Slash) {
            term = self.binary(term, Self::factor);
        }
        term
    }

    /// factor = primary | integer                          in extended C0
    /// factor = {"(" type ")"} ["+" | "-"] primary         in basic C0; QL has no casts
    /// factor = primary                                    in C1
    fn factor(&mut self) -> Expr {
        match (self.family, self.kind()) {
            (Family::Extended, _) if self.at_integer() => self.integer(),
            (Family::Basic, LeftParen) if self.ahead(1).is_type() => self.cast(),
            (Family::Basic | Family::Ql, Plus | Minus) => self.unary(Self::primary),
            _ => self.primary(),
        }
    }

    fn cast(&mut self) -> Expr {
        let start = self.span();
        self.check_cast();
        let ty = self.enclosed(LeftParen, Self::type_name);
        let value = Box::new(self.inside(Self::factor));
        self.node(ExprKind::Cast { ty, value }, start)
    }

    /// primary = call | place | literal | "(" expression ")"
    fn primary(&mut self) -> Expr {
        match self.kind() {
            Ident if self.ahead(1) == LeftParen => self.call(),
            Ident => self.place(),
            Integer | Floating | Character => self.literal(),
            LeftParen => self.parenthesized(Self::expression),
            _ => self.wrong_primary(),
        }
    }

    pub fn parenthesized(&mut self, inner: fn(&mut Self) -> Expr) -> Expr {
        let start = self.span();
        let value = Box::new(self.inside(|parser| parser.enclosed(LeftParen, inner)));
        self.node(ExprKind::Paren { value }, start)
    }

    /// variable = NAME
    pub fn variable(&mut self) -> Expr {
        let (name, span) = self.name();
        self.leaf(ExprKind::Name { name }, span)
    }

    /// place = NAME ["[" expression "]"]
    /// place = NAME ["[" expression "]" ["[" expression "]"]]      in c0-2020
    /// place = NAME ["[" expression {"," expression} "]"]          in QL
    pub fn place(&mut self) -> Expr {
        if self.ahead(1) == LeftBracket { self.element() } else { self.variable() }
    }

    fn element(&mut self) -> Expr {
        let (name, start) = self.name();
        let first = self.begin_list();
        self.inside(|parser| parser.brackets(|parser| parser.member(Self::expression)));
        let indices = self.end_list(first).into();
        self.node(ExprKind::Index { name, indices }, start)
    }

    /// The subscripts of an element, or the sizes of an array: `item` is called for each.
    pub fn brackets(&mut self, mut item: impl FnMut(&mut Self)) {
        let most =
            if self.dialect.has(Feature::Matrices) && self.family != Family::Ql { 2 } else { 1 };
        let mut pairs = 0;
        while self.at(LeftBracket) {
            if pairs == most || self.family == Family::Basic {
                self.too_many_brackets(pairs);
            }
            pairs += 1;
            self.enclosed(LeftBracket, |parser| {
                item(parser);
                while parser.family == Family::Ql && parser.eat(Comma) {
                    item(parser);
                }
            });
        }
    }

    /// call = NAME "(" [expression {"," expression}] ")"
    /// call = NAME "(" {argument ","} ")"                          in QL
    pub fn call(&mut self) -> Expr {
        let (name, start) = self.name();
        let arguments = self.inside(|parser| {
            parser.enclosed(LeftParen, |parser| match parser.family {
                Family::Ql => parser.ql_arguments(),
                _ => parser.optional_list(Self::expression),
            })
        });
        self.node(ExprKind::Call { name, arguments: arguments.into() }, start)
    }

    fn ql_arguments(&mut self) -> Vec<Expr> {
        let first = self.begin_list();
        while self.starts_expression(self.position) {
            self.member(Self::ql_argument);
            if !self.eat(Comma) {
                if self.at(RightParen) {
                    self.sloppy(self.after_last(), "the last argument lacks its `,`", "add `,`");
                }
                break;
            }
        }
        self.end_list(first)
    }

    /// argument = expression | NAME "[" "]"
    fn ql_argument(&mut self) -> Expr {
        if [self.kind(), self.ahead(1), self.ahead(2)] != [Ident, LeftBracket, RightBracket] {
            return self.expression();
        }
        let (name, start) = self.name();
        self.enclosed(LeftBracket, |_| ());
        self.leaf(ExprKind::Index { name, indices: Box::default() }, start)
    }

    /// [item {"," item}]
    pub fn optional_list(&mut self, item: fn(&mut Self) -> Expr) -> Vec<Expr> {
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

    /// The current token as an operator, and its operand.
    pub fn unary(&mut self, operand: fn(&mut Self) -> Expr) -> Expr {
        let op = match self.kind() {
            Plus => UnaryOp::Plus,
            Minus => UnaryOp::Minus,
            _ => UnaryOp::Not,
        };
        let start = self.bump();
        let operand = Box::new(self.inside(operand));
        self.node(ExprKind::Unary { op, operand }, start)
    }

    /// The current token as an operator after `left`, and its right operand.
    pub fn binary(&mut self, left: Expr, right: impl FnOnce(&mut Self) -> Expr) -> Expr {
        let (op, start) = (binary_op(self.kind()), left.span);
        self.bump();
        let left = Box::new(left);
        let right = Box::new(self.sibling(right));
        self.node(ExprKind::Binary { op, left, right }, start)
    }

    pub fn starts_expression(&self, position: usize) -> bool {
        let kind = self.kind_at(position);
        kind.is_literal() || matches!(kind, Ident | LeftParen | Plus | Minus)
    }
}

fn binary_op(kind: TokenKind) -> BinaryOp {
    match kind {
        Plus => BinaryOp::Add,
        Minus => BinaryOp::Subtract,
        Star => BinaryOp::Multiply,
        Slash => BinaryOp::Divide,
        Less => BinaryOp::Less,
        LessEqual => BinaryOp::LessEqual,
        Greater => BinaryOp::Greater,
        GreaterEqual => BinaryOp::GreaterEqual,
        Equal => BinaryOp::Equal,
        NotEqual => BinaryOp::NotEqual,
        And => BinaryOp::And,
        Or => BinaryOp::Or,
        _ => unreachable!("callers look at the operator first"),
    }
}
