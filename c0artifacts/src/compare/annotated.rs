//! Compares annotated ASTs.
//!
//! A symbol is known by the position of its declaration in the tree, so any numbering will do.

use c0core::{Dialect, Feature, Source, Span};

use super::outline::{DOUBLE, FLOAT, Head, INTEGER, Meaning, Node, Usage, outline_statements};
use super::{Difference, wording};
use crate::tree::{
    Case, Declaration, DeclarationKind, Element, Expr, ExprKind, PrintItem, Program, Statement,
    StatementKind, SymbolId, SymbolKind, Type,
};

/// Both trees must be valid.
pub fn annotated(
    source: &Source,
    dialect: Dialect,
    expected: &Program,
    found: &Program,
) -> Option<Difference> {
    let outliner = |program, lines| Outliner {
        program,
        caseless: dialect.has(Feature::Caseless),
        meanings: vec![None; program.symbols.len()],
        declared: 0,
        lines,
    };
    let mut reference = outliner(expected, Vec::new());
    let right = reference.outline();
    wording::difference(source, &right, &outliner(found, reference.lines).outline())
}

struct Outliner<'a> {
    program: &'a Program,
    caseless: bool,
    /// By symbol, for those declared so far.
    meanings: Vec<Option<Meaning>>,
    declared: usize,
    /// The line of each declaration by its position. A student's tree borrows the reference's.
    lines: Vec<u32>,
}

impl Outliner<'_> {
    fn outline(&mut self) -> Node {
        let program = self.program;
        let root = Node::other("the program", Span::UNKNOWN);
        let root = self.scope(root, &program.declarations, &program.statements);
        let main = program.main.map(|main| self.named(Usage::Value, main, program[main].span));
        root.with("`main`", main)
    }

    fn declaration(&mut self, declaration: &Declaration) -> Node {
        let symbol = &self.program[declaration.symbol];
        let node = |words| Node::other(words, symbol.span);
        let words = self.declare(declaration.symbol);
        match &declaration.kind {
            DeclarationKind::Scalar { value } => node(words).with("initialiser", self.all(value)),
            DeclarationKind::Array { values, cleared } => {
                // Globals start at 0 whatever the flag says.
                let globals = self.program.declarations.as_ptr_range();
                let is_local = !globals.contains(&std::ptr::from_ref(declaration));
                let is_cleared = *cleared && values.is_empty() && is_local;
                let remark = if is_cleared { ", cleared on entry" } else { "" };
                node(words + remark).with("initial value", self.all(values))
            }
            DeclarationKind::Prototype => node(format!("the prototype of {words}")),
            DeclarationKind::Initialized { elements } => {
                node(words + ", with an initialiser").with("initial value", self.elements(elements))
            }
            DeclarationKind::Static { elements } => {
                node(words + ", static").with("initial value", self.elements(elements))
            }
            DeclarationKind::Function { body } => {
                let SymbolKind::Function { parameters } = &symbol.kind else { return node(words) };
                let parameter = |&id| Node::other(self.declare(id), self.program[id].span);
                let function = node(words).with("parameter", parameters.iter().map(parameter));
                self.scope(function, &body.declarations, &body.statements)
            }
        }
    }

    /// An element that is 0 may be listed or left out.
    fn elements(&self, elements: &[Element]) -> Vec<Node> {
        let node = |Element { index, value }: &Element| {
            Node::other(format!("element {index}"), value.span).with("value", self.all([value]))
        };
        elements.iter().filter(|it| it.value.kind != ExprKind::Int { value: 0 }).map(node).collect()
    }

    /// Gives a symbol the next position, and describes it.
    fn declare(&mut self, id: SymbolId) -> String {
        let symbol = &self.program[id];
        if self.lines.len() <= self.declared {
            self.lines.push(symbol.span.line);
        }
        self.meanings[id.0 as usize] =
            Some(Meaning { position: self.declared, line: self.lines[self.declared] });
        self.declared += 1;
        let (noun, after) = match &symbol.kind {
            SymbolKind::Const => ("constant", String::new()),
            SymbolKind::Variable => ("variable", String::new()),
            SymbolKind::Array { dimensions } => {
                ("array", dimensions.iter().map(|size| format!("[{size}]")).collect())
            }
            SymbolKind::ArrayParameter => ("array parameter", "[]".to_owned()),
            SymbolKind::RowsParameter { dimensions } => (
                "array parameter",
                dimensions.iter().fold("[]".into(), |all, it| format!("{all}[{it}]")),
            ),
            SymbolKind::Function { .. } => ("function", String::new()),
            SymbolKind::FunctionParameter => ("function parameter", "()".to_owned()),
        };
        format!("the {noun} `{} {}{after}`", symbol.ty.keyword(), self.name(id))
    }

    outline_statements! { |this, node|
        Switch { value, cases, falls_through } => node(match falls_through {
            true => "the `switch` that falls through",
            false => "the `switch` that does not fall through",
        })
        .with("value", this.all([&**value]))
        .with("case", cases.iter().map(|case| this.case(case))),
        Print { items } => node("the print statement").with("item", this.print_items(items)),
        Format { items } => node("the `format`").with("item", this.print_items(items)),
        Exit { value } => node("the `exit`").with("value", this.all([value])),
    }

    fn case(&mut self, case: &Case) -> Node {
        let words =
            case.label.map_or("the `default`".to_owned(), |label| format!("the `case {label}`"));
        Node::other(words, case.span).with("body", [self.statement(&case.body)])
    }

    /// Text is joined, however the tree splits it.
    fn print_items(&self, items: &[PrintItem]) -> Vec<Node> {
        let (mut nodes, mut pending) = (Vec::new(), String::new());
        let flush = |pending: &mut String| {
            (!pending.is_empty()).then(|| {
                Node::literal(format!("{:?}", std::mem::take(pending)), "the text", Span::UNKNOWN)
            })
        };
        for item in items {
            match item {
                PrintItem::Text { text } => pending.push_str(text),
                PrintItem::Value { value } | PrintItem::Characters { array: value } => {
                    nodes.extend(flush(&mut pending).into_iter().chain([self.expression(value)]))
                }
            }
        }
        nodes.extend(flush(&mut pending));
        nodes
    }

    fn all<'a>(&self, expressions: impl IntoIterator<Item = &'a Expr>) -> Vec<Node> {
        expressions.into_iter().map(|expression| self.expression(expression)).collect()
    }

    fn expression(&self, expression: &Expr) -> Node {
        let span = expression.span;
        let node = match &expression.kind {
            ExprKind::Int { value } if expression.ty == Type::Char => {
                Node::literal(format!("{:?}", char::from(*value as u8)), "the character", span)
            }
            ExprKind::Int { value } => Node::literal(value.to_string(), INTEGER, span),
            ExprKind::Real { value } if expression.ty == Type::Float => {
                Node::literal(format!("{:?}", value.get() as f32), FLOAT, span)
            }
            ExprKind::Real { value } => Node::literal(format!("{:?}", value.get()), DOUBLE, span),
            ExprKind::Name { symbol } => self.named(Usage::Value, *symbol, span),
            ExprKind::Index { symbol, indices, checked }
            | ExprKind::Row { symbol, indices, checked } => self
                .named(Usage::Index { checked: *checked }, *symbol, span)
                .with("subscript", self.all(indices)),
            ExprKind::Call { symbol, arguments } => {
                self.named(Usage::Call, *symbol, span).with("argument", self.all(arguments))
            }
            ExprKind::Input => Node::literal("input()".to_owned(), "the built-in", span),
            ExprKind::Negate { operand } => Node::signed(true, self.expression(operand), span),
            ExprKind::Not { operand } => Node::new(Head::Prefix("!".to_owned()), span)
                .with("operand", self.all([&**operand])),
            ExprKind::Binary { op, left, right } => {
                Node::new(Head::Binary(*op), span).with("operand", self.all([&**left, right]))
            }
            ExprKind::Assign { target, value } => {
                Node::new(Head::Assign, span).with("operand", self.all([&**target, value]))
            }
            ExprKind::Update { op, target, value, postfix } => {
                let sign = format!("{}{}=", if *postfix { " postfix " } else { "" }, op.symbol());
                Node::new(Head::Update(sign), span).with("operand", self.all([&**target, value]))
            }
            ExprKind::Library { function, arguments } => {
                let (usage, name) = (Usage::Call, function.name().to_owned());
                Node::new(Head::Named { usage, name, meaning: None }, span)
                    .with("argument", self.all(arguments))
            }
            ExprKind::Convert { operand } if operand.ty == expression.ty => {
                self.expression(operand)
            }
            ExprKind::Convert { operand } => {
                Node::new(Head::Conversion, span).with("operand", self.all([&**operand]))
            }
        };
        Node { ty: Some(expression.ty), ..node }
    }

    fn named(&self, usage: Usage, id: SymbolId, span: Span) -> Node {
        let meaning = self.meanings[id.0 as usize];
        Node::new(Head::Named { usage, name: self.name(id), meaning }, span)
    }

    fn name(&self, id: SymbolId) -> String {
        let name = self.program[id].name;
        if self.caseless { name.to_ascii_lowercase() } else { name.to_string() }
    }
}
