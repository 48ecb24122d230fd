//! `switch`.

use c0artifacts::ast::{self, Expr, StatementKind};
use c0artifacts::tokens::TokenKind::*;
use c0core::Family;

use super::Parser;

impl Parser<'_> {
    /// switch = "switch" "(" expression ")" "{" case {case} [default] "}"      in extended C0
    /// switch = "switch" "(" expression ")" "{" {case | default} "}"           in basic C0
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
        if self.family == Family::Extended && is_whole {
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
    fn case(&mut self) -> ast::Case {
        let has_label = self.at(Case);
        let span = self.bump();
        let label = has_label.then(|| self.sound(Self::label));
        self.colon();
        let is_bare = self.at_label() || self.at(RightBrace);
        let body = if is_bare { self.bare_label(span) } else { self.statement() };
        ast::Case { label, body, span }
    }

    /// label = constant                    in extended C0
    /// label = unsigned | CHARACTER        in basic C0
    fn label(&mut self) -> Expr {
        match self.family {
            Family::Basic if !self.at(Character) => self.unsigned_integer(),
            _ => self.constant(),
        }
    }
}
