//! Builds Rust values from a JSON document, by the `kind` rule, and says where a fault is.

use std::borrow::Cow;
use std::fmt;

use serde::de::value::StrDeserializer;
use serde::de::{
    self, Deserialize, DeserializeSeed, Deserializer, Error as _, IntoDeserializer, Visitor,
};
use serde::forward_to_deserialize_any;

use super::Node;

impl Node<'_> {
    /// Converts this node. An error gives the path to the fault, as in `at body[2].left: ...`.
    pub fn read<'de, T: Deserialize<'de>>(&'de self) -> Result<T, String> {
        T::deserialize(Reader(self)).map_err(|error| error.to_string())
    }
}

type Read<T> = Result<T, Error>;

#[derive(Debug)]
struct Error(Box<Fault>);

#[derive(Debug)]
struct Fault {
    message: String,
    /// The steps from the fault out to the root.
    path: Vec<String>,
}

impl Error {
    fn inside(mut self, step: String) -> Self {
        self.0.path.push(step);
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        const MAX_STEPS: usize = 24;
        let Fault { message, path } = &*self.0;
        if path.is_empty() {
            return f.write_str(message);
        }
        let steps: String = path.iter().take(MAX_STEPS).rev().map(String::as_str).collect();
        let elided = if path.len() > MAX_STEPS { "..." } else { "" };
        write!(f, "at {elided}{}: {message}", steps.trim_start_matches('.'))
    }
}

impl std::error::Error for Error {}

impl de::Error for Error {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Error(Box::new(Fault { message: message.to_string(), path: Vec::new() }))
    }

    fn unknown_variant(found: &str, choices: &'static [&'static str]) -> Self {
        Error::custom(format_args!("{found:?} is not one of: {}", choices.join(" ")))
    }

    /// Serde would name the Rust type that it expected.
    fn invalid_type(found: de::Unexpected, expected: &dyn de::Expected) -> Self {
        let expected = match expected.to_string() {
            rust if rust.starts_with("struct ") => "an object".to_owned(),
            rust if rust.starts_with("enum ") => "a name in quotes".to_owned(),
            rust if rust == "i32" || rust == "u32" => "an integer".to_owned(),
            plain => plain.replace("sequence", "list"),
        };
        let found = found.to_string().replace("sequence", "a list").replace("unit value", "null");
        let found = if found == "map" { "an object" } else { &found };
        Error::custom(format_args!("expected {expected}, found {found}"))
    }
}

#[derive(Clone, Copy)]
struct Reader<'de>(&'de Node<'de>);

impl<'de> Deserializer<'de> for Reader<'de> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        match self.0 {
            Node::Null => visitor.visit_unit(),
            Node::Bool(value) => visitor.visit_bool(*value),
            Node::Integer(value) => visitor.visit_i64(*value),
            Node::Real(value) => visitor.visit_f64(*value),
            Node::String(text) => visitor.visit_borrowed_str(text),
            Node::Array(items) => visitor.visit_seq(Items(items.iter().enumerate())),
            Node::Object(fields) => {
                visitor.visit_map(Fields { object: self, rest: fields.iter(), current: None })
            }
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        if matches!(self.0, Node::Null) { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Read<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    /// Serde would also fill a struct from a list, which only hides a mistake.
    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        _: &[&str],
        visitor: V,
    ) -> Read<V::Value> {
        match self.0 {
            Node::Array(_) => Err(Error::invalid_type(de::Unexpected::Seq, &visitor)),
            _ => self.deserialize_any(visitor),
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(self, _: &str, _: &[&str], visitor: V) -> Read<V::Value> {
        match self.0.get("kind").unwrap_or(self.0) {
            Node::String(name) => visitor.visit_enum(Variant { name, object: self }),
            other => Reader(other).deserialize_any(visitor),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        visitor.visit_unit()
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf unit unit_struct seq tuple
        tuple_struct map identifier
    }
}

struct Items<'de>(std::iter::Enumerate<std::slice::Iter<'de, Node<'de>>>);

impl<'de> de::SeqAccess<'de> for Items<'de> {
    type Error = Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Read<Option<S::Value>> {
        let Some((index, item)) = self.0.next() else { return Ok(None) };
        seed.deserialize(Reader(item)).map(Some).map_err(|error| error.inside(format!("[{index}]")))
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.0.len())
    }
}

type Field<'de> = (Cow<'de, str>, Node<'de>);

struct Fields<'de> {
    object: Reader<'de>,
    rest: std::slice::Iter<'de, Field<'de>>,
    current: Option<&'de Field<'de>>,
}

impl<'de> de::MapAccess<'de> for Fields<'de> {
    type Error = Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Read<Option<S::Value>> {
        self.current = self.rest.find(|(_, value)| !matches!(value, Node::Null));
        self.current.map(|(key, _)| seed.deserialize(StrDeserializer::new(key))).transpose()
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Read<S::Value> {
        match self.current.expect("serde asks for a key before its value") {
            (key, _) if key == "kind" => seed.deserialize(self.object),
            (key, value) => {
                seed.deserialize(Reader(value)).map_err(|error| error.inside(format!(".{key}")))
            }
        }
    }
}

/// A variant's name, and the object that holds its fields.
struct Variant<'de> {
    name: &'de str,
    object: Reader<'de>,
}

impl<'de> de::EnumAccess<'de> for Variant<'de> {
    type Error = Error;
    type Variant = Reader<'de>;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Read<(S::Value, Reader<'de>)> {
        Ok((seed.deserialize(self.name.into_deserializer())?, self.object))
    }
}

impl<'de> de::VariantAccess<'de> for Reader<'de> {
    type Error = Error;

    fn unit_variant(self) -> Read<()> {
        Ok(())
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Read<S::Value> {
        seed.deserialize(self)
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, _: V) -> Read<V::Value> {
        Err(Error::custom("a variant's fields need names"))
    }

    fn struct_variant<V: Visitor<'de>>(self, _: &[&str], visitor: V) -> Read<V::Value> {
        self.deserialize_any(visitor)
    }
}
