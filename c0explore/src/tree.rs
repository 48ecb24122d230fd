//! The rows of a syntax tree, plain or annotated.
//!
//! They are made from the tree's JSON, so that they use the very words that a student's stage must
//! write, and so that one walk serves both trees.

use c0artifacts::tree::Symbol;
use c0core::artifact::json::Node;
use c0core::artifact::{Form, Payload, encode};
use c0core::{Source, Span};

use crate::row::{Place, Places, Row, Style};

/// Fields whose names tell a reader no more than their place in the tree does.
const UNREMARKABLE_FIELDS: [&str; 12] = [
    "declaration",
    "declarations",
    "elements",
    "statements",
    "value",
    "operand",
    "left",
    "right",
    "target",
    "items",
    "arguments",
    "cases",
];

/// `symbols` is the annotated tree's table, and empty for a plain one.
pub fn rows(tree: &impl Payload, symbols: &[Symbol], places: &Places) -> Vec<Row> {
    let bytes = encode(tree, None, &Source::default(), Form::Json);
    let text = String::from_utf8_lossy(&bytes);
    let root = Node::parse(&text).expect("the tools read what they write");
    let mut walk = Walk { symbols, places, rows: Vec::new() };
    for field in ["declarations", "statements"] {
        root.get(field).into_iter().for_each(|list| walk.field(field, list, None, 0));
    }
    walk.rows
}

struct Walk<'a> {
    symbols: &'a [Symbol],
    places: &'a Places<'a>,
    rows: Vec<Row>,
}

impl Walk<'_> {
    /// `around` is the place of the node that has this field.
    fn field(&mut self, name: &str, value: &Node, around: Option<Place>, depth: u32) {
        match value {
            _ if name.ends_with("span") => {}
            Node::Array(items) => {
                items.iter().for_each(|item| self.field(name, item, around, depth))
            }
            Node::Object(fields) => {
                // A function's body is no node of its own.
                let is_node = value.get("kind").is_some() || name == "cases";
                let at = value
                    .get("span")
                    .and_then(|span| self.places.of(span.read::<Span>().ok()?))
                    .or(around);
                if is_node {
                    self.rows.push(Row { depth, at, ..self.describe(name, value) });
                }
                fields.iter().for_each(|(name, value)| {
                    self.field(name, value, at, depth + u32::from(is_node))
                });
            }
            _ => {}
        }
    }

    fn describe(&self, role: &str, node: &Node) -> Row {
        let word = |field| node.get(field).and_then(scalar);
        let id = node.get("symbol").and_then(|id| id.read::<u32>().ok());
        let symbol = id.and_then(|id| self.symbols.get(id as usize));
        let kind = word("kind")
            .unwrap_or(if node.get("label").is_some() { "case" } else { "default" }.to_owned());
        let quoted = |text: String| match &*kind {
            "string" | "text" => format!("{text:?}"),
            "char" => format!("'{}'", text.escape_debug()),
            _ => text,
        };
        let literal = word("value").or(word("text")).map(quoted);
        let style = match (&*kind, role) {
            ("error", _) => Style::Fault,
            ("function", "declarations") => Style::Heading,
            _ if literal.is_some() => Style::Literal,
            (_, "statements" | "then" | "else" | "body" | "cases") if kind != "expression" => {
                Style::Keyword
            }
            _ => Style::Plain,
        };
        let name =
            word("name").or(word("function")).or(symbol.map(|symbol| symbol.name.to_string()));
        let text: Vec<_> = [Some(kind), word("storage"), word("op"), name, word("label"), literal]
            .into_iter()
            .flatten()
            .collect();

        let sizes = node
            .get("dimensions")
            .and_then(|sizes| sizes.read::<Vec<i32>>().ok())
            .unwrap_or_default();
        let ty = word("type").map(|ty| sizes.iter().fold(ty, |ty, size| format!("{ty}[{size}]")));
        let role = (!UNREMARKABLE_FIELDS.contains(&role)).then(|| singular(role).to_owned());
        let note: Vec<_> = [ty, role].into_iter().flatten().collect();
        Row { note: note.join(" · "), symbol: id, ..Row::new(text.join(" "), style, None) }
    }
}

fn singular(field: &str) -> &str {
    match field {
        "indices" => "index",
        "parameters" | "sizes" | "targets" | "values" => field.trim_end_matches('s'),
        _ => field,
    }
}

fn scalar(node: &Node) -> Option<String> {
    match node {
        Node::Integer(value) => Some(value.to_string()),
        Node::Real(value) => Some(format!("{value:?}")),
        Node::Bool(value) => Some(value.to_string()),
        Node::String(text) => Some(text.to_string()),
        _ => None,
    }
}
