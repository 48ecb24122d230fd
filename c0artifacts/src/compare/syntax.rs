//! Compares ASTs.
//!
//! Outlines have no parentheses. Whether a pair matters depends on types, as in extended C0's `(c)`,
//! so that question is put to the analyser: it matters if the annotated trees differ.

use c0core::diagnostic::has_errors;
use c0core::{Diagnostic, Dialect, Feature, Name, Source, Span};

use super::outline::{DOUBLE, FLOAT, Head, INTEGER, Node, Usage, outline_statements};
use super::{Difference, source_text, wording};
use crate::ast::{
    Case, Declaration, DeclarationKind, Expr, ExprKind, Parameter, ParameterKind, Program,
    Statement, StatementKind, UnaryOp, parameter_label,
};
use crate::tree;

/// `analyze` is the reference's analyser, which this crate cannot name.
pub fn ast(
    source: &Source,
    dialect: Dialect,
    expected: &Program,
    found: &Program,
    analyze: fn(&Program, Dialect) -> (tree::Program, Vec<Diagnostic>),
) -> Option<Difference> {
    let [mut right, mut yours] = [(); 2].map(|()| Outliner {
        caseless: dialect.has(Feature::Caseless),
        visited: 0,
        parentheses: Vec::new(),
    });
    let difference = wording::difference(source, &right.program(expected), &yours.program(found));
    let places = |outliner: &Outliner| {
        outliner.parentheses.iter().map(|&(place, _)| place).collect::<Vec<_>>()
    };
    if difference.is_some() || places(&right) == places(&yours) {
        return difference;
    }
    let [(right_tree, right_errors), (your_tree, your_errors)] =
        [expected, found].map(|program| analyze(program, dialect));
    let span = match (has_errors(&right_errors), has_errors(&your_errors)) {
        (true, _) => return None,
        (false, false) => super::annotated(source, dialect, &right_tree, &your_tree)?.span,
        (false, true) => your_errors
            .iter()
            .find(|error| error.is_error())
            .map_or(Span::UNKNOWN, |error| error.span()),
    };
    let your_places = places(&yours);
    let dropped =
        right.parentheses.iter().filter(|(place, _)| your_places.binary_search(place).is_err());
    let distance = |pair: &Span| (pair.line.abs_diff(span.line), pair.start.abs_diff(span.start));
    let Some(pair) = dropped.map(|&(_, pair)| pair).min_by_key(distance) else {
        let message =
            "you have a `paren` node that is not in the program, and it changes the meaning";
        return Some(Difference { span, message: message.to_owned() });
    };
    let text = source_text(source, pair).unwrap_or_default();
    let message =
        format!("`{text}`: these parentheses change the meaning, so they need a `paren` node");
    Some(Difference { span: pair, message })
}

struct Outliner {
    caseless: bool,
    /// The number of expressions so far, other than parentheses.
    visited: usize,
    /// Each pair of parentheses, with the value that `visited` had there.
    parentheses: Vec<(usize, Span)>,
}

impl Outliner {
    fn program(&mut self, program: &Program) -> Node {
        let root = Node::other("the program", Span::UNKNOWN);
        self.scope(root, &program.declarations, &program.statements)
    }

    fn declaration(&mut self, declaration: &Declaration) -> Node {
        let (ty, name) = (declaration.ty.keyword(), self.name(declaration.name));
        let node = |words| Node::other(words, declaration.name_span);
        match &declaration.kind {
            DeclarationKind::Const { value } => {
                node(format!("the constant `{ty} {name}`")).with("value", self.all(value))
            }
            DeclarationKind::Variable { dimensions, value } => {
                let sizes: String = dimensions.iter().map(|size| format!("[{size}]")).collect();
                node(format!("the variable `{ty} {name}{sizes}`"))
                    .with("initialiser", self.all(value))
            }
            DeclarationKind::Function { parameters, body } => {
                let parameters = parameters.iter().map(|parameter| self.parameter(parameter));
                let function =
                    node(format!("the function `{ty} {name}`")).with("parameter", parameters);
                self.scope(function, &body.declarations, &body.statements)
            }
            DeclarationKind::Prototype { parameters } => {
                node(format!("the prototype `{ty} {name}`"))
                    .with("parameter", parameters.iter().map(|parameter| self.parameter(parameter)))
            }
            DeclarationKind::Object { storage, sizes, value } => {
                node(format!("the object `{}{ty} {name}`", storage.prefix()))
                    .with("size", self.all(sizes))
                    .with("initialiser", self.all(value))
            }
        }
    }

    fn parameter(&mut self, parameter: &Parameter) -> Node {
        let label = parameter_label(parameter, self.name(parameter.name));
        let sizes =
            if let ParameterKind::Rows { sizes } = parameter.kind { sizes.get() } else { &[] };
        Node::other(format!("the parameter `{label}`"), parameter.span)
            .with("size", self.all(sizes))
    }

    outline_statements! { |this, node|
        Switch { value, cases } => node("the `switch`")
            .with("value", this.all([&**value]))
            .with("case", cases.iter().map(|case| this.case(case))),
        Print { items } => node("the print statement").with("item", this.all(items)),
        Repeat { body, condition } => node("the `repeat`")
            .with("body", [this.statement(body)])
            .with("condition", this.all([&**condition])),
    }

    fn case(&mut self, case: &Case) -> Node {
        let words = if case.label.is_some() { "the `case`" } else { "the `default`" };
        let node = Node::other(words, case.span);
        node.with("label", self.all(&case.label)).with("body", [self.statement(&case.body)])
    }

    fn all<'a>(&mut self, expressions: impl IntoIterator<Item = &'a Expr>) -> Vec<Node> {
        expressions.into_iter().map(|expression| self.expression(expression)).collect()
    }

    fn expression(&mut self, expression: &Expr) -> Node {
        let span = expression.span;
        match expression.kind {
            ExprKind::Paren { .. } => self.parentheses.push((self.visited, span)),
            // A sign may be inside a literal in one tree and outside it in the other.
            ExprKind::Unary { op: UnaryOp::Plus | UnaryOp::Minus, .. } => {}
            _ => self.visited += 1,
        }
        let named = |usage, name| Node::new(Head::Named { usage, name, meaning: None }, span);
        let prefix = |operator| Node::new(Head::Prefix(operator), span);
        match &expression.kind {
            ExprKind::Int { value } => Node::literal(value.to_string(), INTEGER, span),
            ExprKind::Float { value } => {
                Node::literal(format!("{:?}", value.get() as f32), FLOAT, span)
            }
            ExprKind::Double { value } => Node::literal(format!("{:?}", value.get()), DOUBLE, span),
            ExprKind::Char { value } => Node::literal(format!("{value:?}"), "the character", span),
            ExprKind::String { value } => Node::literal(format!("{value:?}"), "the string", span),
            ExprKind::Name { name } => named(Usage::Value, self.name(*name)),
            ExprKind::Index { name, indices } => {
                named(Usage::Index { checked: false }, self.name(*name))
                    .with("subscript", self.all(indices))
            }
            ExprKind::Call { name, arguments } => {
                named(Usage::Call, self.name(*name)).with("argument", self.all(arguments))
            }
            ExprKind::Paren { value } => self.expression(value),
            ExprKind::Unary { op: op @ (UnaryOp::Not | UnaryOp::Complement), operand } => {
                prefix(op.symbol().to_owned()).with("operand", self.all([&**operand]))
            }
            ExprKind::Unary { op, operand } => {
                Node::signed(*op == UnaryOp::Minus, self.expression(operand), span)
            }
            ExprKind::Binary { op, left, right } => {
                Node::new(Head::Binary(*op), span).with("operand", self.all([&**left, right]))
            }
            ExprKind::Assign { target, value } => {
                Node::new(Head::Assign, span).with("operand", self.all([&**target, value]))
            }
            ExprKind::Cast { ty, value } => {
                prefix(format!("({})", ty.keyword())).with("operand", self.all([&**value]))
            }
            ExprKind::List { items } => Node::other("the list", span).with("item", self.all(items)),
            ExprKind::Error => Node::other("an error", span),
            ExprKind::Bool { value } => Node::literal(value.to_string(), "the literal", span),
            ExprKind::Update { op, target, value } => {
                Node::new(Head::Update(format!("{}=", op.symbol())), span)
                    .with("operand", self.all([&**target, value]))
            }
            ExprKind::Increment { op, target, postfix } => {
                let head = if *postfix { Head::Update } else { Head::Prefix };
                Node::new(head(op.symbol().repeat(2)), span).with("operand", self.all([&**target]))
            }
        }
    }

    fn name(&self, name: Name) -> String {
        if self.caseless { name.to_ascii_lowercase() } else { name.to_string() }
    }
}
