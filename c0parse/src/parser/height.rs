//! Keeps the tree no higher than [`MAX_NESTING`], so that every later stage may recurse over it.
//!
//! Two things make a tree high. Recursion in the parser is counted on the way down, which also
//! guards the parser's own stack. A chain such as `a + b + c` grows in a loop, so the height of
//! each expression is counted on the way up.

use c0artifacts::ast::{Expr, ExprKind};
use c0core::limits::MAX_NESTING;
use c0core::{Diagnostic, Span};

use super::Parser;
use crate::codes::TOO_DEEP;

impl Parser<'_> {
    /// Parses the children of a node.
    pub fn inside<T>(&mut self, parse: impl FnOnce(&mut Self) -> T) -> T {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            self.too_deep();
        }
        let children = parse(self);
        self.depth -= 1;
        children
    }

    /// Makes an expression that has no children, and ends with the last token.
    pub fn leaf(&mut self, kind: ExprKind, start: Span) -> Expr {
        self.height = 0;
        self.node(kind, start)
    }

    /// Makes an expression over the children that were parsed last.
    #[inline]
    pub fn node(&mut self, kind: ExprKind, start: Span) -> Expr {
        self.height += 1;
        if self.depth + self.height > MAX_NESTING {
            self.too_deep();
        }
        Expr { kind, span: self.span_from(start) }
    }

    /// Parses a further child of the same node as the one that was parsed last.
    pub fn sibling(&mut self, parse: impl FnOnce(&mut Self) -> Expr) -> Expr {
        let before = self.height;
        let child = parse(self);
        self.height = self.height.max(before);
        child
    }

    #[cold]
    fn too_deep(&mut self) {
        let message = format!("the program is nested more than {MAX_NESTING} deep");
        let error = Diagnostic::error(TOO_DEEP, self.span(), message)
            .help("each bracket, nested statement and operator of a chain is one level");
        self.give_up(error);
    }

    /// Starts a list of children: call `member` for each, and give the result to `end_list`.
    pub fn begin_list(&mut self) -> usize {
        self.height = 0;
        self.members.len()
    }

    pub fn member(&mut self, item: impl FnOnce(&mut Self) -> Expr) {
        let member = self.sibling(item);
        self.members.push(member);
    }

    pub fn end_list(&mut self, first: usize) -> Vec<Expr> {
        let mut list = Vec::with_capacity(self.members.len() - first);
        list.extend(self.members.drain(first..));
        list
    }
}
