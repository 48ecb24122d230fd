//! A parsed JSON document.
//!
//! `serde_json::Value` would do, but it spends a B-tree on every object: ten times the memory, on
//! artifacts with millions of them.

use std::borrow::Cow;
use std::fmt;

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};

use crate::limits::MAX_ARTIFACT_NESTING;

/// One level of a tree takes up to three of JSON: a node, a list in it, and a member of that.
const MAX_DEPTH: usize = 3 * MAX_ARTIFACT_NESTING;

#[derive(Clone, Debug, PartialEq)]
pub enum Node<'a> {
    Null,
    Bool(bool),
    Integer(i64),
    Real(f64),
    String(Cow<'a, str>),
    Array(Box<[Node<'a>]>),
    Object(Box<[(Cow<'a, str>, Node<'a>)]>),
}

impl<'a> Node<'a> {
    /// Parses one document. An error names the line and column, and shows what stands there.
    pub fn parse(text: &'a str) -> Result<Self, String> {
        let mut parser = serde_json::Deserializer::from_str(text);
        parser.disable_recursion_limit();
        let node = NodeAt { depth: 0 }
            .deserialize(&mut parser)
            .and_then(|node| parser.end().map(|()| node));
        node.map_err(|error| describe(&error, text))
    }

    /// A field of an object. `null` counts as missing.
    pub fn get(&self, name: &str) -> Option<&Node<'a>> {
        let Node::Object(fields) = self else { return None };
        fields
            .iter()
            .find(|(key, _)| key == name)
            .map(|(_, value)| value)
            .filter(|value| !matches!(value, Node::Null))
    }
}

fn describe(error: &serde_json::Error, text: &str) -> String {
    if error.is_eof() {
        return format!("the JSON is cut short, at line {}", error.line());
    }
    let line = text.lines().nth(error.line().saturating_sub(1)).unwrap_or_default();
    let near: String = line[line.floor_char_boundary(error.column().saturating_sub(20))..]
        .trim_start()
        .chars()
        .take(50)
        .collect();
    match error.is_syntax() {
        true => format!("not JSON: {error}, near `{near}`; debug prints belong on stderr"),
        false => error.to_string(),
    }
}

#[derive(Clone, Copy)]
struct NodeAt {
    depth: usize,
}

impl NodeAt {
    fn inner<E: de::Error>(self) -> Result<Self, E> {
        match self.depth < MAX_DEPTH {
            true => Ok(NodeAt { depth: self.depth + 1 }),
            false => Err(E::custom(format_args!("the JSON is nested more than {MAX_DEPTH} deep"))),
        }
    }
}

impl<'de> DeserializeSeed<'de> for NodeAt {
    type Value = Node<'de>;

    fn deserialize<D: de::Deserializer<'de>>(self, parser: D) -> Result<Node<'de>, D::Error> {
        parser.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for NodeAt {
    type Value = Node<'de>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("JSON")
    }

    fn visit_unit<E>(self) -> Result<Node<'de>, E> {
        Ok(Node::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Node<'de>, E> {
        Ok(Node::Bool(value))
    }

    fn visit_i64<E>(self, value: i64) -> Result<Node<'de>, E> {
        Ok(Node::Integer(value))
    }

    fn visit_u64<E>(self, value: u64) -> Result<Node<'de>, E> {
        Ok(i64::try_from(value).map_or(Node::Real(value as f64), Node::Integer))
    }

    fn visit_f64<E>(self, value: f64) -> Result<Node<'de>, E> {
        Ok(Node::Real(value))
    }

    fn visit_borrowed_str<E>(self, text: &'de str) -> Result<Node<'de>, E> {
        Ok(Node::String(Cow::Borrowed(text)))
    }

    fn visit_str<E>(self, text: &str) -> Result<Node<'de>, E> {
        Ok(Node::String(Cow::Owned(text.to_owned())))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Node<'de>, A::Error> {
        let (inner, mut items) = (self.inner()?, Vec::new());
        while let Some(item) = list.next_element_seed(inner)? {
            items.push(item);
        }
        Ok(Node::Array(items.into()))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut object: A) -> Result<Node<'de>, A::Error> {
        let (inner, mut fields) = (self.inner()?, Vec::new());
        while let Some((Node::String(key), value)) = object.next_entry_seed(inner, inner)? {
            fields.push((key, value));
        }
        Ok(Node::Object(fields.into()))
    }
}
