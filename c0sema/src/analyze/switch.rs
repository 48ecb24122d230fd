//! The `switch` statement and its labels.

use c0artifacts::ast;
use c0artifacts::tree::{Case, Expr, ExprKind, StatementKind, Type};
use c0core::{Diagnostic, Feature, Span};
use rustc_hash::FxHashMap;

use super::conversions::Destination;
use super::{Analyzer, collect_all};
use crate::codes;

impl Analyzer {
    pub(super) fn switch(
        &mut self,
        value: &ast::Expr,
        cases: &[ast::Case],
    ) -> Option<StatementKind> {
        let selector = self.selector(value);
        let was_in_switch = std::mem::replace(&mut self.context.in_switch, true);
        let mut seen = FxHashMap::default();
        let cases = collect_all(cases.iter().map(|case| {
            let label = self.label(case, selector.as_ref(), &mut seen);
            let body = self.statement(&case.body);
            Some(Case { label: label?, body, span: case.span })
        }));
        self.context.in_switch = was_in_switch;
        let falls_through = self.has(Feature::FallThrough);
        Some(StatementKind::Switch { value: Box::new(selector?), cases: cases?, falls_through })
    }

    fn selector(&mut self, written: &ast::Expr) -> Option<Expr> {
        let value = self.value(written)?;
        if !value.ty.is_floating() {
            return Some(if value.ty == Type::Bool { value.promoted() } else { value });
        }
        self.fail(
            Diagnostic::error(
                codes::FLOATING_SWITCH,
                value.span,
                "a switch cannot be on a floating value",
            )
            .label(format!("expected `int` or `char`, found `{}`", value.ty.keyword()))
            .help("convert it with a cast: `(int)`"),
        )
    }

    /// A case's label, which is `None` for `default`. `seen` has the places of the earlier ones.
    fn label(
        &mut self,
        case: &ast::Case,
        selector: Option<&Expr>,
        seen: &mut FxHashMap<Option<i32>, Span>,
    ) -> Option<Option<i32>> {
        let (label, span) = match &case.label {
            Some(written) => (Some(self.label_value(written, selector)?), written.span),
            None => (None, case.span),
        };
        let Some(&first) = seen.get(&label) else {
            seen.insert(label, span);
            return Some(label);
        };
        let message = match label {
            Some(value) => format!("two cases have the value {value}"),
            None => "a switch has at most one `default`".to_owned(),
        };
        self.fail(
            Diagnostic::error(codes::DUPLICATE_CASE, span, message)
                .label("this one could never be chosen")
                .related(first, "the first is here"),
        )
    }

    fn label_value(&mut self, written: &ast::Expr, selector: Option<&Expr>) -> Option<i32> {
        let literal = self.value(written)?;
        let ExprKind::Int { value } = literal.kind else {
            return self
                .impossible(written.span, "a case label is an integer or character literal");
        };
        if let Some(&Expr { ty, span, .. }) = selector {
            self.check_mixing(&literal, ty, Destination::CaseLabel { selector: span });
        }
        Some(value)
    }
}
