//! An operand in a listing, and how JSON and text spell it.

use std::borrow::Cow;
use std::fmt::{self, Write};
use std::str::FromStr;

use c0core::Name;
use c0core::real::Real;
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::{self, MapAccess, Visitor};
use serde::ser::SerializeStruct;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ListedOperand {
    Int(i32),
    Float(Real),
    Double(Real),
    Text(Name),
    /// A variable, a function or a label.
    Name(Name),
}

/// The escapes of the text form, apart from `\xHH`.
const ESCAPES: [(char, char); 5] =
    [('\n', 'n'), ('\r', 'r'), ('\t', 't'), ('"', '"'), ('\\', '\\')];

impl fmt::Display for ListedOperand {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        // The sign keeps `+inf` and `+nan` from being names.
        let special = |value: f64| {
            if value.is_nan() {
                "+nan"
            } else if value > 0.0 {
                "+inf"
            } else {
                "-inf"
            }
        };
        match *self {
            Self::Int(value) => write!(f, "{value}"),
            Self::Float(value) if value.get().is_finite() => write!(f, "{:?}f", value.get() as f32),
            Self::Double(value) if value.get().is_finite() => write!(f, "{value:?}"),
            Self::Float(value) => write!(f, "{}f", special(value.get())),
            Self::Double(value) => f.write_str(special(value.get())),
            Self::Name(name) => f.write_str(&name),
            Self::Text(text) => {
                f.write_char('"')?;
                for character in text.chars() {
                    match ESCAPES.iter().find(|escape| escape.0 == character) {
                        Some((_, letter)) => write!(f, "\\{letter}")?,
                        None if (' '..='~').contains(&character) => f.write_char(character)?,
                        None => write!(f, "\\x{:02x}", u32::from(character))?,
                    }
                }
                f.write_char('"')
            }
        }
    }
}

impl FromStr for ListedOperand {
    type Err = String;

    fn from_str(word: &str) -> Result<Self, String> {
        let quoted = |quote| word.strip_prefix(quote)?.strip_suffix(quote);
        if let Some(text) = quoted('"') {
            return Ok(Self::Text(Name::new(&unescape(text)?)));
        }
        if let Some(text) = quoted('\'') {
            return unescape(text)?
                .parse::<char>()
                .map(|code| Self::Int(code as i32))
                .map_err(|_| format!("{word} is not one character"));
        }
        if !word.starts_with(|first: char| first.is_ascii_digit() || "+-.".contains(first)) {
            return Ok(Self::Name(Name::new(word)));
        }
        if word.trim_start_matches(['+', '-']).bytes().all(|byte| byte.is_ascii_digit()) {
            return word
                .parse()
                .map(Self::Int)
                .map_err(|_| format!("`{word}` is not a 32-bit integer"));
        }
        let float = || Some(Self::Float(word.strip_suffix('f')?.parse::<f32>().ok()?.into()));
        word.parse::<f64>()
            .ok()
            .map(|value| Self::Double(value.into()))
            .or_else(float)
            .ok_or_else(|| format!("`{word}` is not a number"))
    }
}

fn unescape(text: &str) -> Result<String, String> {
    let (mut plain, mut rest) = (String::new(), text.chars());
    while let Some(character) = rest.next() {
        let meant = match (character, rest.clone().next()) {
            ('\\', Some('x')) => {
                u8::from_str_radix(&rest.by_ref().take(3).skip(1).collect::<String>(), 16)
                    .ok()
                    .map(char::from)
            }
            ('\\', Some('\'')) => rest.next(),
            ('\\', _) => rest
                .next()
                .and_then(|letter| ESCAPES.iter().find(|escape| escape.1 == letter))
                .map(|escape| escape.0),
            _ => Some(character),
        };
        plain.push(meant.ok_or(r#"a backslash must start \n, \r, \t, \", \', \\ or \xHH"#)?);
    }
    Ok(plain)
}

impl Serialize for ListedOperand {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        fn wrapped<S: Serializer>(
            serializer: S,
            key: &'static str,
            value: impl Serialize,
        ) -> Result<S::Ok, S::Error> {
            let mut object = serializer.serialize_struct("Operand", 1)?;
            object.serialize_field(key, &value)?;
            object.end()
        }
        match *self {
            Self::Int(value) => serializer.serialize_i32(value),
            Self::Name(name) => serializer.serialize_str(&name),
            Self::Float(value) => wrapped(serializer, "float", value),
            Self::Double(value) => wrapped(serializer, "double", value),
            Self::Text(text) => wrapped(serializer, "text", text),
        }
    }
}

impl<'de> Deserialize<'de> for ListedOperand {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(OperandVisitor)
    }
}

struct OperandVisitor;

impl<'de> Visitor<'de> for OperandVisitor {
    type Value = ListedOperand;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(r#"a name, an integer, {"float": ...}, {"double": ...} or {"text": ...}"#)
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<ListedOperand, E> {
        value
            .try_into()
            .map(ListedOperand::Int)
            .map_err(|_| E::custom(format!("{value} is not a 32-bit integer")))
    }

    fn visit_f64<E>(self, value: f64) -> Result<ListedOperand, E> {
        Ok(ListedOperand::Double(value.into()))
    }

    /// A generator that keeps all its operands as strings is understood too.
    fn visit_str<E: de::Error>(self, word: &str) -> Result<ListedOperand, E> {
        word.parse().map_err(E::custom)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut object: A) -> Result<ListedOperand, A::Error> {
        match object.next_key::<String>()?.as_deref() {
            Some("float") => {
                Ok(ListedOperand::Float((object.next_value::<Real>()?.get() as f32).into()))
            }
            Some("double") => Ok(ListedOperand::Double(object.next_value()?)),
            Some("text") => Ok(ListedOperand::Text(object.next_value()?)),
            _ => Err(de::Error::invalid_value(de::Unexpected::Other("object"), &self)),
        }
    }
}

impl JsonSchema for ListedOperand {
    fn schema_name() -> Cow<'static, str> {
        "Operand".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let wrapped = |key: &str, value: Schema| json_schema!({ "type": "object", "properties": { key: value }, "required": [key] });
        json_schema!({
            "description": "An int, the name of a variable, function or label, a floating constant, or a text.",
            "anyOf": [
                { "type": "number" },
                { "type": "string" },
                wrapped("float", generator.subschema_for::<Real>()),
                wrapped("double", generator.subschema_for::<Real>()),
                wrapped("text", generator.subschema_for::<String>()),
            ]
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_read_back() {
        for word in [
            "-2147483648",
            "0.1f",
            "0.1",
            "1e300",
            "-0.0",
            "+inf",
            "-inff",
            "+nanf",
            "inf",
            "x.1",
            r#""a\\n\"\x00\xff\n,""#,
        ] {
            assert_eq!(word.parse::<ListedOperand>().unwrap().to_string(), word);
        }
        assert_eq!("'a'".parse(), Ok(ListedOperand::Int(97)));
    }

    #[test]
    fn bad_spellings_are_refused() {
        for word in ["2147483648", "1x", "-", "'ab'", r#""\q""#, r#""\xg0""#] {
            assert!(word.parse::<ListedOperand>().is_err(), "{word}");
        }
    }
}
