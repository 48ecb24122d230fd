//! The form in which both kinds of tree are compared: nodes that keep only what has meaning.
//!
//! Two trees mean the same exactly when their outlines are equal, spans aside.

use c0core::Span;

use crate::ast::{BinaryOp, Type};

#[derive(Debug)]
pub struct Node {
    pub head: Head,
    /// The type of an annotated expression.
    pub ty: Option<Type>,
    pub span: Span,
    pub parts: Vec<Part>,
}

/// What a node is, apart from its parts.
#[derive(Debug, PartialEq)]
pub enum Head {
    Binary(BinaryOp),
    /// A prefix operator or a cast, as it is written.
    Prefix(String),
    Assign,
    /// A compound assignment or a postfix operator, as it is written.
    Update(String),
    Conversion,
    Literal {
        text: String,
        noun: &'static str,
    },
    /// In an annotated tree, `meaning` tells apart the declarations of one name.
    Named {
        usage: Usage,
        name: String,
        meaning: Option<Meaning>,
    },
    /// A statement or a declaration, in words that say everything about it.
    Other(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    Value,
    Index { checked: bool },
    Call,
}

/// A declaration, known by its position in the program rather than by its symbol's number.
#[derive(Clone, Copy, Debug)]
pub struct Meaning {
    pub position: usize,
    /// For messages only; 0 if it is not known.
    pub line: u32,
}

/// The children that play one role, such as "argument".
#[derive(Debug)]
pub struct Part {
    pub role: &'static str,
    pub nodes: Vec<Node>,
}

/// Where two outlines first part.
pub enum Mismatch<'a> {
    /// The nodes differ in themselves. The path leads from the root to them.
    Nodes {
        path: Vec<(&'a Node, &'a Node)>,
    },
    /// The part `role` of `parent` lacks a node, or has one too many.
    Missing {
        parent: &'a Node,
        role: &'static str,
        node: &'a Node,
    },
    Extra {
        parent: &'a Node,
        role: &'static str,
        node: &'a Node,
    },
}

impl PartialEq for Meaning {
    fn eq(&self, other: &Self) -> bool {
        self.position == other.position
    }
}

impl Node {
    pub fn new(head: Head, span: Span) -> Node {
        Node { head, ty: None, span, parts: Vec::new() }
    }

    pub fn other(words: impl Into<String>, span: Span) -> Node {
        Node::new(Head::Other(words.into()), span)
    }

    pub fn literal(text: String, noun: &'static str, span: Span) -> Node {
        Node::new(Head::Literal { text, noun }, span)
    }

    pub fn with(mut self, role: &'static str, nodes: impl IntoIterator<Item = Node>) -> Node {
        self.parts.push(Part { role, nodes: nodes.into_iter().collect() });
        self
    }

    pub fn children(&self) -> impl Iterator<Item = &Node> {
        self.parts.iter().flat_map(|part| &part.nodes)
    }

    /// Negates a literal, or the literal that starts a product, and says whether there was one.
    /// A grammar may give the sign of `-2*a` to the number or to the term, and the value is the same.
    fn absorb_sign(&mut self, negative: bool, in_product: bool) -> bool {
        match &mut self.head {
            Head::Binary(BinaryOp::Multiply | BinaryOp::Divide) => {
                self.parts[0].nodes[0].absorb_sign(negative, true)
            }
            Head::Literal { text, noun } if NUMBERS.contains(noun) => {
                // The lowest `int` is its own negation, so a quotient does depend on where the sign is.
                let is_lowest = *text == i32::MIN.to_string();
                if negative && !is_lowest && text != "0" {
                    *text =
                        text.strip_prefix('-').map_or_else(|| format!("-{text}"), str::to_owned);
                }
                !(negative && is_lowest && in_product)
            }
            _ => false,
        }
    }

    /// `operand` under a sign.
    pub fn signed(negative: bool, mut operand: Node, span: Span) -> Node {
        match operand.absorb_sign(negative, false) {
            true => Node { span, ..operand },
            false => Node::new(Head::Prefix(if negative { "-" } else { "+" }.to_owned()), span)
                .with("operand", [operand]),
        }
    }

    fn is_like(&self, other: &Node) -> bool {
        self.head == other.head && self.parts.len() == other.parts.len()
    }
}

pub const INTEGER: &str = "the integer";
pub const FLOAT: &str = "the float";
pub const DOUBLE: &str = "the double";
const NUMBERS: [&str; 3] = [INTEGER, FLOAT, DOUBLE];

pub fn first_mismatch<'a>(expected: &'a Node, found: &'a Node) -> Option<Mismatch<'a>> {
    walk(expected, found, &mut Vec::new())
}

fn walk<'a>(
    expected: &'a Node,
    found: &'a Node,
    path: &mut Vec<(&'a Node, &'a Node)>,
) -> Option<Mismatch<'a>> {
    path.push((expected, found));
    if !expected.is_like(found) {
        return Some(Mismatch::Nodes { path: std::mem::take(path) });
    }
    for (wanted, given) in expected.parts.iter().zip(&found.parts) {
        let missing = |node| Mismatch::Missing { parent: expected, role: wanted.role, node };
        let extra = |node| Mismatch::Extra { parent: expected, role: wanted.role, node };
        let (wanted, given) = (&wanted.nodes, &given.nodes);
        for (index, (left, right)) in wanted.iter().zip(given).enumerate() {
            if let Some(mismatch) = walk(left, right, path) {
                // If the lists fall into step again one further on, a node was dropped or added.
                let equal = |left, right| first_mismatch(left, right).is_none();
                return Some(match wanted.len().cmp(&given.len()) {
                    std::cmp::Ordering::Greater if equal(&wanted[index + 1], right) => {
                        missing(left)
                    }
                    std::cmp::Ordering::Less if equal(left, &given[index + 1]) => extra(right),
                    _ => mismatch,
                });
            }
        }
        if wanted.len() != given.len() {
            return wanted.get(given.len()).map(missing).or(given.get(wanted.len()).map(extra));
        }
    }
    // A wrong type is reported where it starts, which is in the innermost expression.
    if expected.ty != found.ty {
        return Some(Mismatch::Nodes { path: std::mem::take(path) });
    }
    path.pop();
    None
}

/// The methods `scope` and `statement` of an outliner. Both trees have these statements, under the
/// same names but as different types; `$own` outlines the others.
macro_rules! outline_statements {
    (|$this:ident, $node:ident| $($own:pat => $outline:expr,)*) => {
        fn scope(&mut self, node: Node, declared: &[Declaration], body: &[Statement]) -> Node {
            node.with("declaration", declared.iter().map(|one| self.declaration(one)))
                .with("statement", body.iter().map(|one| self.statement(one)))
        }

        fn statement(&mut self, statement: &Statement) -> Node {
            use StatementKind::*;
            let ($this, $node) = (self, |words| Node::other(words, statement.span));
            match &statement.kind {
                Empty => $node("the empty statement"),
                Expression { value } => {
                    $node("the expression statement").with("expression", $this.all([value]))
                }
                Block(it) => $this.scope($node("the block"), &it.declarations, &it.statements),
                If { condition, then, otherwise } => $node("the `if`")
                    .with("condition", $this.all([&**condition]))
                    .with("body", [$this.statement(then)])
                    .with("`else`", otherwise.as_ref().map(|branch| $this.statement(branch))),
                While { condition, body } => $node("the `while`")
                    .with("condition", $this.all([&**condition]))
                    .with("body", [$this.statement(body)]),
                Do { body, condition } => $node("the `do`")
                    .with("body", [$this.statement(body)])
                    .with("condition", $this.all([&**condition])),
                For { init, condition, step, body } => $node("the `for`")
                    .with("start", $this.all(init))
                    .with("condition", $this.all(condition.as_deref()))
                    .with("step", $this.all(step))
                    .with("body", [$this.statement(body)]),
                Break => $node("the `break`"),
                Continue => $node("the `continue`"),
                Return { value } => $node("the `return`").with("value", $this.all(value)),
                Read { targets } => $node("the read statement").with("target", $this.all(targets)),
                Declare { declaration } => $this.declaration(declaration),
                $($own => $outline,)*
            }
        }
    };
}
pub(super) use outline_statements;
