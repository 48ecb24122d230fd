//! `switch`.

use c0artifacts::ast::{self, Block, Expr, Statement, StatementKind};
use c0artifacts::tokens::TokenKind::*;
use c0core::{Feature, Span};

use super::Parser;

impl Parser<'_> {
    /// switch = "switch" "(" expression ")" "{" case {case} [default] "}"
    /// switch = «fall-through: "switch" "(" expression ")" "{" {case | default} "}"»
    pub fn switch_statement(&mut self) -> StatementKind {
        self.switch_keyword();
        let value = self.header(Self::expression);
        let Some(opening) = self.open_brace() else {
            return StatementKind::Switch { value, cases: Vec::new() };
        };
        self.switches += 1;
        let mut cases = Vec::new();
        let is_whole = self.cases(&mut cases);
        self.switches -= 1;
        if self.has(Feature::Switch) && is_whole {
            self.check_labels(&cases);
        }
        self.close_brace(opening);
        StatementKind::Switch { value, cases }
    }

    /// Returns false if something was passed over that may have been meant as a label.
    fn cases(&mut self, cases: &mut Vec<ast::Case>) -> bool {
        let mut is_whole = true;
        loop {
            self.begin_clause();
            if self.at_label() {
                cases.push(self.case());
                self.separator();
            } else if self.ends_braces() {
                return is_whole;
            } else {
                is_whole = false;
                self.surplus_statements(cases.last());
            }
        }
    }

    /// case    = "case" label ":" statement
    /// default = "default" ":" statement
    ///
    /// With `case-lists` it has any number of statements, which the tree keeps as a block.
    fn case(&mut self) -> ast::Case {
        let has_label = self.at(Case);
        let span = self.bump();
        let label = has_label.then(|| self.sound(Self::label));
        self.colon();
        let is_bare = self.at_label() || self.at(RightBrace);
        let body = match self.has(Feature::CaseLists) || !self.has(Feature::Switch) {
            true => self.inside(|parser| parser.case_list(span)),
            false if is_bare => self.bare_label(span),
            false => self.statement(),
        };
        ast::Case { label, body, span }
    }

    fn case_list(&mut self, label: Span) -> Statement {
        let mut block = Block::default();
        while !self.at_label() && !self.ends_braces() {
            let before = self.position;
            block.statements.push(self.statement());
            self.move_on_from(before);
        }
        Statement { kind: StatementKind::Block(block), span: self.span_from(label) }
    }

    /// label = «signed-labels: ["+" | "-"]» unsigned | CHARACTER
    fn label(&mut self) -> Expr {
        match self.has(Feature::SignedLabels) || !self.has(Feature::Switch) {
            _ if self.at(Character) => self.literal(),
            true if self.at_integer() => self.integer(),
            true => self.missing_expression("an integer or a character literal"),
            false => self.unsigned_integer(),
        }
    }
}
